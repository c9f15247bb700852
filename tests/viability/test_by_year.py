"""Rates that are given by year."""

import numpy as np
import pytest

from quotacli.scenario.viability import load_viability
from support.running import quotacli, refusal

ADULTS = dict.fromkeys(("subadult", "two_year_old_female", "two_year_old_male", "adult_male"), 0)
FEMALES = {"abundance": 1e6, "stages": ADULTS | {"adult_female": 1}}
BARREN = {"recruitment_two_year_old": 0, "recruitment_adult": 0}


def test_each_year_has_its_own_rates(simulate):
    by_year = {
        2021: {"survival_adult_female": 0.5},
        "2023-2024": {"poaching": 0.2},
        2024: {"harvest_rate": 0.25},
        2028: {"recruitment_adult": 0.6},
    }
    years = simulate({"A": FEMALES | {"by_year": by_year}}, shared=BARREN).years
    growth = [0.92, 0.5, 0.92, 0.92 * 0.8, 0.92 * 0.8 * 0.75, 0.92, 0.92, 0.92, 0.92 + 0.6]
    assert list(years["abundance"]) == pytest.approx(1e6 * np.cumprod([1, *growth]), rel=1e-3)


def test_a_trajectory_keeps_its_quantile_from_year_to_year(simulate):
    """Then the two years' errors add up. Drawn apart, they would partly cancel."""
    by_year = {2020: {"survival_adult_female": {"mean": 0.6, "sd": 0.05}}}
    usual = BARREN | {"survival_adult_female": {"mean": 0.8, "sd": 0.05}}
    first, second, third = (
        simulate({"A": FEMALES | {"by_year": by_year}}, shared=usual).years.iloc[:3].itertuples()
    )
    assert first.growth_rate_lower == pytest.approx(0.6 - 1.96 * 0.05, abs=0.01)
    assert third.abundance_lower == pytest.approx(
        1e6 * first.growth_rate_lower * second.growth_rate_lower, rel=0.005
    )


def test_a_year_comes_after_the_usual_and_a_scenario_after_both(write):
    own = {"poaching": 0.1, "by_year": {2022: {"poaching": 0.3}}}
    shared = {"by_year": {"2021-2023": {"poaching": 0.2, "female_share": 0.4}}}
    scenarios = {
        "other": {"harvest_rate": 0.1},
        "constant": {"poaching": 0.5},
        "one-{}": {"populations": {"b": {"by_year": {2023: {"poaching": [0.6, 0.7]}}}}},
    }
    alternatives = load_viability(write({"A": own, "B": {}}, scenarios, shared)).alternatives
    found = {
        (each.name, name): [each.schedule.in_year(y)[name].poaching for y in range(2020, 2025)]
        for each in alternatives
        for name in "AB"
    }
    assert found["other", "A"] == found["one-0.7", "A"] == [0.1, 0.2, 0.3, 0.2, 0.1]
    assert found["constant", "A"] == found["constant", "B"] == [0.5] * 5
    assert found["one-0.7", "B"] == [0, 0.2, 0.2, 0.7, 0]
    assert {each.schedule.in_year(2022)["A"].female_share for each in alternatives} == {0.4}


def test_a_scenario_that_differs_in_one_year_only_parts_from_the_baseline_there(simulate):
    scenarios = {"usual": {}, "bad": {"by_year": {2024: {"recruitment_adult": 0}}}}
    years = simulate({"A": {}}, scenarios).years.pivot(index="year", columns="scenario")[
        "abundance"
    ]
    assert years.loc[:2024, "bad"].equals(years.loc[:2024, "usual"])
    assert (years.loc[2025:, "bad"] < 0.9 * years.loc[2025:, "usual"]).all()


def test_an_assumption_of_one_year_is_still_cautioned(write):
    path = write({"A": {"by_year": {2025: {"selectivity": {"adult_male": 3}}}}})
    assert "Males never limit breeding" in quotacli("viability", path).prose


@pytest.mark.parametrize(
    ("by_year", "message"),
    [
        ({2030: {"poaching": 0}}, "by_year.2030: would not be used. Write years from 2019 to 2029"),
        ({"2018-2020": {"poaching": 0}}, "would not be used"),
        ({"2024-2021": {"poaching": 0}}, "Write 2021-2024"),
        ({"poaching": {2021: 0}}, '"poaching" is not a year'),
        ({2019: {"quota": 5}}, "Write it under `past_harvest`"),
        ({2021: {"poachng": 0}}, 'Did you mean "poaching"?'),
        ({2021: {"dispersal": {"A": 0.1}}}, "cannot disperse to itself"),
    ],
)
def test_years_that_cannot_be_used_are_refused(write, by_year, message):
    path = write({"A": {"by_year": by_year, "past_harvest": {2019: 0}}}, past=[2019, 2019])
    assert message in refusal("viability", path)


def test_a_scenarios_year_before_its_start_is_refused(write):
    path = write({"A": {}}, {"late": {"from_year": 2025, "by_year": {2024: {"poaching": 0.1}}}})
    assert "Write years from 2025 to 2029" in refusal("viability", path)
