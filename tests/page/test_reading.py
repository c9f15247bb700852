"""The page as a board meets it: on a laptop, on a phone, by keyboard and on paper."""

import re
import shlex
import shutil
from contextlib import chdir
from pathlib import Path
from xml.etree import ElementTree

import pandas as pd
import pytest
from selenium.webdriver.common.keys import Keys

from quotacli.report.output.wording import LANGUAGES, Wording
from support.browser import LAPTOP, PHONE
from support.cases import COUNTS, advice_case
from support.running import quotacli, table_of

NAMES = ["</script>", "<!--", "=1+1", "a_b&c", "../x", "$x^{2$", "it's, {name}", "a=1,b"]
FOLDED = [
    "What each harvest would mean",
    "Risk against quota",
    "The calculation converged",
    "SHA-256",
]


@pytest.fixture(scope="module")
def demo(demo_results, tmp_path_factory):
    """Its bundle in each language."""
    folders = {}
    for language in LANGUAGES:
        results = tmp_path_factory.mktemp(language)
        shutil.copytree(demo_results / "fits", results / "fits")
        if folders:  # so that only the page is made again
            shutil.copytree(folders["en"], results / "advice/2021")
        assert quotacli("advise", "demo", "--out", results, "--language", language).code == 0
        folders[language] = results / "advice/2021"
    return folders


@pytest.fixture
def page(browser, demo):
    return browser.open(demo["en"] / "report.html")


def table(bundle, name):
    return pd.read_csv(bundle / f"tables/{name}.csv").set_index(["level", "name"])


def overflow(browser):
    return browser.run("const e = document.documentElement; return e.scrollWidth - e.clientWidth")


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_first_screen_answers_for_each_area_without_scrolling(browser, axe, demo, language):
    browser.open(demo[language] / "report.html")
    words, first = Wording(language), browser.one("#first-screen")
    assert first.rect["y"] + first.rect["height"] <= LAPTOP[1]
    assert len(browser.all("figure")) == len(browser.all("#first-screen figure")) == 1
    areas = table(demo[language], "advice").loc["area"]
    objectives = ["45–85", "40", "28"]
    for row, area, goal in zip(
        browser.all(".areas tbody tr"), areas.itertuples(), objectives, strict=True
    ):
        figures = (
            f"{area.last_count:g} {goal} {area.last_decided:g} {area.last_harvest:g} {area.quota} "
            + words("first.from_decided", change=words.signed(area.quota - area.last_decided))
        )
        assert " ".join(row.text.split()).startswith(
            f"{area.Index} {figures} {words.odds(area.p_below)}"
        )
    assert axe() == []

    browser.resize(PHONE)
    browser.type_quota(2, 300)
    browser.type_quota(0, "")
    for fold in browser.all("summary"):
        fold.send_keys(Keys.ENTER)
    assert words("live.objection.below", limit=words.percent(0.3)).split() == (
        browser.rows().at[("region", "Birch"), "verdict"].split("\n")[0].split()
    )
    assert overflow(browser) == 0 and axe() == []


def test_each_region_shows_its_counts_and_harvests(page, demo):
    counts = pd.read_csv(demo["en"] / "tables/counts.csv")
    advice = table(demo["en"], "advice").loc["region"]
    for card, row in zip(page.all(".card"), advice.itertuples(), strict=True):
        own = counts[counts["region"] == row.Index]
        assert card.text.startswith(row.Index) and row.reason in card.text
        dots = [
            -float(dot.get_attribute("cy")) for dot in card.find_elements("css selector", "circle")
        ]
        assert own["count"].corr(pd.Series(dots, own.index)) > 0.9999
        bars = "".join(
            card.find_element("css selector", f"path.{kind}").get_attribute("d")
            for kind in ("recorded", "advised")
        )
        heights = pd.Series(map(float, re.findall(r"v-([\d.]+)", bars)))
        shot = pd.Series([each for each in (*own["harvest"], row.quota) if each])
        assert list(heights / heights.max()) == pytest.approx(list(shot / shot.max()), abs=0.01)


def test_the_explorer_starts_at_the_advice_and_never_calls_a_change_so(page, demo):
    advice, start = table(demo["en"], "advice"), page.rows()
    total = advice.loc["region", "quota"].sum()
    assert [page.quota(region) for region in range(6)] == list(advice.loc["region", "quota"])
    assert list(start["below"]) == list(map(Wording().percent, advice.loc[start.index, "p_below"]))
    assert page.one(".bar .whose").text == f"These are the advised quotas: {total} in all."
    headline = page.one("#first-screen").text

    # One animal moves from Birch to Spruce, so that every total is the advised one.
    page.type_quota(2, page.quota(2) - 1)
    page.type_quota(3, page.quota(3) + 1)
    assert page.one(".bar .whose").text == (
        f"These quotas are not the advice: {total} in all, as advised, but shared out differently."
    )
    saved = page.saved()
    assert list(saved.query("not is_advice").index.get_level_values("name")) == [
        "Lowlands",
        "Birch",
        "Spruce",
    ]
    assert list(saved["advised_quota"]) == list(advice.loc[saved.index, "quota"])
    assert saved["simulated"].all() and page.one("#first-screen").text == headline
    page.click("#reset")
    assert page.rows().equals(start) and "are the advised" in page.one(".bar .whose").text


