"""Settings and data frames give what the same scenario and files on disk would."""

import io
import pickle
import random
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from quotacli.bag.study import load_bag_study
from quotacli.common.errors import InputError
from quotacli.common.machine import bundled
from quotacli.population.study import load_study
from quotacli.predation.study import load_predation_study
from quotacli.report.advise.bundle_files import input_files
from quotacli.scenario.bag import load_bag_scenario, scenario_of_data_file
from quotacli.scenario.document import read_document
from quotacli.scenario.settings import read_changed, settings_of
from quotacli.store.bundles import DATA_FOLDER, SCENARIO
from support.cases import COUNTS, study_of, write_case

FRAME = pd.read_csv(io.StringIO(COUNTS))
ADVICE = {"advice": {"max_risk": 0.1, "max_change": 5}}


def value_of(text, settings=None):
    Path("s.yaml").write_text(text, encoding="utf-8")
    return read_changed(Path("s.yaml"), settings, None).value


def test_merges_and_nulls_mean_what_they_do_in_yaml():
    text = "a: &a {x: 1, y: 1}\nb: &b {y: 2, z: 2}\nc: {x: 0, <<: [*a, *b]}\n"
    assert value_of(text)["c"] == {"x": "0", "y": "1", "z": "2"}
    nulls = value_of("a: [null, Null, NULL, ~, 'Null', !!str null, nULL]")["a"]
    assert nulls == [None] * 4 + ["Null", "null", "nULL"]
    with pytest.raises(InputError, match="line 2: `<<` merges"):
        value_of("a: &a 1\nb: {<<: [*a]}")


@pytest.mark.parametrize(
    ("settings", "written"),
    [
        ({"advice.max_risk": np.float64(0.3)}, {"advice": {"max_risk": 0.3, "max_change": 5}}),
        ({"advice.max_change": None, "unit": None}, {"advice": {"max_risk": 0.1}, "unit": None}),
        ({"assumed_harvest": None, "simulated": np.True_}, {"simulated": True}),
        ({"harvest": np.arange(3) * 5.0}, {"harvest": [0, 5, 10]}),
        ({"harvest": pd.Series([4, 8])}, {"harvest": [4, 8]}),
        ({"releases": pd.Series({2: 1, "Jämtland": 3})}, {"releases": {"2": 1, "Jämtland": 3}}),
        ({"data.counts.years": (2016.0, 2020.0)}, {"data": {"counts": {"years": [2016, 2020]}}}),
        ({"priors.growth_rate.sd": 0.05}, {"priors": {"growth_rate": {"mean": 1.15, "sd": 0.05}}}),
        (
            {"areas.north.regions.JÄMTLAND": None},
            {"areas": {"North": {"objective": [28, 45], "regions": {"Jämtland": None, "2": 10}}}},
        ),
    ],
)
def test_a_setting_is_as_if_it_were_written(settings, written):
    study = load_study(write_case(**ADVICE), settings=settings)
    assert study.scenario.file == study_of("written", **ADVICE | written).scenario.file


def test_a_setting_changes_one_place_of_an_alias_and_finds_a_name_with_a_dot():
    value = value_of("St. Anne: &p {sd: 1}\nother: *p", {"St. Anne.sd": 2})
    assert value == {"St. Anne": {"sd": "2"}, "other": {"sd": "1"}}


@pytest.mark.parametrize(
    ("name", "value", "cause"),
    [
        ("advice.max_rsk", 0.3, 'Did you mean "max_risk"?'),
        ("advise.max_risk", 0.3, 'Did you mean "advice"?'),
        ("advice.max_rsk", None, "is not a known key"),
        ("advice.max_risk", 3, "advice.max_risk: "),
        ("advice.max_risk", float("nan"), "Give a number"),
        ("advice.max_risk.North", 0.3, "Set all of `max_risk`"),
        ("harvest.0", 3, "`harvest` is a list"),
        ("harvest", [{"South": 3}], '"South"'),
        ("priors.growth_rate.sd", -1, "priors.growth_rate: "),
        ("title", FRAME, "Give a number"),
        ("advice.", 1, "is not a key"),
    ],
    ids=str,
)
def test_a_mistake_names_its_setting(name, value, cause):
    with pytest.raises(InputError) as error:
        load_study(write_case(**ADVICE), settings={name: value})
    assert f"quotacli.yaml with `{name}` set: " in str(error.value) and cause in str(error.value)


