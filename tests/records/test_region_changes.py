"""Regions that were split or merged: their animals count once, and none is revived."""

import re

import numpy as np
import pandas as pd
import pytest
import yaml

from quotacli.population.registry import load_scenario
from quotacli.records.kinds.population.counts import read_counts
from support.cases import study_of, write_case
from support.running import refusal


def rows(region, first, last, count, harvest):
    years = np.arange(first, last + 1)
    return pd.DataFrame(
        {"year": years, "region": region, "count": count + years % 3, "harvest": harvest}
    )


MOOR, HEATH, FEN = (
    rows("Moor", 2005, 2009, 80, 9),
    rows("Heath", 2010, 2015, 50, 6),
    rows("Fen", 2010, 2015, 30, 2),
)
SPLIT = [MOOR, HEATH, FEN]
CHANGE = {"region_changes": [{"from": "Moor", "to": ["Heath", "Fen"]}]}
AS_ONE = {"labels": {"Heath": "Moor", "Fen": "Moor"}}


def case(parts, regions, keys, harvests=None, **changes):
    data, counts = {"counts": keys}, pd.concat(parts)
    if harvests:
        pd.concat(harvests).drop(columns="count").to_csv("shot.csv", index=False)
        data["harvests"], counts = {"path": "shot.csv"}, counts.drop(columns="harvest")
    return {"counts": counts, "data": data, "areas": {"Land": {"regions": regions}}} | changes


def read(*arguments, **keywords):
    counts = read_counts(load_scenario(write_case(**case(*arguments, **keywords))))
    for _, lines in counts.reconciliation.groupby("data"):
        sums = lines.groupby("status")[["animals", "counted"]].sum()
        assert list(sums.drop(index="read").sum()) == pytest.approx(list(sums.loc["read"]))
    return counts


def refused(*arguments, **keywords):
    return refusal("check", write_case(**case(*arguments, **keywords)))


def values(frame):
    return frame.sort_values(["region", "year"])[list(MOOR)].to_numpy().tolist()


def summed(name, *parts):
    frame = pd.concat(parts).groupby("year", as_index=False)[["count", "harvest"]].sum()
    return frame.assign(region=name)


@pytest.mark.parametrize("rule", [{}, {"missing_harvest": "zero"}])
def test_a_split_region_is_kept_apart(rule):
    counts = read(SPLIT, ["Heath", "Fen"], CHANGE | rule)
    assert values(counts.frame) == values(pd.concat([HEATH, FEN]))
    assert values(counts.former) == values(MOOR) and set(counts.former["area"]) == {"Land"}
    assert list(counts.former) == [*counts.frame, "area"] and len(counts.warnings) == len(rule)


def test_a_whole_that_goes_on_beside_its_parts_is_left_out():
    counts = read([*SPLIT, summed("Moor", HEATH, FEN)], ["Heath", "Fen"], CHANGE)
    assert values(counts.former) == values(MOOR) and "region_changes" in counts.warnings[0]


def test_a_part_split_off_and_changes_that_follow_each_other():
    parts = [MOOR, rows("Moor", 2010, 2015, 50, 6), FEN[:3], rows("Marsh", 2013, 2015, 30, 2)]
    changes = [{"from": "Fen", "to": "Marsh"}, {"from": "Moor", "to": ["Moor", "Fen"]}]
    counts = read(parts, ["Moor", "Marsh"], {"region_changes": changes})
    assert values(counts.former) == values(MOOR.assign(region="Moor (to 2009)"))
    assert values(counts.frame) == values(pd.concat([parts[1], FEN.assign(region="Marsh")]))


@pytest.mark.parametrize("name", ["Moor", "Heath"])
def test_merged_regions_are_summed(name):
    later = rows(name, 2016, 2019, 82, 8)
    change = {"region_changes": [{"from": ["Heath", "Fen"], "to": name}]}
    for keys in (change, {"labels": {"Heath": name, "Fen": name}}):
        counts = read([HEATH, FEN, later], [name], keys)
        assert values(counts.frame) == values(summed(name, HEATH, FEN, later))
        assert counts.former is None and not counts.warnings


def test_harvests_may_go_by_the_other_names():
    by_parts = [rows("Heath", 2005, 2015, 0, 6), rows("Fen", 2005, 2015, 0, 2)]
    counts = read(SPLIT, ["Heath", "Fen"], CHANGE, by_parts)
    assert list(counts.former["harvest"]) == [8] * 5
    by_whole = [rows("Moor", 2005, 2015, 0, 8)]
    assert "belong under" in refused(
        SPLIT, ["Heath", "Fen"], CHANGE | {"missing_harvest": "zero"}, by_whole
    )
    merger = {"region_changes": [{"from": ["Heath", "Fen"], "to": "Heath"}]}
    counts = read(
        [HEATH[:3], FEN[:3], rows("Heath", 2013, 2015, 80, 0)], ["Heath"], merger, [HEATH, FEN]
    )
    assert list(counts.frame["harvest"]) == [8] * 6


