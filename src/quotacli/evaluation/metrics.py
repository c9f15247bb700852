"""How a rule did. Histories here are of one unit: (year, path)."""

import numpy as np
import pandas as pd

from quotacli.common.arrays import Floats
from quotacli.common.summaries import interval_ends
from quotacli.evaluation.trial import TrialHistory
from quotacli.scenario.amounts import Objective

BATCHES = 50


def _monte_carlo_error(by_path: Floats) -> float:
    """By batch means, as neighbouring paths have neighbouring draws."""
    means = [batch.mean() for batch in np.array_split(by_path, BATCHES)]
    return float(np.std(means, ddof=1) / np.sqrt(BATCHES))


def _ratio(part: Floats, whole: Floats) -> Floats:
    """0 where there is nothing to vary."""
    return np.asarray(part / np.where(whole > 0, whole, 1))


def falls_below(history: TrialHistory, minimum: float) -> Floats:
    return np.asarray(history.count.min(axis=0) < minimum, dtype=float)


def performance(
    history: TrialHistory, objective: Objective | None, minimum: float | None, interval: float
) -> dict[str, float]:
    count, judged, harvest = history.count, history.judged, history.harvest
    lower, median, upper = np.quantile(count[-1], interval_ends(interval))
    row = {
        "mean_quota": history.quota.mean(),
        "mean_harvest": harvest.mean(),
        "median_harvest": np.median(harvest.mean(axis=0)),
        "harvest_cv": np.median(_ratio(harvest.std(axis=0), harvest.mean(axis=0))),
        "p_no_hunt": np.mean(history.quota == 0),
        "count_cv": np.median(_ratio(count.std(axis=0), count.mean(axis=0))),
        "final_median": median,
        "final_lower": lower,
        "final_upper": upper,
    }
    events = {}
    if objective:
        row |= {"objective_low": objective.low, "objective_high": objective.high}
        events["p_below"] = np.mean(judged < objective.low, axis=0)
        events["p_above"] = np.mean(judged >= objective.high, axis=0)
        if objective.low < objective.high:
            within = (judged >= objective.low) & (judged < objective.high)
            events["p_within"] = within.mean(axis=0)
    if minimum is not None:
        row["minimum"] = minimum
        events["p_minimum"] = falls_below(history, minimum)
        events["p_years_below_minimum"] = np.mean(count < minimum, axis=0)
    if events:
        row["mc_error"] = max(map(_monte_carlo_error, events.values()))
    row |= {name: by_path.mean() for name, by_path in events.items()}
    return {name: float(value) for name, value in row.items()}


def by_year(history: TrialHistory, first_year: int, interval: float) -> pd.DataFrame:
    """`first_year` is that of the count after the first hunt."""
    lower, median, upper = np.quantile(history.count, interval_ends(interval), axis=1)
    return pd.DataFrame(
        {
            "year": first_year + np.arange(len(median)),
            "median": median,
            "lower": lower,
            "upper": upper,
            "mean_harvest_before": history.harvest.mean(axis=1),
        }
    )


def swings(history: TrialHistory) -> pd.DataFrame:
    """The median difference between counts some years apart, as a share of their mean.

    Without cycles it only rises with the distance. With them it peaks at half a period and falls
    again. An autocorrelation would not do: in short series it turns negative without any cycle.
    """
    count = history.count
    distances = range(1, len(count) // 2 + 1)
    pairs = ((count[distance:], count[:-distance]) for distance in distances)
    changes = [np.median(_ratio(np.abs(late - early), (late + early) / 2)) for late, early in pairs]
    return pd.DataFrame({"years_apart": distances, "change": changes})