def test_a_limit_breaks_at_the_animal_that_breaks_it_in_forecast(page, demo):
    results = demo["en"].parents[1]
    harvests = ",".join(map(str, range(180, 260)))
    rows = table_of("forecast", "demo", "--out", results, "--harvest", harvests)
    most = int(rows.query("name == 'Birch' and p_below <= 0.3")["harvest"].max())
    page.type_quota(2, most)
    assert page.rows().at[("region", "Birch"), "verdict"].startswith("Within the limit")
    page.one("#quota-2").send_keys(Keys.ARROW_UP)
    assert page.rows().at[("region", "Birch"), "verdict"].startswith("Limit broken")
    assert re.fullmatch(
        r"Birch: 3(0\.\d+|[1-9])% chance of being below the objective, limit broken",
        page.all("#latest li")[0].text,
    )
    assert page.all("#latest li")[1].text.startswith("Lowlands")


def test_a_limit_that_an_earlier_move_broke_stays_in_sight(page):
    page.type_quota(2, 400)
    page.type_quota(0, page.quota(0) + 1)
    assert page.all("#latest li")[-1].text == "Limits also broken: Lowlands and Birch"
    page.click("#reset")
    assert page.all("#latest li") == []


def test_the_decision_table_marks_the_advised_quotas(page, demo):
    page.click("#tables summary")
    marked = [row.text.split()[0] for row in page.all("#tables .marked")]
    advice = table(demo["en"], "advice")
    assert marked == [str(quota) for quota in advice.loc[["area", "region"], "quota"]]


def test_ten_areas_and_their_warnings_fit_the_first_screen(browser, axe):
    rows = [
        f"{year},County {n},{20 + n + (year * n) % 4},{2 + year % 2}"
        for n in range(10)
        for year in range(2017, 2021)
    ]
    areas = {f"County {n}": {"objective": 40 if n < 2 else 15} for n in range(10)}
    advice_case(counts="\n".join(["year,region,count,harvest", *rows]), areas=areas)
    assert quotacli("advise").code == 0
    browser.open("results/advice/2021/report.html")
    assert len(browser.all(".areas tbody tr")) == 10 and len(browser.all(".stops li")) >= 3
    assert browser.one(".stops").rect["y"] < browser.one(".areas").rect["y"]
    assert "Only the largest are drawn" in browser.one("figcaption").text
    first = browser.one("#first-screen").rect
    assert first["y"] + first["height"] <= LAPTOP[1] and axe() == []
    browser.resize(PHONE)
    assert overflow(browser) == 0


@pytest.mark.parametrize("typed", ["", "-1", "2.5", "2,5", "1.000", "999999"])
def test_a_quota_with_no_answer_leaves_no_old_figure_standing(page, typed):
    page.type_quota(2, typed)
    rows = page.rows().droplevel("level")
    assert (
        set(rows.loc[["Birch", "Lowlands"], "below"]) == {"–"} and "%" in rows.at["Spruce", "below"]
    )
    assert "Write a whole number from 0 to" in rows.at["Birch", "verdict"]
    assert not any(page.one(button).is_enabled() for button in ("#save", "#copy", "#print"))
    assert page.one("#command").text == ""


def test_it_works_by_keyboard_alone(page):
    start = page.quota(0)
    page.press(Keys.TAB, Keys.TAB, Keys.ENTER)  # the second link leads to the explorer
    assert page.press(Keys.TAB) == "slider-0"
    page.press(Keys.ARROW_RIGHT * 3)
    assert page.quota(0) == start + 3
    for control in [f"{kind}-{region}" for region in range(6) for kind in ("slider", "quota")][1:]:
        assert page.press(Keys.TAB) == control
        assert page.run(
            "const e = document.activeElement, box = e.getBoundingClientRect();"
            "return document.elementFromPoint(box.x + 9, box.bottom - 4) === e"
        ), f"{control} is hidden while it has the focus"
    assert page.press(Keys.TAB) == "reset"
    page.press(Keys.SPACE)
    assert page.quota(0) == start


