"""`quotacli check`."""

from contextlib import suppress
from pathlib import Path

from quotacli.api.arguments import Amounts, AnyPath, find_scenario, optional_path
from quotacli.api.bag_scenarios import find_bag_scenario
from quotacli.api.results import Result
from quotacli.api.studies import open_study
from quotacli.common.errors import InputError
from quotacli.common.feedback import SILENT, Feedback
from quotacli.common.text import name_key
from quotacli.population.model import FEWEST_COUNTS
from quotacli.population.study import load_changed_scenario
from quotacli.records.kinds.population.counts import read_counts
from quotacli.report.check.tables import check_result, unfitted_result
from quotacli.report.output import result as report
from quotacli.scenario.population import OTHER_KINDS
from quotacli.scenario.settings import Frames, Settings, read_changed

# Given in place of a scenario, these are files of animals shot, as for `bag`.
_DATA_FILES = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods")


def check(
    scenario: AnyPath | None = None,
    *,
    assume_harvest: Amounts | None = None,
    data_dir: AnyPath | None = None,
    settings: Settings | None = None,
    data: Frames | None = None,
    feedback: Feedback = SILENT,
) -> Result:
    """A scenario of any kind and its data, validated and as they were understood."""
    given = optional_path(scenario)
    if given and given.suffix.lower() in _DATA_FILES:
        path, kind = given, "bag"
    else:
        path = find_scenario(scenario)
        document = read_changed(path, settings, None)
        kind = name_key(str(document.value.get("model")))
    if kind not in OTHER_KINDS:
        return Result(_population(path, data_dir, assume_harvest, settings, data, feedback))
    if assume_harvest is not None:
        raise InputError(f"--assume-harvest: a {kind} scenario has no last harvest. Remove it.")
    return Result(_other_kind(kind, path, optional_path(data_dir), settings, data, feedback))


def _population(
    path: Path,
    data_dir: AnyPath | None,
    assume_harvest: Amounts | None,
    settings: Settings | None,
    data: Frames | None,
    feedback: Feedback,
) -> report.Output:
    try:
        return check_result(
            open_study(path, data_dir, assume_harvest, feedback, settings=settings, data=data)
        )
    except InputError as error:
        # A series that is too short to fit has no mistake in it, and can be shown.
        if all(f"no region has {FEWEST_COUNTS} counts" in each for each in error.problems):
            with suppress(InputError):
                scenario = load_changed_scenario(path, settings, data)
                counts = read_counts(scenario, optional_path(data_dir))
                return unfitted_result(scenario, counts, error.problems)
        raise


def _other_kind(
    kind: str,
    path: Path,
    data_dir: Path | None,
    settings: Settings | None,
    data: Frames | None,
    feedback: Feedback,
) -> report.Output:
    from quotacli.bag.study import load_bag_study
    from quotacli.predation.study import load_predation_study
    from quotacli.report.check import other_kinds
    from quotacli.scenario.viability import load_viability

    if kind == "bag":
        study = load_bag_study(find_bag_scenario(path, settings, data), data_dir, feedback=feedback)
        return other_kinds.bag_check_result(study)
    if kind == "predation":
        herds = load_predation_study(path, data_dir, feedback, settings=settings, data=data)
        return other_kinds.predation_check_result(herds)
    if data:
        raise InputError("data: a viability scenario has no data files. Remove it.")
    return other_kinds.viability_check_result(load_viability(path, settings))
