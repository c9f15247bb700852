"""Earlier advice, worked out again: as it was, and with each of the year's changes in turn."""

from copy import deepcopy
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import pandas as pd

from quotacli import __version__
from quotacli.advice.archive import LastYear, constraints_after, region_column
from quotacli.advice.changes import CAUSES
from quotacli.advice.constraints import Constraints, constraints_of
from quotacli.advice.revisions import revised_data, unrevised
from quotacli.advice.yearly import Request, recommendation_of
from quotacli.api.arguments import amounts_of
from quotacli.api.studies import Fitter, open_study
from quotacli.common.errors import ConvergenceError, InputError, QuotacliError
from quotacli.common.feedback import SILENT, Feedback
from quotacli.population.study import Study, load_study
from quotacli.store.bundles import DATA_FOLDER, SCENARIO, Bundle

# The keys of a data file that say how the model sees it, not how it is read.
_OF_THE_MODEL = ("kind", "when", "of", "priors")


def study_in(bundle: Bundle, feedback: Feedback = SILENT) -> Study:
    request, folder = bundle.manifest["request"], bundle.folder
    assumed, decision = request["assume_harvest"], request.get("decision")
    return open_study(folder / SCENARIO, folder / DATA_FOLDER, assumed, feedback, True, decision)


def last_year_of(bundle: Bundle) -> LastYear:
    try:
        return LastYear(bundle, study_in(bundle))
    except InputError:
        return LastYear(bundle, None)


def quotas_by_step(
    study: Study, request: Request, last: LastYear, advice: pd.DataFrame, fitter: Fitter
) -> pd.DataFrame | None:
    """Each region's quota after each of the `CAUSES` but the last, which gives `advice`.

    This year's advice stands without them, so a failure is only a warning.
    """
    try:
        return _steps(study, request, last, advice, fitter)
    except QuotacliError as error:
        cause = str(error).splitlines()[0]
        fitter.store.feedback.warn(f"The change since last year cannot be split by cause. {cause}")
        return None


def _steps(
    study: Study, request: Request, last: LastYear, advice: pd.DataFrame, fitter: Fitter
) -> pd.DataFrame:
    bundle, then = last.bundle, last.study
    if then is None:
        raise InputError("Last year's files are now refused.")
    if {*then.scenario.regions} != {*study.scenario.regions}:
        raise InputError("The regions are not last year's.")
    seed = bundle.manifest["request"]["seed"]

    def quotas(inputs: Study, constraints: Constraints) -> pd.Series:
        fitter.store.feedback.progress("Finding what moved the quotas", 0, 1)
        assessment = fitter.assessment(inputs, drafts=False)
        if assessment.is_draft:
            raise ConvergenceError("A fit under last year's settings did not converge.")
        found = recommendation_of(inputs, assessment, constraints, seed).quotas
        return pd.Series(found, inputs.scenario.regions)

    if _settings(study) == _settings(then) and study.scenario.decision == then.scenario.decision:
        as_set = study
    else:
        as_set = _under_last_settings(study, request, then, bundle)
    if (as_set.decision.hunt_year, as_set.decision.last_year) != (
        study.decision.hunt_year,
        study.decision.last_year,
    ):
        raise InputError("Under last year's settings, these data are for another hunt.")

    constraints = constraints_after(as_set, bundle)
    if as_set is study and seed == request.seed:
        with_revisions = advice.query("level == 'region'").set_index("name")["quota"]
    else:
        with_revisions = quotas(as_set, constraints)
    with_new_data = with_revisions
    if len(revised_data(last, as_set)):
        with_new_data = quotas(
            earlier := unrevised(as_set, then), constraints_after(earlier, bundle)
        )
    with_version = pd.Series(region_column(bundle, "quota"))
    if bundle.manifest["quotacli"] != __version__:
        capped_from = region_column(bundle, "last_quota")
        constraints = constraints_of(then.scenario, bundle.manifest["year"] - 1, capped_from)
        with_version = quotas(then, constraints)
    return pd.concat([with_version, with_new_data, with_revisions], axis=1, keys=CAUSES[:-1])


def _modelled_files(data: dict[str, Any]) -> dict[str, dict[str, Any]]:
    surveys = {f"surveys.{name}": file for name, file in (data.get("surveys") or {}).items()}
    return {"counts": data["counts"]} | surveys


def _settings(study: Study) -> dict[str, Any]:
    """The scenario without what is data, or only says where those are."""
    value = study.scenario.document.value
    advice = {key: at for key, at in (value.get("advice") or {}).items() if key != "past_quotas"}
    files = {
        (name, key): file[key]
        for name, file in _modelled_files(value["data"]).items()
        for key in _OF_THE_MODEL
        if key in file
    }
    return value | {"advice": advice, "data": files, "assumed_harvest": None}


def _under_last_settings(study: Study, request: Request, then: Study, bundle: Bundle) -> Study:
    """This year's files, read as they are this year, in last year's scenario."""
    from quotacli.report.advise.bundle_files import input_files

    now, before = study.scenario.document.value, then.scenario.document.value
    data = deepcopy(now["data"])
    earlier = _modelled_files(before["data"])
    for name, file in _modelled_files(data).items():
        for key in _OF_THE_MODEL if name in earlier else ():
            file.pop(key, None)
            file |= {key: earlier[name][key]} if key in earlier[name] else {}
    settings = {
        "data": data,
        "assumed_harvest": now.get("assumed_harvest"),
        "advice.past_quotas": (now.get("advice") or {}).get("past_quotas", {}),
    }
    assumed = request.assume_harvest
    with TemporaryDirectory() as folder:
        for name, content in input_files(study).items():
            Path(folder, name).parent.mkdir(parents=True, exist_ok=True)
            Path(folder, name).write_bytes(content)
        return load_study(
            bundle.folder / SCENARIO,
            Path(folder, DATA_FOLDER),
            assumed_harvest=None if assumed is None else amounts_of(assumed, "--assume-harvest"),
            decision=bundle.manifest["request"].get("decision"),
            settings=settings,
        )
