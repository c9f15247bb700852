"""Animals in equal animals out, for every reader, whatever else stands in the file."""

import random
from pathlib import Path

import pandas as pd
import pytest
import yaml
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from quotacli.population.registry import load_scenario
from quotacli.records.kinds.bag import read_bag
from quotacli.records.kinds.herds import read_herds
from quotacli.records.kinds.monitoring import read_monitoring
from quotacli.records.kinds.population.counts import read_counts
from quotacli.records.kinds.quotas import read_quotas
from quotacli.scenario.bag import BagFile, MonitoringFile
from quotacli.scenario.predation import load_predation_scenario
from support.cases import write_case

each_seed = given(seed=st.integers(0, 10**6))
few = settings(max_examples=25, suppress_health_check=[HealthCheck.function_scoped_fixture])
YEARS, KEPT = range(2001, 2010), (2002, 2009)
FILTERS = {"where": {"kind": ["wanted"]}, "years": KEPT}
AREAS = {"Land": {"regions": ["Oak", "Elm"]}}
NAMES = {"labels": {"Elm 1": "Elm", "Elm 2": "Elm"}, "only_regions": True}


def invented(rng, labels, **ranges):
    """With rows of another kind, and of a year too many."""
    return pd.DataFrame(
        {"year": year, "region": label, "kind": kind}
        | {name: rng.randint(*ends) for name, ends in ranges.items()}
        for year in YEARS
        for label in labels
        for kind in ("wanted", "other")
    )


def wanted(frame):
    return frame[(frame["kind"] == "wanted") & frame["year"].between(*KEPT)]


def saved(rng, frame, path, numbers):
    """Shuffled and decorated. Returns its rows and, with any total, the sums of its `numbers`."""
    frame = frame.sample(frac=1, random_state=rng.randrange(1000))
    frame = frame[rng.sample(list(frame), frame.shape[1])]
    if numbers and rng.random() < 0.5:
        total = {"year": "Total", "kind": "wanted"} | dict(wanted(frame)[numbers].sum())
        frame = pd.concat([frame, pd.DataFrame([total])])
    header, *lines = frame.to_csv(index=False, sep=rng.choice(",;\t")).splitlines()
    for extra in rng.sample(["# checked", header, ""], rng.randint(0, 3)):
        lines.insert(rng.randrange(1, len(lines)), extra)
    lines += ["Source: invented"] * rng.randint(0, 1)
    Path(path).write_text("\n".join(["A title"] * rng.randint(0, 1) + [header, *lines]))
    return sum(map(bool, lines)), frame[numbers].sum()


def assert_balanced(lines, rows, **read):
    sums = lines.groupby("status")[["rows", *read]].sum()
    assert sums.loc["read"].to_dict() == {"rows": rows, **read}
    assert sums.loc[["used", "left out"]].sum().to_dict() == {"rows": rows, **read}


def by_region(frame, columns):
    named = wanted(frame).replace(NAMES["labels"]).query("region != 'Yew'")
    return named.groupby(["region", "year"])[columns].sum().reset_index().to_numpy().tolist()


@few
@each_seed
@pytest.mark.parametrize("form", ["long", "wide", "two files"])
def test_counts_and_harvests(form, seed):
    rng = random.Random(seed)
    frame = invented(rng, ["Oak", "Elm 1", "Elm 2", "Yew"], count=(40, 60), harvest=(0, 9))
    data = {"counts": {"path": "a.csv"} | FILTERS | NAMES}
    wide = frame.pivot(index=["year", "kind"], columns="region")
    if form == "long":
        rows, sums = saved(rng, frame, "a.csv", ["count", "harvest"])
    elif form == "wide":
        wide.columns = wide.columns.map(" ".join)
        rows, sums = saved(rng, wide.reset_index(), "a.csv", list(wide))
        sums = sums.groupby(lambda name: name.split()[0]).sum()
    else:
        rows, sums = saved(rng, frame.drop(columns="harvest"), "a.csv", ["count"])
        shot = saved(rng, wide["harvest"].reset_index(), "b.csv", list(wide["harvest"]))
        data["harvests"] = {"path": "b.csv", "only_regions": True} | FILTERS
    counts = read_counts(load_scenario(write_case(data=data, areas=AREAS)))
    found = counts.frame[["region", "year", "count", "harvest"]].to_numpy().tolist()
    assert found == by_region(frame, ["count", "harvest"])
    lines = dict(list(counts.reconciliation.groupby("data")))
    if form == "two files":
        assert_balanced(lines["counts"], rows, counted=sums["count"])
        assert_balanced(lines["harvests"], shot[0], animals=shot[1].sum())
    else:
        assert_balanced(lines["counts"], rows, counted=sums["count"], animals=sums["harvest"])


