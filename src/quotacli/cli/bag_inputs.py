"""From the argument of `bag` or `reconstruct` to a scenario."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from quotacli.cli.inputs import find_scenario

if TYPE_CHECKING:
    from quotacli.scenario.bag import BagScenario

BagArgument = Annotated[
    Path | None,
    typer.Argument(
        metavar="SCENARIO",
        help="A scenario with `model: bag`, or a data file of the animals shot. Without it: "
        "$QUOTACLI_SCENARIO, then ./quotacli.yaml, then a simulated example.",
        show_default=False,
    ),
]


def find_bag_scenario(given: Path | None) -> "BagScenario":
    from quotacli.scenario.bag import load_bag_scenario, scenario_of_data_file

    if given and given.suffix.lower() not in ("", ".yaml", ".yml") and not given.is_dir():
        return scenario_of_data_file(given)
    return load_bag_scenario(find_scenario(given, fallback="bag-demo"))
