"""`quotacli reconstruct`."""

from quotacli.api.arguments import AnyPath, check_range, optional_path
from quotacli.api.bag_scenarios import find_bag_scenario
from quotacli.api.results import Result
from quotacli.bag.estimate import estimate
from quotacli.bag.sensitivity import sensitivity_table
from quotacli.bag.study import load_bag_study
from quotacli.common import limits
from quotacli.common.defaults import DEFAULT_INTERVAL, DEFAULT_SEED
from quotacli.common.feedback import SILENT, Feedback
from quotacli.report.reconstruct.tables import reconstruct_result
from quotacli.scenario.settings import Frames, Settings


def reconstruct(
    scenario: AnyPath | None = None,
    *,
    natural_mortality: float | None = None,
    mortality_limits: tuple[float, float] | None = None,
    plus_age: int | None = None,
    last_year_window: int | None = None,
    monitoring: AnyPath | None = None,
    data_dir: AnyPath | None = None,
    interval: float = DEFAULT_INTERVAL,
    seed: int = DEFAULT_SEED,
    settings: Settings | None = None,
    data: Frames | None = None,
    feedback: Feedback = SILENT,
) -> Result:
    """Past abundance and harvest rates, from the ages of the animals shot."""
    check_range("--plus-age", plus_age, 1, limits.LARGEST_NUMBER)
    found = find_bag_scenario(scenario, settings, data)
    cohorts = found.settings(natural_mortality, mortality_limits, plus_age, last_year_window)
    study = load_bag_study(
        found, optional_path(data_dir), monitoring_path=optional_path(monitoring), feedback=feedback
    )
    name = study.bag.source.path.name
    estimated = estimate(study.bag.frame, cohorts, name, interval, seed)
    sensitivity = sensitivity_table(study.bag.frame, estimated, interval, seed)
    return Result(reconstruct_result(study, estimated, sensitivity, interval, seed))
