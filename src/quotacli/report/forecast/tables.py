"""What `forecast` prints: the decision table, laid out as Table 5 of Andrén et al. (2020)."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from quotacli.advice.curves import asks_decline
from quotacli.common.text import listed
from quotacli.population.assessment import Assessment
from quotacli.population.decision import Decision
from quotacli.population.forecast import CANNOT_TAKE, COLUMNS, LARGEST_MC_ERROR
from quotacli.population.paths import Quota
from quotacli.population.study import Study
from quotacli.report.output import cells
from quotacli.report.output.fits import fit_provenance, verdicts
from quotacli.report.output.result import Output, Table, View
from quotacli.report.output.units import in_reading_order
from quotacli.report.output.wording import Wording
from quotacli.scenario.population import Scenario


def marked_forecast(
    study: Study, table: pd.DataFrame, in_older_females: bool, filling: object
) -> pd.DataFrame:
    """The table with the columns that say what its rows suppose."""
    later = table.columns[len(COLUMNS) :]
    marked = table[COLUMNS].assign(
        harvest_unit="older females" if in_older_females else "animals",
        filling=float(filling) if isinstance(filling, int | float) else np.nan,
        cannot_take=table["p_cannot_take"] >= CANNOT_TAKE,
        harvest_assumed=not study.made_up.empty,
    )
    return marked.join(table[later])


def forecast_result(
    study: Study,
    assessment: Assessment,
    table: pd.DataFrame,
    quota: Quota,
    interval: float,
    seed: int,
) -> Output:
    """`quota` is any of the candidates: they share their unit and filling."""
    scenario, filling = study.scenario, quota.filling
    unit = "older females" if quota.in_older_females else "animals"
    table = marked_forecast(study, table, quota.in_older_females, filling)
    notes = [
        f"Harvest is in {unit}, summed over the regions of the row. Below, within and above are "
        "the probabilities of ending so against the objective, which stands in brackets. "
        "Decline is that of ending below the expected count of the last counted year."
    ]
    if table["mc_error"].notna().any():
        notes[0] += f" Their Monte Carlo error is at most {table['mc_error'].max():.3f}."
    notes += supposed_notes(study, assessment, quota)
    cautions = [
        *study.counts.assumptions,
        *forecast_cautions(study, table),
        *verdicts([fit for fit in assessment.fits if fit.is_draft]),
    ]
    views = decision_views(scenario, table, study.decision, interval)
    return Output(
        "forecast",
        scenario.title,
        {"forecast": Table("Forecast", table, views)},
        marks={"simulated": study.population.simulated, "draft": assessment.is_draft},
        notes=notes,
        cautions=cautions,
        warnings=study.warnings,
        provenance=study.provenance()
        | fit_provenance(assessment.fits)
        | {"seed": seed, "interval": interval},
    )


def supposed_notes(study: Study, assessment: Assessment, quota: Quota) -> list[str]:
    """Which hunt is decided, by which models, and how much of it is shot."""
    words, filling = Wording(), quota.filling
    notes = [words.decision(study.scenario, study.decision), *words.mixture(assessment.weights)]
    if callable(filling):
        notes.append("Each stated harvest is taken to be filled as past quotas of that size were.")
    elif filling < 1:
        notes.append(f"{100 * filling:g}% of each stated harvest is taken to be shot.")
    return notes


def forecast_cautions(study: Study, table: pd.DataFrame) -> list[str]:
    cautions = [study.why_no_forecast()] if study.ended_regions else []
    cautions += Wording().depletion(study.population)
    too_large = table[table["p_cannot_take"] >= CANNOT_TAKE]
    if emptied := list(too_large.query("candidate.isna() and level == 'region'")["name"]):
        cautions.append(
            f"The harvest of {study.decision.hunt_year - 1} in {listed(emptied)} cannot have been "
            "taken, by the model: more likely than not, it exceeds the animals there were. Check "
            "it and the count."
        )
    if len(too_large := too_large.dropna(subset="candidate")):
        # A plan's later hunts may be smaller than the one that ran short.
        first = too_large.query("level == 'region'").drop_duplicates(["name", "candidate"])
        smallest = first.groupby("name", sort=False)["harvest"].min()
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


def shows_decline(scenario: Scenario) -> bool:
    """Where it can be the question. It is in the data frame in any case."""
    return any(asks_decline(scenario, unit) for unit in scenario.units)


def decision_views(
    scenario: Scenario, table: pd.DataFrame, decision: Decision, interval: float
) -> list[View]:
    views, words = [], Wording()
    unit = cells.capitalised(scenario.file.unit)
    for year, rows in in_reading_order(scenario, table).groupby("year"):
        hunt, is_known = decision.calendar.hunt_before(year), year < decision.judged_year
        if year > decision.judged_year:
            title = f"{unit} in {year}, by yearly harvest in {decision.hunt_year}-{hunt}"
        else:
            key = "decision.next" if is_known else "decision.after"
            title = words(key, unit=unit, year=year, last=hunt)
        shown = decision_cells(scenario, rows, words, cells.probability, f"{100 * interval:g}%")
        views.append(View(title, shown.drop(columns="Harvest") if is_known else shown))
    return views


def decision_cells(
    scenario: Scenario,
    rows: pd.DataFrame,
    words: Wording,
    probability: Callable[[float], str],
    level: str,
) -> pd.DataFrame:
    """The median and interval are those of the figure that is judged."""
    lines, last_unit = [], None
    prefix = "" if scenario.file.judged_on.is_plain else "judged_"
    objectives = [unit.objective for unit in scenario.units if unit.objective]
    within = ["within"] if any(each.low < each.high for each in objectives) else []
    events = ["below", *within, "above"] if objectives else []
    for row in rows.itertuples():
        name = words.label(row.level, row.name)
        if pd.notna(row.objective_low):
            name += f" ({cells.objective(row.objective_low, row.objective_high)})"
        median, lower, upper = (
            cells.abundance(getattr(row, prefix + end)) for end in ("median", "lower", "upper")
        )
        line = {
            "harvest": ("*" if row.p_cannot_take >= CANNOT_TAKE else "")
            + cells.readable(row.harvest),
            "median": median,
            "interval": cells.span(lower, upper),
        }
        for event in (*events, "decline"):
            line[event] = probability(getattr(row, f"p_{event}"))
        heading = f"{words('column.name')} ({words('column.objective').lower()})"
        lines.append(
            {heading: name if (row.level, row.name) != last_unit else ""}
            | {words(f"column.{key}", level=level): cell for key, cell in line.items()}
        )
        last_unit = (row.level, row.name)
    return pd.DataFrame(lines)