def test_a_mistake_elsewhere_keeps_its_line():
    with pytest.raises(InputError, match=r"yaml, line \d+: advice.max_change"):
        load_study(write_case(advice={"max_change": "x"}), settings={"advice.max_risk": 0.3})


def test_the_command_lines_values_are_yaml():
    assert settings_of(["a.b=0.3", "c = [1, {d: x=y}]", "e=null"]) == {
        "a.b": "0.3",
        "c": ["1", {"d": "x=y"}],
        "e": None,
    }
    for wrong in (["a"], ["a="], ["a=[1"], ["a=1", "a=2"]):
        with pytest.raises(InputError, match="--set: "):
            settings_of(wrong)


TEXTS = st.sampled_from(["null", "Null", "", "~", "<<", "010", "a: b", "# c", " x", "é\n"])
VALUES = st.recursive(
    st.none() | TEXTS | st.floats(-1e20, 1e20) | st.booleans(),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(TEXTS, inner, max_size=3),
    max_leaves=8,
)


@given(VALUES)
def test_the_changed_scenario_reads_back_as_it_was_used(tmp_path_factory, value):
    path = tmp_path_factory.getbasetemp() / "changed.yaml"
    path.write_text("version: 2")
    document = read_changed(path, {"key": value}, None)
    path.write_bytes(document.content)
    assert read_document(path).value == document.value


WIDE = FRAME.pivot(index="year", columns="region")
FRAMES = {
    "plain": FRAME,
    "from R": FRAME.astype({"year": float, "region": "category"}).rename(index=str),
    "nullable": FRAME.convert_dtypes().sample(frac=1, random_state=1),
    "indexed": FRAME.set_index(["region", "year"]),
    "index and column": FRAME.set_index("year", drop=False),
    "pivot": WIDE,
    "dict": FRAME.to_dict("list"),
    "text": FRAME.astype(str),
}


@pytest.mark.parametrize("form", FRAMES)
def test_a_frame_is_read_as_its_file(form):
    keys = {"path": "gone.xlsx", "sheet": "A", "encoding": "cp1250"}
    study = load_study(write_case(data={"counts": keys}), data={"counts": FRAMES[form]})
    on_disk = study_of("disk")
    pd.testing.assert_frame_equal(study.counts.frame, on_disk.counts.frame)
    assert study.population.job().hashes == on_disk.population.job().hashes
    assert not study.warnings


@pytest.mark.parametrize("decimal", [None, "comma"])
@pytest.mark.parametrize("seed", range(3))
def test_a_frames_numbers_are_never_in_doubt(seed, decimal):
    rng = random.Random(seed)
    counts = [round(rng.uniform(100, 140), rng.choice([0, 3, 3, 12 * seed])) for _ in range(12)]
    scenario = write_case(data={"counts": {"decimal": decimal}})
    study = load_study(scenario, data={"counts": FRAME.assign(count=counts)})
    assert sorted(study.counts.frame["count"]) == sorted(counts)


