"""What `forecast` prints: the decision table, laid out as Table 5 of Andrén et al. (2020)."""

import pandas as pd

from quotacli.common.text import listed
from quotacli.population.forecast import LARGEST_MC_ERROR
from quotacli.population.paths import Quota
from quotacli.population.study import Study
from quotacli.report import cells
from quotacli.report.fit_result import fit_provenance, verdicts
from quotacli.report.result import Result, Table, View
from quotacli.scenario.population import Scenario
from quotacli.scenario.schema import Objective
from quotacli.store.fit import Fit

# From this probability on, a harvest is marked as one that cannot be taken.
CANNOT_TAKE = 0.5


def forecast_result(
    study: Study,
    fit: Fit,
    table: pd.DataFrame,
    quota: Quota,
    interval: float,
    seed: int,
) -> Result:
    """`quota` is any of the candidates: they share their unit and filling."""
    filling = quota.filling
    scenario, last = study.scenario, study.population.last_year
    unit = "older females" if quota.in_older_females else "animals"
    frame = study.counts.frame
    table = table.assign(
        harvest_unit=unit,
        filling=filling,
        cannot_take=table["p_cannot_take"] >= CANNOT_TAKE,
        harvest_assumed=bool((frame["harvest_source"] != "recorded").any()),
    )
    notes = [
        f"Harvest is in {unit}, summed over the regions of the row. Below, within and above are "
        "the probabilities of ending so against the objective, which stands in brackets."
    ]
    if table["mc_error"].notna().any():
        notes[0] += f" Their Monte Carlo error is at most {table['mc_error'].max():.3f}."
    if filling < 1:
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
    too_large = table[(table["p_cannot_take"] >= CANNOT_TAKE) & (table["level"] == "region")]
    if (table["p_cannot_take"] >= CANNOT_TAKE).any():
        smallest = too_large.groupby("name", sort=False)["harvest"].min()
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


def distinct_rows(scenario: Scenario, table: pd.DataFrame) -> pd.DataFrame:
    """Without the regions that only repeat an area of the same name."""
    doubles = [area.name for area in scenario.areas if area.regions == (area.name,)]
    return table[~((table["level"] == "region") & table["name"].isin(doubles))]


def decision_views(
    scenario: Scenario, table: pd.DataFrame, last: int, interval: float
) -> list[View]:
    views = []
    unit = scenario.file.unit[:1].upper() + scenario.file.unit[1:]
    for year, rows in distinct_rows(scenario, table).groupby("year"):
        if year == last + 1:
            title = f"{unit} in {year}, after the harvest of {last}"
        elif year == last + 2:
            title = f"{unit} in {year}, by harvest in {last + 1}"
        else:
            title = f"{unit} in {year}, by yearly harvest in {last + 1}-{year - 1}"
        is_region = rows["level"] == "region"
        shown = decision_cells(pd.concat([rows[~is_region], rows[is_region]]), interval)
        views.append(View(title, shown.drop(columns="Harvest") if year == last + 1 else shown))
    return views


def decision_cells(
    rows: pd.DataFrame, interval: float, region_word: str = "Region"
) -> pd.DataFrame:
    lines = []
    last_unit = None
    for row in rows.itertuples():
        name = (
            f"{region_word} {row.name}" if row.level == "region" and len(row.name) < 4 else row.name
        )
        if pd.notna(row.objective_low):
            name += f" ({Objective(row.objective_low, row.objective_high)})"
        lines.append(
            {
                "Name (objective)": name * ((row.level, row.name) != last_unit),
                "Harvest": "*" * (row.p_cannot_take >= CANNOT_TAKE) + cells.readable(row.harvest),
                "Median": cells.abundance(row.median),
                cells.interval_heading(interval): cells.span(
                    cells.abundance(row.lower), cells.abundance(row.upper)
                ),
                "Below": cells.probability(row.p_below),
                "Within": cells.probability(row.p_within),
                "Above": cells.probability(row.p_above),
            }
        )
        last_unit = (row.level, row.name)
    return pd.DataFrame(lines)
