"""Bags in other agencies' words: each gives the right animals, or says what it cannot tell."""

import random
from datetime import date
from pathlib import Path

import pandas as pd
import pytest

from quotacli.common.errors import InputError
from quotacli.records.kinds.bag import read_bag
from quotacli.records.values.dates import parse_date
from quotacli.scenario.bag import BagFile

RNG = random.Random(5)
YEARS = range(2011, 2019)
ANIMALS = pd.DataFrame(
    [(year, RNG.choice("FM"), RNG.randrange(6)) for year in YEARS for _ in range(9)],
    columns=["year", "sex", "age"],
)
TABLE = pd.DataFrame(
    [(year, sex, age, RNG.randint(1, 12)) for year in YEARS for sex in "FM" for age in range(3)],
    columns=["year", "sex", "age", "harvest"],
)


def read(*frames, **keys):
    pd.concat(frames).to_csv("bag.csv", index=False, sep=";")
    return read_bag(Path("bag.csv"), BagFile(path="bag.csv", **keys))


def size(bag):
    return bag.frame["harvest"].sum()


def with_column(header, values, frame=ANIMALS):
    return frame.assign(**{header: [values[n % len(values)] for n in range(len(frame))]})


@pytest.mark.parametrize(
    ("headers", "sexes"),
    [
        (("Vuosi", "Sukupuoli", "Ikä"), ("naaras", "uros", "ei tietoa")),
        (("Jagdjahr", "Geschlecht", "Alter"), ("w", "m", "unbekannt")),
        (("Année", "Sexe", "Âge"), ("Femelle", "Mâle", "Indéterminé")),
        (("Año", "Sexo", "Edad"), ("Hembra", "Macho", "sexo desconocido")),
    ],
)
def test_headers_and_sexes(headers, sexes):
    bag = read(with_column("sex", sexes).set_axis(headers, axis=1))
    assert bag.frame.equals(read(with_column("sex", ["F", "M", ""])).frame) and not bag.warnings


def test_a_foreign_year_does_not_displace_the_date():
    frame = pd.DataFrame({"Jahr": [2011], "Datum": "2012-01-20", "sex": "F"})
    assert list(read(frame).frame["year"]) == [2012]


@pytest.mark.parametrize(
    ("text", "month"),
    [
        ("3. marraskuuta 2015", 11),
        ("3. maaliskuuta 2015", 3),
        ("3 juin 2015", 6),
        ("3 juillet 2015", 7),
        ("3 août 2015", 8),
        ("3 de diciembre de 2015", 12),
        ("3. März 2015", 3),
        ("3.2.2015 klo 12.30", 2),
    ],
)
def test_months_by_name(text, month):
    assert parse_date(text, "dmy") == date(2015, month, 3)


@pytest.mark.parametrize(
    ("header", "values"),
    [
        ("Notes", ["", "shot near road", "hit by car earlier, healed", "mange"]),
        ("Stand", ["Mill Road", "Old Road", "Hunter Creek"]),
        ("Condition", ["good", "mange", "disease"]),
        ("Art der Jagd", ["Ansitz", "Drückjagd"]),
        ("Art", ["Gaupe", "Gaupe (Lynx lynx)"]),
        ("Unit", ["Black Bear", "Red Deer"]),
        ("Mortality ID", [f"M{n}" for n in range(72)]),
        ("Bear number", RNG.sample(range(1000, 9000), 72)),
        ("N°", range(1, 73)),
        ("Value", [120, 300, 250]),
        ("Département", ["Somme", "Oise"]),
        ("region", ["Somme", "Oise"]),
    ],
)
def test_a_harmless_column_gets_no_word(header, values):
    bag = read(with_column(header, values))
    assert size(bag) == len(ANIMALS) and not bag.warnings + bag.assumptions


def test_few_animals_may_all_differ_by_chance():
    few = ANIMALS.drop_duplicates().groupby("year").head(2)
    bag = read(with_column("Rechtswert", [3_512_000, 3_498_700, 3_530_100], few))
    assert size(bag) == len(few) and "read as one animal" in bag.assumptions[0]


def test_both_is_no_total_where_single_animals_have_it():
    frame = with_column("land", ["Both", "Public"]).astype({"age": object})
    frame.loc[4, "age"] = ""
    assert size(read(frame)) == len(ANIMALS)


@pytest.mark.parametrize(
    ("header", "labels"),
    [
        ("Eläinlaji", ["A", "B"]),
        ("Animal", ["Lince ibérico", "Oso pardo"]),
        ("Latin", ["Canis lupus", "Ursus arctos"]),
        ("Game", ["Black bear", "Grizzly bear"]),
        ("Wild", ["Rehwild", "Rotwild"]),
        ("Species", ["Wolf", "Wolf hybrid"]),
        ("Motif", ["Tir de défense", "Collision"]),
        ("Motivo", ["Caza", "Atropello"]),
        ("Typ", ["Licensjakt", "Tåg"]),
        ("Status", ["Shot", "Found dead"]),
    ],
)
def test_species_and_causes(header, labels):
    with pytest.raises(InputError, match="shows several"):
        read(with_column(header, labels))
    assert size(read(with_column(header, labels), where={header: labels[0]})) == 36


@pytest.mark.parametrize("odd", ["3*", "<5", -9])
def test_one_odd_cell_does_not_hide_a_column_of_counts(odd):
    frame = TABLE.astype(object).rename(columns={"harvest": "xyz"})
    frame.loc[5, "xyz"] = odd
    with pytest.raises(InputError, match='"xyz" may count them'):
        read(frame)


