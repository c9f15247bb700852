"""The tables of `reconstruct`, laid out for people."""

import pandas as pd

from quotacli.bag.reconstruction import LIMIT_COLUMNS, Reconstruction
from quotacli.report.output import cells
from quotacli.report.output.result import View
from quotacli.report.output.significance import ends, p_value

SEXES = {"female": "Females", "male": "Males", "all": "Animals"}
AGES_IN_A_VIEW = 9
_COMPARISONS = {
    "sexes": "Females against males",
    "youngest_against_older": "{sex}: youngest age against the rest",
    "among_older": "{sex}: among the older ages",
    "sexes_by_age": "The sexes' ages in the bag, all years",
}


def _marked_years(found: Reconstruction) -> list[str]:
    return [f"{row.year}{'*' * row.depends_on_last_year}" for row in found.overall.itertuples()]


def abundance_views(found: Reconstruction) -> list[View]:
    views, oldest = [], found.classes.ages[-1]
    for sex, rows in found.cells.groupby("sex"):
        wide = rows.pivot(index="year", columns="age", values="abundance")
        wide = wide.rename(columns=lambda age: f"{age}{'+' * (age == oldest)}")
        shown = wide.assign(All=wide.sum(axis=1)).map(cells.abundance)
        shown.index = pd.Index(_marked_years(found), name="Year")
        for start in range(0, wide.shape[1], AGES_IN_A_VIEW):
            is_last = start + AGES_IN_A_VIEW >= wide.shape[1]
            part = shown.iloc[:, start : start + AGES_IN_A_VIEW + is_last]
            views.append(View(f"{SEXES[sex]} before the hunt, by age", part.reset_index()))
    return views


def totals_view(found: Reconstruction) -> View:
    totals = found.overall
    shown = {
        "Year": _marked_years(found),
        "Shot": totals["harvest"].map(cells.readable),
        "Abundance": totals["abundance"].map(cells.abundance),
        "Rate": [cells.fixed(rate, 2) for rate in totals["harvest_rate"]],
    }
    title = "All animals"
    if limits := found.settings.mortality_limits:
        low, high = (totals[column].map(cells.abundance) for column in LIMIT_COLUMNS)
        shown |= {"Low": low, "High": high}
        title += f"; low and high are at a natural mortality of {limits[0]:g} and {limits[1]:g}"
    for name, column in totals.filter(like="abundance_window").items():
        shown[f"W{name[-1]}"] = column.map(cells.abundance)
    shown["Assumed"] = [f"{share:.0%}" for share in totals["assumed_share"]]
    return View(title, pd.DataFrame(shown))


def age_label(age: int | None, and_older: bool) -> str:
    return "all" if pd.isna(age) else f"{age}{'+' * and_older}"


def rate_views(rates: pd.DataFrame, span: str, interval: float) -> list[View]:
    lines = [
        {"Sex": sex, "Age": age_label(row.age, row.and_older)}
        | {"Mean": cells.fixed(row.harvest_rate, 3)}
        | ends(row, interval, 3)
        | {"Pooled": cells.fixed(row.pooled, 3)}
        for sex, row in zip(cells.without_repeats(rates["sex"]), rates.itertuples(), strict=True)
    ]
    return [View(f"Harvest rates in {span}", pd.DataFrame(lines), labels=2)] if lines else []


def selectivity_views(tests: pd.DataFrame, span: str) -> list[View]:
    lines = [
        {
            "Comparison": _COMPARISONS[row.comparison].format(sex=SEXES[row.sex]),
            "F": cells.fixed(row.f, 2),
            "df": str(row.df) if pd.isna(row.df_residual) else f"{row.df}, {row.df_residual}",
            "p": p_value(row.p_value),
        }
        for row in tests.itertuples()
    ]
    title = f"Do the harvest rates of {span} differ?" if span else "Do the harvest rates differ?"
    return [View(title, pd.DataFrame(lines))] if lines else []


def agreement_views(agreement: pd.DataFrame, interval: float) -> list[View]:
    periods = {"analysed": "The years of the harvest rates", "all": "All years"}
    lines = [
        {"Period": periods[row.period], "Years": str(row.years)}
        | {"r": cells.fixed(row.correlation, 2)}
        | ends(row, interval, 2)
        | {"p": p_value(row.p_value)}
        for row in agreement.itertuples()
    ]
    title = "Correlation of the total with the monitoring series"
    return [View(title, pd.DataFrame(lines))] if lines else []
