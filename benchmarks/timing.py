"""How often the check of `count_timing` fires on simulated series, rightly and wrongly."""

from dataclasses import dataclass, replace
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
import yaml

from quotacli.diagnostics.timing import other_timing_favoured
from quotacli.population.composition import harvest_composition
from quotacli.population.model import Population
from quotacli.population.registry import load_scenario
from quotacli.population.series import build_series

SERIES = 300
TIMINGS = ("before-hunt", "after-hunt")


@dataclass(frozen=True)
class Kind:
    """A population that is hunted at about its surplus, by a quota set on the last count."""

    size: float = 1000
    years: int = 20
    regions: int = 1
    growth: float = 1.25
    process_sd: float = 0.05
    counting_sd: float = 0.05
    # Of the harvest, on the log scale. Only its changes tell the timings apart.
    hunt_sd: float = 0.6
    density_dependence: float = 0.0
    # Hunters may take a share of what is there, whatever was counted.
    by_effort: bool = False


KINDS = {
    "census": Kind(process_sd=0.02, counting_sd=0.02),
    "herd": Kind(),
    "herd, 10 years": Kind(years=10),
    "herd, steady hunt": Kind(hunt_sd=0.15),
    "herd, crowded": Kind(density_dependence=0.5),
    "herd, by effort": Kind(process_sd=0.12, hunt_sd=0.15, by_effort=True),
    "wolves": Kind(size=400, growth=1.2, process_sd=0.08, counting_sd=0.12),
    "lynx": Kind(size=30, years=25, regions=7, growth=1.17, process_sd=0.15, counting_sd=0.2),
}


def simulated(kind: Kind, timing: str, rng: np.random.Generator) -> pd.DataFrame:
    animals = count = np.full(kind.regions, float(kind.size))
    rows = []
    for year in range(kind.years):
        surplus = (kind.growth - 1) / (kind.growth if timing == "before-hunt" else 1)
        luck = rng.lognormal(-(kind.hunt_sd**2) / 2, kind.hunt_sd, kind.regions)
        quota = surplus * count * np.minimum(count / kind.size, 2) * luck
        crowding = 1 + kind.density_dependence * (animals / kind.size - 1)
        animals = animals * kind.growth / crowding * rng.lognormal(0, kind.process_sd, kind.regions)
        if kind.by_effort:
            quota = (1 - 1 / kind.growth) * animals * luck
        shot = np.minimum(quota, 0.6 * animals).round()
        counted = animals if timing == "before-hunt" else animals - shot
        count = (counted * rng.lognormal(0, kind.counting_sd, kind.regions)).round()
        animals = animals - shot
        rows += [(2000 + year, f"R{r}", count[r], shot[r]) for r in range(kind.regions)]
    return pd.DataFrame(rows, columns=["year", "region", "count", "harvest"])


def shares_fired(kind: Kind, truth: str, folder: Path) -> dict[str, float]:
    priors = {"growth_rate": 1.2, "count_per_animal": 1, "process_sd": 0.1, "observation_sd": 0.1}
    keys = {"version": 1, "model": "count", "observation": "lognormal", "priors": priors}
    keys["data"] = {"counts": {"path": "unread.csv"}}
    keys["areas"] = {"All": {"regions": [f"R{r}" for r in range(kind.regions)]}}
    (folder / "scenario.yaml").write_text(yaml.safe_dump(keys))
    scenario, rng = load_scenario(folder / "scenario.yaml"), np.random.default_rng(1)
    composition, fired = harvest_composition(scenario, None), dict.fromkeys(TIMINGS, 0)
    for _ in range(SERIES):
        frame = simulated(kind, truth, rng)
        series = build_series(scenario, frame, composition)
        for stated in TIMINGS:
            own = replace(scenario, file=scenario.file.model_copy(update={"count_timing": stated}))
            fired[stated] += other_timing_favoured(Population(own, series, composition, frame))
    return {"right" if each == truth else "wrong": fired[each] / SERIES for each in TIMINGS}


def main() -> None:
    with TemporaryDirectory() as folder:
        table = {
            (name, truth): shares_fired(kind, truth, Path(folder))
            for name, kind in KINDS.items()
            for truth in TIMINGS
        }
    print(pd.DataFrame(table).T.round(3))


if __name__ == "__main__":
    main()
