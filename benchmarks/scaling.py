"""Cost against the number of regions, for both models. A fit that does not converge ends it."""

import json
import time
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import pandas as pd
import yaml

from benchmarks.measuring import LYNX, REAL_DATA, quotacli
from quotacli import api
from quotacli.common.machine import bundled
from quotacli.engines.embedded import build_model

COPIES = (1, 3, 10)
COUNT_PRIORS = {
    "growth_rate": {"mean": 1.15, "sd": 0.1},
    "count_per_animal": {"mean": 0.163, "sd": 0.012},
    "process_sd": {"uniform": [0, 1]},
}


def write_scenario(model: str, copies: int, folder: Path) -> Path:
    """Data S1 side by side with itself, each copy in areas of its own."""
    path = bundled("configs") / f"{LYNX[0]}.yaml"
    counts = api.load(path, REAL_DATA / "andren2020").counts.frame
    tiles = [counts.assign(region=counts["region"] + f"-{copy}") for copy in range(copies)]
    pd.concat(tiles).to_csv(folder / "counts.csv", index=False)
    paper = yaml.safe_load(path.read_bytes())
    is_count = model == "count"
    areas = {
        f"{name}-{copy}": {
            "regions": [f"{region}-{copy}" for region in area["regions"]],
            "priors": {} if is_count else area.get("priors", {}),
        }
        for copy in range(copies)
        for name, area in paper["areas"].items()
    }
    scenario = {"version": 1, "model": model, "data": {"counts": {"path": "counts.csv"}}}
    scenario |= {"priors": COUNT_PRIORS if is_count else paper["priors"], "areas": areas}
    (folder / "quotacli.yaml").write_text(yaml.safe_dump(scenario))
    return folder / "quotacli.yaml"


def gradient_microseconds(scenario: Path) -> float:
    problem = api.load(scenario).population.job().problem()
    model, point = build_model(problem), problem.flatten(problem.centre)
    times = []
    for _ in range(1000):
        start = time.perf_counter()
        model.log_prob_grad(point)
        times.append(time.perf_counter() - start)
    return 1e6 * float(np.median(times))


def measure(model: str, copies: int, folder: Path) -> dict[str, Any]:
    scenario = write_scenario(model, copies, folder)
    fit = quotacli("fit", scenario, "--engine", "embedded", "--format", "json", "--quiet")
    (checks,) = json.loads(fit.output)["tables"]["convergence"]
    return {
        "model": model,
        "regions": 11 * copies,
        "gradient_us": round(gradient_microseconds(scenario)),
        "megabytes": round(fit.megabytes),
        "seconds": round(fit.seconds, 1),
        "attempts": checks["attempts"],
        "ess_bulk": round(checks["ess_bulk"]),
    }


def main() -> None:
    with TemporaryDirectory() as folder:
        for model in ("age-structured", "count"):
            for copies in COPIES:
                print(measure(model, copies, Path(folder)), flush=True)


if __name__ == "__main__":
    main()
