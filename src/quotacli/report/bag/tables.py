"""What `bag` prints: the sex and age of the animals shot."""

import pandas as pd

from quotacli.bag.composition import age_table, estimates, harvest_shares, yearly_table
from quotacli.bag.study import BagStudy
from quotacli.report.output import cells
from quotacli.report.output.result import Output, Table, View
from quotacli.report.output.significance import ends, p_value

_QUANTITIES = {
    ("share_female", "all"): ("Share of females", 2),
    ("female_trend", "all"): ("Its trend, in log odds a year", 3),
    ("mean_age", "female"): ("Mean age of females", 2),
    ("mean_age", "male"): ("Mean age of males", 2),
    ("mean_age", "all"): ("Mean age of all", 2),
    ("age_ratio", "all"): ("Females' mean age over males'", 2),
}


def bag_result(study: BagStudy, interval: float) -> Output:
    bag, older_from_age = study.bag.frame, study.scenario.file.older_from_age
    years, found, ages = yearly_table(bag, interval), estimates(bag, interval), age_table(bag)
    shares = harvest_shares(bag, older_from_age)

    def figure() -> object:
        from quotacli.report.bag.figures import draw_bag

        return draw_bag(years, found, ages, interval)

    notes = _notes(found, shares, older_from_age)
    return Output(
        "bag",
        study.scenario.title,
        {
            "years": Table("Animals shot", years, [_years_view(years, interval)]),
            "estimates": Table("Sex and age", found, _estimate_views(found, interval)),
            "composition": Table("Shares of the harvest", shares, _share_views(shares)),
            "ages": Table("Animals by sex and age", ages, shown=False),
        },
        marks={"simulated": study.simulated},
        notes=notes,
        cautions=[*study.bag.assumptions, *_cautions(years, ages, shares, older_from_age)],
        warnings=study.warnings,
        provenance=study.provenance() | {"interval": interval, "older_from_age": older_from_age},
        figures={"bag": figure},
    ).briefly("estimates", "composition", notes=notes)


def _years_view(years: pd.DataFrame, interval: float) -> View:
    lines = pd.DataFrame(
        {
            "Year": str(row.year),
            "Shot": cells.readable(row.harvest),
            "Females": cells.readable(row.females),
            "Males": cells.readable(row.males),
            "Unsexed": cells.readable(row.unknown_sex),
            "Unaged": cells.readable(row.unknown_age),
            "Share F": cells.fixed(row.share_female, 2),
            **ends(row, interval, 2),
            "Mean age": cells.fixed(row.mean_age, 1),
        }
        for row in years.itertuples()
    )
    has_sexes = years["share_female"].notna().any()
    return View(
        "Animals shot", lines if has_sexes else lines[["Year", "Shot", "Unaged", "Mean age"]]
    )


def _estimate_views(found: pd.DataFrame, interval: float) -> list[View]:
    lines = []
    for row in found.itertuples():
        name, decimals = _QUANTITIES[row.quantity, row.sex]
        lines.append(
            {"Quantity": name, "Animals": cells.readable(row.animals)}
            | {"Estimate": cells.fixed(row.estimate, decimals)}
            | ends(row, interval, decimals)
            | {"p": p_value(row.p_value)}
        )
    return [View("Sex and age", pd.DataFrame(lines))] if lines else []


def _share_views(shares: pd.DataFrame) -> list[View]:
    lines = [{"Key": row.share, "Share": cells.fixed(row.pooled, 3)} for row in shares.itertuples()]
    title = "Shares of all animals shot, for `harvest_composition` in a population scenario"
    return [View(title, pd.DataFrame(lines))] if lines else []


def _notes(found: pd.DataFrame, shares: pd.DataFrame, older_from_age: int) -> list[str]:
    notes = []
    if found["p_value"].notna().any():
        notes.append("The p-values test an even sex ratio, no trend, and equal mean ages.")
    if (dispersion := found["dispersion"].max()) > 1:
        notes.append(
            f"Ages vary up to {dispersion:.1f} times as much as Poisson counts do, and their "
            "intervals allow for that."
        )
    if len(shares):
        notes.append(
            f"Older females are of age {older_from_age} or more. Write each share as a number "
            "alone: a forecast draws a hunt's females animal by animal."
        )
    return notes


def _cautions(
    years: pd.DataFrame, ages: pd.DataFrame, shares: pd.DataFrame, older_from_age: int
) -> list[str]:
    total, unsexed, unaged = years[["harvest", "unknown_sex", "unknown_age"]].sum()
    cautions = []
    if unsexed or unaged:
        cautions.append(
            f"Of {total:.10g} animals, {unsexed:.10g} are of unknown sex and {unaged:.10g} of "
            "unknown age. Each estimate rests on the others, and holds if these were like them."
        )
    if open_ended := ages.loc[ages["age_is_minimum"], "harvest"].sum():
        cautions.append(
            f"{open_ended:.10g} animals have only a lowest age, like 5+. They count as of that "
            "age, so the mean ages are too low."
        )
    if len(shares) and ages["age"].min() >= older_from_age:
        cautions.append(
            f"No animal is younger than {older_from_age}, so none counts as young. If the young "
            f"of the year are written as age {ages['age'].min()}, set `older_from_age: "
            f"{ages['age'].min() + 1}` in a scenario."
        )
    return cautions
