"""The page for the board, in a real browser."""

import html
import json
import os
import re
import shutil
import string
import subprocess
from pathlib import Path

import pytest

from quotacli.report.output.wording import LANGUAGES, phrases
from support.cases import COUNTS, advice_case
from support.running import quotacli

NAMES = ["<b>", "[red]", "=1+1", "a_b&c", "../x", "$x^{2$"]
# Loads the report in frames of a phone's and a desktop's width, and reports what each shows.
PROBE = """<body><iframe src="{0}" width="360"></iframe><iframe src="{0}" width="1100"></iframe>
<script>
const frames = [...document.querySelectorAll("iframe")];
onload = () => document.body.textContent = JSON.stringify(frames.map(frame => {{
  const page = frame.contentDocument;
  return {{
    overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
    images: [...page.images].map(image => image.naturalWidth),
    injected: page.querySelectorAll("b, script").length,
    text: page.body.innerText,
    lefts: [...page.querySelectorAll(".advice tr")].map(
      row => [...row.cells].slice(0, -1).map(cell => cell.offsetLeft)),
  }};
}}));
</script>"""


@pytest.fixture(scope="module")
def hostile(tmp_path_factory):
    folder = tmp_path_factory.mktemp("hostile")
    header, *rows = COUNTS.splitlines()
    lines = [row.replace("Jämtland", name) for name in NAMES for row in rows[:6]]
    areas = {
        "<script>x</script>": {"objective": 100, "regions": dict.fromkeys(NAMES[1:]) | {"<b>": 15}}
    }
    scenario = advice_case(
        folder, "\n".join([header, *lines]), areas=areas, title="<b>", unit="<b>$", simulated=True
    )
    done = quotacli("advise", scenario)
    assert done.code == 0, done.err
    return scenario, folder / "results/advice/2021", done


def in_browser(page):
    if not (browser := shutil.which("chromium") or shutil.which("chromium-browser")):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium is not installed")
    Path("probe.html").write_text(PROBE.format(page.resolve().as_uri()))
    flags = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking"
    flags += " --disable-component-update --disable-sync --allow-file-access-from-files --dump-dom"
    flags += " --no-sandbox" * (os.geteuid() == 0)  # as root it does not start otherwise
    closed = "--host-resolver-rules=MAP * ~NOTFOUND"
    command = [
        browser,
        *flags.split(),
        closed,
        f"--user-data-dir={Path('profile').resolve()}",
        "probe.html",
    ]
    dom = subprocess.run(
        command, capture_output=True, encoding="utf-8", check=True, timeout=120
    ).stdout
    return json.loads(html.unescape(re.search("<body>(.*)</body>", dom, re.S).group(1)))


def test_the_page_fits_a_phone_and_shows_names_as_text(hostile):
    for shown in in_browser(hostile[1] / "report.html"):
        assert shown["overflow"] == shown["injected"] == 0
        assert len(shown["images"]) == 7 + 2 and min(shown["images"]) > 0
        assert all(name in shown["text"] for name in NAMES)
        headings, *rows = shown["lefts"]
        assert headings == sorted(set(headings)), "the quota table's columns are not side by side"
        assert rows and all(row == headings for row in rows)
        order = [
            "SIMULATED",
            "The recommended quota for 2021",
            "What each harvest",
            "Counts and forecast",
        ]
        order += ["Risk against quota", "Checks", "Where these numbers came from"]
        assert order == sorted(order, key=shown["text"].index)


def test_the_page_needs_no_other_file(hostile):
    page = (hostile[1] / "report.html").read_text(encoding="utf-8")
    assert set(re.findall(r'(?:src|href)="(\w+)', page)) == {"data"} and "url(" not in page


def test_names_stay_text_everywhere_else(hostile):
    scenario, bundle, done = hostile
    assert all(name in done.out for name in NAMES)
    assert ",'=1+1," in (bundle / "tables/advice.csv").read_text(encoding="utf-8")
    assert r"a\_b\&c" in quotacli("advise", scenario, "--format", "latex").out
    assert all(
        re.fullmatch(r"[a-z0-9-]+\.svg", path.name) for path in (bundle / "figures").iterdir()
    )
    assert {path.name for path in scenario.parent.iterdir()} == {
        "quotacli.yaml",
        "counts.csv",
        "results",
    }
    assert all(b"SIMULATED" in path.read_bytes() for path in (bundle / "figures").iterdir())


@pytest.mark.parametrize("language", LANGUAGES[1:])
def test_a_translation_has_every_phrase_with_the_same_blanks(language):
    def blanks(language):
        parse = string.Formatter().parse
        return {
            key: {part[1] for part in parse(text) if part[1]}
            for key, text in phrases(language).items()
        }

    assert blanks(language) == blanks("en")


@pytest.mark.parametrize(
    ("language", "opening"),
    [("no", "Anbefalt kvote for 2021"), ("sv", "Rekommenderad kvot för 2021")],
)
def test_the_report_in_another_language(language, opening):
    assert quotacli("advise", advice_case(), "--language", language).code == 0
    page = html.unescape(Path("results/advice/2021/report.html").read_text(encoding="utf-8"))
    assert opening in page and "30\u00a0%" in page
    assert not [text for text in phrases("en").values() if len(text) > 14 and text in page]


def test_forecast_draws_the_same_figures(demo_results):
    done = quotacli("forecast", "demo", "--out", demo_results, "--plot", "lynx.png")
    assert done.code == 0
    assert sorted(map(str, Path().iterdir())) == ["lynx-quotas.png", "lynx-risk.png", "lynx.png"]
    assert all(path.read_bytes().startswith(b"\x89PNG") for path in Path().iterdir())
