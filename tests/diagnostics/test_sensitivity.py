import numpy as np
import pytest

from quotacli.diagnostics.sensitivity import variants
from quotacli.population.distributions import mean_and_sd
from support.cases import COUNTS, advice_case, study_of
from support.running import quotacli, table_of


def test_the_papers_variants_each_change_one_thing():
    population = study_of(model="age-structured").population
    cases = dict(variants(population))
    assert list(cases) == [
        "as written",
        *(
            f"vague {name}"
            for name in (
                "survival_subadult",
                "survival_adult",
                "recruitment_young",
                "recruitment_adult",
            )
        ),
        "wider groups_per_female",
        "first counts +30%",
        "first counts -30%",
    ]
    for name, case in list(cases.items())[1:6]:
        priors = case.scenario.priors
        assert [key for key in priors if priors[key] != population.scenario.priors[key]] == [
            name.split()[1]
        ]
        assert name.startswith("wider") or str(priors[name.split()[1]][0]) == "uniform(0, 1)"
    wider = cases["wider groups_per_female"].scenario.priors["groups_per_female"][0]
    assert mean_and_sd(wider) == pytest.approx((0.3119, 1.3 * 0.02302), rel=0.002)
    ratio = cases["first counts -30%"].series.counts.values / population.series.counts.values
    assert ratio == pytest.approx(np.array([[0.7, 0.7], *[[1, 1]] * 5]))


def test_a_vague_prior_lifts_a_ceiling():
    population = study_of(priors={"growth_rate": {"uniform": [1, 1.05]}}).population
    (vague,) = dict(variants(population))["vague growth_rate"].scenario.priors["growth_rate"]
    assert vague.high == pytest.approx(2.1)


def test_a_variant_equals_the_same_change_made_by_hand():
    table = table_of("sensitivity", advice_case()).set_index("variant")
    assert list(table.index[:3]) == ["as written", "vague growth_rate", "wider count_per_animal"]
    assert (
        table.at["first counts +30%", "growth_change"]
        < 0
        < table.at["first counts -30%", "growth_change"]
    )
    assert table.at["vague growth_rate", "sd"] > table.at["as written", "sd"]
    assert max(map(len, quotacli("sensitivity").out.splitlines())) <= 80
    by_hand = advice_case(
        "b",
        COUNTS.replace("2015,Jämtland,20", "2015,Jämtland,26").replace("2015,2,9", "2015,2,11.7"),
    )
    row = table.loc["first counts +30%"]
    assert row["growth_rate"] == pytest.approx(table_of("fit", by_hand).at[0, "mean"], abs=0.005)
    assert row["quota_low"] <= table_of("advise", by_hand)["quota"].iloc[-1] <= row["quota_high"]


def test_without_a_stated_risk_there_is_no_quota():
    table = table_of("sensitivity", advice_case(advice=None), "--quick")
    assert (
        table["quota"].isna().all() and table["growth_rate"].notna().all() and table["draft"].all()
    )
