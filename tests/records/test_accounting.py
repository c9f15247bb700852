"""Whatever a reader leaves out, sums or cannot tell, it says."""

from pathlib import Path

import pandas as pd
import pytest
import yaml

from quotacli.common.errors import InputError
from quotacli.records.kinds.bag import read_bag
from quotacli.scenario.bag import BagFile
from support.cases import study_of, write_case
from support.running import quotacli, refusal, table_of

YEARS = range(2012, 2018)
LONG = pd.DataFrame(
    [
        (year, region, base + 3 * (year % 4), shot + year % 3)
        for region, base, shot in (("Alder", 40, 6), ("Birch", 25, 3))
        for year in YEARS
    ],
    columns=["year", "region", "count", "harvest"],
)
AREAS = {"Woods": {"regions": ["Alder", "Birch"]}}


def wide(column):
    return LONG.pivot(index="year", columns="region", values=column).reset_index()


def case(counts=LONG, harvests=None, keys=None, of_harvests=None, areas=AREAS):
    data = {"counts": keys or {}}
    if harvests is not None:
        harvests.to_csv("shot.csv", index=False)
        data["harvests"] = {"path": "shot.csv", **(of_harvests or {})}
    return {"counts": counts, "data": data, "areas": areas}


def read(*arguments, **keywords):
    return study_of(**case(*arguments, **keywords)).counts


def refused(*arguments, **keywords):
    return refusal("check", write_case(**case(*arguments, **keywords)))


def is_whole(counts):
    return counts.frame[list(LONG)].to_numpy().tolist() == LONG.to_numpy().tolist()


def test_a_misspelt_column_is_the_error_of_a_misspelt_row():
    zero = {"missing_harvest": "zero"}
    by_column = refused(wide("count"), wide("harvest").rename(columns={"Alder": "Adler"}), zero)
    by_row = refused(wide("count"), LONG.drop(columns="count").replace("Alder", "Adler"), zero)
    assert by_column.partition(": region")[2] == by_row.partition(": region")[2] != ""
    assert '"Adler" is not in the scenario. Did you mean "Alder"?' in by_column


@pytest.mark.parametrize("name", ["Unknown", ""])
def test_a_further_column_of_numbers_is_named_until_it_is_explained(name):
    harvests = wide("harvest").assign(**{name: 2}, note="wet")[
        ["year", name, "Alder", "Birch", "note"]
    ]
    (warning,) = read(wide("count"), harvests).warnings
    assert f'"{name or "column 2"}" are not read' in warning
    counts = read(wide("count"), harvests, of_harvests={"ignore_columns": [name or "column 2"]})
    assert is_whole(counts) and not counts.warnings


def test_a_total_column_that_holds_more_than_the_regions():
    harvests = wide("harvest").assign(Totalt=lambda frame: frame["Alder"] + frame["Birch"])
    assert not read(wide("count"), harvests).warnings
    harvests.loc[2, "Totalt"] += 4
    assert "row 4: the total holds 4 animals" in read(wide("count"), harvests).warnings[0]


@pytest.mark.parametrize(
    ("column", "values", "warned"),
    [
        ("licence_harvest", 1, True),
        ("Abschuss 2", 20, True),
        ("harvest_older_female", 1, True),
        ("harvest_males", 1, False),
        ("harvest quota", 20, False),
        ("snow_depth", 20, False),
        ("muzzleloader", 20, True),
        ("ndvi", 0.4, False),
        ("quota harvest", 2, True),
        ("count se", 3, False),
        ("archery", 0, False),
    ],
)
def test_a_long_files_other_columns(column, values, warned):
    counts = read(LONG.assign(**{column: values}))
    assert is_whole(counts) and [column in each for each in counts.warnings] == [True] * warned


def test_harvests_beside_the_counts_that_the_file_of_harvests_lacks():
    harvests = LONG.drop(columns="count")
    assert not read(LONG, harvests).warnings
    (warning,) = read(LONG, harvests.assign(harvest=harvests["harvest"] - 1)).warnings
    assert "`data.harvests` has fewer" in warning


