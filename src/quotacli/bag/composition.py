"""The sex and age of the animals shot (Nilsen et al. 2012). Takes the frame of a `Bag`."""

import math
from typing import Any
from warnings import catch_warnings, simplefilter

import numpy as np
import pandas as pd
from scipy import special, stats
from statsmodels.genmod import families
from statsmodels.genmod.generalized_linear_model import GLM
from statsmodels.stats.proportion import proportion_confint

from quotacli.records.values.bag_words import ALL, FEMALE, MALE

FEWEST_YEARS_FOR_TREND = 3
ESTIMATE_COLUMNS = [
    *("quantity", "sex", "animals", "estimate", "lower", "upper", "p_value"),
    *("dispersion", "poisson_lower", "poisson_upper", "poisson_p_value"),
]


def _total(bag: pd.DataFrame, chosen: Any, by: list[str]) -> pd.Series:
    return bag["harvest"].where(chosen, 0).groupby([bag[key] for key in by]).sum()


def yearly_table(bag: pd.DataFrame, interval: float) -> pd.DataFrame:
    """Shares are of the animals with a sex, with Wilson's interval."""
    females, males = (_total(bag, bag["sex"] == sex, ["year"]) for sex in (FEMALE, MALE))
    sexed = (females + males).replace(0, np.nan)
    lower, upper = proportion_confint(females, sexed, 1 - interval, "wilson")
    years_lived = (bag["age"] * bag["harvest"]).groupby(bag["year"]).sum()
    columns = {
        "harvest": bag.groupby("year")["harvest"].sum(),
        "females": females,
        "males": males,
        "unknown_sex": _total(bag, ~bag["sex"].isin([FEMALE, MALE]), ["year"]),
        "unknown_age": _total(bag, bag["age"].isna(), ["year"]),
        "share_female": females / sexed,
        "lower": lower,
        "upper": upper,
        "mean_age": years_lived / _total(bag, bag["age"].notna(), ["year"]).replace(0, np.nan),
    }
    return pd.DataFrame(columns).reset_index()


def age_table(bag: pd.DataFrame) -> pd.DataFrame:
    keys = ["sex", "age", "age_is_minimum"]
    table = bag.groupby(keys, dropna=False, as_index=False)["harvest"].sum()
    return table[table["harvest"] > 0].astype({"age": "Int64"}).reset_index(drop=True)


def estimates(bag: pd.DataFrame, interval: float) -> pd.DataFrame:
    """Whichever of `share_female, female_trend, mean_age, age_ratio` the data allow."""
    bag = bag[bag["harvest"] > 0]
    rows = _sex_rows(bag[bag["sex"].isin([FEMALE, MALE])], interval)
    rows += _age_rows(bag[bag["age"].notna()], interval)
    numbers = dict.fromkeys(ESTIMATE_COLUMNS[2:], float)
    return pd.DataFrame(rows, columns=ESTIMATE_COLUMNS).astype(numbers)


def _fit(response: pd.Series, animals: pd.Series, family: Any, *predictors: pd.Series) -> Any:
    design = np.column_stack([np.ones(len(response)), *predictors])
    model = GLM(response.to_numpy(float), design, family, freq_weights=animals.to_numpy())
    with catch_warnings():
        simplefilter("ignore")  # of a perfect fit, as when all animals are of one age
        return model.fit(tol=1e-12)


def _wald(fit: Any, interval: float, dispersion: float = 1.0) -> tuple[float, ...]:
    """The last coefficient, its interval and its p-value."""
    value, error = fit.params[-1], fit.bse[-1] * math.sqrt(dispersion)
    reach = stats.norm.ppf((1 + interval) / 2) * error
    return value, value - reach, value + reach, 2 * stats.norm.sf(abs(value) / error)


def _row(quantity: str, sex: str, animals: float, *values: float) -> dict[str, Any]:
    return dict(zip(ESTIMATE_COLUMNS, (quantity, sex, animals, *values), strict=False))


