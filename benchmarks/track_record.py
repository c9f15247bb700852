"""Hindcasts of every real series of counts, under `alternatives: standard`: docs/track-record.md.

Name a folder to keep the fits in, and a stopped run resumes.
"""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import pandas as pd
import yaml

from benchmarks.measuring import REAL_DATA
from quotacli import api
from quotacli.common.errors import ConvergenceError

PLAN = yaml.safe_load(Path(__file__).with_suffix(".yaml").read_text(encoding="utf-8"))
# Forecasts are scored from the year after this many counts.
COUNTS_BEFORE = 6
MODELS = {"series": "mixture", "series/main": "constant"}


def counts_of(series: dict[str, Any]) -> pd.DataFrame:
    """One row a year, from the first count to the last."""
    rows = pd.read_csv(REAL_DATA / series["file"]).query(series.get("where", "index == index"))
    columns = {name: name for name in ("year", "count", "harvest")} | series.get("columns", {})
    named = pd.DataFrame(
        {name: rows[np.atleast_1d(own)].sum(axis=1, skipna=False) for name, own in columns.items()}
    )
    years = named.astype({"year": int}).groupby("year")
    totals = years.sum(min_count=years.size().max())
    return totals.loc[totals["count"].first_valid_index() : totals["count"].last_valid_index()]


def scenario_of(series: dict[str, Any], folder: Path) -> tuple[Path, int]:
    """The scenario's file, and the first year to forecast."""
    counts, common = counts_of(series), PLAN["every_series"]
    folder.mkdir(parents=True, exist_ok=True)
    counts.to_csv(folder / "counts.csv")
    scenario = common | {
        "count_timing": series.get("count_timing", "before-hunt"),
        "data": {"counts": {"path": "counts.csv", "missing_harvest": "zero"}},
        "priors": common["priors"] | series["priors"],
        "areas": {"All": None},
    }
    (folder / "series.yaml").write_text(yaml.safe_dump(scenario), encoding="utf-8")
    return folder / "series.yaml", int(counts["count"].dropna().index[COUNTS_BEFORE - 1]) + 1


def record_of(series: dict[str, Any], folder: Path) -> pd.DataFrame:
    """By model and horizon. A fit that failed is counted, and its forecasts are scored too."""
    path, first = scenario_of(series, folder)
    try:
        tables = api.hindcast(path, first=first).tables
    except ConvergenceError as error:
        tables = error.result.tables
    scores = tables["scores"].query("level == 'region'").set_index(["model", "horizon"])
    record = scores[["forecasts", "coverage_95"]].assign(
        crps=scores["crps"] / scores.loc["last-count", "crps"]
    )
    fits = tables["fits"].groupby("model")["failed"].agg(fits="size", failed="sum")
    fits.loc["series"] = fits.sum()
    record = record.drop("last-count", level="model").join(fits, on="model").reset_index()
    return record.assign(model=record["model"].replace(MODELS).str.removeprefix("series/"))


def overall(records: pd.DataFrame) -> pd.DataFrame:
    """The geometric mean of the CRPS over series, and the coverage of all forecasts."""
    sums = records.assign(
        log_crps=np.log(records["crps"]) / records["series"].nunique(),
        covered=records["coverage_95"] * records["forecasts"],
    ).groupby(["model", "horizon"], sort=False)
    sums = sums[["log_crps", "covered", "forecasts", "fits", "failed"]].sum()
    found = sums.assign(
        series="All", crps=np.exp(sums["log_crps"]), coverage_95=sums["covered"] / sums["forecasts"]
    )
    return found.reset_index()[records.columns]


def main(folder: Path) -> None:
    records = pd.concat(
        record_of(series, folder / str(number)).assign(series=name)
        for number, (name, series) in enumerate(PLAN["series"].items())
    )
    records = pd.concat([records, overall(records)])
    for column in ("crps", "coverage_95", "failed", "fits", "forecasts"):
        table = records.pivot_table(column, "series", ["model", "horizon"], sort=False)
        print(f"\n{column}\n{table.round(3).to_string()}")


if __name__ == "__main__":
    with TemporaryDirectory() as temporary:
        main(Path(sys.argv[1] if sys.argv[1:] else temporary))
