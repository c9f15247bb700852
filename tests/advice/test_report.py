"""The words of the page for the board. tests/page opens it in a browser."""

import html
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from quotacli.common.amounts import amounts_by_region
from quotacli.common.text import tidy
from quotacli.report.advise.command import harvest_parts
from quotacli.report.output.translations import english_phrases
from quotacli.report.output.wording import Wording
from support.cases import advice_case
from support.running import quotacli


@pytest.mark.parametrize(
    ("language", "opening"),
    [("no", "Anbefalt kvote for 2021"), ("sv", "Rekommenderad kvot för 2021")],
)
def test_the_report_in_another_language(language, opening):
    done = quotacli("advise", advice_case(weights="earned"), "--language", language)
    assert done.code == 0 and "has no effect" in done.err
    page = html.unescape(Path("results/advice/2021/report.html").read_text(encoding="utf-8"))
    page = page.partition('<script type="text/plain"')[0]
    assert "<code>alternatives</code>" in page and "has no effect" not in page
    assert opening in page and "30\u00a0%" in page
    assert not [text for text in english_phrases().values() if len(text) > 14 and text in page]


def test_forecast_draws_the_same_figures(demo_results):
    done = quotacli("forecast", "demo", "--out", demo_results, "--plot", "lynx.png")
    assert done.code == 0
    assert sorted(map(str, Path().iterdir())) == ["lynx-quotas.png", "lynx-risk.png", "lynx.png"]
    assert all(path.read_bytes().startswith(b"\x89PNG") for path in Path().iterdir())


@pytest.mark.parametrize(
    ("risk", "said"),
    [
        (0.004, "less than 1 in 100"),
        (0.05, "about 1 in 20"),
        (0.21, "about 1 in 5"),
        (0.274, "about 1 in 4"),
        (0.286, "about 3 in 10"),
        (0.294, "about 3 in 10"),
        (0.47, "about 1 in 2"),
        (0.69, "about 2 in 3"),
        (0.996, "more than 99 in 100"),
    ],
)
def test_a_risk_in_words(risk, said):
    assert Wording().odds(risk) == said


@given(st.floats(0.005, 0.994))
def test_a_risk_in_words_is_near_the_risk(risk):
    part, whole = map(int, re.findall(r"\d+", Wording().odds(risk)))
    assert abs(part / whole - risk) <= min(0.0501, risk)


def test_half_a_percent_goes_up_as_in_the_explorer():
    assert [Wording().percent(share) for share in (0.005, 0.125)] == ["1%", "13%"]


def test_long_numbers_and_lists_read_as_in_the_language():
    assert Wording().grouped("4750-52000.5") == "4750-52,000.5"
    assert Wording("sv").grouped("0.123456 1234567") == "0,123456 1\u00a0234\u00a0567"
    assert Wording("no").listed("ABC") == "A, B og C" and Wording().listed("A") == "A"
    assert Wording().listed("ABCDE", 2) == "A, B and 3 more"


@pytest.mark.skipif(not shutil.which("sh"), reason="needs a POSIX shell")
@given(
    st.lists(
        st.text("ab ,=*'\"$`\\!%-ä;&{}#", min_size=1).map(tidy).filter(bool),
        min_size=2,
        max_size=4,
        unique=True,
    )
)
def test_the_copied_harvest_passes_a_shell_whatever_the_names(names):
    parts, quotas = harvest_parts(tuple(names)), range(3, 3 + len(names))
    if parts is None:
        assert sum(name == "*" or bool(re.search("=.*,", name)) for name in names) > 1
        return
    word = "".join(f"{part}{quota}" for part, quota in zip(parts, [*quotas, ""], strict=True))
    passed = subprocess.run(["sh", "-c", f"printf %s {word}"], capture_output=True, check=True)
    read = amounts_by_region(passed.stdout.decode(), "--harvest")
    assert [read.get(name, read.get("*")) for name in names] == list(quotas)
