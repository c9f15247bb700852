"""The explorer's probabilities are those of the `forecast` command that it hands out."""

import shlex
import shutil
from contextlib import chdir
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from quotacli import api
from quotacli.report.output.wording import Wording
from support.cases import COUNTS, advice_case
from support.running import quotacli, table_of

COLUMNS = ["p_below", "p_within", "p_above", "p_decline"]
SETS = 6


def advised(*arguments):
    done = quotacli("advise", *arguments, "--out", "results")
    assert done.code == 0, done.err
    (bundle,) = Path("results/advice").iterdir()
    return bundle


def as_read(rows):
    """The percentages on the screen."""
    texts = rows.filter(["below", "within", "above", "decline"]).add_prefix("p_")
    plain = texts.replace({"<1%": "0%", ">99%": "100%", "": np.nan})
    return plain.map(lambda text: float(text[:-1]) / 100, na_action="ignore").astype(float)


def try_random_quotas(browser, bundle):
    """Returns the copied command's words, and every set of `forecast`'s figures."""
    browser.open(bundle / "report.html")
    rng, fits = np.random.default_rng(15), set(Path("results/fits").iterdir())
    shown, harvests = [], []
    for number in range(SETS):
        for region, slider in enumerate(browser.all("[type=range]")):
            share = rng.uniform() ** (1 + number % 3)
            if (region + number) % 4 == 0:
                browser.drag(region, share)
            else:
                browser.type_quota(region, round(share * int(slider.get_attribute("max"))))
        words = shlex.split(browser.copied())
        harvests += words[3:5]
        shown.append((as_read(browser.rows()), browser.saved()))
    assert words[:2] == ["quotacli", "forecast"] and words[3] == "--harvest"
    assert len(set(harvests)) == SETS + 1
    with chdir(bundle):
        forecast = table_of(*words[1:3], *harvests, *words[5:]).set_index(["level", "name"])
    assert set(Path("results/fits").iterdir()) == fits, "the command did not find the stored fit"

    for number, (on_screen, saved) in enumerate(shown, 1):
        right = forecast[forecast["candidate"] == number].loc[on_screen.index]
        if "older-females" not in words:
            assert list(saved["chosen_quota"]) == list(right["harvest"])
        for found in (on_screen, saved):
            pd.testing.assert_frame_equal(
                found.reindex(columns=COLUMNS), right[COLUMNS], rtol=0, atol=0.02, check_dtype=False
            )
    tried = forecast.dropna(subset="candidate").groupby(["level", "name"])[COLUMNS]
    assert (tried.max() - tried.min()).max(axis=None) > 0.1, "the quotas hardly moved a risk"
    return words, forecast


@pytest.mark.parametrize(
    ("scenario", "data"), [("lynx-scandinavia-2017", "andren2020"), ("lynx-norway", "norway2021")]
)
def test_real_lynx(browser, axe, real_data, scenario, data):
    bundle = advised(scenario, "--data-dir", real_data / data)
    words, _ = try_random_quotas(browser, bundle)
    assert ("older-females" in words) == (scenario == "lynx-norway")
    page = (bundle / "report.html").read_text(encoding="utf-8")
    assert len(page.encode()) <= 3_000_000 and axe() == []
    assert not [
        path for path in (real_data, Path.cwd(), Path(api.__file__).parents[1]) if str(path) in page
    ]
    assert browser.run("return document.querySelector('#regions').offsetTop") < 650 + 35


def test_fifty_thousand_seals_limited_by_their_risk_of_decline(browser):
    counts = [41000, 43500, 42800, 45900, 47300, 46800, 49500, 50200]
    rows = [f"{year},{count},{count // 25}" for year, count in enumerate(counts, 2013)]
    advice_case(
        counts="\n".join(["year,count,harvest", *rows]),
        version=2,
        observation="lognormal",
        priors={
            "growth_rate": {"mean": 1.07, "sd": 0.02},
            "count_per_animal": 1,
            "process_sd": {"mean": 0.02, "sd": 0.005},
            "observation_sd": 0.02,
        },
        areas={"Baltic": None},
        advice={"max_decline_risk": 0.3, "guards": False},
    )
    words, _ = try_random_quotas(browser, advised("--decision", "next-hunt"))
    assert "next-hunt" in words
    browser.click("#reset")
    quota = browser.quota(0)
    assert quota > 1000 and browser.rows()["verdict"].iloc[0].startswith("Within the limit")
    browser.type_quota(0, quota + 1)
    assert "Limit broken: the risk of decline is over 30%" in browser.rows()["verdict"].iloc[0]
    assert "50,200" in browser.one(".areas").text


def test_in_firefox(firefox, demo_results):
    shutil.copytree(demo_results / "fits", "results/fits")
    try_random_quotas(firefox, advised("demo"))
    chosen = [firefox.quota(region) for region in range(6)]
    firefox.type_quota(0, chosen[0] + 1)
    firefox.wheel("#quota-0")
    firefox.run("arguments[0].focus()", firefox.one("#slider-1"))
    firefox.wheel("#slider-1")
    firefox.reload()
    assert [firefox.quota(region) for region in range(6)] == [chosen[0] + 1, *chosen[1:]]


