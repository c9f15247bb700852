"""Values that cannot be right are doubted, and crashes, culls and small noisy counts are not."""

import re

import numpy as np
import pandas as pd
import pytest
import yaml

from quotacli.population.study import load_study
from support.cases import COUNTS, study_of, write_case
from support.running import quotacli, refusal

STEADY = pd.DataFrame(
    {
        "year": range(2009, 2021),
        "count": [212, 230, 205, 241, 236, 219, 248, 255, 231, 244, 262, 250],
        "harvest": [25, 31, 22, 34, 30, 27, 36, 33, 28, 31, 38, 32],
    }
)
ANIMALS = {"areas": {"Vale": {"objective": 200}}, "priors": {"count_per_animal": 1}}


def edited(**cells):
    """Like `count_2020=999`."""
    frame = STEADY.set_index("year").astype(object)
    for cell, value in cells.items():
        column, year = cell.rsplit("_", 1)
        frame.loc[int(year), column] = value
    return frame.reset_index()


def counts_of(frame, keys=None, **changes):
    return study_of(counts=frame, data={"counts": keys or {}}, **ANIMALS | changes).counts


def doubted(frame, keys=None, **changes):
    found = (
        re.search(r"the (?:assumed )?(\w+) \S+ of .* in (\d+) is", doubt)
        for doubt in counts_of(frame, keys, **changes).doubts
    )
    return {f"{each.group(1)}_{each.group(2)}" for each in found}


@pytest.mark.heavy
@pytest.mark.parametrize("year", [2009, 2010, 2015, 2019, 2020])
@pytest.mark.parametrize(
    ("column", "value"),
    [
        *(("count", value) for value in (999, 9999, 99, 0, 2500, 25, 2.44, "year")),
        *(("harvest", value) for value in (999, 330, 2200, "year")),
    ],
)
def test_a_slip_is_doubted_in_its_own_cell_and_no_other(year, column, value):
    cell = f"{column}_{year}"
    assert doubted(edited(**{cell: year if value == "year" else value})) == {cell}


@pytest.mark.parametrize(
    "cells",
    [
        {"count_2019": 999, "count_2020": 999},
        {f"count_{year}": 9999 for year in range(2009, 2017)},
        {"count_2019": 0, "count_2020": 0},
        {"count_2012": 2410, "count_2018": 24, "harvest_2015": 999},
        {"harvest_2019": 99, "harvest_2020": 999, "count_2020": 262},
        {"count_2020": 999, "harvest_2020": 999},
    ],
)
def test_slips_do_not_cover_for_each_other(cells):
    found = doubted(edited(**cells))
    assert {cell for cell, value in cells.items() if value not in (99, 262)} <= found <= set(cells)


def test_a_change_of_unit_is_doubted_where_it_starts_unless_it_is_a_new_method():
    frame = STEADY.assign(count=STEADY["count"] * np.where(STEADY["year"] < 2015, 1, 6))
    assert doubted(frame) == {"count_2015"}
    priors = {"count_per_animal": 1, "method_effect": {"mean": 5, "sd": 1}}
    assert not doubted(frame, method_change=2015, priors=priors)


def test_a_lost_digit_in_a_steady_hunt_but_not_a_closed_season():
    large = STEADY.assign(count=STEADY["count"] * 20, harvest=STEADY["harvest"] * 20)
    last = large["year"] == 2020
    assert doubted(large.assign(harvest=large["harvest"].mask(last, 64))) == {"harvest_2020"}
    assert not doubted(large.assign(harvest=large["harvest"].mask(last, 0)))


def test_an_index_in_fractions_is_screened_too():
    index = edited(count_2020=2503).assign(count=lambda frame: frame["count"] / 1000)
    priors = {"count_per_animal": 0.001, "observation_sd": 0.1}
    keys = {"decimal": "point"}
    assert doubted(index, keys, observation="lognormal", priors=priors) == {"count_2020"}


@pytest.mark.parametrize(
    "cells",
    [
        {},
        {"count_2020": 90},
        {"count_2019": 30, "count_2020": 34, "harvest_2019": 0, "harvest_2020": 0},
        {"harvest_2019": 235, "count_2020": 28, "harvest_2020": 0},
        {"harvest_2020": 150},
        {"count_2014": 130},
    ],
    ids=["clean", "crash", "crash borne out", "cull borne out", "cull", "poor survey"],
)
def test_what_can_happen_passes(cells):
    assert not doubted(edited(**cells))


def test_a_cull_must_stand_in_the_row_that_the_timing_says():
    frame = edited(harvest_2020=260, count_2020=25)
    assert not doubted(frame, count_timing="after-hunt")
    assert "count_2020" in doubted(frame)


def test_a_harvest_is_judged_in_animals_not_in_groups():
    frame = STEADY.assign(harvest=STEADY["harvest"] * 20)
    (doubt,) = counts_of(frame).doubts
    assert f"and so are {len(frame) - 1} more" in doubt
    assert not doubted(frame, priors={"count_per_animal": 0.05})


def test_an_assumed_harvest_is_screened():
    frame = edited(harvest_2020=None)
    (doubt,) = counts_of(frame, assumed_harvest=3200).doubts
    assert "assumed harvest 3200" in doubt and "missing_codes" not in doubt
    assert not doubted(frame, assumed_harvest=40)