@pytest.mark.parametrize("header", ["Antall dyr", "Yksilöä", "Ejemplares"])
def test_counts_beside_dates(header):
    dated = with_column(header, [2, 1, 3]).assign(year=ANIMALS["year"].map("{}-02-03".format))
    with pytest.raises(InputError, match="may count them"):
        read(dated.rename(columns={"year": "date"}))


def test_a_northing_is_no_count_and_a_column_of_ones_is_no_duplicate():
    with pytest.raises(InputError, match="may count animals or number them"):
        read(with_column("N", [6_912_000, 6_640_500, 6_700_200], ANIMALS.head(3)))
    assert size(read(ANIMALS.assign(Antall=1))) == len(ANIMALS)


ZONES = [
    TABLE.assign(zone=name, harvest=TABLE["harvest"] + more)
    for name, more in zip("ABC", (0, 1, 4), strict=True)
]
A_AND_B = TABLE.assign(zone="Norrland", harvest=2 * TABLE["harvest"] + 1)
LAST = TABLE[TABLE["year"] == 2018]


@pytest.mark.parametrize(
    "frames",
    [
        [*ZONES[:2], A_AND_B, ZONES[2]],
        [A_AND_B, *ZONES],
        [*ZONES[:2], A_AND_B.assign(harvest=A_AND_B["harvest"] + (TABLE.index % 7 == 0))],
        [TABLE, pd.DataFrame({"year": [2018], "harvest": LAST["harvest"].sum()})],
        [TABLE.assign(kind="Felt"), TABLE.assign(kind="herav skadefelling", harvest=1)],
    ],
    ids=["subtotal below", "subtotal above", "with unplaced animals", "of one year", "of which"],
)
def test_rows_that_hold_other_rows(frames):
    with pytest.raises(InputError, match="seem to be"):
        read(*frames)


def test_somme_is_a_place_unless_it_adds_up():
    parts = 2 * TABLE["harvest"].sum() + 5 * len(TABLE)
    bag = read(ZONES[0].assign(zone="Somme"), *ZONES[1:])
    assert size(bag) == parts + TABLE["harvest"].sum() and not bag.warnings
    total = TABLE.assign(zone="Somme", harvest=2 * TABLE["harvest"] + 5)
    assert size(read(*ZONES[1:], total)) == parts


WEIGHED = with_column("kg", range(80, 152))


@pytest.mark.parametrize(
    ("frames", "said"),
    [
        ([with_column("Remark", ["", "", "", "roadkill"])], "is counted as shot, though"),
        ([ANIMALS.rename(columns={"age": "Tooth age"})], 'no `age` is read. If "Tooth age"'),
        ([ANIMALS, ANIMALS.tail(1).assign(year=2108)], "the year 2108 is far from all others"),
        ([ANIMALS.assign(date="2018-02-03")], "is counted in 2011, though its date"),
        ([ANIMALS, pd.DataFrame({"year": [2019], "note": "no hunt"})], "row 74: has only a year"),
        ([WEIGHED, WEIGHED.tail(9)], "row 74: the rows from here repeat those from row 65"),
    ],
)
def test_what_may_be_wrong_is_said(frames, said):
    (warning,) = read(*frames).warnings
    assert said in warning


def test_a_column_of_animals_is_not_hidden_by_blank_totals():
    wide = TABLE.pivot(index=["year", "sex"], columns="age", values="harvest").reset_index()
    assert '"Kalv"' in read(wide.assign(Kalv=1, Total="")).assumptions[0]
    assert size(read(wide.assign(Unbekannt=1))) == TABLE["harvest"].sum() + len(wide)


@pytest.mark.parametrize("header", ["age (months)", "Alter in Monaten", "alder_mnd", "age_days"])
def test_ages_in_a_shorter_unit_are_not_read_as_years(header):
    frame = ANIMALS.rename(columns={"age": header})
    with pytest.raises(InputError, match="is not in years"):
        read(frame, columns={"age": header})
    labels = {str(months): "0" for months in range(6)}
    assert set(read(frame, columns={"age": header}, age_labels=labels).frame["age"]) == {0}


@pytest.mark.parametrize("header", ["age in years (from months)", "tooth age"])
def test_other_headers_of_ages_are_in_years(header):
    bag = read(ANIMALS.rename(columns={"age": header}), columns={"age": header})
    assert bag.frame["age"].max() == 5 and not bag.warnings


def test_an_animal_entered_again_with_other_details():
    frame = ANIMALS.assign(id=[f"M{400 + n}" for n in range(len(ANIMALS))])
    (warning,) = read(frame, frame.iloc[[3]].assign(age=9)).warnings
    assert "row 74" in warning and "row 5" in warning and '"id"' in warning
    assert not read(frame, frame.iloc[[3]].assign(year=2012)).warnings


@pytest.mark.parametrize(
    ("header", "values", "is_noted"),
    [
        ("kusů", [1, 2, 1, 3, 2, 1, 4, 1, 2, 3], True),
        ("kusů", [1, 2, 3, 4], False),
        ("zone", [1, 2, 1, 3, 2, 1, 4, 1, 2, 3], False),
    ],
)
def test_a_dated_register_with_numbers_that_fall_off_like_counts(header, values, is_noted):
    days = [f"{year}-02-{1 + n % 28:02}" for n, year in enumerate(ANIMALS["year"])]
    bag = read(with_column(header, values, ANIMALS.drop(columns="year").assign(date=days)))
    assert any("read as one animal" in each for each in bag.assumptions) == is_noted
