"""What `forecast` prints: the decision table, laid out as Table 5 of Andrén et al. (2020)."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from quotacli.common.text import listed
from quotacli.population.forecast import CANNOT_TAKE, LARGEST_MC_ERROR
from quotacli.population.paths import Quota
from quotacli.population.study import Study
from quotacli.report.output import cells
from quotacli.report.output.fits import fit_provenance, verdicts
from quotacli.report.output.result import Result, Table, View
from quotacli.report.output.units import in_reading_order
from quotacli.report.output.wording import Wording
from quotacli.scenario.population import Scenario
from quotacli.store.fit import Fit


def marked_forecast(
    study: Study, table: pd.DataFrame, in_older_females: bool, filling: object
) -> pd.DataFrame:
    """With the columns that say what the rows suppose."""
    return table.assign(
        harvest_unit="older females" if in_older_females else "animals",
        filling=float(filling) if isinstance(filling, int | float) else np.nan,
        cannot_take=table["p_cannot_take"] >= CANNOT_TAKE,
        harvest_assumed=not study.counts.frame["harvest_source"].isin(["recorded", "unused"]).all(),
    )


def forecast_result(
    study: Study, fit: Fit, table: pd.DataFrame, quota: Quota, interval: float, seed: int
) -> Result:
    """`quota` is any of the candidates: they share their unit and filling."""
    scenario, last, filling = study.scenario, study.population.last_year, quota.filling
    unit = "older females" if quota.in_older_females else "animals"
    table = marked_forecast(study, table, quota.in_older_females, filling)
    notes = [
        f"Harvest is in {unit}, summed over the regions of the row. Below, within and above are "
        "the probabilities of ending so against the objective, which stands in brackets."
    ]
    if table["mc_error"].notna().any():
        notes[0] += f" Their Monte Carlo error is at most {table['mc_error'].max():.3f}."
    if callable(filling):
        notes.append("Each stated harvest is taken to be filled as past quotas of that size were.")
    elif filling < 1:
        notes.append(f"{100 * filling:g}% of each stated harvest is taken to be shot.")
    cautions = [
        *study.counts.assumptions,
        *forecast_cautions(study, table),
        *verdicts([fit] * fit.is_draft),
    ]
    views = decision_views(scenario, table, last, interval)
    return Result(
        "forecast",
        scenario.title,
        {"forecast": Table("Forecast", table, views)},
        marks={"simulated": study.population.simulated, "draft": fit.is_draft},
        notes=notes,
        cautions=cautions,
        warnings=study.warnings,
        provenance=study.provenance()
        | fit_provenance([fit])
        | {"seed": seed, "interval": interval},
    )


def forecast_cautions(study: Study, table: pd.DataFrame) -> list[str]:
    cautions = [study.why_no_forecast()] if study.ended_regions else []
    cautions += Wording().presumed_recovery(study.population.presumed_to_recover)
    too_large = table[table["p_cannot_take"] >= CANNOT_TAKE]
    if emptied := list(too_large.query("candidate.isna() and level == 'region'")["name"]):
        cautions.append(
            f"The harvest of {study.population.last_year} in {listed(emptied)} cannot have been "
            "taken, by the model: more likely than not, it exceeds the animals there were. Check "
            "it and the count."
        )
    if len(too_large := too_large.dropna(subset="candidate")):
        smallest = too_large.query("level == 'region'").groupby("name", sort=False)["harvest"].min()
        where = listed(f"{harvest:g} in {name}" for name, harvest in smallest.items())
        cautions.append(
            "* This harvest cannot be taken: more likely than not, it exceeds the animals there "
            f"are in a region{f' ({where})' if where else ''}. The row shows what is left once "
            "they are gone."
        )
    if (table["mc_error"] > LARGEST_MC_ERROR).any():
        cautions.append(
            f"The Monte Carlo error of some probabilities is above {LARGEST_MC_ERROR}. "
            "Raise `draws` under `sampler` in the scenario, and run `quotacli fit` again."
        )
    return cautions


def decision_views(
    scenario: Scenario, table: pd.DataFrame, last: int, interval: float
) -> list[View]:
    views = []
    unit = cells.capitalised(scenario.file.unit)
    for year, rows in in_reading_order(scenario, table).groupby("year"):
        if year == last + 1:
            title = f"{unit} in {year}, after the harvest of {last}"
        elif year == last + 2:
            title = f"{unit} in {year}, by harvest in {last + 1}"
        else:
            title = f"{unit} in {year}, by yearly harvest in {last + 1}-{year - 1}"
        shown = decision_cells(rows, interval)
        views.append(View(title, shown.drop(columns="Harvest") if year == last + 1 else shown))
    return views


def decision_cells(
    rows: pd.DataFrame,
    interval: float,
    region_word: str = "Region",
    probability: Callable[[float], str] = cells.probability,
) -> pd.DataFrame:
    lines = []
    last_unit = None
    for row in rows.itertuples():
        name = cells.unit_label(row.level, row.name, region_word)
        if pd.notna(row.objective_low):
            name += f" ({cells.objective(row.objective_low, row.objective_high)})"
        lines.append(
            {
                "Name (objective)": name * ((row.level, row.name) != last_unit),
                "Harvest": "*" * (row.p_cannot_take >= CANNOT_TAKE) + cells.readable(row.harvest),
                "Median": cells.abundance(row.median),
                cells.interval_heading(interval): cells.span(
                    cells.abundance(row.lower), cells.abundance(row.upper)
                ),
                "Below": probability(row.p_below),
                "Within": probability(row.p_within),
                "Above": probability(row.p_above),
            }
        )
        last_unit = (row.level, row.name)
    return pd.DataFrame(lines)
