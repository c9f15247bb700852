"""`quotacli bag`."""

from quotacli.api.arguments import AnyPath, optional_path
from quotacli.api.bag_scenarios import find_bag_scenario
from quotacli.api.results import Result
from quotacli.bag.study import load_bag_study
from quotacli.common.defaults import DEFAULT_INTERVAL
from quotacli.common.feedback import SILENT, Feedback
from quotacli.scenario.settings import Frames, Settings


def bag(
    scenario: AnyPath | None = None,
    *,
    data_dir: AnyPath | None = None,
    interval: float = DEFAULT_INTERVAL,
    settings: Settings | None = None,
    data: Frames | None = None,
    feedback: Feedback = SILENT,
) -> Result:
    """The sex and age of the animals shot."""
    found = find_bag_scenario(scenario, settings, data)
    study = load_bag_study(found, optional_path(data_dir), with_monitoring=False, feedback=feedback)
    # After the reading, so that a mistake is reported without waiting for statsmodels.
    from quotacli.report.bag.tables import bag_result

    return Result(bag_result(study, interval))
