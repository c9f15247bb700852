"""The regressions and tests against closed forms and second implementations."""

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, special, stats

from quotacli.bag.composition import estimates, harvest_shares, yearly_table
from quotacli.bag.selectivity import selectivity_tests, year_effect_test

Z = stats.norm.ppf(0.975)


def bag_of(**columns):
    defaults = {"year": 2001, "region": "", "age": 1.0, "age_is_minimum": False, "harvest": 1.0}
    return pd.DataFrame(defaults | columns)


def found_in(bag):
    return estimates(bag, 0.95).set_index(["quantity", "sex"])


@pytest.fixture(scope="module")
def animals():
    rng = np.random.default_rng(4)
    year = rng.integers(2001, 2016, 600)
    is_female = rng.random(600) < special.expit(0.08 * (year - 2010))
    age = rng.geometric(np.where(is_female, 0.25, 0.35)) - 1.0
    return bag_of(year=year, sex=np.where(is_female, "female", "male"), age=age)


def test_the_papers_share_of_females():
    """44% of 1,019 lynx, with a 95% interval of 41-47% and p < 0.005."""
    bag = bag_of(sex=["female", "male", "unknown"], harvest=[448.0, 571.0, 100.0])
    row = found_in(bag).loc["share_female", "all"]
    assert list(row[["estimate", "lower", "upper"]].round(2)) == [0.44, 0.41, 0.47]
    assert row["animals"] == 1019 and row["p_value"] < 0.005
    assert special.logit(row["upper"]) == pytest.approx(
        np.log(448 / 571) + Z * np.sqrt(1 / 448 + 1 / 571)
    )


def test_the_trend_maximises_the_likelihood(animals):
    design = np.column_stack([np.ones(600), animals["year"] - 2008])
    is_female = (animals["sex"] == "female").to_numpy()
    best = optimize.fsolve(lambda b: design.T @ (is_female - special.expit(design @ b)), [0, 0])
    p = special.expit(design @ best)
    error = np.sqrt(np.linalg.inv(design.T * (p * (1 - p)) @ design)[1, 1])
    row = found_in(animals).loc["female_trend", "all"]
    assert [row["estimate"], row["upper"]] == pytest.approx([best[1], best[1] + Z * error])


def test_mean_ages_have_the_error_of_a_mean_and_the_plain_poisson_one(animals):
    found, ages = found_in(animals), animals.groupby("sex")["age"]
    for sex, own in ages:
        row = found.loc["mean_age", sex]
        assert row["estimate"] == pytest.approx(own.mean())
        assert row["upper"] == pytest.approx(own.mean() * np.exp(Z * own.sem() / own.mean()))
        assert row["poisson_upper"] == pytest.approx(own.mean() * np.exp(Z / np.sqrt(own.sum())))
    ratio = found.loc["age_ratio", "all"]
    assert ratio["estimate"] == pytest.approx(ages.mean()["female"] / ages.mean()["male"])
    assert ratio["poisson_p_value"] < ratio["p_value"] < 0.05


def test_counts_give_what_single_animals_give(animals):
    counted = animals.groupby(list(animals.columns.drop("harvest")), as_index=False).sum()
    pd.testing.assert_frame_equal(found_in(counted), found_in(animals))


def test_one_sex_and_separated_sexes_give_no_false_precision():
    alone = found_in(bag_of(sex=["male"] * 10, age=0.0))
    assert list(alone.loc[("share_female", "all"), ["estimate", "upper"]]) == pytest.approx(
        [0, 1 - 0.025**0.1]
    )
    apart = found_in(bag_of(year=[1, 2, 3, 4], sex=["male", "male", "female", "female"]))
    assert "female_trend" not in apart.index


