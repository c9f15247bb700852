"""Whether harvest rates differ by sex and age (Nilsen et al. 2012).

As in the paper, rates are arcsine-transformed and each year is one observation.
"""

import math

import numpy as np
import pandas as pd
from scipy import stats
from scipy.optimize import minimize_scalar
from statsmodels.regression.linear_model import OLS

from quotacli.common.arrays import Floats
from quotacli.records.values.bag_words import ALL, FEMALE, MALE

FEWEST_YEARS = 4
_TEST_COLUMNS = ["comparison", "sex", "years", "f", "df", "df_residual", "p_value", "year_sd"]


def _by_age(cells: pd.DataFrame) -> pd.DataFrame:
    """The two oldest classes have one rate by assumption. Where no animals were, there is none."""
    pooled = cells.assign(age=cells["age"].clip(upper=cells["age"].max() - 1))
    sums = pooled.groupby(["sex", "age", "year"], as_index=False)[["harvest", "abundance"]].sum()
    sums = sums[sums["abundance"] > 0]
    return sums.assign(angle=np.arcsin(np.sqrt((sums["harvest"] / sums["abundance"]).clip(0, 1))))


def selectivity_tests(cells: pd.DataFrame, years: list[int]) -> pd.DataFrame:
    """The paper's questions, in these `years`: the sexes, the youngest age, and the older ones."""
    rates, youngest = _by_age(cells[cells["year"].isin(years)]), cells["age"].min()
    questions = []
    if {FEMALE, MALE} <= set(rates["sex"]):
        questions.append(("sexes", ALL, rates, rates["sex"], [rates["age"]]))
    for sex, own in rates.groupby("sex"):
        older = own[own["age"] > youngest]
        questions.append(("youngest_against_older", sex, own, own["age"] > youngest, []))
        questions.append(("among_older", sex, older, older["age"], []))
    rows = [
        (name, sex, used["year"].nunique(), *year_effect_test(used, tested, controls))
        for name, sex, used, tested, controls in questions
        if tested.nunique() > 1 and used["year"].nunique() >= FEWEST_YEARS
    ]
    table = pd.DataFrame([*rows, *_sexes_by_age(cells)], columns=_TEST_COLUMNS)
    return table.astype({"df_residual": "Int64"})


def _sexes_by_age(cells: pd.DataFrame) -> list[tuple[object, ...]]:
    """Sexes that die at the same rates are shot at the same ages: Mantel's trend test, by year.

    It uses only the animals of known sex and age, and no reconstructed number. The paper's test
    finds false differences, because one sex's errors of reconstruction last for many years.
    """
    known = cells.assign(known=cells["harvest"] - cells["harvest_shared_out"])
    score = variance = 0.0
    for _, rows in known.groupby("year"):
        animals = rows["known"].sum()
        if animals > 1:
            age = rows["age"] - np.average(rows["age"], weights=rows["known"])
            females = rows["known"].where(rows["sex"] == FEMALE, 0)
            males = rows["known"].where(rows["sex"] == MALE, 0)
            score += females @ age
            spread = rows["known"] @ age**2 / (animals * (animals - 1))
            variance += females.sum() * males.sum() * spread
    if variance < 1e-12:
        return []
    chi2, years = score**2 / variance, known["year"].nunique()
    return [("sexes_by_age", ALL, years, chi2, 1, None, stats.chi2.sf(chi2, 1), math.nan)]


def year_effect_test(
    rates: pd.DataFrame, tested: pd.Series, controls: list[pd.Series]
) -> tuple[float, int, int, float, float]:
    """The F-test of a factor on `angle`, with a random intercept for `year`, fitted by REML.

    The one variance ratio is found by a bounded search. A general optimiser often fails where
    the years' variance is zero, as it readily is in short series.
    """
    *others, contrasts = (
        pd.get_dummies(factor, drop_first=True).to_numpy(float) for factor in (*controls, tested)
    )
    data = np.column_stack([rates["angle"], np.ones(len(rates)), *others, contrasts])
    year, _ = pd.factorize(rates["year"])
    sizes = np.bincount(year)
    means = pd.DataFrame(data).groupby(year).transform("mean").to_numpy()
    fixed, df = data.shape[1] - 1, contrasts.shape[1]
    df_residual = len(rates) - len(sizes) - fixed + 1
    within = data - means
    is_estimable = df_residual > 0 and np.linalg.matrix_rank(within[:, 2:]) == fixed - 1
    if not is_estimable or OLS(within[:, 0], within[:, 2:]).fit().ssr < 1e-16:
        return math.nan, df, max(df_residual, 0), math.nan, math.nan

    def whitened(ratio: float) -> tuple[Floats, Floats]:
        values = data - (1 - (1 + ratio * sizes) ** -0.5)[year, None] * means
        return values[:, 0], values[:, 1:]

    def deviance(log_ratio: float) -> float:
        response, design = whitened(math.exp(log_ratio))
        return float(
            (len(rates) - fixed) * np.log(np.linalg.lstsq(design, response)[1][0])
            + np.log1p(math.exp(log_ratio) * sizes).sum()
            + np.linalg.slogdet(design.T @ design)[1]
        )

    ratio = math.exp(minimize_scalar(deviance, bounds=(-20, 20), method="bounded").x)
    fit = OLS(*whitened(ratio)).fit()
    f = float(fit.f_test(np.eye(fixed)[-df:]).fvalue)
    return f, df, df_residual, float(stats.f.sf(f, df, df_residual)), math.sqrt(ratio * fit.scale)
