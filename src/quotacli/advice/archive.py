"""The stored advice of this year and earlier ones."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from quotacli.advice.constraints import Constraints, constraints_of
from quotacli.advice.identity import same_population
from quotacli.common.errors import InputError
from quotacli.common.feedback import Feedback
from quotacli.common.text import quoted
from quotacli.population.study import Study
from quotacli.store.bundles import Bundle, DamagedBundleError


@dataclass(frozen=True)
class LastYear:
    bundle: Bundle
    # From the bundle's own inputs, unless those are now refused.
    study: Study | None


def bundle_folder(results: Path, year: int) -> Path:
    return results / "advice" / str(year)


def whole_bundle(folder: Path, consequence: str, feedback: Feedback) -> Bundle | None:
    if not folder.exists():
        return None
    try:
        return Bundle.open(folder).require_whole()
    except (DamagedBundleError, InputError) as error:
        feedback.warn(f"{error} {consequence}")
        return None


def stranger_in(folder: Path, study: Study) -> str | None:
    """The title of another population's advice there. A damaged bundle may still tell."""
    try:
        bundle = Bundle.open(folder)
        counts, title = bundle.table("counts"), bundle.document["title"]
    except (DamagedBundleError, InputError, OSError, ValueError, KeyError, TypeError):
        return None
    return None if same_population(counts, study.counts.frame) else str(title)


def require_own_folder(study: Study, results: Path) -> None:
    """Another population's advice is neither superseded nor taken for last year's."""
    for year in (study.decision.hunt_year, study.decision.hunt_year - 1):
        if (title := stranger_in(folder := bundle_folder(results, year), study)) is not None:
            raise InputError(
                f"{folder}: holds the advice for another population ({quoted(title)}): its counts "
                f"are not those of {study.sources['counts'].path.name}. Give each population its "
                "own folder with --out. If the whole series was replaced, move that advice away. "
                "Nothing was written."
            )


def _own_bundle(study: Study, results: Path, year: int, feedback: Feedback) -> Bundle | None:
    folder = bundle_folder(results, year)
    if stranger_in(folder, study) is not None:
        return None
    return whole_bundle(folder, f"The advice of {year} is left out.", feedback)


def last_bundle(study: Study, results: Path, feedback: Feedback) -> Bundle | None:
    return _own_bundle(study, results, study.decision.hunt_year - 1, feedback)


def earlier_bundles(study: Study, results: Path, feedback: Feedback) -> dict[int, Bundle]:
    """By year, in order."""
    years = range(study.counts.frame["year"].min(), study.decision.hunt_year)
    found = {year: _own_bundle(study, results, year, feedback) for year in years}
    return {year: bundle for year, bundle in found.items() if bundle}


def constraints_after(study: Study, last: Bundle | None) -> Constraints:
    quotas = region_column(last, "quota") if last else None
    return constraints_of(study.scenario, study.decision.hunt_year - 1, quotas)


def region_column(bundle: Bundle, column: str) -> dict[str, Any]:
    rows = bundle.table("advice").query("level == 'region'").dropna(subset=column)
    return dict(zip(rows["name"], rows[column], strict=True))