def test_a_code_for_a_standard_error():
    lognormal = {"observation": "lognormal", "keys": {"columns": {"count_se": "count_se"}}}
    errors = {f"count_se_{year}": 15 for year in STEADY["year"]}
    assert not doubted(edited(**errors | {"count_se_2009": 260}), **lognormal)
    for code in (99, 999):
        assert doubted(edited(**errors | {"count_se_2015": code}), **lognormal) == {"count_se_2015"}


def test_check_warns_with_the_file_row_and_value():
    done = quotacli("check", write_case(counts=edited(count_2017=999), **ANIMALS))
    (line,) = done.err.splitlines()
    assert done.code == 0 and "counts.csv, row 10: the count 999" in line
    assert "255 in 2016" in line and "missing_codes: [999]" in line


@pytest.mark.parametrize("region", ["Vale", "No: 2, [north]", "010"])
def test_the_entry_in_the_message_confirms_that_value_and_no_later_one(region):
    areas = {"areas": {region: {}}}
    (doubt,) = counts_of(edited(count_2020=21), **areas).doubts
    keys = yaml.load(re.search("`(confirmed: .*?)` under", doubt).group(1), yaml.BaseLoader)
    counts = counts_of(edited(count_2020=21), keys, **areas)
    assert not counts.warnings
    assert counts.confirmed.to_numpy().tolist() == [["counts.csv", 13, region, 2020, "count", 21]]
    later = counts_of(edited(count_2020=2100), keys, **areas)
    assert len(later.doubts) == 1 and later.confirmed.empty
    assert "has no effect" in later.warnings[-1]


@pytest.mark.parametrize(
    ("confirmed", "holds"),
    [
        ([2020], True),
        (2020, True),
        ([{"year": 2020}], True),
        ([{"region": "vale", "year": 2020}], True),
        ([{"year": 2020, "value": 21}], True),
        ([2019], False),
        ([{"region": "Dale", "year": 2020}], False),
        ([{"year": 2020, "harvest": 21}], False),
    ],
)
def test_forms_of_a_confirmation(confirmed, holds):
    counts = counts_of(edited(count_2020=21), {"confirmed": confirmed})
    assert (not counts.doubts) == holds == (not counts.warnings)
    assert len(counts.warnings) == 2 * (not holds)


def test_a_row_number_is_no_confirmation():
    scenario = write_case(counts=STEADY, data={"counts": {"confirmed": [13]}}, **ANIMALS)
    assert '"13" is not a year' in refusal("check", scenario)


def test_a_harvest_is_confirmed_under_its_own_file():
    edited(harvest_2012=340).drop(columns="count").to_csv("shot.csv", index=False)

    def read(**keys):
        data = {"harvests": {"path": "shot.csv", **keys}}
        return study_of(counts=STEADY[["year", "count"]], data=data, **ANIMALS).counts

    assert re.fullmatch(r"shot.csv, row 5: .* under `data.harvests`.", read().doubts[0])
    assert list(read(confirmed=[2012]).confirmed["file"]) == ["shot.csv"]


@pytest.mark.parametrize(
    ("cell", "codes"),
    [(999, [999]), ("999.0", 999), (-9, [99, -9]), ("N.D.", ["n.d."]), (0, {"count": [0]})],
)
def test_a_missing_code_is_a_blank(cell, codes):
    counts = counts_of(edited(count_2020=cell, harvest_2010=0), {"missing_codes": codes})
    blank = counts_of(edited(count_2020=None, harvest_2010=0))
    pd.testing.assert_frame_equal(counts.frame, blank.frame)
    assert counts.warnings == blank.warnings


def test_check_shows_a_series_with_a_missing_code():
    rows = COUNTS.replace("2017,Jämtland,19", "2017,Jämtland,999")
    run = quotacli("check", write_case(counts=rows, data={"counts": {"missing_codes": [999]}}))
    assert run.code == 0 and "`missing_codes` read as blanks, in 1 row" in run.out


REAL = {
    "lynx-scandinavia-2017": "andren2020",
    "lynx-jamtland-2016": "andren2020",
    "lynx-norway-2021": "norway2021",
    "wolf-france-2024": "france-wolf",
}


@pytest.mark.parametrize("name", [*REAL, "all of Norway", "before-hunt", "after-hunt"])
def test_no_real_series_is_stopped_in_any_year_of_its_life(name, real_data, real_scenarios):
    if name.endswith("hunt"):
        folder = real_data / "yellowstone-bison"
        columns = {"count": "count.mean", "harvest": "wint.removal"}
        file = {"path": "YNP_bison_population_size.csv", "columns": columns}
        data = {"counts": file | {"missing_harvest": "zero"}}
        text = write_case(data=data, count_timing=name, **ANIMALS).read_text()
    else:
        stem = name if name in REAL else "lynx-norway-2021"
        folder, text = real_data / REAL[stem], (real_scenarios / f"{stem}.yaml").read_text()
    if name == "all of Norway":
        text = text.replace("ignore_regions: [1]", "").replace("{2: 12,", "{1: 0, 2: 12,")
    scenario, path = yaml.safe_load(text), write_case()
    scenario["data"].pop("quotas", None)
    path.write_text(yaml.safe_dump(scenario))
    years = load_study(path, folder).counts.frame["year"]
    for last in range(years.min() + 5, years.max() + 1):
        scenario["data"]["counts"]["years"] = [int(years.min()), last]
        path.write_text(yaml.safe_dump(scenario))
        assert load_study(path, folder).counts.doubts == []