def test_text_in_a_frame_keeps_the_scenarios_decimal_mark():
    scenario = write_case(data={"counts": {"decimal": "comma"}})
    study = load_study(scenario, data={"counts": FRAME.assign(count="21,125")})
    assert set(study.counts.frame["count"]) == {21.125}


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ({"counts": FRAME.replace(22.5, -1)}, "counts-frame.csv, row 3: count -1 is negative"),
        ({"counts": FRAME.replace(22.5, np.inf)}, 'row 3: count "inf" is not a number'),
        ({"counts": FRAME.drop(columns="count")}, 'there is no column "count"'),
        ({"counts": FRAME[:0]}, "no rows"),
        ({"counts": FRAME.assign(count=[[1, 2]] * 12)}, "a cell holds"),
        ({"counts": "other.csv"}, "data.counts.path"),
        ({"counts": {"year": [1], "count": [1, 2]}}, "makes no data frame"),
        ({"count": FRAME}, "with `data.count` set: data.count: is not a known key. Did you mean"),
        ({"counts.columns": FRAME}, "names no file"),
        ({"harvests.2": FRAME}, "lists no such file"),
        (FRAME, "data: is not a map"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_frame_meets_the_same_checks(data, cause):
    with pytest.raises(InputError) as error:
        load_study(write_case(), data=data)
    assert cause in str(error.value)


def test_the_inputs_of_a_bundle_give_the_same_study():
    shot = FRAME[["year", "region", "harvest"]]
    shot.to_csv("first.csv", index=False)
    dates = pd.to_datetime([f"{year}-02-03" for year in FRAME["year"]])
    register = pd.DataFrame({"date": dates, "region": FRAME["region"], "note": "=1+1"})
    files = {
        "harvests": [{"path": "first.csv"}, {"path": "gone.csv", "where": {"note": "=1+1"}}],
        "surveys": {"dna": {"path": "gone.csv", "kind": "index"}},
    }
    counts = FRAME[["year", "region", "count"]]
    study = load_study(
        write_case(data=files, alternatives={"slow": {"priors": {"growth_rate": 1.05}}}),
        settings={"priors.growth_rate.mean": 1.2},
        data={"counts": counts, "harvests.2": register, "surveys.dna": counts.assign(count=7)},
    )
    assert study.counts.frame["harvest"].sum() == FRAME["harvest"].sum() + len(FRAME)
    assert b'"\'=1+1"' in study.sources["harvests.2"].content
    for name, content in input_files(study).items():
        Path("bundle", name).parent.mkdir(parents=True, exist_ok=True)
        Path("bundle", name).write_bytes(content)
    again = load_study(Path("bundle", SCENARIO), Path("bundle", DATA_FOLDER))
    assert again.scenario.file == study.scenario.file
    assert again.provenance()["data"] == study.provenance()["data"]
    hashes = [[each.job().hashes for each in at.populations] for at in (study, again)]
    assert hashes[0] == hashes[1]
    copy = pickle.loads(pickle.dumps(study.scenario.file))
    assert copy.data.counts.path.content == study.sources["counts"].content


def test_the_other_kinds_take_both():
    animals = pd.DataFrame({"year": [2001, 2002, 2002], "sex": list("FMF"), "age": [1, None, 4]})
    scenario = load_bag_scenario(
        bundled("configs") / "bag-demo.yaml",
        {"plus_age": 3, "data.monitoring": None},
        {"bag": animals},
    )
    study = load_bag_study(scenario)
    assert (scenario.file.plus_age, study.bag.frame["harvest"].sum()) == (3, 3)
    animals.to_csv("animals.csv", index=False)
    scenario = scenario_of_data_file(Path("animals.csv"), {"data.bag.where.sex": "F"})
    assert load_bag_study(scenario).bag.frame["harvest"].sum() == 2
    path = bundled("configs") / "predation-demo.yaml"
    whole = load_predation_study(path).herds
    herds = pd.read_csv(whole.source.path)
    last = herds["year"].max() - 1
    study = load_predation_study(
        path, settings={"data.herds.years": [1900, last]}, data={"herds": herds}
    )
    expected = whole.frame[whole.frame["year"] <= last].reset_index(drop=True)
    pd.testing.assert_frame_equal(study.herds.frame, expected)
