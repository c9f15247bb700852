"""Every key and every example of the docs, through `check` and its command, on data to act on."""

import inspect
import re
from pathlib import Path
from typing import get_args

import pandas as pd
import pytest
import yaml
from pydantic import BaseModel

from quotacli import api
from quotacli.common.machine import bundled
from quotacli.scenario.bag import BagScenarioFile
from quotacli.scenario.document import read_document, read_value
from quotacli.scenario.predation import PredationFile
from quotacli.scenario.schema import ScenarioFile
from quotacli.scenario.viability_schema import ViabilityFile
from support.workbooks import Sheet, with_xlsxwriter

OWN = read_document(Path(__file__).with_name("every_key.yaml")).value
BASES = OWN.pop("bases")
BLOCKS = [
    read_value(block, page.name)
    for page in sorted((Path(__file__).parents[2] / "docs").glob("*.md"))
    for block in re.findall(r"```yaml\n(.*?)```", page.read_text(encoding="utf-8"), re.S)
]
YEARS = range(2009, 2021)


def series(*regions, years=YEARS, level=40):
    rows = [(y, name, level + y % 5, 3 + y % 3) for name in regions for y in years]
    return pd.DataFrame(rows, columns=["year", "region", "count", "harvest"])


def changed(frame, *cells):
    frame = frame.astype(object)
    for region, year, column, value in cells:
        frame.loc[(frame["region"] == region) & (frame["year"] == year), column] = value
    return frame


def workbook():
    frame = pd.concat(
        [
            series("Fjell", "Coast", years=range(2008, 2021)),
            series("Mere", years=YEARS[:3]),
            series("Tarn", years=YEARS[3:]),
        ]
    ).assign(autumn=1, hunner=2, traffic=1, traffic_f=1, released=0, hunters=90, species="Lynx")
    counts = ((2010, "41,5"), (2011, 0), (2013, 999), (2015, "40 ± 9"))
    blanks = [(at, 2020, each, None) for at in ("Fjell", "Tarn") for each in frame.columns[3:6]]
    frame = changed(
        frame,
        *(("Fjell", year, "count", count) for year, count in counts),
        *(("Tarn", 2014, column, -9) for column in ("harvest", "autumn")),
        *blanks,
    )
    frame = pd.concat([frame, frame[:3].assign(species="Wolf")])
    frame["year"] = [f"{year - 1}/{year}" for year in frame["year"]]
    rows = [["År", "Fylke", "FG", "spring", *frame.columns[4:]], *frame.to_numpy().tolist()]
    with_xlsxwriter("book", [Sheet("Draft", rows[:5]), Sheet("Lynx", rows)])


