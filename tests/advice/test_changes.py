"""Why the advice has changed, and what was advised, decided and shot."""

import re
import shutil
from pathlib import Path

import pandas as pd
import pytest

from quotacli.advice.archive import LastYear
from quotacli.advice.changes import CAUSES
from quotacli.advice.quota_history import quota_history
from quotacli.advice.revisions import revised_data, unrevised
from quotacli.api.reworking import last_year_of
from quotacli.population.registry import MODELS
from quotacli.population.study import load_study
from quotacli.report.advise.changes import last_reasons
from quotacli.report.advise.settings_words import setting_name, setting_value
from quotacli.report.output.translations import english_phrases
from quotacli.report.output.wording import Wording
from quotacli.scenario.advice_keys import Advice
from quotacli.scenario.data_files import CountsFile, HarvestsFile, SurveyFile
from quotacli.scenario.schema import ScenarioFile
from quotacli.store.bundles import Bundle
from support.cases import COUNTS, advice_case, snapshot, study_of
from support.herds import exact_herd
from support.running import quotacli, refusal, table_of

pytestmark = pytest.mark.usefixtures("without_figures")
NEXT_YEAR = COUNTS + "2021,Jämtland,29,15,5,1\n2021,2,12,6,2,1\n"
REVISED = NEXT_YEAR.replace("2020,Jämtland,26,", "2020,Jämtland,34,")
STORED = Path(__file__).parents[1] / "stored"


def advised(*flags, **changes):
    done = quotacli("advise", advice_case(**changes), *flags, "--format", "json")
    assert done.code == 0, done.err
    return {name: pd.DataFrame(rows) for name, rows in done.json["tables"].items()}


def quotas(**changes):
    """From a run that knows of no earlier advice."""
    shutil.rmtree("alone", ignore_errors=True)
    return advised("--out", "alone", **changes)["advice"]["quota"]


def test_each_part_is_the_step_between_two_whole_runs():
    first = advised()["advice"]
    moves = advised(counts=REVISED, advice={"max_risk": 0.15})["quota_changes"]
    assert f"changed settings (−{-moves['by_settings'].iloc[-1]})" in quotacli("advise").prose
    steps = [first["quota"], quotas(counts=NEXT_YEAR), quotas(counts=REVISED), moves["quota"]]
    for cause, before, after in zip(CAUSES[1:], steps, steps[1:], strict=False):
        assert list(moves[cause]) == list(after - before) and moves[cause].any()
    assert list(moves[CAUSES].sum(axis=1)) == list(moves["change"])
    assert list(moves["last_reason"]) == list(first["reason"])


def test_a_year_that_only_adds_rows_needs_one_fit_and_an_assumed_harvest_is_no_revision():
    advised(counts=COUNTS.replace("2020,2,11,6,2,1", "2020,2,11,,,"), assumed_harvest=25)
    tables = advised(
        counts=NEXT_YEAR, title="Renamed", advice={"max_risk": 0.3, "past_quotas": {2021: 9}}
    )
    moves = tables["quota_changes"]
    assert list(moves["by_new_data"]) == list(moves["change"]) and moves["change"].any()
    assert tables["revised_data"].empty and len(list(Path("results/fits").iterdir())) == 2


def test_a_correction_of_the_program_is_not_blamed_on_the_data():
    """The guards of 0.3 cut the quota of region 2."""
    last = shutil.copytree(STORED / "0.2/advice", Path("results/advice/2021"))
    shutil.copy(last / "inputs/scenario.yaml", "quotacli.yaml")
    rows = (last / "inputs/data/counts.csv").read_text(encoding="utf-8")
    Path("counts.csv").write_text(rows + "2021,Jämtland,25,15,5,1\n2021,2,12,6,2,1\n", "utf-8")
    moves = table_of("advise", "--table", "quota_changes", "--language", "no").set_index("name")
    again = table_of("verify", last, "--rerun", "--table", "rerun").set_index("name")
    assert dict(moves["by_new_version"]) == dict(again["quota_rerun"] - again["quota"])
    assert moves.at["2", "by_new_version"] < 0 and not moves["by_settings"].any()
    assert "Ny programversjon" in Path("results/advice/2022/report.html").read_text("utf-8")


def test_with_other_regions_the_change_is_not_split_and_the_advice_stands():
    advised()
    areas = {"North": {"objective": [28, 45], "regions": {"Jämtland": 18, "South": 7}}}
    done = quotacli(
        "advise",
        advice_case(counts=NEXT_YEAR, areas=areas, data={"counts": {"labels": {"2": "South"}}}),
    )
    assert done.code == 0 and "cannot be split by cause. The regions are not" in done.err
    assert table_of("advise", "--table", "quota_changes")[CAUSES].isna().all(axis=None)
    assert "cannot be split" in Path("results/advice/2022/report.html").read_text("utf-8")


