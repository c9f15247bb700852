"""How a rule did. Histories here are of one unit: (year, path)."""

import numpy as np
import pandas as pd

from quotacli.common.arrays import Booleans, Floats
from quotacli.common.summaries import interval_ends
from quotacli.evaluation.trial import TrialHistory
from quotacli.population.forecast import objective_events
from quotacli.scenario.amounts import Objective

BATCHES = 50


def monte_carlo_error(by_path: Floats | Booleans) -> float:
    """By batch means, as neighbouring paths have neighbouring draws."""
    starts = np.arange(BATCHES) * len(by_path) // BATCHES
    means = np.add.reduceat(by_path, starts, dtype=float) / np.diff(starts, append=len(by_path))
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
        events = {k: each.mean(axis=0) for k, each in objective_events(judged, objective).items()}
    if minimum is not None:
        row["minimum"] = minimum
        events["p_minimum"] = falls_below(history, minimum)
        events["p_years_below_minimum"] = np.mean(count < minimum, axis=0)
    if events:
        row["mc_error"] = max(map(monte_carlo_error, events.values()))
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
