"""The totals under other plus ages and natural mortalities, one change at a time."""

from dataclasses import replace

import pandas as pd

from quotacli.bag.estimate import CohortEstimate, estimate
from quotacli.common.errors import InputError
from quotacli.scenario.bag import CohortSettings

DRAWS = 600
PAPERS_PLUS_AGE = 5
# Without limits, the mortality moves by this share of itself, and by this much at least.
MORTALITY_STEP, SMALLEST_STEP = 1 / 3, 0.02
_COLUMNS = [
    "year",
    "abundance",
    "abundance_lower",
    "abundance_upper",
    "withheld",
    "back_calculated",
]


def sensitivity_table(
    bag: pd.DataFrame, chosen: CohortEstimate, interval: float, seed: int
) -> pd.DataFrame:
    """The table takes both sexes together.

    `varied` is `nothing` in the rows of the chosen settings.
    """
    settings = chosen.reconstruction.settings

    def totals(other: CohortSettings) -> pd.DataFrame:
        try:
            found = chosen if other is settings else estimate(bag, other, "", interval, seed, DRAWS)
        except InputError:
            return chosen.overall[["year"]].assign(withheld=True, solved=False)
        return found.overall[_COLUMNS].assign(solved=True)

    variants = [
        ("nothing", settings),
        *(("plus_age", replace(settings, plus_age=age)) for age in _plus_ages(bag, chosen)),
        *(
            ("natural_mortality", replace(settings, natural_mortality=each, mortality_limits=None))
            for each in _mortalities(settings)
        ),
    ]
    table = pd.concat(
        totals(each).assign(
            varied=varied, plus_age=each.plus_age, natural_mortality=each.natural_mortality
        )
        for varied, each in variants
    ).reset_index(drop=True)
    own = chosen.overall.set_index("year")["back_calculated"]
    table["ratio"] = table["back_calculated"] / table["year"].map(own[own > 0])
    columns = ["varied", "plus_age", "natural_mortality", *_COLUMNS, "ratio", "solved"]
    return table[columns]


def _plus_ages(bag: pd.DataFrame, chosen: CohortEstimate) -> list[int]:
    """Never past an open class of the file, such as 5+, whose ages would have to be invented."""
    ages, shot = chosen.reconstruction.classes.ages, bag[bag["harvest"] > 0]
    own = ages[-1]
    open_classes = shot.loc[shot["age_is_minimum"] & (shot["age"] >= own), "age"]
    oldest = open_classes.min() if len(open_classes) else shot["age"].max()
    near = {own - 2, own - 1, own + 1, own + 2, 2 * own, PAPERS_PLUS_AGE}
    return sorted(age for age in near - {own} if ages[0] < age <= oldest)


def _mortalities(settings: CohortSettings) -> list[float]:
    own = settings.natural_mortality
    step = max(MORTALITY_STEP * own, SMALLEST_STEP)
    ends = settings.mortality_limits or (
        max(round(own - step, 3), 0),
        min(round(own + step, 3), 0.9),
    )
    return sorted(set(ends) - {own})


def disagreeing_plus_ages(table: pd.DataFrame) -> list[int]:
    """The plus ages whose total and the chosen one's lie outside each other's interval in most
    years.
    """
    given = table[~table["withheld"]]
    chosen, others = (given[given["varied"] == what] for what in ("nothing", "plus_age"))
    pairs = others.merge(chosen, on="year", suffixes=("", "_chosen"))

    def holds(interval: str, total: str) -> pd.Series:
        ends = (pairs[f"abundance_{end}{interval}"] for end in ("lower", "upper"))
        return pairs[f"abundance{total}"].between(*ends)

    apart = (~holds("", "_chosen") & ~holds("_chosen", "")).groupby(pairs["plus_age"]).mean()
    return list(apart.index[apart > 0.5])
