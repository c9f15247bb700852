"""Which regions share a quota, and what a unit without an objective steers by."""

from pathlib import Path

import pytest

from quotacli.common.errors import InputError
from quotacli.evaluation.management import chosen_rules
from quotacli.evaluation.settings import parse_rule
from quotacli.evaluation.units import managed_units, working_objective
from support.cases import study_of

MEANS = {"A": 10, "B": 30, "C": 5, "D": 7, "E": 9}
COUNTS = "year,region,count,harvest\n" + "".join(
    f"{year},{region},{mean + year - 2019},1\n"
    for region, mean in MEANS.items()
    for year in (2018, 2019, 2020)
)
AREAS = {
    "West": {"objective": [40, 80], "regions": ["A", "B"]},
    "East": {"regions": {"C": 4, "D": [6, 9]}},
    "South": {"regions": ["E"]},
}


def study(*with_quotas, counts=COUNTS):
    data = {}
    if with_quotas:
        rows = [f"{area},{2010 + n},{20 + n},{5 + n}" for area in with_quotas for n in range(6)]
        Path("quotas.csv").write_text("\n".join(["area,year,count,next_quota", *rows]))
        data = {"quotas": {"path": "quotas.csv"}}
    groups = {"Rest": {"regions": ["C", "D", "E"]}}
    return study_of(".", counts, areas=AREAS, groups=groups, data=data)


def names(units):
    return [unit.name for unit in units]


def test_the_quota_datas_units_are_managed_if_they_divide_up_the_regions():
    assert names(managed_units(study("West", "Rest"))) == ["West", "Rest"]
    for quotas in [(), ("West",), ("West", "Rest", "East"), ("Elsewhere",)]:
        assert names(managed_units(study(*quotas))) == ["West", "East", "South"]


def test_the_past_rule_is_offered_only_where_every_unit_has_past_quotas():
    partial = study("West")
    west, every = managed_units(partial, ["west "]), managed_units(partial)
    assert "past" in [rule.kind for rule in chosen_rules(partial, west, [])]
    assert "past" not in [rule.kind for rule in chosen_rules(partial, every, [])]
    with pytest.raises(InputError, match=r"no past quotas of East, South\. Choose among West"):
        chosen_rules(partial, every, [parse_rule("past")])


@pytest.mark.parametrize(
    ("name", "ends"), [("West", (40, 80)), ("A", (10, 20)), ("East", (10, 13)), ("Rest", (21, 21))]
)
def test_a_missing_objective_has_a_stand_in(name, ends):
    case = study()
    objective, source = working_objective(case.population, *managed_units(case, [name]))
    assert (objective.low, objective.high) == pytest.approx(ends)
    assert bool(source) == (name != "West")


def test_a_unit_whose_rows_end_early_is_left_out():
    case = study(counts=COUNTS.replace("2020,E,10,1\n", ""))
    assert names(managed_units(case)) == ["West", "East"]
    with pytest.raises(InputError, match="rows of E end before 2020"):
        managed_units(case, ["Rest"])