def test_checks_fold_away_on_screen_and_print_in_full(page, printed):
    assert [text for text in FOLDED[2:] if text in page.one("body").text] == []
    text = printed()
    order = [
        "The recommended quota for 2021",
        "The regions at a glance",
        "The next 2 years",
        *FOLDED,
    ]
    assert order == sorted(order, key=text.index) and "Chosen quota" not in text
    assert not page.all("details[open]")
    page.click('nav [href="#checks"]')
    assert FOLDED[2] in page.one("body").text


def test_the_chosen_quotas_print_beside_the_advice(page, printed):
    advised = page.quota(2)
    page.type_quota(2, 57)
    page.run("print = () => {}")  # a headless browser has no dialogue, so the PDF stands in for it
    page.click("#print")
    text = printed()
    assert "These quotas are not the advice" in text and "SIMULATED" in text
    assert re.search(rf"Birch.*? {advised} 57 ", text) and "The regions at a glance" not in text
    assert "The regions at a glance" in (text := printed()) and "not the advice" in text


def test_without_javascript_the_page_is_whole(browser, demo, printed):
    browser.open(demo["en"] / "report.html", script=False)
    for text in (browser.one("body").text, printed()):
        assert all(part in text for part in ["Birch", "about 1 in", *FOLDED])
    assert "JavaScript" in browser.one("#explorer").text
    assert not any(each.is_displayed() for each in browser.all("input, button"))


def test_names_stay_text(browser):
    header, *rows = COUNTS.splitlines()
    lines = [row.replace("Jämtland", f'"{name}"') for name in NAMES for row in rows[:6]]
    regions = dict.fromkeys(NAMES[1:]) | {NAMES[0]: 15}
    scenario = advice_case(
        counts="\n".join([header, *lines]),
        areas={"<script>x</script>": {"objective": 130, "regions": regions}},
        **{"title": "<b>", "unit": "<b>$", "simulated": True},
    )
    done, bundle = quotacli("advise", scenario), Path("results/advice/2021")
    assert done.code == 0 and all(name in done.out for name in NAMES)
    browser.open(bundle / "report.html", PHONE)
    assert len(browser.all("b, script")) == 3 and overflow(browser) == 0
    assert all(browser.run("return [...document.images].map((image) => image.naturalWidth)"))
    for region, name in enumerate(regions):
        browser.type_quota(region, 20 + region)
        assert browser.all("#latest li")[0].text.startswith(f"{name}: ")
    assert all(name in browser.one("#regions").text for name in NAMES)
    assert ("region", "'=1+1") in browser.saved().index
    with chdir(bundle):
        forecast = table_of(*shlex.split(browser.copied())[1:])
    assert list(forecast.query("level == 'region'")["harvest"].dropna()) == list(range(20, 28))

    assert ",'=1+1," in (bundle / "tables/advice.csv").read_text(encoding="utf-8")
    assert r"a\_b\&c" in quotacli("advise", scenario, "--format", "latex").out
    assert {path.name for path in Path().iterdir()} == {"quotacli.yaml", "counts.csv", "results"}
    for path in (bundle / "figures").iterdir():
        assert re.fullmatch(r"[a-z0-9-]+\.svg", path.name)
        assert "SIMULATED" in "".join(ElementTree.parse(path).getroot().itertext())


def test_last_years_advice_of_release_0_1_and_the_scenarios_other_limits(browser, axe):
    stored = Path(__file__).parents[1] / "stored/0.1/advice"
    shutil.copytree(stored, "results/advice/2021")
    last = table(stored, "advice")["quota"]
    counts = (stored / "inputs/data/counts.csv").read_text(encoding="utf-8").rstrip()
    advice_case(
        counts=f"{counts}\n2021,Jämtland,36,{last['region', 'Jämtland'] + 9},5,1\n"
        f"2021,2,6,{last['region', '2']},0,0\n",
        version=2,
        removals="older-females",
        priors={"count_per_animal": {"mean": 0.4, "sd": 0.02}},
        advice={
            "max_risk": 0.5,
            "max_change": 30,
            "minimum_quota": 3,
            "older_female_subquota": True,
        },
    )
    assert quotacli("advise").code == 0
    browser.open("results/advice/2022/report.html")
    assert "last year's advice took the largest quota" in browser.one("#changes").text
    _, jamtland, second = (row.text for row in browser.all("#changes tbody tr")[:3])
    assert "More were shot than advised. More were counted than forecast." in jamtland
    assert second.endswith("Fewer were counted than forecast.") and "shot" not in second
    assert "older females: at most" in browser.one(".areas").text
    highest = last["region", "Jämtland"] + 30
    for quota, said in ((2, "the legal minimum is 3"), (highest + 1, f"–{highest}")):
        browser.type_quota(0, quota)
        assert said in browser.rows().at[("region", "Jämtland"), "verdict"]
    assert "cap" in browser.saved().at[("region", "Jämtland"), "limits_broken"] and axe() == []
