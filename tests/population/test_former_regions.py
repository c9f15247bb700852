"""The years before a region was split inform the fit, and are never forecast or counted twice."""

import pytest

from quotacli import api
from support.cases import advice_case
from support.running import table_of

OLD = "".join(f"{year},Old,{round(100 * 1.3 ** (year - 2008))},0\n" for year in range(2008, 2019))
NEW = "2019,East,1000,0\n2019,West,800,0\n2020,East,1300,0\n2020,West,1040,0\n"


@pytest.mark.parametrize("priors", [{}, {"dispersal": 0.1, "growth_rate_sd": 0.01}])
def test_a_split_region_tells_the_growth_of_its_parts(priors):
    path = advice_case(
        counts="year,region,count,harvest\n" + OLD + NEW,
        observation="lognormal",
        priors={"count_per_animal": 1, "observation_sd": 0.03, "process_sd": 0.03} | priors,
        areas={"Land": {"objective": 1000, "regions": ["East", "West"]}},
        data={"counts": {"region_changes": [{"from": "Old", "to": ["East", "West"]}]}},
    )
    fit = api.fit(api.load(path), "results")
    assert fit.coordinates["region"] == ["East", "West"] and fit.coordinates["year"] == [2019, 2020]
    # Twelve steps with an SD of 0.03, where the two new ones alone would leave 0.03 or more.
    assert fit.draws("growth_rate").mean() == pytest.approx(1.3, abs=0.01)
    assert fit.draws("growth_rate").std() < 0.02
    table = table_of("forecast", "--harvest", 0).query("year == 2021").set_index("name")
    assert table["median"].to_dict() == pytest.approx(
        {"East": 1690, "West": 1352, "Land": 3042}, rel=0.03
    )