def test_labels_sum_counts_harvests_and_errors():
    parts = [part.assign(se=se) for part, se in zip(SPLIT, (7, 4, 3), strict=True)]
    keys = AS_ONE | {"columns": {"count_se": "se"}}
    counts = read(parts, ["Moor"], keys, observation="lognormal")
    assert values(counts.frame) == values(summed("Moor", *SPLIT))
    assert list(counts.frame["count_se"]) == [7] * 5 + [5] * 6


def test_labels_sum_columns_too():
    frame = pd.concat(SPLIT).pivot(index="year", columns="region")
    text = frame.set_axis(map(" ".join, frame), axis=1).to_csv()
    counts = study_of(counts=text, data={"counts": AS_ONE}, areas={"Moor": {}}).counts
    assert values(counts.frame) == values(summed("Moor", *SPLIT))


def test_a_sum_that_lacks_a_part_is_not_the_whole():
    assert 'no row for "Fen"' in refused([MOOR, HEATH, FEN[:-1]], ["Moor"], AS_ONE)
    uncounted = FEN.assign(count=FEN["count"].mask(FEN["year"] == 2012))
    counts = read([MOOR, HEATH, uncounted], ["Moor"], AS_ONE)
    assert list(counts.frame.loc[counts.frame["count"].isna(), "year"]) == [2012]
    frame = read([MOOR, HEATH, FEN[:-1]], ["Moor"], AS_ONE | {"missing_harvest": "zero"}).frame
    assert np.isnan(frame["count"].iloc[-1]) and frame["harvest"].iloc[-1] == 6


@pytest.mark.parametrize(
    "extra", [summed("Moor", HEATH, FEN), rows("Moor", 2010, 2010, 84, 9)], ids=["total", "overlap"]
)
def test_labels_do_not_count_twice(extra):
    assert "count them twice" in refused([*SPLIT, extra], ["Moor"], AS_ONE)


ALL = ["Moor", "Heath", "Fen"]
BLANKS = rows("Moor", 2010, 2015, np.nan, np.nan)
ZERO = {"missing_harvest": "zero"}


@pytest.mark.parametrize(
    ("parts", "keys", "changes"),
    [
        (SPLIT, ZERO, {}),
        (SPLIT, {"missing_harvest": "region-mean"}, {}),
        ([*SPLIT, BLANKS], ZERO, {}),
        ([MOOR, HEATH[:1], FEN[:1]], {}, {"assumed_harvest": 5}),
    ],
)
def test_no_harvest_revives_a_region_and_the_message_has_the_cure(parts, keys, changes):
    message = refused(parts, ALL, keys, **changes)
    cure = yaml.safe_load(re.search("`(region_changes: .*?)`", message).group(1))
    assert values(read(parts, ALL[1:], keys | cure, **changes).former) == values(MOOR)


def test_a_region_that_another_took_in_is_not_revived():
    parts = [FEN[:3], HEATH[:3], rows("Heath", 2013, 2015, 80, 8)]
    assert "{from: [Fen, Heath], to: [Heath]}" in refused(parts, ALL[1:], ZERO)
    assert len(read([FEN[:3], HEATH], ALL[1:], ZERO).frame) == 12


@pytest.mark.parametrize("extra", [[], [BLANKS.assign(harvest=0)], [summed("Moor", HEATH, FEN)]])
def test_a_change_that_is_not_stated_is_doubted(extra):
    (doubt,) = read([*SPLIT, *extra], ALL, {}).doubts
    assert "counted twice" in doubt


def test_a_region_that_is_apart_can_be_confirmed():
    counts = read(SPLIT, ALL, ZERO | {"confirmed": [{"region": "Moor", "year": 2009}]})
    assert not counts.doubts and (counts.frame["region"] == "Moor").sum() == 11


@pytest.mark.parametrize(
    ("change", "regions", "message"),
    [
        (CHANGE["region_changes"][0], ALL, "Take it out of `areas`"),
        ({"from": "Moor", "to": ["Heath", "Fne"]}, ALL[1:], 'Did you mean "Fen"?'),
        ({"from": "Mor", "to": ["Heath", "Fen"]}, ALL[1:], 'no rows for "Mor"'),
        ({"from": ["Heath", "Fen"], "to": ["Heath", "Fen"]}, ALL, "Add the first `year`"),
        ({"old": "Moor", "to": "Fen"}, ALL[1:], "Write it like {from: Old"),
    ],
)
def test_mistakes_in_a_change(change, regions, message):
    assert message in refused(SPLIT, regions, {"region_changes": [change]})