def _sex_rows(sexed: pd.DataFrame, interval: float) -> list[dict[str, Any]]:
    if sexed.empty:
        return []
    is_female, animals, years = sexed["sex"] == FEMALE, sexed["harvest"], sexed["year"]
    total = animals.sum()
    if is_female.nunique() == 1:
        # The regression has no finite solution. These are the exact binomial limits.
        ends = proportion_confint(animals[is_female].sum(), total, 1 - interval, "beta")
        share = float(is_female.iloc[0])
        return [_row("share_female", ALL, total, share, *ends, min(2 * 0.5**total, 1))]
    *logits, p_value = _wald(_fit(is_female, animals, families.Binomial()), interval)
    rows = [_row("share_female", ALL, total, *special.expit(logits), p_value)]
    female, male = years[is_female], years[~is_female]
    overlap = female.min() < male.max() and male.min() < female.max()
    if overlap and years.nunique() >= FEWEST_YEARS_FOR_TREND:
        fit = _fit(is_female, animals, families.Binomial(), years - years.mean())
        rows.append(_row("female_trend", ALL, total, *_wald(fit, interval)))
    return rows


def _age_rows(aged: pd.DataFrame, interval: float) -> list[dict[str, Any]]:
    females, males = (aged[aged["sex"] == sex] for sex in (FEMALE, MALE))
    rows = []
    for sex, animals in ((FEMALE, females), (MALE, males), (ALL, aged)):
        if animals["age"].any():
            values = _poisson(animals, interval)
            values[3] = values[7] = math.nan  # a test of "the mean age is 1" is of no use
            rows.append(_row("mean_age", sex, animals["harvest"].sum(), *values))
        elif len(animals):
            rows.append(_row("mean_age", sex, animals["harvest"].sum(), 0))
    if females["age"].any() and males["age"].any():
        both = pd.concat([females, males])
        values = _poisson(both, interval, both["sex"] == FEMALE)
        rows.append(_row("age_ratio", ALL, both["harvest"].sum(), *values))
    return rows


def _poisson(aged: pd.DataFrame, interval: float, *predictors: pd.Series) -> list[float]:
    """Ages vary far more than Poisson counts, so the plain interval comes second."""
    fit = _fit(aged["age"], aged["harvest"], families.Poisson(), *predictors)
    dispersion = max(fit.pearson_chi2 / fit.df_resid, 1.0) if fit.df_resid >= 1 else 1.0
    *logs, p_value = _wald(fit, interval, dispersion)
    _, *plain_logs, plain_p_value = _wald(fit, interval)
    return [*np.exp(logs), p_value, dispersion, *np.exp(plain_logs), plain_p_value]


def harvest_shares(bag: pd.DataFrame, older_from_age: int) -> pd.DataFrame:
    """The mean and SD over hunts, each a year in a region, and the share `pooled` over animals.

    Unsexed animals and unaged females are taken to be like the others of their hunt.
    """
    hunt = ["year", "region"]
    is_female, is_older = bag["sex"] == FEMALE, bag["age"] >= older_from_age
    is_young = (bag["age"] < older_from_age) & ~bag["age_is_minimum"]
    females, males = _total(bag, is_female, hunt), _total(bag, bag["sex"] == MALE, hunt)
    older, young = (_total(bag, is_female & chosen, hunt) for chosen in (is_older, is_young))
    rows = []
    if (aged := older + young).any():
        female_share = (females / (females + males)).dropna()
        older_part = (older / aged).fillna(older.sum() / aged.sum())[female_share.index]
        for name, part in (("older_females", older_part), ("young_females", 1 - older_part)):
            shares = female_share * part
            pooled = np.average(shares, weights=bag.groupby(hunt)["harvest"].sum()[shares.index])
            rows.append((name, shares.mean(), shares.std(), len(shares), pooled))
    return pd.DataFrame(rows, columns=["share", "mean", "sd", "hunts", "pooled"])