def test_a_mixture_with_dispersal_whose_quotas_are_partly_filled(browser, axe):
    advice_case(
        counts=COUNTS.replace("2020,2,11,6,2,1", "2020,2,11,,,"),
        priors={"dispersal": {"beta": [8, 16]}, "growth_rate": {"mean": 1.2, "sd": 0.03}},
        alternatives={"slow": {"priors": {"growth_rate": {"mean": 0.95, "sd": 0.01}}}},
        weights={"main": 0.7, "slow": 0.3},
        advice={"max_risk": 0.4, "filling": 0.6},
    )
    bundle = advised("--assume-harvest", "2=25", "--seed", 7)
    words, forecast = try_random_quotas(browser, bundle)
    assert set(forecast["filling"]) == {0.6} and {"2=25", "7"} < set(words)
    assert "60% of each quota" in browser.one("#explorer").text
    assert "The models disagree on" in browser.one(".stops").text
    assert "slow (30%)" in browser.one("#models").text and axe() == []
    models = pd.read_csv(bundle / "tables/models.csv", index_col=["model", "name"])
    main = models.loc["main"].loc[["North", "Jämtland", "2"]]
    quotas, risks = (
        [cell.text for cell in table.find_elements("css selector", "td:nth-child(3)")]
        for table in browser.all("#models table")
    )
    assert quotas == list(map(str, main["quota"]))
    assert risks == list(map(Wording().percent, main["p_below"]))
    assert "25 assumed" in " ".join(browser.all(".card")[1].text.split())


@pytest.mark.parametrize(
    ("timing", "decision", "judged_on"),
    [
        ("after-hunt", "next-hunt", {"counted": True}),
        ("after-hunt", "hunt-after-next", {"years": 3}),
        ("before-hunt", "next-hunt", {"counted": True, "years": 2}),
    ],
)
def test_each_calendar_and_judged_figure(browser, timing, decision, judged_on):
    """Counts this small are far from smooth, and a sum often lands on its objective."""
    rows = [
        f"{year},{name},{size + (year * step) % 3},{1 + year % 2}"
        for name, size, step in (("A", 5, 1), ("B", 3, 2), ("C", 4, 1))
        for year in range(2013, 2021)
    ]
    pending = {"assumed_harvest": 2} if decision == "hunt-after-next" else {}
    advice_case(
        counts="\n".join(["year,region,count,harvest", *rows]),
        version=2,
        priors={"count_per_animal": 0.5, "process_sd": {"mean": 0.08, "sd": 0.02}},
        areas={"Land": {"objective": [11, 15], "regions": {"A": 4, "B": 3, "C": None}}},
        groups={"East": {"objective": 7, "regions": ["B", "C"]}},
        advice={"max_risk": 0.4, "filling": 0.5},
        **{"count_timing": timing, "decision": decision, "judged_on": judged_on} | pending,
    )
    _, forecast = try_random_quotas(browser, advised())
    assert set(forecast["filling"]) == {1}
    assert "Here the whole quota is taken to be shot" in browser.one("#explorer").text


def test_a_split_that_is_changed_by_category(browser, axe):
    """Before the births a cow counts as a bull does, so the count here follows them."""
    quotacli("init", "--example", "moose")
    path = Path("quotacli.yaml")
    text = path.read_text("utf-8").replace(
        "timing: after-hunt", "timing: before-hunt\ndecision: next-hunt"
    )
    path.write_text(text.replace("[1500, 2100]", "[2300, 2800]"), "utf-8")
    bundle = advised()
    browser.open(bundle / "report.html")
    advice = pd.read_csv(bundle / "tables/categories.csv")["quota"][:3]
    assert "calves {}, cows {}, bulls {}".format(*advice) in browser.one("#first-screen").text
    assert axe() == []
    shown, harvests = [], []
    for split in ([100, 450, 50], [100, 50, 450], [550, 20, 30], [0, 0, 0]):
        for category, animals in enumerate(split):
            browser.one(f"#category-0-{category}").clear()
            browser.one(f"#category-0-{category}").send_keys(str(animals))
        assert browser.quota(0) == sum(split)
        words = shlex.split(browser.copied())
        harvests += words[3:5]
        shown.append(browser.saved())
    with chdir(bundle):
        forecast = table_of(*words[1:3], *harvests, *words[5:]).query("level == 'area'")
    saved = pd.concat(shown)
    assert saved[COLUMNS].to_numpy() == pytest.approx(forecast[COLUMNS].to_numpy(), abs=0.02)
    assert list(saved["chosen_cows"]) == [450, 50, 20, 0]
    assert saved["p_decline"].iloc[0] > saved["p_decline"].iloc[1] + 0.1
    browser.one("#category-0-1").send_keys("7")
    browser.reload()
    assert [box.get_attribute("value") for box in browser.all(".categories input")] == [
        "0",
        "07",
        "0",
    ]
    browser.type_quota(0, advice.sum())
    assert [int(box.get_attribute("value")) for box in browser.all(".categories input")] == list(
        advice
    )
