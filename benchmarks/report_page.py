"""`advise` on a stored fit, and its page in headless Chromium, against the number of regions.

The last case is 11 regions of moose, whose quotas are set in three categories.

    python -m benchmarks.report_page [FOLDER]

A folder keeps the scenarios and their fits for the next run.
"""

import shutil
import sys
import time
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import pandas as pd
import yaml

from benchmarks.measuring import LYNX, REAL_DATA, quotacli
from quotacli.common.machine import bundled

REGIONS = (11, 33, 110)
MOVES = 40
# From the slider's event until the frame that shows its result has been painted.
_MOVE = """const [region, share, done] = arguments;
const slider = document.querySelector(`#slider-${region}`);
slider.scrollIntoView({block: "center"});
const painted = (then) => requestAnimationFrame(() => setTimeout(then));
painted(() => {
  const start = performance.now();
  slider.value = Math.round(share * slider.max);
  slider.dispatchEvent(new Event("input", {bubbles: true}));
  painted(() => done(performance.now() - start));
});"""


def _tiled_units(units: dict[str, Any], copies: int) -> dict[str, Any]:
    def renamed(regions: Any, copy: int) -> Any:
        names = [f"{region}-{copy}" for region in regions]
        has_objectives = isinstance(regions, dict)
        return dict(zip(names, regions.values(), strict=True)) if has_objectives else names

    return {
        f"{name}-{copy}": unit | {"regions": renamed(unit["regions"], copy)}
        for copy in range(copies)
        for name, unit in units.items()
    }


def write_scenario(regions: int, folder: Path) -> Path:
    """The paper's scenario side by side with itself, with its objectives and past quotas."""
    copies = regions // 11
    scenario = yaml.safe_load((bundled("configs") / f"{LYNX[0]}.yaml").read_bytes())
    for kind, column in (("counts", "region"), ("quotas", "country")):
        source = scenario["data"][kind]
        rows = pd.read_csv(REAL_DATA / "andren2020" / source["path"])
        names = rows[column].replace(source.get("labels", {}))
        tiles = [rows.assign(**{column: names + f"-{copy}"}) for copy in range(copies)]
        pd.concat(tiles).to_csv(folder / f"{kind}.csv", index=False)
        scenario["data"][kind] = {"path": f"{kind}.csv", "columns": source["columns"]}
    scenario |= {level: _tiled_units(scenario[level], copies) for level in ("areas", "groups")}
    (folder / "quotacli.yaml").write_text(yaml.safe_dump(scenario, sort_keys=False))
    return folder / "quotacli.yaml"


def write_herds(regions: int, folder: Path) -> Path:
    """The moose example's last ten years in each region, with an objective for each and for all."""
    scenario = yaml.safe_load((bundled("configs") / "examples/moose.yaml").read_bytes())
    rows = pd.read_csv(bundled("data") / "examples/moose.csv").tail(10)
    names = [f"Valley {number}" for number in range(regions)]
    pd.concat(rows.assign(region=name) for name in names).to_csv(folder / "counts.csv", index=False)
    goal = scenario["areas"]["Valley"]["objective"]
    scenario["areas"] = {
        "County": {
            "objective": [regions * end for end in goal],
            "regions": {name: list(goal) for name in names},
        }
    }
    (folder / "quotacli.yaml").write_text(yaml.safe_dump(scenario, sort_keys=False))
    return folder / "quotacli.yaml"


def _busy_ms(browser: Any) -> float:
    """The CPU time of the page's own thread, which other work on the machine does not add to."""
    metrics = browser.ask("Performance.getMetrics")["metrics"]
    return 1000 * float(next(each["value"] for each in metrics if each["name"] == "ThreadTime"))


def measure_page(page: Path, regions: int) -> dict[str, float]:
    browser = import_module("support.browser").Browser(page.parent)
    try:
        start = time.perf_counter()
        browser.open(page)
        opening = time.perf_counter() - start
        browser.ask("Performance.enable")
        rng, updates, busy = np.random.default_rng(1), [], [_busy_ms(browser)]
        for _ in range(MOVES):
            move = int(rng.integers(regions)), rng.uniform()
            updates.append(browser.driver.execute_async_script(_MOVE, *move))
            busy.append(_busy_ms(browser))
        if complaints := browser.complaints():
            sys.exit(f"{page}: {complaints}")
    finally:
        browser.driver.quit()
    return {
        "page_megabytes": round(page.stat().st_size / 1e6, 2),
        "open_seconds": round(opening, 1),
        "median_update_ms": round(float(np.median(updates))),
        "slowest_update_ms": round(max(updates)),
        "most_cpu_ms": round(float(np.diff(busy).max())),
    }


def measure(write: Callable[[int, Path], Path], regions: int, folder: Path) -> dict[str, float]:
    folder.mkdir(parents=True, exist_ok=True)
    results = folder / "results"
    arguments = write(regions, folder), "--out", results, "--engine", "embedded", "--quiet"
    quotacli("fit", *arguments)
    shutil.rmtree(results / "advice", ignore_errors=True)
    advise = quotacli("advise", *arguments)
    (page,) = results.glob("advice/*/report.html")
    return {
        "regions": regions,
        "seconds": round(advise.seconds, 1),
        "cpu_seconds": round(advise.cpu_seconds, 1),
        "megabytes": round(advise.megabytes),
    } | measure_page(page, regions)


def main() -> None:
    with TemporaryDirectory() as temporary:
        folder = Path(sys.argv[1] if sys.argv[1:] else temporary)
        for regions in REGIONS:
            print(measure(write_scenario, regions, folder / f"{regions}-regions"), flush=True)
        print(measure(write_herds, 11, folder / "categories"))


if __name__ == "__main__":
    main()