def test_no_harvest_column_is_zeros_unless_it_was_overlooked():
    zero, bare = {"missing_harvest": "zero"}, LONG.drop(columns="harvest")
    counts = read(bare, keys=zero)
    assert not counts.frame["harvest"].any() and not counts.warnings
    assert "taken as zero" in counts.assumptions[0]
    assert 'no column "harvest"' in refused(bare)
    for name in ("harvset", "Prélèvements"):
        assert f'"{name}" may be it' in refused(LONG.rename(columns={"harvest": name}), keys=zero)
    assert '"x7" holds them' in read(LONG.rename(columns={"harvest": "x7"}), keys=zero).warnings[0]


NATIONAL = pd.concat(
    [
        LONG.assign(art="Gaupe"),
        LONG.assign(art="Jerv", count=7),
        LONG[:6].assign(art="Gaupe", region="Cedar"),
    ]
)


def test_where_and_only_regions_pick_from_a_national_file():
    counts = read(NATIONAL, keys={"where": {"art": "gaupe"}, "only_regions": True})
    assert is_whole(counts) and not counts.warnings
    lines = counts.reconciliation.fillna("").set_index(["status", "reason"])
    assert list(lines["rows"]) == [30, 12, 12, 6]
    assert lines.loc[("left out", "`only_regions`: other regions"), "animals"] == 42


def test_one_line_for_each_problem():
    lines = refused(pd.concat([NATIONAL, LONG[:6].assign(region="Dogwood")])).splitlines()
    expected = ["where: {art: Gaupe}", '"Cedar" is not', '"Dogwood" is not', "several species"]
    assert len(lines) == 4 and all(part in at for part, at in zip(expected, lines, strict=True))
    (line,) = refused(LONG.assign(harvest=[f"about {n}" for n in range(12)])).splitlines()
    assert "row 2" in line and "rows 3, 4, 5, 6, 7, 8 and 5 more" in line


def test_what_a_filter_may_drop_by_mistake_is_named():
    frame = pd.concat(
        [LONG.assign(art="Gaupe"), LONG[:3].assign(year=2011, art=["Guape", "", "Ulv"])]
    )
    counts = read(frame, keys={"where": {"art": "Gaupe"}})
    (blank,), (named,) = counts.warnings, counts.assumptions
    assert '"Guape" (animals: 8)' in named and '"Ulv" (animals: 7)' in named
    assert "row 15" in blank and "is blank" in blank
    assert 'Did you mean "Gaupe"?' in refused(frame, keys={"where": {"art": "Gaupa"}})
    assert 'no column "species"' in refused(frame, keys={"where": {"species": "Gaupe"}})
    frame = pd.concat([LONG, LONG[:2].assign(year=2011, region=["Birch County", "Ålder"])])
    longer, misspelt = read(frame, keys={"only_regions": True}).warnings
    assert 'If it is "Birch"' in longer and '"Ålder" is left out' in misspelt
    assert is_whole(
        read(LONG.assign(art=["Gaupe.", "Ｇａｕｐｅ"] * 6), keys={"where": {"art": "gaupe"}})
    )


def test_the_values_that_where_lists_are_summed():
    shot = LONG.drop(columns="count")
    harvests = pd.concat(
        [
            shot.assign(why="quota", harvest=shot["harvest"] - (shot["year"] == 2013)),
            shot[shot["year"] == 2013].assign(why="licence", harvest=1),
            shot.assign(why="road", harvest=2),
        ]
    )
    assert is_whole(read(wide("count"), harvests, None, {"where": {"why": ["quota", "licence"]}}))


@pytest.mark.parametrize("label", ["Totalt", "Sum Woods", "Insgesamt", "All districts"])
def test_totals_labelled_in_a_column_that_is_not_read(label):
    totals = LONG.assign(district=label)
    counts = read(pd.concat([LONG.assign(district="Total count uncertain"), totals]).iloc[:12])
    assert is_whole(counts) and not counts.warnings
    counts = read(pd.concat([LONG.assign(district="Upper"), totals]))
    assert is_whole(counts) and len(counts.warnings) == 1