def write_files():
    hills, herd = series("Fell", "Tarn"), series("Valley", level=200).drop(columns="harvest")
    dead = pd.DataFrame(
        [(y, sex, age) for y in YEARS for sex in "FM" for age in (0, 0, 0, 1, 2, 5)],
        columns=["year", "sex", "age"],
    )
    deaths = pd.DataFrame(
        {
            "found": dead["year"].map("03/10/{}".format),
            "kjønn": dead["sex"].map({"M": 1, "F": 2}),
            "alder": dead["age"].astype(object).replace(0, "kalv"),
            "why": ["traffic", *["licence"] * 7, "poached"] * 16,
        }
    )
    lynx = series("Fell", "Tarn", "Coast").assign(harvest_older_females=1, kittens=1, se=4)
    lynx = changed(lynx, ("Fell", 2012, "se", 999), ("Tarn", 2013, "harvest", 999))
    quotas = changed(series("Vysočina", "Nížina", level=80), ("Vysočina", 2015, "harvest", 999))
    register = hills.loc[hills.index.repeat(hills["harvest"])]
    register = pd.DataFrame(
        {"county": register["region"], "found": (register["year"] - 1).map("{}-11-15".format)}
    ).assign(species="Lynx", cause="licence")
    others = [
        {"county": "Coast"},
        {"species": "Wolf"},
        {"cause": "traffic"},
        {"cause": "quota hunt"},
    ]
    animals = pd.read_csv(bundled("data") / "bag-demo" / "animals.csv", dtype=str)
    index = pd.read_csv(bundled("data") / "bag-demo" / "monitoring.csv")[["year", "count"]]
    herds = pd.read_csv(bundled("data") / "predation" / "herds.csv")
    tallies = animals.groupby([animals["date"].str[:4], "sex", "age"]).size().reset_index()
    files = {
        "hills": hills.assign(harvest_older_females=1),
        "herd": herd.assign(
            **{"se": 15, "low": 175, "high": 235, "seen": 300 + herd["year"] % 7, "days": 500},
            **{"aerial": 170, "calves_per_100": 60, "culled_cows": 1, "culled_calves": 2},
        ),
        "dead": dead,
        "deaths": deaths,
        "lynx": lynx.assign(dead=lynx["harvest"] + 2, dead_f=2, allowed=6),
        "decided": hills[["year", "region"]].assign(allowed=6),
        "dead-animals": pd.concat([register, *(register[:1].assign(**each) for each in others)]),
        "animals": pd.DataFrame(
            {
                "shot_on": animals["date"],
                "sex": animals["sex"].map({"M": 1, "F": 2}),
                "tooth_age": animals["age"].replace({"0": "juvenile", "9": "adult"}),
            }
        ),
        "groups": index,
        "tallies": tallies.set_axis(["season", "s", "a", "shot"], axis=1).assign(county="Fell"),
        "index": pd.DataFrame(
            {"winter": index["year"], "groups": index["count"].mask(index["year"] == 2005, 9999)}
        ),
        "herds": herds.rename(columns={"unit": "district", "bear": "bear_index"}),
        "reindeer": herds.rename(
            columns={"year": "yr", "herd_size": "size", "harvest": "slaughter"}
        ),
    }
    for name, frame in files.items():
        frame.to_csv(f"{name}.csv", index=False)
    quotas.set_axis(["rok", "oblast", "stav", "kvóta"], axis=1).to_csv(
        "quotas.csv", index=False, encoding="cp1250"
    )
    workbook()
    write("herds.yaml", OWN["predation"])
    Path("lynx").mkdir()
    south = {"Southern Norway": {"regions": ["Fell", "Tarn"]}}
    write("lynx/quotacli.yaml", BASES["hills"] | {"areas": south})
    hills.to_csv("lynx/hills.csv", index=False)


def write(path, scenario):
    Path(path).write_text(yaml.safe_dump(scenario, sort_keys=False), encoding="utf-8")


def on_regions(*regions):
    return BASES["hills"] | {"areas": {"Land": {"objective": "20", "regions": list(regions)}}}


def completed(block):
    """An example as a whole scenario, and its counts.csv if it names one."""
    text, hills = str(block), BASES["hills"]
    if "region_changes" in text:
        old = [series("Old", years=YEARS[:6], level=80)]
        old += [series("Fell", "Tarn", years=YEARS[:6], level=20), series("Coast")]
        new = [
            series("East", "West", "Uplands", years=YEARS[6:]),
            series("Isles", years=YEARS[9:], level=5),
        ]
        return on_regions("East", "West", "Uplands", "Coast", "Isles") | block, pd.concat(old + new)
    if "confirmed" in text:
        odd = (
            ("North", 2020, "count", 21),
            ("South", 2012, "count", 9),
            ("North", 2009, "count", 9999),
        )
        return on_regions("North", "South") | block, changed(
            series("North", "South", level=900), *odd
        )
    if "dead-animals" in text:
        return hills | block, series("Fell", "Tarn").drop(columns="harvest")
    if "version" in block:
        return block, series("North", "South")
    if "simulation" in block:
        return next(each for each in BLOCKS if each and "harvest" in each) | block, series(
            "North", "South"
        )
    if "populations" in block:
        return OWN["viability"] | {"scenarios": {}, "future": ["2020", "2029"]} | block, None
    if "reindeer" in block:
        names = block["reindeer"]["areas"]
        areas = {
            name: {"objective": "30", "regions": [at]}
            for name, at in zip(names, ("Fell", "Tarn"), strict=True)
        }
        return hills | {"areas": areas} | block, None
    if "alternatives" in block:
        return hills | {"priors": hills["priors"] | {"dispersal": "0.05"}} | block, None
    if "cows" in text:
        return BASES["herd"] | {"categories": OWN["sex-age"]["categories"]} | block, None
    return hills | {"groups": {"West": {"objective": "25", "regions": ["Tarn"]}}} | block, None


