"""Counts and harvests in other agencies' forms: the right numbers, or a word on what is unclear."""

import random

import pandas as pd
import pytest
import yaml

from quotacli.common.errors import InputError
from quotacli.population.registry import load_scenario
from quotacli.records.kinds.population.counts import read_counts
from support.cases import write_case

RNG = random.Random(8)
LONG = pd.DataFrame(
    [
        (year, region, size + RNG.randint(-20, 20), shot + RNG.randint(-3, 3))
        for region, size, shot in (("Elm", 500, 60), ("Oak", 300, 12))
        for year in range(2011, 2019)
    ],
    columns=["year", "region", "count", "harvest"],
)
COUNTS, SHOT = LONG.drop(columns="harvest"), LONG.drop(columns="count")
OAK = LONG[LONG["region"] == "Oak"].drop(columns="region")
ANIMALS = SHOT.loc[SHOT.index.repeat(SHOT["harvest"]), ["year", "region"]].reset_index(drop=True)
DATED = ANIMALS.assign(
    date=[f"{year}-02-{RNG.randint(1, 28):02}" for year in ANIMALS["year"]]
).drop(columns="year")
ZERO = {"missing_harvest": "zero"}


def read(counts, harvests=None, keys=None, of_harvests=None, **changes):
    data = {"counts": keys or {}}
    if harvests is not None:
        harvests.to_csv("shot.csv", index=False)
        data["harvests"] = {"path": "shot.csv", **(of_harvests or {})}
    changes = {"areas": {"Land": {"regions": ["Elm", "Oak"]}}} | changes
    scenario = write_case(counts=counts, data=data, priors={"count_per_animal": 1}, **changes)
    return read_counts(load_scenario(scenario))


def is_whole(counts):
    return counts.frame[list(LONG)].to_numpy().tolist() == LONG.to_numpy().tolist()


def changed(frame, column, row, value):
    return frame.assign(**{column: frame[column].astype(object).mask(frame.index == row, value)})


def across(column):
    return LONG.pivot(index="region", columns="year", values=column).reset_index()


@pytest.mark.parametrize(
    ("header", "values"),
    [
        ("Sheep killed", [300, 410]),
        ("harvest weight kg", [900, 850]),
        ("Prey species", ["roe deer", "reindeer"]),
        ("Art der Zählung", ["Fährten", "Kamera"]),
        ("Natural mortality", [3, 5]),
        ("Notes", ["road closed", "hunt short"]),
    ],
)
def test_a_harmless_column_gets_no_word(header, values):
    extra = {header: values * 8}
    for counts in (read(LONG.assign(**extra)), read(COUNTS, SHOT.assign(**extra))):
        assert is_whole(counts) and not counts.warnings


def test_row_numbers_a_quota_and_a_national_sum_get_no_word():
    wide = LONG.pivot(index="year", columns="region", values="count").reset_index()
    wide = wide.assign(Norge=wide["Elm"] + wide["Oak"], Kvote=80)
    for counts in (read(LONG.to_csv()), read(wide.to_csv(), SHOT)):
        assert is_whole(counts) and not counts.warnings


@pytest.mark.parametrize("odd", [-9, "12*"])
def test_one_odd_cell_does_not_turn_a_harvest_into_zeros(odd):
    frame = changed(LONG, "harvest", 3, odd).rename(columns={"harvest": "Metsästetty"})
    with pytest.raises(InputError, match='"Metsästetty" may be it'):
        read(frame, keys=ZERO)


@pytest.mark.parametrize(
    ("counts", "harvests", "message"),
    [
        (
            pd.concat([across("count").assign(k="count"), across("harvest").assign(k="Felt")]),
            None,
            '"Felt" is none of',
        ),
        (COUNTS, across("harvest").rename(columns={2018: "Siste 18/19"}), "is no year"),
        (
            COUNTS,
            across("harvest").set_index("region").add_prefix("Kvote ").reset_index(),
            'columns like "Kvote 2011"',
        ),
    ],
)
def test_years_as_columns_that_may_be_something_else(counts, harvests, message):
    with pytest.raises(InputError, match=message):
        read(counts, harvests, ZERO)


def test_a_last_row_in_words_is_no_silent_footnote():
    text = LONG.to_csv(index=False) + "prel. 2019,Oak,ca 310,ca 12\n"
    assert "row 18: left out as a footnote" in read(text).warnings[0]
    assert not read(LONG.to_csv(index=False) + "Source: report 12, table 3\n").warnings


SMALL = changed(SHOT.assign(harvest=2), "harvest", 7, 99)


@pytest.mark.parametrize(
    ("counts", "harvests", "keys", "value"),
    [
        (
            COUNTS,
            pd.concat([SHOT.assign(why="quota"), SMALL.assign(why="damage")]),
            {"where": {"why": ["quota", "damage"]}},
            "harvest 99",
        ),
        (COUNTS, pd.concat([SHOT.assign(sex="M"), SMALL.assign(sex="F")]), {}, "harvest 99"),
        (
            changed(LONG, "harvest", 7, 110).assign(harvest_older_females=SMALL["harvest"]),
            None,
            {},
            "harvest_older_females 99",
        ),
        (changed(LONG, "year", 7, 2028), None, ZERO, "in 2028 stands far from all other years"),
    ],
    ids=["a cause", "a sex", "females", "a year"],
)
def test_slips_that_a_sum_or_a_gap_would_hide(counts, harvests, keys, value):
    def doubts(keys):
        return (
            read(counts, None, keys) if harvests is None else read(counts, harvests, {}, keys)
        ).doubts

    (doubt,) = doubts(keys)
    assert value in doubt
    assert not doubts(keys | yaml.safe_load(doubt.split("`")[-4]))


