"""The fits that a viability scenario starts from: a stored one, or a scenario's current one."""

from pathlib import Path

from quotacli.api.arguments import AnyPath, find_scenario
from quotacli.api.studies import Fitter, open_study
from quotacli.common.errors import InputError, QuotacliError
from quotacli.common.feedback import Feedback
from quotacli.common.hashing import sha256
from quotacli.common.machine import bundled
from quotacli.population.study import Study
from quotacli.records.kinds.population.harvests import STAND_INS
from quotacli.scenario.viability import ViabilityScenario
from quotacli.store.fit import Fit
from quotacli.store.netcdf import DamagedFitError, read_fit
from quotacli.viability.fitted_start import FittedSource

_MAIN_ONLY = "{}: the start comes from its main model alone, not from its alternatives."


def open_sources(
    scenario: ViabilityScenario,
    data_dir: AnyPath | None,
    out: AnyPath | None,
    seed: int,
    engine: str | None,
    quick: bool,
    feedback: Feedback,
) -> dict[str, FittedSource]:
    """The fitted source of each population.

    A population scenario is fitted if no current fit is stored.
    """
    opened: dict[Path, FittedSource] = {}
    sources = {}
    for name, entry in scenario.file.populations.items():
        if entry.abundance_from is None:
            continue
        try:
            path = _locate(entry.abundance_from.fit, scenario.document.path.parent)
            if path not in opened and path.suffix.lower() == ".nc":
                opened[path] = _stored(path)
        except QuotacliError as error:
            place = ("populations", name, "abundance_from", "fit")
            raise InputError(scenario.document.problem(place, str(error))) from None
        if path not in opened:
            study = open_study(path, data_dir, None, feedback, with_quotas=False)
            fitter = Fitter.of(study, out, seed, engine, quick, feedback)
            opened[path] = _of_study(study, fitter.current(study.population.job()))
        sources[name] = opened[path]
    return sources


def _locate(written: str, folder: Path) -> Path:
    for path in (folder / written, bundled("configs") / f"{written}.yaml"):
        if path.exists():
            return find_scenario(path.resolve())
    raise InputError(
        f"there is no {folder / written}. Name a population scenario or a stored fit, by its "
        "path from this file."
    )


def _stored(path: Path) -> FittedSource:
    try:
        fit = read_fit(path)
    except DamagedFitError as error:
        raise InputError(f"{error} Fit again, or name the population scenario.") from None
    if "expected_count" not in fit.posterior:
        raise InputError(
            f"{path.name} is a fit of the {fit.provenance['model']} model, which holds no "
            "animals. Name a file whose name starts with `population`."
        )
    return FittedSource(path.name, fit, {"file": path.name, "sha256": sha256(path.read_bytes())})


def _of_study(study: Study, fit: Fit) -> FittedSource:
    scenario, frame = study.scenario, study.counts.frame
    recorded = frame["harvest"].mask(frame["harvest_source"].isin(STAND_INS))
    counts = frame[["year", "region", "count"]]
    harvests = frame[["year", "region"]].assign(harvest=recorded)
    # A projected year opens with its count, so its harvest is the one that follows.
    harvests["year"] = harvests["year"].map(scenario.calendar.count_before)
    return FittedSource(
        scenario.document.path.name,
        fit,
        {key: value for key, value in study.provenance().items() if key != "quotacli"},
        unit=scenario.file.unit,
        sums={unit.name: unit.regions for unit in scenario.units if unit.level != "region"},
        removes_females_only=scenario.file.removals == "older-females",
        records=counts.merge(harvests, how="left"),
        warnings=study.warnings
        + ([_MAIN_ONLY.format(scenario.document.path.name)] if study.alternatives else []),
    )