@few
@each_seed
def test_quotas(seed):
    rng = random.Random(seed)
    frame = invented(rng, ["Oak", "Elm 1", "Elm 2", "Yew"], count=(40, 90), next_quota=(1, 9))
    rows, sums = saved(rng, frame, "q.csv", ["count", "next_quota"])
    file = {"path": "q.csv", "columns": {"area": "region"}} | FILTERS | NAMES
    quotas = read_quotas(load_scenario(write_case(data={"quotas": file}, areas=AREAS)))
    assert quotas.frame.to_numpy().tolist() == by_region(frame, ["count", "next_quota"])
    assert_balanced(quotas.reconciliation, rows, counted=sums["count"], animals=sums["next_quota"])


@few
@each_seed
@pytest.mark.parametrize("form", ["animals", "counts", "ages across"])
def test_a_bag(form, seed):
    rng = random.Random(seed)
    cells = invented(rng, ["Oak", "Elm"], young=(0, 4), old=(1, 4), unaged=(0, 2))
    cells = cells.assign(sex=[rng.choice(["F", "M", "?"]) for _ in cells.index])
    ages = {"young": "0", "old": "3+", "unaged": "Not aged"}
    frame = cells.rename(columns=ages).melt(
        ["year", "region", "kind", "sex"], var_name="age", value_name="harvest"
    )
    if form == "animals":
        animals = frame.loc[frame.index.repeat(frame["harvest"])].drop(columns="harvest")
        rows, read = saved(rng, animals, "a.csv", [])[0], len(animals)
    else:
        table = frame if form == "counts" else cells.rename(columns=ages)
        rows, sums = saved(
            rng, table, "a.csv", [at for at in ("harvest", *ages.values()) if at in table]
        )
        read = sums.sum()
    bag = read_bag(Path("a.csv"), BagFile(path="a.csv", **FILTERS))
    for ours, theirs in (("year", "year"), (bag.frame["age"].fillna(9), "age")):
        expected = wanted(frame).groupby(theirs)["harvest"].sum()
        assert list(bag.frame.groupby(ours)["harvest"].sum()) == list(expected)
    assert_balanced(bag.reconciliation, rows, animals=read)


@few
@each_seed
def test_monitoring(seed):
    rng = random.Random(seed)
    frame = invented(rng, ["Oak", "Elm"], count=(40, 60))
    rows, sums = saved(rng, frame, "m.csv", ["count"])
    keys = FILTERS | {"where": {"kind": "wanted", "region": ["Oak", "Elm"]}}
    read = read_monitoring(Path("m.csv"), MonitoringFile(path="m.csv", **keys))
    assert read.counts.to_dict() == wanted(frame).groupby("year")["count"].sum().to_dict()
    assert_balanced(read.reconciliation, rows, counted=sums["count"])


@few
@each_seed
def test_herds(seed):
    rng = random.Random(seed)
    frame = invented(rng, ["Oak", "Elm"], herd_size=(400, 600), harvest=(0, 90), lynx=(0, 5))
    rows, sums = saved(rng, frame, "h.csv", ["herd_size", "harvest"])
    file = {"path": "h.csv", "columns": {"unit": "region"}} | FILTERS
    scenario = {
        "version": 1,
        "model": "predation",
        "data": {"herds": file},
        "predators": {"lynx": None},
    }
    Path("h.yaml").write_text(yaml.safe_dump(scenario))
    herds = read_herds(load_predation_scenario(Path("h.yaml")))
    assert herds.frame.to_numpy().tolist() == by_region(frame, ["herd_size", "harvest", "lynx"])
    assert_balanced(herds.reconciliation, rows, counted=sums["herd_size"], animals=sums["harvest"])
