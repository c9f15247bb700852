"""Every key of every kind of data file warns where it does nothing, and only there."""

from pathlib import Path
from typing import get_args

import pandas as pd
import pytest
import yaml

from quotacli.population.registry import load_scenario
from quotacli.records.kinds.bag import read_bag
from quotacli.records.kinds.herds import read_herds
from quotacli.records.kinds.monitoring import read_monitoring
from quotacli.records.kinds.population.counts import read_counts
from quotacli.records.kinds.quotas import read_quotas
from quotacli.scenario.bag import BagData, load_bag_scenario
from quotacli.scenario.data_files import Data, DecidedFile, SurveyFile
from quotacli.scenario.predation import PredationData, load_predation_scenario
from support.cases import study_of, write_case

FILES = {
    key: {"surveys": SurveyFile, "decided": DecidedFile}.get(key)
    or next(iter(get_args(field.annotation)), field.annotation)
    for section in (Data, BagData, PredationData)
    for key, field in section.model_fields.items()
}
BASE = pd.DataFrame(
    {"year": range(2001, 2009), "name": "Oak", "n": [40, 44, 47, 41, 50, 43, 48, 45]}
)
# The columns for `name` and `n`, and further ones.
COLUMNS = {
    "counts": ("region", "count", {"harvest": 4}),
    "harvests": ("region", "harvest", {}),
    "surveys": ("region", "count", {}),
    "quotas": ("area", "count", {"next_quota": 5}),
    "decided": ("region", "quota", {}),
    "bag": ("region", "harvest", {"sex": "F", "age": 2}),
    "monitoring": ("site", "count", {}),
    "herds": ("unit", "herd_size", {"harvest": 4, "lynx": 1}),
}


def cell(column, value):
    return lambda frame: frame.assign(**{column: [*frame[column][:-1], value]})


def another_region(frame):
    return pd.concat([frame, frame.assign(name="Yew")])


def by_class(sex, age):
    return lambda frame: pd.concat([frame.assign(sex=sex, age=age), frame.assign(sex="M", age=0)])


def dated(date):
    return lambda frame: frame.assign(date=frame.pop("year").map(date.format))


# A value for each key, and a change to the file that gives it work.
KEYS = {
    "encoding": ("utf-8", lambda frame: frame.assign(note="å")),
    "decimal": ("point", cell("n", 44.5)),
    "winter_year": ("first", cell("year", "2008/09")),
    "years": ([2001, 2008], lambda frame: pd.concat([frame, frame[:1].assign(year=2000)])),
    "ignore_columns": (["note"], lambda frame: frame.assign(note="wet")),
    "missing_codes": ([-9], cell("n", -9)),
    "confirmed": ([2008], cell("n", 9999)),
    "labels": ({"Quercus": "Oak"}, cell("name", "Quercus")),
    "ignore_regions": (["Yew"], another_region),
    "only_regions": (True, another_region),
    "missing_harvest": ("zero", cell("harvest", None)),
    "region_changes": (
        [{"from": "Ash", "to": "Oak"}],
        lambda frame: frame.assign(name=["Ash"] * 3 + ["Oak"] * 5),
    ),
    "interval": (0.9, cell("n", "45 (40-50)")),
    "plus_minus": ("se", cell("n", "45 ± 3")),
    "sex_labels": ({"2": "female"}, by_class("2", 1)),
    "age_labels": ({"old": "5+"}, by_class("F", "old")),
    "older_from_age": (2, by_class("F", 1)),
    "date_order": ("dmy", dated("03/04/{}")),
    "season_starts": (7, dated("{}-09-01")),
}
# What a key needs beside it to be valid at all.
BESIDE = {
    "season_starts": {"winter_year": "first"},
    "region_changes": {"years": [2001, 2008]},
}
# These cannot be idle: they find the file, or are an error if they match nothing.
NEVER_IDLE = {"path", "url", "sha256", "columns", "sheet", "where"}
# These say what the file is.
NEVER_IDLE |= {"kind", "when", "of", "classes", "per_hundred", "priors", "causes"}


def warnings_of(key, keys, change):
    name, number, others = COLUMNS[key]
    frame = change(BASE.assign(**others)).rename(columns={"name": name, "n": number})
    frame.to_csv("file.csv", index=False)
    file, path = {"path": "file.csv", **keys}, Path("other.yaml")
    if key in Data.model_fields:
        counts = BASE.set_axis(["year", "region", "count"], axis=1)
        data = {key: file}
        if key == "harvests" and "missing_codes" in keys:
            data["counts"] = {"missing_harvest": "zero"}
        if key == "surveys":
            data, counts = {key: {"dna": file | {"kind": "index"}}}, counts.assign(harvest=4)
            data["counts"] = {"missing_harvest": "zero"}
        if key == "decided":
            return study_of(counts=counts.assign(harvest=4), data=data, areas={"Oak": {}}).warnings
        scenario = load_scenario(write_case(counts=counts, data=data, areas={"Oak": {}}))
        return (read_quotas if key == "quotas" else read_counts)(scenario).warnings
    if key == "herds":
        scenario = {"model": "predation", "data": {key: file}, "predators": {"lynx": None}}
        path.write_text(yaml.safe_dump({"version": 1} | scenario))
        return read_herds(load_predation_scenario(path)).warnings
    if key == "bag" and "missing_codes" in keys:
        frame.assign(age=frame["harvest"], harvest=3).to_csv("file.csv", index=False)
    data = {"bag": {"path": "unread.csv"}, key: file}
    path.write_text(yaml.safe_dump({"version": 1, "model": "bag", "data": data}))
    scenario = load_bag_scenario(path)
    reader = read_bag if key == "bag" else read_monitoring
    return reader(Path("file.csv"), getattr(scenario.file.data, key), scenario.document).warnings


@pytest.mark.heavy
@pytest.mark.parametrize(
    ("file", "key"),
    [
        (name, key)
        for name, file in FILES.items()
        for key in file.model_fields
        if key not in NEVER_IDLE
    ],
)
def test_a_key_warns_if_and_only_if_it_is_idle(file, key):
    value, give_work = KEYS[key]

    def warned(change):
        warnings = warnings_of(file, {key: value} | BESIDE.get(key, {}), change)
        place = "surveys.dna" if file == "surveys" else file
        return any(f"data.{place}.{key}: " in each and "has no effect" in each for each in warnings)

    assert warned(lambda frame: frame)
    assert not warned(give_work)
