"""What `fit` prints: the counterparts of Tables 2 to 4 of Andrén et al. (2020)."""

import pandas as pd

from quotacli.policy.quota_models import (
    PROPORTIONAL,
    THRESHOLD,
    quota_comparisons,
    threshold_cautions,
)
from quotacli.population.assessment import Assessment
from quotacli.population.fit_tables import (
    abundance_table,
    fitted_table,
    growth_comparisons,
    parameter_table,
)
from quotacli.population.study import Study
from quotacli.report.output import cells
from quotacli.report.output.fits import (
    convergence_table,
    estimate_cells,
    fit_provenance,
    parameter_view,
    short_verdicts,
    verdicts,
)
from quotacli.report.output.result import Brief, Output, Table, View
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


def parameters_of(fits: list[Fit], interval: float) -> Table:
    parameters = pd.concat([parameter_table(fit, interval) for fit in fits], ignore_index=True)
    views = [
        parameter_view(TITLES.get(model, f"Alternative: {model}"), rows, interval)
        for model, rows in parameters.groupby("model", sort=False)
    ]
    return Table("Parameters", parameters, views)


def fit_result(study: Study, fits: list[Fit], interval: float) -> Output:
    """`fits` are those of the population's models, then the two quota models' if there are any."""
    population, quota_fits = fits[0], fits[len(study.populations) :]
    tables = {"parameters": parameters_of(fits, interval)}
    survival = study.population.model.survival(study.scenario.priors, population, interval)
    if survival is not None:
        tables["survival"] = Table("Survival", survival, [_survival_view(survival, interval)])
    comparisons = [
        growth_comparisons(population),
        *([quota_comparisons(*quota_fits)] if quota_fits else []),
    ]
    tables["comparisons"] = _comparisons(pd.concat(comparisons, ignore_index=True))
    fitted = fitted_table(Assessment.of(study.population, population), interval)
    tables["fitted"] = Table("Counts and fit", fitted, shown=False)
    tables["convergence"] = convergence_table(fits)
    abundance = abundance_table(study.population, population, interval)
    tables["abundance"] = Table("Animals before each hunt", abundance, shown=False)
    failed = [fit for fit in fits if fit.has_failed]
    meaning = "growth_rate is yearly growth without harvest" + (
        ", at low density." if "capacity" in study.scenario.priors else "."
    )
    of_population = parameters_of(fits[: len(study.populations)], interval)
    return Output(
        "fit",
        study.scenario.title,
        tables,
        marks={"simulated": study.population.simulated, "draft": any(fit.is_draft for fit in fits)},
        notes=[meaning, *verdicts([fit for fit in fits if not fit.has_failed])],
        cautions=[
            *study.counts.assumptions,
            *(threshold_cautions(quota_fits[1]) if quota_fits else []),
            *verdicts(failed),
        ],
        warnings=study.warnings,
        provenance=study.provenance() | fit_provenance(fits),
        brief=Brief(of_population.for_people(), [meaning, *short_verdicts(fits)]),
    )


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