class Counted:
    """A bundle, as far as revisions read it."""

    def __init__(self, study):
        self.frame, self.manifest = study.counts.frame, {"year": study.decision.hunt_year}

    def table(self, _):
        return self.frame


@pytest.mark.parametrize("timing", ["before-hunt", "after-hunt", "before-births"])
def test_undoing_revisions_gives_the_fit_of_the_unrevised_rows(timing):
    """Also of a survey and a class of the bag, which the table of counts does not hold."""
    path, _ = exact_herd(timing)
    rows, whole = pd.read_csv("counts.csv"), load_study(path)
    rows[:-1].to_csv("counts.csv", index=False)
    then = load_study(path)
    last = LastYear(Counted(then), then)
    assert revised_data(last, whole).empty
    rows.loc[1, ["cows_left", "calves", "bulls"]] += [5000, 10, -10]
    rows.to_csv("counts.csv", index=False)
    now = load_study(path)
    assert list(revised_data(last, now)["year"]) == [2016] * 3
    hashes = [each.population.job().hashes for each in (unrevised(now, then), whole, now)]
    assert hashes[0] == hashes[1] != hashes[2]


@pytest.mark.parametrize("rows", [NEXT_YEAR, NEXT_YEAR.replace("2021,2,12", "2021,2,")])
def test_rows_that_were_added_or_removed_are_revisions_in_every_model(rows):
    revised = rows.replace("2015,2,9,4,1,0", "2014,Jämtland,21,9,3,1")
    then, whole, now = (
        study_of(counts=each, alternatives="standard") for each in (COUNTS, rows, revised)
    )
    counts = revised_data(LastYear(Counted(then), then), now).query("column == 'count'")
    assert counts.fillna(0).to_numpy().tolist() == [
        ["2", 2015, "count", 9, 0],
        ["Jämtland", 2014, "count", 0, 21],
    ]
    for undone, right in zip(unrevised(now, then).populations, whole.populations, strict=True):
        assert undone.job().hashes == right.job().hashes


def test_a_board_that_overruled_the_advice_is_told_the_change_from_its_own_quota():
    first = advised()["advice"].set_index("name")["quota"]
    second = advised(counts=NEXT_YEAR)["advice"].set_index("name")["quota"]
    decided = {2020: {"2": 8}, 2021: {"Jämtland": 17, "2": 7}, 2022: {"Jämtland": 50, "2": 9}}
    tables = advised(
        counts=NEXT_YEAR + "2022,Jämtland,27,48,16,4\n2022,2,12,5,2,1\n",
        advice={"max_risk": 0.3, "past_quotas": decided},
    )
    third = tables["advice"].set_index("name")["quota"]
    history = tables["quota_history"].fillna(-1).set_index("name")
    figures = history[["year", "advised", "decided", "shot"]]
    assert figures.loc["North"].to_numpy().tolist() == [
        [2021, first["North"], 24, 21],
        [2022, second["North"], 59, 53],
        [2023, third["North"], -1, -1],
    ]
    assert figures.loc["2"].iloc[0].tolist() == [2020, -1, 8, 6]
    assert list(tables["quota_changes"]["change_from_decided"]) == list(third - [50, 9, 59])
    said = f"The advice is {59 - third['North']} fewer than the 59 decided for 2022."
    page = Path("results/advice/2023/report.html").read_text("utf-8")
    assert said in quotacli("advise").prose and said in page
    assert "Fewer were decided than advised." in page and "shot than advised" not in page


def test_the_history_by_category_and_from_a_file_of_quotas():
    lines = "".join(f"{2014 + n},{2e6 + n},{3e5 + n}\n" for n in range(5))
    Path("quotas.csv").write_text("year,count,next_quota\n" + lines)
    path, _ = exact_herd(advice={"past_quotas": {2019: {"calves": 9e4, "cows": 1e5, "bulls": 8e4}}})
    study = load_study(path, settings={"data.quotas": {"path": "quotas.csv"}})
    advice = pd.DataFrame({"level": ["region"], "name": "Herd", "quota": 60})
    split = pd.DataFrame({"category": ["calves", "cows", "bulls"], "quota": [10, 20, 30]})
    tables = {"advice": advice, "categories": split.assign(level="region", name="Herd")}
    history = quota_history(study, tables, {}).query("level == 'area'").fillna(-1)
    figures = history.set_index(["year", "category"])[["advised", "decided", "shot"]].sort_index()
    assert figures.loc[2019, "cows"].tolist() == [-1, 1e5, 99_000]
    assert figures.loc[2019, "all"].tolist() == [-1, 270_000, 261_000]
    assert figures.loc[2015, "all"].tolist() == [-1, 300_000, 290_000]
    # The hunt to decide has not been shot, whatever its row holds.
    assert figures.loc[2020, "bulls"].tolist() == [30, -1, -1]


