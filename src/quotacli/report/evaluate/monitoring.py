"""What `evaluate` says of the designs of monitoring."""

import pandas as pd

from quotacli.common.text import listed
from quotacli.evaluation.equal_risk import TOLERANCE
from quotacli.report.output import cells
from quotacli.report.output.result import View
from quotacli.scenario.data_files import COUNTS


def design_view(title: str, rows: pd.DataFrame) -> View:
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


def design_notes(rows: pd.DataFrame, unit: str) -> list[str]:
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


def design_cautions(rows: pd.DataFrame) -> list[str]:
    """`rows` are of the managed units, each with today's design first."""
    now, cautions = rows.groupby(["name", "rule"]).transform("first"), []
    is_poorer = rows["equal_risk_count"] > now["equal_risk_count"]
    if (is_poorer & (rows["median_harvest"] > 1.05 * now["median_harvest"])).any():
        cautions.append(
            "A poorer count shows a larger harvest only because more animals are left to breed. "
            "To see what it costs, read the columns at equal risk."
        )
    gap = (rows["equal_risk_p_below"] - now["equal_risk_p_below"]).abs()
    if len(unmatched := rows[gap > 5 * TOLERANCE]):
        which = listed(dict.fromkeys(f"{at.design} in {at.name}" for at in unmatched.itertuples()))
        cautions.append(f"No harvest gives the same risk for {which}. The nearest is shown.")
    return cautions
