"""What `fit` prints: the counterparts of Tables 2 to 4 of Andrén et al. (2020)."""

from dataclasses import asdict
from typing import Any

import numpy as np
import pandas as pd

from quotacli.policy.quota_models import (
    PROPORTIONAL,
    THRESHOLD,
    quota_comparisons,
    threshold_cautions,
)
from quotacli.population.fit_tables import (
    fitted_table,
    growth_comparisons,
    parameter_table,
    survival_table,
)
from quotacli.population.study import Study
from quotacli.report import cells
from quotacli.report.result import Result, Table, View
from quotacli.store.fit import Fit

TITLES = {
    "population": "Population model",
    PROPORTIONAL: "Past quotas as a proportion of the count",
    THRESHOLD: "Past quotas above a threshold",
}
_QUESTIONS = {
    "growth_rate_higher": "{area} can grow faster than {other}",
    "threshold_below_zero": "{area}: the threshold is below zero",
    "slope_steeper_than_model": "{area}: the threshold slope is the steeper one",
    "slope_steeper_than_area": "The {kind} slope is steeper in {area} than in {other}",
}


def fit_provenance(fits: list[Fit]) -> dict[str, Any]:
    return {"fits": {fit.provenance["model"]: fit.provenance for fit in fits}}


def verdicts(fits: list[Fit]) -> list[str]:
    return [f"The {fit.provenance['model']} model {fit.verdict()}" for fit in fits]


def convergence_table(fits: list[Fit]) -> Table:
    rows = [
        {"model": fit.provenance["model"], "passed": not fit.is_draft}
        | asdict(fit.convergence)
        | {key: fit.provenance[key] for key in ("attempts", "engine", "seed")}
        for fit in fits
    ]
    return Table("Convergence", pd.DataFrame(rows), shown=False)


def fit_result(study: Study, fits: list[Fit], interval: float) -> Result:
    """`fits` is the population's, then the two quota models' if there are any."""
    population, *quota_fits = fits
    parameters = pd.concat([parameter_table(fit, interval) for fit in fits], ignore_index=True)
    views = [
        parameter_view(TITLES[model], rows, interval)
        for model, rows in parameters.groupby("model", sort=False)
    ]
    tables = {"parameters": Table("Parameters", parameters, views)}
    if study.scenario.file.model == "age-structured":
        survival = survival_table(study.population, population, interval)
        tables["survival"] = Table("Survival", survival, [_survival_view(survival, interval)])
    comparisons = [
        growth_comparisons(population),
        *([quota_comparisons(*quota_fits)] if quota_fits else []),
    ]
    tables["comparisons"] = _comparisons(pd.concat(comparisons, ignore_index=True))
    tables["fitted"] = Table(
        "Counts and fit", fitted_table(study.population, population, interval), shown=False
    )
    tables["convergence"] = convergence_table(fits)
    failed = [fit for fit in fits if fit.has_failed]
    return Result(
        "fit",
        study.scenario.title,
        tables,
        marks={"simulated": study.population.simulated, "draft": any(fit.is_draft for fit in fits)},
        notes=[
            "growth_rate is yearly growth without harvest.",
            *verdicts([fit for fit in fits if not fit.has_failed]),
        ],
        cautions=[
            *study.counts.assumptions,
            *(threshold_cautions(quota_fits[1]) if quota_fits else []),
            *verdicts(failed),
        ],
        warnings=study.warnings,
        provenance=study.provenance() | fit_provenance(fits),
    )


def estimate_cells(row: Any, interval: float) -> dict[str, str]:
    """Of a row that has `mean, sd, lower, upper`."""
    if row.sd == 0:
        return {"Mean": f"{row.mean:.4g}", "SD": "fixed", cells.interval_heading(interval): ""}
    decimals = cells.decimals_for(row.sd)
    ends = cells.span(cells.fixed(row.lower, decimals), cells.fixed(row.upper, decimals))
    return {
        "Mean": cells.fixed(row.mean, decimals),
        "SD": cells.fixed(row.sd, decimals),
        cells.interval_heading(interval): ends,
    }


def parameter_view(title: str, rows: pd.DataFrame, interval: float) -> View:
    lines = []
    last_name = None
    for row in rows.itertuples():
        name, _, element = row.parameter.removesuffix("]").partition("[")
        lines.append(
            {"Parameter": name * (name != last_name), "Of": element or cells.readable(row.area)}
            | estimate_cells(row, interval)
            | {
                "Median": ""
                if np.isclose(row.sd, 0)
                else cells.fixed(row.median, cells.decimals_for(row.sd))
            }
        )
        last_name = name
    return View(title, pd.DataFrame(lines), labels=2)


def _survival_view(survival: pd.DataFrame, interval: float) -> View:
    lines = [
        {"Area": area, "Stage": row.stage}
        | estimate_cells(row, interval)
        | {
            "Prior (SD)": f"{row.prior_mean:.2f} ({row.prior_sd:.3f})",
            "Lower": cells.probability(row.p_lower_than_prior),
        }
        for area, row in zip(
            cells.without_repeats(survival["area"]), survival.itertuples(), strict=True
        )
    ]
    title = "Survival with extra mortality, and the probability that it is below the prior's"
    return View(title, pd.DataFrame(lines), labels=2)


def _comparisons(frame: pd.DataFrame) -> Table:
    lines = [
        {
            "Statement": _QUESTIONS[row.question].format(
                area=row.area, other=row.other, kind=row.model.removeprefix("quota-")
            ),
            "P": cells.probability(row.probability),
        }
        for row in frame.itertuples()
    ]
    return Table("Comparisons", frame, [View("Comparisons", pd.DataFrame(lines))] if lines else [])