def test_a_total_is_not_dropped_for_a_part_of_it():
    frame = pd.concat([LONG.assign(zone="core", count=9, harvest=1), LONG.assign(zone="Total")])
    assert "`where: {zone: Total}`" in refused(frame)
    assert is_whole(read(frame, keys={"where": {"zone": "Total"}}))


def test_figures_above_the_header():
    text = "2018,Alder,44,7\n" + LONG.to_csv(index=False)
    assert "row 1: left out, as it is above the header" in read(text).warnings[0]


def bag_of(text, **keys):
    Path("bag.csv").write_text(text, encoding="utf-8")
    return read_bag(Path("bag.csv"), BagFile(path="bag.csv", **keys))


def animals(text, **keys):
    return bag_of(text, **keys).frame["harvest"].sum()


CLASSES = [
    (year, zone, sex, age)
    for year in (2001, 2002)
    for zone in "XY"
    for sex in "FM"
    for age in (0, 2)
]
SIZES = [4, 1, 7, 2, 2, 9, 1, 3, 5, 5, 1, 8, 2, 6, 3, 1]


def table(name="harvest", extra=""):
    rows = (",".join(map(str, (*at, n))) for at, n in zip(CLASSES, SIZES, strict=True))
    return f"year,zone,sex,age,{name}\n" + "\n".join(rows) + "\n" + extra


@pytest.mark.parametrize("name", ["Anzahl", "No. shot", "xyz", "No", "tusindvis"])
def test_a_count_under_an_unknown_name_is_asked_about(name):
    with pytest.raises(InputError, match="may count them"):
        bag_of(table(name))
    assert animals(table(name), columns={"harvest": name}) == sum(SIZES)
    assert animals(table(name), ignore_columns=[name]) == len(SIZES)


@pytest.mark.parametrize("name", ["n", "number", "Count"])
def test_a_known_name_for_true_counts(name):
    assert animals(table(name)) == sum(SIZES)


@pytest.mark.parametrize("name", ["weight_kg", "tag number", "Vekt", "id"])
def test_measurements_and_tags_are_no_counts(name):
    bag = bag_of(table(name))
    assert bag.frame["harvest"].sum() == len(SIZES) and not bag.warnings + bag.assumptions


@pytest.mark.parametrize(
    "numbers",
    [[*range(1, 17)], [*range(1, 9)] * 2, [1, 2, 3, 4] * 4, [n * n + 100 for n in range(8)] * 2],
    ids=["through", "by year", "by zone and year", "with gaps"],
)
def test_a_serial_number_is_no_count(numbers):
    rows = (",".join(map(str, (*at, n))) for at, n in zip(CLASSES, numbers, strict=True))
    text = "year,zone,sex,age,number\n" + "\n".join(rows)
    with pytest.raises(InputError, match="may count animals or number them"):
        bag_of(text)
    assert animals(text, ignore_columns=["number"]) == 16


@pytest.mark.parametrize(
    "extra",
    [
        "2001,Total,F,0,6\n2001,Total,F,2,10\n",
        "2001,Summa,,,29\n",
        "2002,Sum Y,,,12\n",
        ",Gesamt,,,60\n",
        "2001,X,Both sexes,0,11\n",
    ],
)
def test_totals_in_a_bag(extra):
    bag = bag_of(table(extra=extra))
    assert bag.frame["harvest"].sum() == sum(SIZES) and "totals" in bag.warnings[0]


@pytest.mark.parametrize("name", ["Norge", ""])
def test_totals_that_do_not_say_so(name):
    text = table(extra=f"2001,{name},,,29\n2002,{name},,,31\n")
    with pytest.raises(InputError, match="seem to be totals"):
        bag_of(text)
    assert animals(text, where={"zone": ["X", "Y"]}) == sum(SIZES)