def test_a_value_that_is_newly_left_out_stops_the_reader():
    rows = (
        "".join(f"{line},Hunt\n" for line in NEXT_YEAR.splitlines()[1:]) + "2019,2,,3,1,0,Traffic\n"
    )
    header = COUNTS.splitlines()[0] + ",cause\n"
    data = {"counts": {"where": {"cause": "Hunt"}}}
    earlier = "".join(line for line in rows.splitlines(True) if not line.startswith("2021"))
    assert "newly_left_out" not in advised(counts=header + earlier, data=data)
    tables = advised(counts=header + rows + "2021,2,,14,5,1,Licensed hunt\n", data=data)
    assert list(tables["newly_left_out"]["value"]) == ["Licensed hunt"]
    warned = quotacli("advise", "--quiet", "--warn").err
    assert '"Licensed hunt" in counts.csv (animals: 14)' in warned and "Traffic" not in warned


def test_a_new_language_simulates_nothing_and_gives_the_page_of_a_whole_run(monkeypatch):
    advised()
    shutil.copytree("results", "whole")
    path = advice_case(counts=REVISED, advice={"max_risk": 0.2, "past_quotas": {2021: 9}})
    assert quotacli("advise", path, "--out", "whole", "--language", "sv").code == 0
    assert quotacli("advise", path).code == 0
    monkeypatch.setattr("quotacli.population.futures.Futures.__init__", None)
    monkeypatch.setattr("quotacli.api.publishing._worked_out", None)
    assert quotacli("advise", path, "--language", "sv").code == 0
    assert quotacli("verify", "results/advice/2022").code == 0
    own, whole = (snapshot(f"{each}/advice/2022") for each in ("results", "whole"))
    assert own.keys() == whole.keys() and own["report.html"][1] == whole["report.html"][1]
    assert "Nothing has changed" in quotacli("advise", path, "--language", "sv").err


def test_every_key_has_its_words():
    keys = {p.name for model in MODELS.values() for p in model.parameters}
    for section in (ScenarioFile, Advice, CountsFile, HarvestsFile, SurveyFile):
        keys |= set(section.model_fields)
    unworded = {key for key in keys if f"setting.{key}" not in english_phrases()}
    assert unworded == {"past_quotas", "assumed_harvest"}  # which the page shows as data


@pytest.mark.parametrize(
    ("key", "value", "said"),
    [
        (
            "advice.max_risk.*",
            "0.125",
            "Akseptert risiko for å ligge under målet: alle andre = 12,5 %",
        ),
        ("areas.Nord.regions.Troms", "[10.5, 1500]", "Mål: Troms = 10,5–1 500"),
        ("areas.Nord.objective", "10.5", "Område: Nord, mål = 10,5"),
        (
            "priors.process_sd.uniform",
            "[0, 0.5]",
            "Forhåndskunnskap: årlig tilfeldig variasjon, uniform fordeling = 0; 0,5",
        ),
        ("advice.guards", "False", "Tilbakeholdenhet ved svakt grunnlag = nei"),
        ("advice.rule", None, "Regel = ikke oppgitt"),
        ("method_change", "2014", "Første år med ny tellemetode = 2014"),
        ("data.counts.path", "gaupe-2.1.csv", "Data: tellinger, fil = gaupe-2.1.csv"),
    ],
)
def test_a_setting_in_words(key, value, said):
    words = Wording("no")
    assert (
        f"{setting_name(key, words)} = {setting_value(key, value, words)}".split() == said.split()
    )


def test_a_title_and_unit_by_language():
    study = study_of(title={"sv": "Lodjur", "en": "Lynx"}, unit={"no": "familiegrupper"})
    assert (study.scenario.title, study.scenario.file.unit) == ("Lynx", "familiegrupper")
    assert 'title: there is no report in "de"' in refusal(
        "check", advice_case(title={"de": "Luchs"})
    )
    assert "unit: is not text. Write it like" in refusal("check", advice_case(unit=["a"]))


@pytest.mark.parametrize("release", ["0.1", "0.2", "0.3"])
def test_the_reasons_of_each_release_are_given_in_the_pages_language(release):
    last = last_year_of(Bundle.open(STORED / release / "advice"))
    english, swedish = (last_reasons(last, Wording(each)) for each in ("en", "sv"))
    assert list(english.values()) == list(last.bundle.table("advice")["reason"])
    for key, reason in swedish.items():
        assert reason != english[key] and not re.search(r"nan|  | [,.]", reason)
