"""`quotacli check`."""

from quotacli.api.arguments import Amounts, AnyPath, find_scenario
from quotacli.api.results import Result
from quotacli.api.studies import open_study
from quotacli.common.feedback import SILENT, Feedback
from quotacli.report.check.tables import check_result


def check(
    scenario: AnyPath | None = None,
    *,
    assume_harvest: Amounts | None = None,
    data_dir: AnyPath | None = None,
    feedback: Feedback = SILENT,
) -> Result:
    """A scenario and its data, validated and as they were understood."""
    study = open_study(find_scenario(scenario), data_dir, assume_harvest, feedback)
    return Result(check_result(study))
