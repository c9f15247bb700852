"""On the real lynx data: the cost of `evaluate`, and the risk that its forecast rule runs."""

from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.measuring import LYNX, REAL_DATA, quotacli
from quotacli import api
from quotacli.advice.hunters import Hunters, constant_filling
from quotacli.common.defaults import DEFAULT_SEED
from quotacli.common.machine import bundled
from quotacli.evaluation.management import Management
from quotacli.evaluation.settings import Conditions, parse_rule
from quotacli.evaluation.units import managed_units
from quotacli.evaluation.world import build_worlds
from quotacli.population.assessment import Assessment


def print_costs(folder: Path) -> None:
    runs: dict[str, list[str | Path]] = {
        "fit": ["fit"],
        "evaluate": ["evaluate"],
        "evaluate --stress": ["evaluate", "--stress"],
        "evaluate --plot": ["evaluate", "--plot", folder / "tradeoff.png"],
        "evaluate --tune": ["evaluate", "--tune"],
    }
    for name, arguments in runs.items():
        run = quotacli(*arguments, *LYNX, "--out", folder, "--quiet")
        print(f"{name:20}{run.seconds:7.1f} s{run.megabytes:7.0f} MB")


def print_realised_risks(folder: Path) -> None:
    study = api.load(bundled("configs") / f"{LYNX[0]}.yaml", REAL_DATA / "andren2020")
    fit, units = api.fit(study, folder), managed_units(study)
    worlds = build_worlds(Assessment.of(study.population, fit), units, 2000, 25, DEFAULT_SEED)
    for world, risk in product(worlds, (0.05, 0.1, 0.3, 0.5)):
        management = Management(world, Hunters(constant_filling(0.76)))
        history = management.trial(parse_rule(f"forecast:risk={risk}"), Conditions()).total()
        below = history.count[history.quota > 0] < world.objective.low
        print(f"{world.unit.name:20}stated {risk:.2f}, run {below.mean():.3f}")


def main() -> None:
    with TemporaryDirectory() as folder:
        print_costs(Path(folder))
        print_realised_risks(Path(folder))


if __name__ == "__main__":
    main()
