"""Mistakes, gaps and blanks in the counts."""

import io
import zipfile

import numpy as np
import pandas as pd
import pytest

from support.cases import COMPOSITION, COUNTS, study_of, write_case
from support.running import quotacli, refusal, table_of

FRAME = pd.read_csv(io.StringIO(COUNTS))
GAP = COUNTS.replace("2017,2,8,3,2,0\n", "")
NOT_IN_YET = COUNTS.replace("2020,2,11,6,2,1", "2020,2,11,,,")


def test_mistakes_in_scenario_and_data_are_reported_together():
    counts = (
        COUNTS.replace("2016,Jämtland", "2016,Jämtlnd")
        .replace("2018,Jämtland,24", "2018,Jämtland,-24")
        .replace("2016,2,11,6,2,1", "2016,2,11,2,2,1")
        .replace("2018,2,10.25,5,1,1", "2018,2,10.25,,1,1")
        + "2019,2.0,12,7,3,0\n"
    )
    lines = refusal("check", write_case(counts=counts, priors={"survival_adult": 0.9})).splitlines()
    expected = [
        "priors.survival_adult: would be ignored by the count model",
        'counts.csv, row 3: region "Jämtlnd" is not in the scenario. Did you mean "Jämtland"?',
        "counts.csv, row 5: count -24 is negative",
        'counts.csv, row 14: is a duplicate: region "2" in 2019 is also in row 12',
        "counts.csv, row 9: 3 females are more than the 2 animals shot",
        'counts.csv, row 11: the harvest of region "2" in 2018 is blank',
    ]
    assert len(lines) == len(expected)
    assert all(part in line for part, line in zip(expected, lines, strict=True))


def test_a_region_without_rows_is_an_error():
    areas = {"North": {"regions": ["Jämtland", "2", "3"]}}
    assert 'no count for region "3"' in refusal("check", write_case(areas=areas))


def test_a_missing_row_is_a_missing_harvest():
    assert 'no row for region "2" in 2017' in refusal("check", write_case(counts=GAP))


@pytest.mark.parametrize(("rule", "harvest"), [("zero", 0), ("region-mean", 5.6)])
def test_a_gap_filled_by_rule_shifts_nothing_and_is_declared(rule, harvest):
    study = study_of(counts=GAP, data={"counts": {"missing_harvest": rule}})
    series = study.population.series
    np.testing.assert_array_equal(series.counts.values[:, 1], [9, 11, np.nan, 10.25, 12, 11])
    assert series.removals.total[:, 1] == pytest.approx([4, 6, harvest, 5, 7, 6])
    assert (
        "2 in 2017"
        in quotacli("forecast", "--quick").prose.partition("Missing harvests are taken")[2]
    )


def test_a_region_that_ends_early_is_forecast_once_its_harvest_is_supplied():
    ended = COUNTS.replace("2020,2,11,6,2,1\n", "")
    assert set(table_of("forecast", write_case(counts=ended), "--quick")["name"]) == {"Jämtland"}
    assert len(set(table_of("forecast", "--quick", "--assume-harvest", "2=6")["name"])) == 3


def test_an_assumed_harvest_is_used_and_declared():
    recorded = table_of("forecast", write_case())
    assert "--assume-harvest" in refusal("forecast", write_case(counts=NOT_IN_YET))
    assumed = table_of("forecast", "--assume-harvest", "6")
    assert list(assumed["median"]) == list(recorded["median"])
    assert assumed["harvest_assumed"].all() and not recorded["harvest_assumed"].any()
    write_case(counts=NOT_IN_YET, assumed_harvest={"2": 30})
    for name in ("table", "markdown", "latex", "json"):
        text = " ".join(quotacli("forecast", "--format", name, "--quiet").out.split())
        assert "The harvest of 2020 is assumed, not recorded: 30 in 2." in text
    assert table_of("forecast")["median"].iloc[-1] < recorded["median"].iloc[-1] - 3


def test_a_record_beats_an_assumption():
    done = quotacli("check", write_case(assumed_harvest=99), "--format", "csv")
    assert done.table["harvest"].max() == 16 and "assumed harvest is not used" in done.err


def test_an_assumed_harvest_does_not_cover_earlier_years():
    counts = COUNTS.replace("2019,2,12,7,3,0", "2019,2,12,,,")
    assert "in 2019 is blank" in refusal("check", write_case(counts=counts, assumed_harvest=5))


