"""What a board and cron are told in a bad year, from the files to the report."""

import re
from pathlib import Path

import pytest

from support.cases import write_case
from support.running import quotacli, table_of

pytestmark = pytest.mark.usefixtures("without_figures")
STEADY = [(300, 48), (310, 52), (296, 50), (305, 49), (315, 55), (298, 51), (308, 50), (301, 50)]
STEADY += [(299, 49), (306, 51)]


def case(years, **changes):
    rows = "".join(f"{2021 - len(years) + n},{c},{h}\n" for n, (c, h) in enumerate(years))
    priors = {"growth_rate": {"mean": 1.2, "sd": 0.05}, "count_per_animal": 1}
    priors |= {"process_sd": {"gamma": [4, 100]}, "observation_sd": {"mean": 0.08, "sd": 0.02}}
    scenario = {"version": 2, "observation": "lognormal", "priors": priors}
    scenario |= {"areas": {"Land": {"objective": 150}}, "advice": {"max_risk": 0.3}}
    write_case(counts="year,count,harvest\n" + rows, **scenario | changes)


def first_screen():
    page = Path("results/advice/2021/report.html").read_text(encoding="utf-8")
    return " ".join(re.search(r'(?s)id="first-screen".*?</section>', page)[0].split())


def test_a_crash_is_mailed_and_stands_on_the_first_screen():
    case([*STEADY, (170, 50)])
    silent, warned = quotacli("advise", "--quiet"), quotacli("advise", "--quiet", "--warn")
    assert (silent.code, silent.out, silent.err, warned.code, warned.out) == (0, "", "", 0, "")
    row = table_of("advise").iloc[-1]
    assert row["quota"] < 0.5 * row["unguarded_quota"] and row["p_below_if_real"] > row["p_below"]
    for said in (warned.err, first_screen()):
        assert "Land, with 170 in 2020 after 306" in said
        assert f"the fall is real: Land gets {row['quota']}, not {row['unguarded_quota']}" in said
    assert "report.html" in warned.err and "% if the fall is real" in first_screen()


def test_an_old_count_carries_its_year_everywhere():
    case([*STEADY, ("", 20), ("", 25), ("", 25)])
    done = quotacli("advise", "--warn")
    # The hunts since the count took 51, 20, 25 and 25.
    assert re.search(r"Count 2017 .* 306 25 30 ", done.prose)
    assert "(counted in 2017)" in done.prose
    assert "is from 2017" in quotacli("advise", "--verbose").prose
    assert "Land (counted in 2017) gets 30, not" in done.err and "Counted 2017" in first_screen()


def test_an_ordinary_year_sends_no_mail():
    case([*STEADY, (303, 50)], areas={"Land": {"objective": 270}})
    table_of("advise")
    cautions = quotacli("advise", "--quiet", "--warn").err
    assert ("Nothing stands out" in first_screen()) == (cautions == "")
    assert "Held back" not in cautions and "far below" not in cautions


def test_the_new_columns_follow_the_marks():
    case([*STEADY, (170, 50)])
    columns = list(table_of("advise"))
    assert columns[columns.index("judged_year") :][:4] == [
        *("judged_year", "simulated", "draft", "unguarded_quota")
    ]