def test_a_year_that_has_only_its_total():
    assert "holds 40 animals" in bag_of(table(extra="2003,X,Total,,40\n")).warnings[-1]


@pytest.mark.parametrize(
    ("header", "labels"),
    [
        ("Tierart", ("A", "B")),
        ("kind", ("Eurasian lynx", "Brown bear")),
        ("Dödsorsak", ("1", "4")),
        ("how", ("Licensjakt", "Trafik")),
    ],
)
def test_several_species_or_causes(header, labels):
    text = f"year,sex,age,{header}\n" + "".join(f"2001,F,1,{at}\n" for at in labels * 2)
    with pytest.raises(InputError, match=f"shows several.*`where: {{{header}: {labels[0]}}}`"):
        bag_of(text)
    assert animals(text, where={header: labels[0]}) == 2
    assert animals(text, ignore_columns=[header]) == 4


def test_places_named_after_animals_and_roads_are_no_mixture():
    places = ("Bear Creek", "Wolf Lake", "Mill Road")
    assert not bag_of("year,sex,site\n" + "".join(f"2001,F,{at}\n" for at in places)).warnings


def test_an_animal_entered_twice():
    rows = "".join(f"R{n},2001,F,1\n" for n in (*range(9), 4))
    assert "row 11: repeats row 6" in bag_of("id,year,sex,age\n" + rows).warnings[0]


def test_codes_in_a_bag():
    bag = bag_of("year,sex,age\n2001,F,99\n2001,9,2", missing_codes=["9", "99"])
    assert bag.frame["age"].isna().sum() == (bag.frame["sex"] == "unknown").sum() == 1
    assert "harvest 999" in bag_of(table(extra="2003,X,F,0,999\n")).warnings[0]


def test_a_season_that_is_no_year_gives_way_to_the_date():
    assert list(bag_of("season,date,age\nAutumn,2003-10-01,1").frame["year"]) == [2003]
    assert list(bag_of("season,date,age\n2002,2003-01-10,1").frame["year"]) == [2002]


def test_a_first_column_without_a_name():
    with pytest.raises(InputError, match=r'first column has no name: .* head it "age"'):
        bag_of(",2001,2002\n0,5,6\n1,3,2")


@pytest.mark.heavy
@pytest.mark.parametrize(
    ("scenario", "files"),
    [
        ("demo", ["counts", "quotas"]),
        ("bag-demo", ["bag", "monitoring"]),
        ("predation-demo", ["herds"]),
    ],
)
def test_check_reconciles_every_kind_of_scenario(scenario, files):
    done = quotacli("check", scenario, "--table", "reconciliation", "--format", "csv")
    read, used = (done.table.query("status == @status") for status in ("read", "used"))
    assert list(read["data"]) == files and "Warning" not in done.err
    for column in ("rows", "animals", "counted"):
        assert list(used[column]) == pytest.approx(list(read[column]), nan_ok=True)
    assert max(map(len, quotacli("check", scenario).out.splitlines())) <= 80


def test_check_takes_a_viability_scenario_and_a_bare_file():
    assert len(table_of("check", "viability-lynx")) > 1
    Path("bag.csv").write_text(table())
    assert table_of("check", "bag.csv")["harvest"].sum() == sum(SIZES)


def test_a_code_in_the_other_files_is_named():
    quotas = pd.DataFrame({"year": YEARS, "count": [65, 71, 77, 83, 65, 71]})
    quotas.assign(next_quota=[9, 12, 14, 999, 10, 11]).to_csv("quotas.csv", index=False)
    changes = case() | {"data": {"quotas": {"path": "quotas.csv"}}}
    (doubt,) = study_of(**changes).quotas.doubts
    keys = yaml.safe_load(doubt.split("`")[-4])
    changes["data"]["quotas"] |= keys
    assert "row 5: the next_quota 999" in doubt and not study_of(**changes).warnings
