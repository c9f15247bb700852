"""The corrections that can move the numbers of an older bundle, and its advice without them."""

from dataclasses import replace

import numpy as np
import pandas as pd

from quotacli.advice.constraints import Constraints
from quotacli.population.assessment import Assessment
from quotacli.population.composition import harvest_composition
from quotacli.population.model import Population
from quotacli.population.series import build_series
from quotacli.population.study import Study
from quotacli.records.kinds.population.counts import Counts
from quotacli.records.kinds.quotas import read_quotas
from quotacli.scenario.population import Scenario
from quotacli.store.bundles import DATA_FOLDER, POPULATION, Bundle
from quotacli.store.netcdf import read_fit

CORRECTIONS = {
    "females-by-hunt-size": "The females in a hunt are now drawn by its size. Release 0.1 gave "
    "every hunt the same spread, which overstated the risk of large ones.",
    "first-count-error": "The first count's standard error now counts. Release 0.1 left it out.",
    "first-count-year": "Harvests from before a region's first count no longer move that count "
    "back in time.",
    "reading": "The data files are now read differently from the table that the bundle holds. "
    "Run `quotacli check` on its inputs to see how.",
    "guards": "The steady rule now holds back after a surprising fall, on an old count, and "
    "beyond the record harvest.",
    "frozen-cap": "A cap on change now always allows one animal's change, and a reopening at the "
    "legal minimum.",
    "female-subquota": "The sub-quota of older females now follows the steady plan, and the risk "
    "is that of a hunt that closes on it.",
}


def is_from_first_release(bundle: Bundle) -> bool:
    return str(bundle.manifest["quotacli"]).startswith("0.1.")


def predates_guards(bundle: Bundle) -> bool:
    return str(bundle.manifest["quotacli"]).startswith(("0.1.", "0.2."))


def rule_corrections(bundle: Bundle, constraints: Constraints, again: pd.DataFrame) -> list[str]:
    """The corrections to the harvest rule that bear on a bundle. `again` is today's advice."""
    if not predates_guards(bundle):
        return []
    before = without_rule_corrections(constraints)
    applies = {
        "guards": again["guard"].notna().any(),
        "frozen-cap": (before.highest != constraints.highest).any()
        or (before.lowest != constraints.lowest).any(),
        "female-subquota": constraints.has_subquota,
    }
    return [name for name in applies if applies[name]]


def without_rule_corrections(constraints: Constraints) -> Constraints:
    """They give the quotas of releases 0.1 and 0.2, in which a sub-quota closed no hunt."""
    return replace(constraints, has_guards=False, has_subquota=False, cap_can_freeze=True)


def model_corrections(bundle: Bundle, study: Study | None) -> list[str]:
    """The corrections to the fit that bear on a bundle.

    `study` is None if its inputs are now refused.
    """
    if not is_from_first_release(bundle):
        return []
    stored = bundle.table("counts")
    if study is None or not _are_same(stored, study.counts.frame):
        return ["reading"]
    first_rows = stored.sort_values("year").groupby("region").head(1)
    applies = {
        "females-by-hunt-size": any(
            s.by_animal for s in study.population.composition.females.values()
        ),
        "first-count-error": "count_se" in stored,
        "first-count-year": first_rows["count"].isna().any(),
    }
    return [name for name in applies if applies[name]]


def _are_same(stored: pd.DataFrame, now: pd.DataFrame) -> bool:
    numbers = stored.columns.drop(["region", "harvest_source"])
    return stored["region"].tolist() == now["region"].tolist() and np.allclose(
        stored[numbers].astype(float), now.reindex(columns=numbers).astype(float), equal_nan=True
    )


def as_first_released(bundle: Bundle, scenario: Scenario) -> tuple[Study, Assessment]:
    """The study and assessment from the bundle's own counts and draws, with no correction."""
    frame = bundle.table("counts")
    composition = harvest_composition(scenario, frame, by_animal=False)
    population = Population(
        scenario, build_series(scenario, frame, composition), composition, frame
    )
    assessment = Assessment.of(population, read_fit(bundle.folder / POPULATION))
    nothing = pd.DataFrame()
    counts = Counts(
        frame,
        sources={},
        simulated=False,
        warnings=(),
        assumptions=(),
        doubts=[],
        confirmed=nothing,
        former=None,
        reconciliation=nothing,
    )
    is_fitted = scenario.file.advice.filling == "fitted"
    quotas = read_quotas(scenario, bundle.folder / DATA_FOLDER) if is_fitted else None
    return Study(scenario, counts, quotas, population, assessment.decision), assessment