def test_blank_females_matter_only_to_a_model_that_uses_them():
    counts = COUNTS.replace("2019,2,12,7,3,0", "2019,2,12,7,,0")
    assert quotacli("check", write_case(counts=counts)).code == 0
    assert "row 12: harvest_older_females is blank" in refusal(
        "check", write_case(counts=counts, model="age-structured")
    )


@pytest.mark.parametrize("dropped", [["young"], ["older", "young"]])
def test_absent_sex_columns_take_their_share_of_the_harvest(dropped):
    counts = FRAME.drop(columns=[f"harvest_{name}_females" for name in dropped])
    message = refusal("check", write_case(counts=counts, model="age-structured"))
    assert "harvest_composition.young_females: is needed" in message
    harvest = study_of(
        counts=counts, model="age-structured", harvest_composition=COMPOSITION
    ).population.series.removals
    assert harvest.of(["young_females"]) == pytest.approx(0.09 * harvest.total)
    assert harvest.of(["older_females"])[0, 0] == pytest.approx(
        0.34 * 12 if "older" in dropped else 4
    )


def test_a_tenfold_jump_warns_but_passes():
    done = quotacli(
        "check", write_case(counts=COUNTS.replace("2017,Jämtland,19,", "2017,Jämtland,225,"))
    )
    assert done.code == 0 and "row 4: the count" in done.err and "tenfold" in done.err
    assert quotacli("check", write_case()).err == ""


def test_a_standard_error_of_zero_is_refused():
    counts = FRAME.assign(se=[2] * 11 + [0])
    scenario = write_case(
        counts=counts, observation="lognormal", data={"counts": {"columns": {"count_se": "se"}}}
    )
    assert "row 13: the count has no standard error" in refusal("check", scenario)


def zip_bomb():
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("sheet.xml", bytes(101_000_000))
    return saved.getvalue()


@pytest.mark.heavy
@pytest.mark.parametrize(
    "counts",
    [
        lambda: b"0" * 20_000_001,
        lambda: COUNTS + "1\n" * 200_000,
        lambda: "a," * 3000 + COUNTS,
        lambda: COUNTS.replace("2015,2,", "1015,2,"),
        lambda: COUNTS.replace("22.5", "1e300"),
        zip_bomb,
    ],
    ids=["bytes", "rows", "columns", "years", "number", "zip"],
)
def test_limits(counts):
    assert "limit of" in refusal("check", write_case(counts=counts()))


@pytest.mark.parametrize(("females", "code"), [("0", 2), ("3", 0)])
def test_an_assumed_harvest_beside_written_females_is_not_silently_idle(females, code):
    scenario = write_case(
        counts=COUNTS.replace("2020,2,11,6,2,1", f"2020,2,11,,{females},"),
        removals="older-females",
        assumed_harvest=8,
    )
    done = quotacli("check", scenario)
    assert done.code == code
    assert ("no female was shot" if code else "females are taken as written") in done.prose


def test_an_inverted_objective_is_reported_with_the_datas_mistakes():
    areas = {"North": {"objective": [45, 28], "regions": ["Jämtland", "2"]}}
    message = refusal("check", write_case(counts=COUNTS.replace("22.5", "-3"), areas=areas))
    assert "[45, 28] is inverted" in message and "-3 is negative" in message


@pytest.mark.parametrize(("year", "warned"), [(2015, True), (2018, False), (2105, True)])
def test_a_change_of_method_outside_the_counts(year, warned):
    scenario = write_case(method_change=year, priors={"method_effect": {"mean": 1, "sd": 0.2}})
    assert ("all on one side" in quotacli("check", scenario).prose) == warned


def test_years_before_the_first_count_are_not_said_to_be_estimated():
    counts = COUNTS.replace("2015,2,9,", "2015,2,,").replace("2017,2,8,", "2017,2,,")
    said = " ".join(quotacli("check", write_case(counts=counts)).err.split())
    assert "no count in 2015. The model starts at its first count" in said
    assert "no count in 2017. The model estimates it" in said


@pytest.mark.parametrize(("first", "is_suggested"), [("North", False), ("South", True)])
def test_a_region_with_rows_of_its_own_is_not_suggested_for_another(first, is_suggested):
    counts = f"year,region,count,harvest\n2018,{first},9,1\n2019,South,8,1\n2020,South,9,1\n"
    said = refusal("check", write_case(counts=counts, areas={"North": {"objective": 5}}))
    assert '"South" is not in the scenario' in said
    assert ('Did you mean "North"' in said) == is_suggested