EXAMPLES = {name: (scenario, None) for name, scenario in OWN.items()} | {
    f"docs-{number}-{list(block)[-1]}": completed(block)
    for number, block in enumerate(filter(None, BLOCKS))
}


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder := tmp_path_factory.mktemp("keys"))
        write_files()
    return folder


def place(name, files):
    scenario, counts = EXAMPLES[name]
    write(path := files / f"{name}.scenario.yaml", scenario)
    if counts is not None:
        counts.to_csv(files / "counts.csv", index=False)
    return path


@pytest.mark.parametrize("name", EXAMPLES)
def test_check_takes_it_and_no_key_is_idle(name, files):
    result = api.check(place(name, files))
    assert not re.findall(".*(?:has no effect|is not used).*", "\n".join(result.warnings))
    assert result.text() and result.text("json")


def commands_of(scenario):
    others = {"bag": ["bag", "reconstruct"], "predation": ["predation"], "viability": ["viability"]}
    if "simulation" in scenario:
        return ["simulate"]
    if "plans" in scenario and "harvest" not in scenario:
        return ["run_forecast"]
    further = {"harvest": "run_forecast", "coordinates": "diagnose", "advice": "advise"}
    return others.get(scenario["model"]) or [further[key] for key in further if key in scenario]


def _samples(name, command):
    is_fitted = "abundance_from" in str(EXAMPLES[name][0])
    return is_fitted or command not in ("bag", "reconstruct", "viability", "simulate")


@pytest.mark.parametrize(
    ("name", "command"),
    [
        pytest.param(
            name, each, marks=pytest.mark.slow if _samples(name, each) else pytest.mark.heavy
        )
        for name, (scenario, _) in EXAMPLES.items()
        for each in commands_of(scenario)
    ],
)
def test_its_command_runs(name, command, files):
    function = getattr(api, command)
    keywords = {"out": "results", "quick": True, "error_test": "error_test" in EXAMPLES[name][0]}
    taken = keywords.keys() & inspect.signature(function).parameters
    result = function(place(name, files), **{key: keywords[key] for key in taken})
    assert len(result.table) and result.text()


def sections_in(kind):
    if isinstance(kind, type) and issubclass(kind, BaseModel):
        yield kind
    for each in get_args(kind):
        yield from sections_in(each)


def keys_of(section, written):
    """Each key as the class that defines it and its name, and whether `written` states it."""
    for name, field in section.model_fields.items():
        owner = next(
            each for each in section.__mro__ if name in vars(each).get("__annotations__", {})
        )
        stated = [each[field.alias or name] for each in written if (field.alias or name) in each]
        yield f"{owner.__name__}.{name}", bool(stated)
        for inner in sections_in(field.annotation):
            # A section may stand alone, in a list, or under a name of the user's.
            below = [at for each in stated if isinstance(each, dict) for at in each.values()]
            below += [at for each in stated if isinstance(each, list) for at in each]
            yield from keys_of(inner, [at for at in (*stated, *below) if isinstance(at, dict)])


def test_every_key_has_an_example():
    kinds = {"bag": BagScenarioFile, "predation": PredationFile, "viability": ViabilityFile}
    scenarios = [scenario for scenario, _ in EXAMPLES.values()]
    keys = [
        key
        for kind in (ScenarioFile, *kinds.values())
        for key in keys_of(
            kind, [at for at in scenarios if kinds.get(at["model"], ScenarioFile) is kind]
        )
    ]
    assert {key for key, _ in keys} - {key for key, is_stated in keys if is_stated} == set()


@pytest.mark.heavy
@pytest.mark.parametrize("name", ["age-structured", "bag"])
def test_a_missing_code_in_any_column_is_read_as_a_blank_there(name, files):
    """Whatever `check` makes of a blank, a refusal included."""

    def outcome(key, frame, **settings):
        try:
            return api.check(path, data={key: frame}, settings=settings).table.to_csv()
        except api.InputError:
            return "refused"

    path, data = place(name, files), EXAMPLES[name][0]["data"]
    key = next(iter(data))
    frame = pd.read_csv(files / data[key]["path"]).astype(object)
    codes = {f"data.{key}.missing_codes": [-9]}
    for column in frame.columns.difference(["year", "season", "region", "county"]):
        blank, coded = frame.copy(), frame.copy()
        blank.loc[5, column], coded.loc[5, column] = None, -9
        assert outcome(key, coded, **codes) == outcome(key, blank), column
