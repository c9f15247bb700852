"""What `evaluate` says of the designs of monitoring."""

from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from quotacli.common.text import listed, quoted
from quotacli.evaluation.comparison import BASE, Comparison
from quotacli.evaluation.equal_risk import TOLERANCE
from quotacli.evaluation.world import World
from quotacli.population.assessment import Assessment
from quotacli.report.evaluate.tables import (
    legend,
    models_note,
    stress_views,
    unit_title,
    with_short_names,
)
from quotacli.report.output import cells
from quotacli.report.output.result import Brief, Output, Table, View
from quotacli.report.output.wording import Wording
from quotacli.scenario.data_files import COUNTS

# From this ratio of its last median to today's, a design has lost hold of the population.
OUTGROWN = 1.25


def with_monitoring(
    output: Output,
    worlds: Sequence[World],
    comparison: Comparison,
    frame: pd.DataFrame,
    truth: Assessment,
) -> Output:
    """The output of a trial, led by the table `monitoring`."""
    population = worlds[0].population
    managed = with_short_names(comparison, frame[frame["managed"]])
    base = managed[managed["case"] == BASE]
    views = [
        _design_view(f"{unit_title(world, comparison)}, under {rule}", rows)
        for world in worlds
        for rule, rows in base[base["name"] == world.unit.name].groupby("rule", sort=False)
    ]
    views += stress_views(managed)
    tables = {"monitoring": Table("Monitoring", frame, views)} | output.tables
    tables["performance"] = replace(tables["performance"], shown=False)
    columns, equal_risk = _notes(base, population.scenario.file.unit)
    notes = [f"{legend(worlds[0])} {columns}", equal_risk]

    def figure() -> object:
        # Imported here: Matplotlib is slow to load.
        from quotacli.report.evaluate.figures import designs

        return designs(base[base["rule"] == base["rule"].iloc[0]], population.scenario.file.unit)

    # They take the place of the notes on the columns of `performance` and on its monitoring.
    as_now = f"As now: {Wording().monitoring(population)[0]}"
    tuned = [] if comparison.tune_risk is None else output.views("settings")
    return replace(
        output,
        tables=tables,
        notes=[*notes, as_now, *output.notes[2:]],
        cautions=[*output.cautions, *_cautions(base)],
        figures={"monitoring": figure},
        brief=Brief(views + tuned, [*notes, *models_note(worlds[0], truth)]),
    )


def _design_view(title: str, rows: pd.DataFrame) -> View:
    """`rows` are of one unit and rule."""
    columns = {
        "Design": rows["design"],
        "Every": rows["count_every"].astype(object).map(cells.readable),
        "CV": rows["count_cv"].map(lambda cv: cells.fixed(cv, 2)),
        "Risk": rows["p_minimum"].map(cells.probability),
        "Below": rows["p_below"].map(cells.probability),
        "Within": rows["p_within"].map(cells.probability),
        "Above": rows["p_above"].map(cells.probability),
        "End": rows["final_median"].map(cells.abundance),
        "Harvest": rows["median_harvest"].map(cells.abundance),
        "Keep*": rows["equal_risk_count"].map(cells.abundance),
        "Harvest*": rows["equal_risk_harvest"].map(cells.abundance),
    }
    return View(title, pd.DataFrame({name: each for name, each in columns.items() if any(each)}))


def _notes(rows: pd.DataFrame, unit: str) -> list[str]:
    survey = rows["survey"].iloc[0]
    varied = "a region's count" if survey == COUNTS else f"the survey {survey}"
    today = rows.drop_duplicates("name")
    shares = listed(f"{row.equal_risk_p_below:.0%} in {row.name}" for row in today.itertuples())
    return [
        "End is the last median, and Harvest the yearly mean in the median future. Every and CV "
        f"are the interval and error of {varied}. Perfect is an exact count every year.",
        f"* At equal risk: with the same share of years below the objective ({shares}). Keep is "
        f"the median of {unit} that this takes, and Harvest what could be shot from the number "
        "kept now. A gain is taken once, and fewer are kept thereafter.",
    ]


def _cautions(rows: pd.DataFrame) -> list[str]:
    """`rows` are of the managed units, each with today's design first."""
    now, cautions = rows.groupby(["name", "rule"]).transform("first"), []
    if len(outgrown := rows[rows["final_median"] > OUTGROWN * now["final_median"]]):
        cautions.append(
            "The quotas fall behind the population, so that a low risk is no merit, with "
            f"{_designs_by_unit(outgrown)}."
        )
    is_poorer = rows["equal_risk_count"] > now["equal_risk_count"]
    if (is_poorer & (rows["median_harvest"] > 1.05 * now["median_harvest"])).any():
        cautions.append(
            "A poorer count shows a larger harvest only because more animals are left to breed. "
            "To see what it costs, read the columns at equal risk."
        )
    gap = (rows["equal_risk_p_below"] - now["equal_risk_p_below"]).abs()
    if len(unmatched := rows[gap > 5 * TOLERANCE]):
        which = _designs_by_unit(unmatched)
        cautions.append(f"No harvest gives the same risk with {which}. The nearest is shown.")
    return cautions


def _designs_by_unit(rows: pd.DataFrame) -> str:
    groups = rows.groupby("name", sort=False)["design"]
    return listed(
        f"{listed(map(quoted, designs.unique()), 3)} in {name}" for name, designs in groups
    )
