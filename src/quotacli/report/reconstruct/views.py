"""The tables of `reconstruct`, laid out for people."""

from collections.abc import Callable, Sequence
from itertools import groupby

import pandas as pd

from quotacli.bag.estimate import CohortEstimate
from quotacli.bag.reconstruction import LIMIT_COLUMNS
from quotacli.report.output import cells
from quotacli.report.output.result import View
from quotacli.report.output.significance import ends, p_value

SEXES = {"female": "Females", "male": "Males", "all": "Animals"}
AGES_IN_A_VIEW, INTERVALS_IN_A_VIEW = 9, 6
WITHHELD = "?"
_COMPARISONS = {
    "sexes": "Females against males",
    "youngest_against_older": "{sex}: youngest age against the rest",
    "among_older": "{sex}: among the older ages",
    "sexes_by_age": "The sexes' ages in the bag, all years",
}


def year_spans(years: Sequence[int]) -> str:
    """Such as "2001, 2004-2006"."""
    runs = [
        [year for _, year in run] for _, run in groupby(enumerate(years), lambda p: p[1] - p[0])
    ]
    return ", ".join(f"{run[0]}" + (f"-{run[-1]}" if len(run) > 1 else "") for run in runs)


def _marked_years(estimate: CohortEstimate) -> list[str]:
    return [
        f"{row.year}{'*' if row.depends_on_last_year else ''}"
        for row in estimate.overall.itertuples()
    ]


def _numbers(rows: pd.DataFrame) -> pd.Series:
    return rows["abundance"].map(cells.abundance).mask(rows["withheld"], WITHHELD)


def _intervals(rows: pd.DataFrame) -> pd.Series:
    def text(lower: float, upper: float) -> str:
        if pd.isna(upper):
            return WITHHELD if pd.isna(lower) else f"{lower:.0f}+"
        return f"{lower:.0f}-{upper:.0f}"

    return rows["abundance_lower"].combine(rows["abundance_upper"], text)


def _by_age(
    estimate: CohortEstimate,
    sex: str,
    title: str,
    shown: Callable[[pd.DataFrame], pd.Series],
    most: int,
) -> list[View]:
    """The table in views of `most` ages, with the total after the last."""
    rows, totals = (frame[frame["sex"] == sex] for frame in (estimate.cells, estimate.totals))
    wide = rows.assign(text=shown(rows)).pivot(index="year", columns="age", values="text")
    ages = wide.shape[1]
    wide = wide.rename(columns=lambda age: age_label(age, bool(age == wide.columns[-1])))
    wide["All"] = list(shown(totals))
    wide.index = pd.Index(_marked_years(estimate), name="Year")
    return [
        View(title, wide.iloc[:, start : start + most + (start + most >= ages)].reset_index())
        for start in range(0, ages, most)
    ]


def abundance_views(estimate: CohortEstimate, interval: float) -> list[View]:
    views = []
    for sex, rows in estimate.cells.groupby("sex"):
        title = f"{SEXES[sex]} before the hunt, by age"
        if not rows["withheld"].all():
            views += _by_age(estimate, sex, title, _numbers, AGES_IN_A_VIEW)
        title += f": {cells.interval_heading(interval)}s"
        views += _by_age(estimate, sex, title, _intervals, INTERVALS_IN_A_VIEW)
    return views


def totals_views(estimate: CohortEstimate, interval: float) -> list[View]:
    totals = estimate.overall
    shown = {
        "Year": _marked_years(estimate),
        "Shot": totals["harvest"].map(cells.readable),
        "Abundance": _numbers(totals),
        cells.interval_heading(interval): _intervals(totals),
        "Rate": [cells.fixed(rate, 2) for rate in totals["harvest_rate"]],
    }
    title = "All animals"
    if totals["withheld"].all():
        return [View(title, pd.DataFrame(shown).drop(columns="Rate"))]
    if limits := estimate.reconstruction.settings.mortality_limits:
        low, high = (totals[column].map(cells.abundance) for column in LIMIT_COLUMNS)
        shown |= {"Low": low, "High": high}
        title += f"; low and high are at a natural mortality of {limits[0]:g} and {limits[1]:g}"
    for name, column in totals.filter(like="abundance_window").items():
        shown[f"W{name[-1]}"] = column.map(cells.abundance)
    shown["Assumed"] = [
        "" if pd.isna(share) else f"{share:.0%}" for share in totals["assumed_share"]
    ]
    return [View(title, pd.DataFrame(shown))]


def sensitivity_view(sensitivity: pd.DataFrame, interval: float) -> View:
    lines = []
    for _, rows in sensitivity.groupby(["plus_age", "natural_mortality"], sort=False):
        some = rows.iloc[[0, len(rows) // 2, -1]]
        text = (_numbers(some) + " (" + _intervals(some) + ")").where(some["solved"], "no solution")
        lines.append(
            {"Setting": _setting(rows.iloc[0]), "Times": cells.fixed(rows["ratio"].median(), 2)}
            | dict(zip(some["year"].map(str), text, strict=True))
        )
    title = f"The total under other settings, with its {cells.interval_heading(interval)}"
    return View(title, pd.DataFrame(lines))


def _setting(row: pd.Series) -> str:
    return {
        "nothing": "As chosen",
        "plus_age": f"Plus age {row['plus_age']}",
        "natural_mortality": f"Mortality {row['natural_mortality']:g}",
    }[row["varied"]]


def age_label(age: int | None, and_older: bool) -> str:
    return "all" if pd.isna(age) else f"{age}{'+' if and_older else ''}"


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
    periods = {"analysed": "The years of the harvest rates", "all": "All years with a total"}
    lines = [
        {"Period": periods[row.period], "Years": str(row.years)}
        | {"r": cells.fixed(row.correlation, 2)}
        | ends(row, interval, 2)
        | {"p": p_value(row.p_value)}
        for row in agreement.itertuples()
    ]
    title = "Correlation of the total with the monitoring series"
    return [View(title, pd.DataFrame(lines))] if lines else []