def test_yearly_shares_have_wilsons_interval():
    bag = bag_of(sex=["female", "male", "unknown"], age=[1, 3, np.nan], harvest=[3.0, 9.0, 2.0])
    row = yearly_table(bag, 0.8).iloc[0]
    assert list(row[["harvest", "unknown_sex", "unknown_age", "mean_age"]]) == [14, 2, 2, 2.5]
    expected = stats.binomtest(3, 12).proportion_ci(0.8, "wilson")
    assert [row["lower"], row["upper"]] == pytest.approx(list(expected))


def test_composition_is_the_mean_and_sd_over_hunts():
    bag = bag_of(
        region=list("AAAABB"),
        sex=["female", "female", "female", "male", "female", "male"],
        age=[0, 4, np.nan, 1, 2, 0],
        harvest=[1.0, 3, 4, 2, 1, 4],
    )
    shares = harvest_shares(bag, 1)
    assert list(shares["mean"]) == pytest.approx([(0.6 + 0.2) / 2, (0.2 + 0) / 2])
    assert list(shares["sd"]) == pytest.approx([0.4 / np.sqrt(2), 0.2 / np.sqrt(2)])


@pytest.fixture
def rates():
    rng = np.random.default_rng(5)
    index = pd.MultiIndex.from_product([range(9), range(4)], names=["year", "age"])
    frame = index.to_frame(index=False)
    noise = rng.normal(0, 0.1, 9)[frame["year"]] + rng.normal(0, 0.05, 36)
    return frame.assign(angle=0.5 + 0.02 * frame["age"] + noise)


def test_balanced_years_give_the_f_of_a_block_design(rates):
    table = rates["angle"].to_numpy().reshape(9, 4)
    residual = table - table.mean(0) - table.mean(1, keepdims=True) + table.mean()
    expected = 9 * table.mean(0).var(ddof=1) / ((residual**2).sum() / 24)
    result = year_effect_test(rates, rates["age"], [])
    assert result[:4] == pytest.approx((expected, 3, 24, stats.f.sf(expected, 3, 24)), rel=1e-4)


def test_unbalanced_years_agree_with_statsmodels_mixed_model(rates):
    from statsmodels.regression.mixed_linear_model import MixedLM

    rates = rates.drop([0, 5, 6, 19, 34])
    older = rates["age"] > 0
    design = np.column_stack([np.ones(len(rates)), older])
    with pytest.warns(Warning, match="boundary"):  # said of any variance below 0.01
        mixed = MixedLM(rates["angle"].to_numpy() / 2, design, rates["year"].to_numpy()).fit()
    f, *_, year_sd = year_effect_test(rates, older, [])
    assert year_sd / 2 == pytest.approx(np.sqrt(mixed.cov_re[0, 0]), rel=0.01)
    assert f == pytest.approx(mixed.tvalues[1] ** 2, rel=0.01)


def cells_of(rates, abundance=1000):
    index = pd.MultiIndex.from_product(
        [["female", "male"], range(rates.shape[1]), range(rates.shape[2])],
        names=["sex", "year", "age"],
    )
    columns = {"harvest": abundance * rates.ravel(), "abundance": abundance}
    return pd.DataFrame(columns, index).reset_index().assign(harvest_shared_out=0)


def test_it_finds_the_papers_pattern_of_selectivity():
    rates = np.random.default_rng(6).normal(0.18, 0.02, (2, 11, 6))
    rates[1, :, 1:] += 0.08
    tests = selectivity_tests(cells_of(rates), list(range(11)))
    found = tests[tests["p_value"] < 0.001]
    assert list(found["comparison"] + " " + found["sex"]) == [
        "sexes all",
        "youngest_against_older male",
        "sexes_by_age all",
    ]
    assert len(tests) == 6


def test_the_sexes_ages_are_compared_by_a_trend_test():
    counts = np.array([[[5, 9, 14]], [[20, 11, 6]]])
    (row,) = selectivity_tests(cells_of(counts / 1000), []).itertuples()
    sex, age = (np.repeat(axis.ravel(), counts.ravel()) for axis in np.indices((2, 3)))
    assert row.f == pytest.approx(64 * np.corrcoef(sex, age)[0, 1] ** 2)
