"""The quotas that were really decided: where they are read from, and what they serve."""

from pathlib import Path

import pandas as pd
import pytest

from quotacli.advice.assumed_filling import fitted_curves
from quotacli.advice.constraints import constraints_of
from quotacli.advice.hunters import Hunters
from quotacli.common.errors import InputError
from quotacli.population.study import load_study
from support.cases import COUNTS, study_of
from support.herds import exact_herd
from support.running import table_of

SAVED = """\ufefflevel,name,year,advised_quota,chosen_quota,is_advice
area,North,2020,30,24,false
region,Jämtland,2020,20,17,false
region,2,2020,10,7,false
"""


def with_column(**changes):
    """Half of every quota was shot."""
    Path("rows.csv").write_text(COUNTS, "utf-8")
    rows = pd.read_csv("rows.csv", dtype={"region": str})
    data = {"counts": {"columns": {"quota": "set"}}} | changes.pop("data", {})
    return {"counts": rows.assign(set=2 * rows["harvest"]), "data": data} | changes


def with_file(text, **changes):
    Path("chosen.csv").write_text(text, "utf-8")
    return study_of(data={"decided": "chosen.csv"}, **changes)


def decided(study, year=2020):
    rows = study.decided.frame.query("year == @year")
    return dict(zip(rows["region"], rows["quota"], strict=True))


def test_past_quotas_need_no_cap():
    study = study_of(advice={"past_quotas": {2020: {"2": 7, "*": 17}}})
    assert decided(study) == {"2": 7, "Jämtland": 17} and study.warnings == []


def test_a_key_for_one_region_leaves_the_other_its_column_and_a_difference_is_named():
    advice = {"max_risk": 0.3, "max_change": 2, "past_quotas": {2020: {"2": 7}}}
    study = study_of(**with_column(advice=advice))
    assert list(constraints_of(study.scenario, 2020).last_quota) == [30, 7]
    assert study.warnings == [
        "The decided quotas in counts.csv differ from those in `past_quotas`, which are used: "
        "2 (2020)."
    ]


def test_the_explorers_file_is_a_record_that_the_cap_uses_and_a_bundle_would_hold():
    study = with_file(SAVED, advice={"max_risk": 0.3, "max_change": 2})
    assert list(constraints_of(study.scenario, 2020).last_quota) == [17, 7]
    assert study.warnings == [] and study.sources["decided"].path.name == "chosen.csv"


def test_a_total_that_was_edited_without_its_regions_is_named():
    study = with_file(SAVED.replace("30,24", "30,26"))
    assert decided(study) == {"2": 7, "Jämtland": 17}
    assert study.warnings[0].startswith('chosen.csv, row 2: the quota of "North" is 26, but')


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (SAVED.replace("Jämtland", "Jämtlnd"), 'row 3: region "Jämtlnd" is not in the scenario'),
        (SAVED.replace("20,17", "20,-1"), "row 3: chosen_quota -1 is negative"),
        (SAVED + "region,2,2020,10,8,false\n", "row 5: is a duplicate"),
        ("year,region,set\n2020,2,7\n", 'there is no column "quota"'),
    ],
)
def test_a_mistake_in_the_file_is_refused(text, said):
    with pytest.raises(InputError, match=said):
        with_file(text)


def test_categories_from_the_key_the_columns_and_the_file():
    Path("chosen.csv").write_text(
        "level,name,year,chosen_quota,chosen_calves,chosen_cows,chosen_bulls\n"
        "area,Herd,2019,60,10,20,30\n"
    )
    path, _ = exact_herd(advice={"past_quotas": {2020: {"Herd": {"Cows": 5, "bulls": 7}}}})
    rows = pd.read_csv("counts.csv")
    rows.assign(a=[1, 1, None, None, None, None], b=[2, None, None, None, None, None]).to_csv(
        "counts.csv", index=False
    )
    keys = "data:\n  decided: [chosen.csv]\n  counts:\n    columns: {quota: {COWS: a, bulls: b}}\n"
    path.write_text(path.read_text().replace("data:\n  counts:\n", keys))
    assert load_study(path).decided.frame.fillna(0).to_numpy().tolist() == [
        ["Herd", 2015, 3, 0, 1, 2],
        ["Herd", 2019, 60, 10, 20, 30],
        ["Herd", 2020, 12, 0, 5, 7],
    ]
    Path("chosen.csv").write_text(Path("chosen.csv").read_text().replace(",60,", ",70,"))
    with pytest.raises(InputError, match="row 2: the categories add up to 60, but the quota is 70"):
        load_study(path)
    path.write_text(path.read_text().replace("COWS", "kine"))
    with pytest.raises(InputError, match='"kine" is no category'):
        load_study(path)


def test_they_give_the_filling_and_the_past_rule_where_no_file_of_quotas_does():
    study = study_of(**with_column(advice={"max_risk": 0.3, "filling": "fitted"}))
    (curve,) = fitted_curves(study).values()
    assert Hunters(curve).quota_for(20) == pytest.approx(40, rel=0.01)
    # Each quota stands beside the count of the year before.
    assert study.quotas.frame.iloc[0].tolist() == ["North", 2015, 29, 42]
    assert list(study.sources) == ["counts"]
    assert set(table_of("policy", "--quick", "--table", "harvests")["filling"].dropna()) == {0.5}

    lines = "".join(f"{2010 + n},{30 + n},{50 + n}\n" for n in range(5))
    Path("quotas.csv").write_text("year,count,next_quota\n" + lines)
    study = study_of(**with_column(data={"quotas": {"path": "quotas.csv"}}))
    assert list(study.past_decisions["next_quota"]) == [50, 51, 52, 53, 54]


def test_a_code_for_not_known_is_no_quota():
    rows = "".join(f"{2015 + n},2,{quota}\n" for n, quota in enumerate([5, 7, 6, 8, 7, 999]))
    (doubt,) = with_file("year,region,quota\n" + rows).doubts
    assert "chosen.csv, row 7" in doubt and "999" in doubt


def test_a_short_record_fits_no_rule():
    assert with_file(SAVED).quotas is None
