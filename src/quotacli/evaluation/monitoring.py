"""What counting is worth: the same rules on the same futures, under each design of monitoring."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from quotacli.advice.hunters import Hunters
from quotacli.common.arrays import Floats
from quotacli.common.feedback import SILENT, Feedback
from quotacli.common.filling_curve import Filling
from quotacli.evaluation.comparison import BASE, Comparison, evaluate
from quotacli.evaluation.designs import PERFECT, Design
from quotacli.evaluation.equal_risk import at_equal_risk
from quotacli.evaluation.trials import Whole
from quotacli.evaluation.world import World
from quotacli.population.assessment import Assessment
from quotacli.population.depletion import last_counts
from quotacli.population.surveys.schedule import future_surveys
from quotacli.scenario.data_files import COUNTS
from quotacli.store.fit import Fit

DESIGN_COLUMNS = ["count_every", "count_error", "design"]
COLUMNS = [
    *("case", "rule", "level", "name", "managed", "design", "survey", "count_every", "count_cv"),
    *("objective_low", "objective_high", "p_below", "p_within", "p_above", "minimum", "p_minimum"),
    *("mc_error", "mean_harvest", "median_harvest", "harvest_cv", "p_no_hunt", "final_median"),
    *("equal_risk_harvest", "equal_risk_count", "equal_risk_mean_harvest", "equal_risk_p_below"),
]


def compare_designs(
    designs: Sequence[Design],
    worlds: Sequence[World],
    fillings: Sequence[Filling],
    quota_fits: Mapping[str, Fit],
    comparison: Comparison,
    whole: Whole | None = None,
    feedback: Feedback = SILENT,
) -> dict[str, pd.DataFrame]:
    """The tables of `evaluate` for each design, and with several the table `monitoring` too.

    The first design is today's. It alone has the slow tables.
    """
    parts, assessment = defaultdict[str, list[pd.DataFrame]](list), worlds[0].assessment
    for done, design in enumerate(designs):
        if designs[1:]:
            feedback.progress("Trying ways of counting", done, len(designs))
        tables = evaluate(
            [world.monitored(design) for world in worlds],
            fillings,
            quota_fits,
            replace(comparison, tradeoff=False, swings=False) if done else comparison,
            whole and replace(whole, world=whole.world.monitored(design)),
            SILENT if designs[1:] else feedback,
        )
        tables["performance"] = described(tables["performance"], assessment, design)
        for name, frame in tables.items():
            if name != "units":
                parts[name].append(frame.assign(design=design.label))
            elif not done:
                parts[name].append(frame)
    tables = {name: pd.concat(frames, ignore_index=True) for name, frames in parts.items()}
    if not designs[1:]:
        return tables
    worth = pd.concat(
        at_equal_risk(world, Hunters(filling), designs, comparison.conditions).assign(case=BASE)
        for world, filling in zip(worlds, fillings, strict=True)
    )
    # In `performance`, `count_cv` is the population's variation over the years.
    frame = tables["performance"].assign(count_cv=lambda rows: rows["count_error"])
    frame["survey"] = frame["design"].map({design.label: design.survey for design in designs})
    frame = frame.merge(worth, how="left", on=["case", "level", "name", "design"])
    return {"monitoring": frame[COLUMNS]} | tables


def described(rows: pd.DataFrame, assessment: Assessment, design: Design) -> pd.DataFrame:
    """With the interval and the error of the design's survey, for each row's unit.

    A sum has the longest interval of its regions, and their median error. Perfect knowledge and a
    survey that is not made have no interval.
    """
    scenario = assessment.population.scenario
    intervals = design.schedules(assessment.population)[design.survey].interval
    errors = _errors(assessment, design)
    found = [
        (unit.level, unit.name, intervals[columns].max(), np.median(errors[columns]))
        for unit in scenario.units
        for columns in [scenario.columns(unit)]
    ]
    frame = pd.DataFrame(found, columns=["level", "name", "count_every", "count_error"])
    is_made = frame["count_every"] > 0
    frame["count_every"] = frame["count_every"].astype("Int64").where(is_made & (design != PERFECT))
    frame["count_error"] = frame["count_error"].where(is_made)
    return rows.merge(frame, how="left", on=["level", "name"])


def _errors(assessment: Assessment, design: Design) -> Floats:
    """The CV of each region's figure, in the main model. A small count's is at its recent size."""
    population, main = assessment.population, assessment.members[0]
    regions = len(population.scenario.regions)
    if design.cv is not None:
        return np.full(regions, design.cv)
    parameters = main.start(main.fit.size)[0]
    if design.survey != COUNTS:
        surveys = future_surveys(population, parameters, list(range(regions)))
        variances = [each.variance.mean(axis=0) for each in surveys if each.name == design.survey]
        return np.asarray(
            np.sqrt(np.expm1(variances[0])) if variances else np.full(regions, np.nan)
        )
    counting = population.counting(parameters)
    variance = counting.variance.mean(axis=0)
    if counting.observation == "lognormal":
        return np.asarray(np.sqrt(np.expm1(variance)))
    return np.asarray(np.sqrt(variance / np.maximum(np.nanmean(last_counts(population), 0), 1)))