def test_a_total_listed_beside_its_part():
    harvests = pd.concat([SHOT.assign(kind="Totalt"), SHOT.assign(kind="Hunner", harvest=2)])
    with pytest.raises(InputError, match="count them twice"):
        read(COUNTS, harvests, None, {"where": {"kind": ["Totalt", "Hunner"]}})
    by_period = SHOT.assign(kind=["Totalt" if year < 2014 else "Jakt" for year in SHOT["year"]])
    assert is_whole(read(COUNTS, by_period, None, {"where": {"kind": ["Totalt", "Jakt"]}}))


def estimates(header, cell, **keys):
    frame = OAK.assign(count=cell).rename(columns={"count": header})
    keys = {"columns": {"count": header}} | keys
    return read(frame, keys=keys, areas={"Oak": {}}, observation="lognormal")


@pytest.mark.parametrize(
    "cell", ["1 300 (1 104 a 1 496)", "1300 (95 % lv 1104...1496)", "1300 (1135.5–1464.5, 90% CI)"]
)
def test_intervals_in_other_words(cell):
    assert list(estimates("N", cell).frame["count_se"]) == pytest.approx([100] * 8, abs=0.02)


def test_a_header_that_names_another_level():
    with pytest.raises(InputError, match="may not be of 95%"):
        estimates("N (90% CI)", "300 (260-340)")
    assert estimates("N (90% CI)", "300 (260-340)", interval=0.9).frame["count_se"][0] > 24
    assert estimates("N (95% CI)", "300 (260-340)").frame["count_se"][0] < 21


def test_per_cent_are_no_standard_errors():
    frame, keys = LONG.assign(**{"CV %": 12}), {"columns": {"count_se": "CV %"}}
    (warning,) = read(frame, keys=keys, observation="lognormal").warnings
    assert "is read as standard errors" in warning


def test_a_national_register_is_not_one_regions():
    counts, register = OAK.drop(columns="harvest"), DATED.rename(columns={"region": "fylke"})
    with pytest.raises(InputError, match='"fylke" shows several regions'):
        read(counts, register, areas={"Oak": {}})
    keys = {"columns": {"region": "fylke"}, "only_regions": True}
    found = read(counts, register, None, keys, areas={"Oak": {}})
    assert list(found.frame["harvest"]) == list(OAK["harvest"])


@pytest.mark.parametrize(
    "harvests",
    [ANIMALS, SHOT.assign(naaraat=3, urokset=SHOT["harvest"] - 3).drop(columns="harvest")],
    ids=["years alone", "a column a sex"],
)
def test_registers_without_a_column_of_date_sex_or_age(harvests):
    counts = read(COUNTS, harvests)
    assert is_whole(counts) and not counts.warnings


@pytest.mark.parametrize("word", ["Tuntematon", "Ikke oppgitt", "okänt län"])
def test_animals_of_unknown_region_outlive_only_regions(word):
    counts = read(COUNTS, changed(DATED, "region", 5, word), None, {"only_regions": True})
    assert counts.frame["harvest"].sum() == pytest.approx(len(DATED))
    unplaced = pd.concat([SHOT, SHOT.head(1).assign(region=word)])
    assert word in read(COUNTS, unplaced, None, {"only_regions": True}).warnings[0]


@pytest.mark.parametrize("label", ["Gaupe (hunn)", "Lynx lynx", "<b>Gaupe</b>&nbsp;"])
def test_a_label_that_changes_is_not_filtered_out_in_silence(label):
    register = changed(DATED.assign(art="Gaupe"), "art", 5, label)
    (said,) = read(COUNTS, register, None, {"where": {"art": "Gaupe"}}).assumptions
    assert f'values of "art": "{label}" (animals: 1).' in said


def test_a_region_that_goes_by_another_name():
    only, is_late = {"only_regions": True}, DATED["date"] > "2017"
    renamed = DATED.assign(region=DATED["region"].mask(is_late, "Elm"))
    assert "no row for Oak in 2017, 2018" in read(COUNTS, renamed).assumptions[0]
    counts = read(COUNTS, SHOT.replace("Oak", "Quercus"), ZERO, only)
    assert 'has no harvests of "Oak"' in counts.warnings[0]


def test_seasons_that_a_register_cuts():
    late = DATED[DATED["date"] > "2011-02-21"]
    assert "the rows of 2011 start at" in read(COUNTS, late).warnings[-1]
    months = ["-12-" if n % 2 else "-01-" for n in DATED.index]
    winter = DATED.assign(
        date=[at[:4] + m + at[-2:] for at, m in zip(DATED["date"], months, strict=True)]
    )
    (warning,) = read(COUNTS, winter).warnings
    assert "over New Year" in warning
    assert not read(COUNTS, winter, None, {"season_starts": 1}).warnings


@pytest.mark.parametrize(("name", "is_named"), [("Oak county", True), ("Oakland", False)])
def test_a_short_name_inside_a_region_that_is_left_out(name, is_named):
    counts = read(COUNTS, changed(DATED, "region", 5, name), None, {"only_regions": True})
    assert ['If it is "Oak"' in each for each in counts.warnings] == [True] * is_named
