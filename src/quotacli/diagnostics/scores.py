"""How good a forecast was."""

import numpy as np
import pandas as pd

from quotacli.common.arrays import Floats

BASELINE = "last-count"
ALL_REGIONS = "all regions"
COVERAGES = (75, 95)
_KEYS = ["model", "level", "name", "horizon"]


def crps(draws: Floats, observed: float) -> float:
    """E|X - y| - E|X - X'| / 2, from the sorted draws."""
    weights = 2 * np.arange(1, len(draws) + 1) - len(draws) - 1
    return float(np.abs(draws - observed).mean() - weights @ np.sort(draws) / len(draws) ** 2)


def score_table(forecasts: pd.DataFrame, revisions: pd.DataFrame) -> pd.DataFrame:
    """One row a model, unit and horizon. The level `regions` pools every region's forecasts."""
    scored = forecasts.assign(error=forecasts["median"] - forecasts["observed"])
    scored["mae"] = scored["error"].abs()
    scored["mase"] = scored["mae"] / scored["naive_error"].where(scored["naive_error"] > 0)
    scored["brier"] = (scored["p_below"] - (scored["judged"] < scored["objective_low"])) ** 2
    cases = ["level", "name", "year", "horizon"]
    baseline = scored[scored["model"] == BASELINE].set_index(cases)["mae"].rename("baseline_mae")
    scored = _with_pooled_regions(scored.join(baseline, on=cases))
    table = scored.groupby(_KEYS, sort=False).agg(
        forecasts=("mae", "size"),
        mae=("mae", "mean"),
        baseline_mae=("baseline_mae", "mean"),
        bias=("error", "mean"),
        mase=("mase", "mean"),
        crps=("crps", "mean"),
        **{f"coverage_{level}": (f"within_{level}", "mean") for level in COVERAGES},
        brier=("brier", "mean"),
    )
    table.insert(2, "relative_mae", table["mae"] / table.pop("baseline_mae").replace(0, np.nan))
    rho = _with_pooled_regions(revisions).groupby(_KEYS[:3])["revision"].mean().rename("mohn_rho")
    return table.reset_index().join(rho, on=_KEYS[:3])


def _with_pooled_regions(frame: pd.DataFrame) -> pd.DataFrame:
    """Only regions that every model has, or the pooled scores would not compare."""
    regions = frame[frame["level"] == "region"]
    shared = regions.groupby("name")["model"].transform("nunique") == frame["model"].nunique()
    regions = regions[shared]
    if regions["name"].nunique() < 2:
        return frame
    return pd.concat([regions.assign(level="regions", name=ALL_REGIONS), frame], ignore_index=True)
