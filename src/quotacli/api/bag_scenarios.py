"""From the argument of `bag` or `reconstruct` to a scenario."""

from quotacli.api.arguments import AnyPath, find_scenario, optional_path
from quotacli.scenario.bag import BagScenario, load_bag_scenario, scenario_of_data_file
from quotacli.scenario.settings import Frames, Settings


def find_bag_scenario(
    scenario: AnyPath | None, settings: Settings | None, data: Frames | None
) -> BagScenario:
    given = optional_path(scenario)
    if given and given.suffix.lower() not in ("", ".yaml", ".yml") and not given.is_dir():
        return scenario_of_data_file(given, settings, data)
    return load_bag_scenario(find_scenario(given, fallback="bag-demo"), settings, data)
