"""Cost against the number of regions, on simulated series of 22 years, for both models."""

import json
import time
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import pandas as pd
import yaml

from benchmarks.measuring import quotacli
from quotacli import api
from quotacli.common.machine import bundled
from quotacli.engines.embedded import build_model

SIZES = (11, 33, 110)


def scenario_of(example: str, regions: int) -> dict[str, Any]:
    """The template's truth, in areas of up to four regions of lynx-like sizes."""
    scenario = yaml.safe_load((bundled("configs") / "examples" / f"{example}.yaml").read_bytes())
    (hunt,) = scenario["simulation"]["areas"].values()
    groups = np.array_split(np.arange(regions), regions * 3 // 11)
    areas = {
        f"A{n}": {f"R{r}": 10 + 3 * int(r % 11) for r in group} for n, group in enumerate(groups)
    }
    scenario["areas"] = {name: {"regions": list(counts)} for name, counts in areas.items()}
    scenario["simulation"]["years"] = [1999, 2020]
    scenario["simulation"]["areas"] = {
        name: hunt | {"first_counts": counts} for name, counts in areas.items()
    }
    return dict(scenario)


def gradient_microseconds(scenario: Path) -> float:
    problem = api.load(scenario).population.job().problem()
    model, point = build_model(problem), problem.flatten(problem.centre)
    times = []
    for _ in range(1000):
        start = time.perf_counter()
        model.log_prob_grad(point)
        times.append(time.perf_counter() - start)
    return 1e6 * float(np.median(times))


def measure(example: str, regions: int, folder: Path) -> dict[str, Any]:
    (folder / "truth.yaml").write_text(yaml.safe_dump(scenario_of(example, regions)))
    quotacli("simulate", folder / "truth.yaml", "--to", folder, "--force", "--quiet")
    scenario = folder / "quotacli.yaml"
    fit = quotacli("fit", scenario, "--engine", "embedded", "--format", "json", "--quiet")
    (checks,) = json.loads(fit.output)["tables"]["convergence"]
    return {
        "example": example,
        "regions": regions,
        "gradient_us": gradient_microseconds(scenario),
        "megabytes": fit.megabytes,
        "seconds": fit.seconds,
        **{key: checks[key] for key in ("passed", "attempts", "ess_bulk", "r_hat")},
    }


def main() -> None:
    with TemporaryDirectory() as folder:
        rows = [
            measure(example, size, Path(folder))
            for example in ("lynx", "wolverine")
            for size in SIZES
        ]
    print(pd.DataFrame(rows).round(3).to_string(index=False))


if __name__ == "__main__":
    main()
