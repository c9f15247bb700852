"""How often ordinary series converge: 100 simulated ones, under the examples' own priors.

A series has converged if each of its example's models has.

`python -m benchmarks.ordinary_series [FIRST_SEED [SERIES]]`
"""

import sys
import time
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import pandas as pd
import yaml

from quotacli import api
from quotacli.common.machine import bundled
from quotacli.store.fitting import FitOptions, run_fit


@dataclass(frozen=True)
class Kind:
    """Each pair is a range, from which a series draws its own value."""

    example: str
    animals: tuple[float, float]
    growth: tuple[float, float]
    count_per_animal: float = 1
    # The counting SD on the log scale. Without it the counts are Poisson.
    counting_sd: tuple[float, float] | None = (0.04, 0.2)
    regions: int = 1
    has_errors: bool = False
    missing: float = 0
    # Changes to the example's priors. None removes one.
    priors: dict[str, Any] = field(default_factory=dict)


def _seen(mean: float, sd: float) -> dict[str, Any]:
    return {"count_per_animal": {"mean": mean, "sd": sd}}


KINDS = {
    "estimates": Kind("wolf", (80, 1500), (1.08, 1.3)),
    "estimates with errors": Kind(
        "wolf", (80, 1500), (1.08, 1.3), has_errors=True, priors={"observation_sd": None}
    ),
    "estimates with gaps": Kind("wolf", (200, 2000), (1.05, 1.2), missing=0.35),
    "estimates, tighter priors": Kind("wolf-decline", (50, 600), (1.1, 1.3)),
    "an index": Kind("wolf", (1000, 5000), (1.1, 1.3), 0.02, priors=_seen(0.02, 0.004)),
    "an index after the hunt": Kind(
        "ungulate", (1000, 5000), (1.15, 1.35), 0.4, priors=_seen(0.4, 0.1)
    ),
    "counts after the hunt": Kind("ungulate", (500, 5000), (1.15, 1.35), 1, (0.04, 0.12)),
    "dens": Kind("wolverine", (80, 400), (1.04, 1.16), 0.155, None),
    "dens in three regions": Kind("wolverine", (60, 250), (1.04, 1.16), 0.155, None, regions=3),
    "family groups": Kind("lynx", (60, 200), (1.08, 1.2), 0.15, None, regions=2),
}


def simulated_rows(kind: Kind, after_hunt: bool, rng: np.random.Generator) -> pd.DataFrame:
    """The hunt takes 40-110% of the growth, and less once the population has fallen."""
    years, growth = int(rng.integers(8, 31)), rng.uniform(*kind.growth)
    process_sd, pressure = rng.uniform(0, 0.15), rng.uniform(0.4, 1.1)
    counting_sd = rng.uniform(*kind.counting_sd or (0, 0))
    rows = []
    for region in range(kind.regions):
        animals = start = rng.uniform(*kind.animals)
        for year in range(years):
            rate = min(pressure * (1 - 1 / growth) * np.sqrt(animals / start), 0.35)
            shot = min(rng.poisson(rate * animals * rng.lognormal(0, 0.1)), int(animals / 2))
            expected = kind.count_per_animal * (animals - shot if after_hunt else animals)
            count = round(expected * rng.lognormal(0, counting_sd))
            count = count if counting_sd else rng.poisson(expected)
            is_missing = 1 < year < years - 1 and rng.random() < kind.missing
            row = {"year": 1995 + year, "region": f"R{region}", "harvest": shot}
            row |= {} if is_missing else {"count": count}
            rows.append(row | ({"count_se": counting_sd * count} if kind.has_errors else {}))
            animals = (animals - shot) * growth * rng.lognormal(0, process_sd)
    return pd.DataFrame(rows)


def write_series(folder: Path, seed: int) -> tuple[str, Path]:
    """Returns its kind and its scenario."""
    name, kind = list(KINDS.items())[seed % len(KINDS)]
    example = bundled("configs") / "examples" / f"{kind.example}.yaml"
    scenario = yaml.safe_load(example.read_text(encoding="utf-8"))
    del scenario["simulation"]
    priors = scenario["priors"] | kind.priors
    scenario["priors"] = {key: prior for key, prior in priors.items() if prior is not None}
    scenario["areas"] = {"All": {"regions": [f"R{n}" for n in range(kind.regions)]}}
    after_hunt = scenario.get("count_timing") == "after-hunt"
    rows = simulated_rows(kind, after_hunt, np.random.default_rng(seed))
    if kind.has_errors:
        scenario["data"]["counts"]["columns"] = {"count_se": "count_se"}
    rows.to_csv(folder / "counts.csv", index=False)
    (path := folder / "quotacli.yaml").write_text(yaml.safe_dump(scenario), encoding="utf-8")
    return name, path


def main(first_seed: int = 1000, series: int = 100) -> None:
    results = []
    with TemporaryDirectory() as folder:
        for seed in range(first_seed, first_seed + series):
            kind, path = write_series(Path(folder), seed)
            start = time.perf_counter()
            fits = [
                run_fit(each.job(), FitOptions(seed, "embedded"))
                for each in api.load(path).populations
            ]
            retried = [fit for fit in fits if fit.provenance["attempts"] > 1]
            passed = all(fit.convergence.passed for fit in fits)
            results.append((kind, passed and not retried, passed, time.perf_counter() - start))
            for fit in retried:
                model, attempts = fit.provenance["model"], fit.provenance["attempts"]
                print(f"{seed}, {kind}, {model}: attempt {attempts} {fit.verdict()}", flush=True)
    table = pd.DataFrame(results, columns=["kind", "at first", "in the end", "seconds"])
    by_kind = table.set_index("kind").groupby("kind", sort=False).sum()
    print(pd.concat([by_kind, by_kind.sum().to_frame("all").T]).round().to_string())


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
