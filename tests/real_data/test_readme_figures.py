"""The README's headline figures, read from it and measured again.

Any change of a Stan file gives other draws, so a figure may move by its Monte Carlo error. That of
the posterior and of the futures together was measured over six seeds: `ERRORS` holds it.
"""

import re
from pathlib import Path

import pytest

from support.running import table_of

README = (Path(__file__).parents[2] / "README.md").read_text(encoding="utf-8")
TEXT = " ".join(README.split())
COLUMNS = ("p_below", "p_minimum", "mean_harvest", "p_no_hunt")
FIGURES = (*COLUMNS, "final_median")
ERRORS = {
    case: dict(zip(FIGURES, errors, strict=True))
    for case, errors in {
        ("Northern Sweden", "advice"): (0.0042, 0.0025, 0.14, 0.0035, 0.42),
        ("Northern Sweden", "past"): (0.0053, 0.0040, 0.13, 0.0015, 0.39),
        ("Norway", "advice"): (0.0023, 0.0001, 0.38, 0.0002, 0.86),
        ("Norway", "past"): (0.0039, 0.0063, 0.49, 0.0002, 0.75),
    }.items()
}


def allowed(printed, error):
    """A printed figure, to within its rounding and three errors."""
    scale = 0.01 if printed.endswith("%") else 1
    digits = printed.rstrip("%")
    rounding = 0.5 * 10 ** -len(digits.partition(".")[2])
    return pytest.approx(float(digits) * scale, abs=rounding * scale + 3 * error)


@pytest.fixture(scope="module")
def trials(real_data, tmp_path_factory):
    """By unit and rule. Norway's managers are judged with quotas filled as they were."""
    command = ["evaluate", "lynx-scandinavia-2017", "--data-dir", real_data / "andren2020"]
    command += ["--out", tmp_path_factory.mktemp("readme"), "--seed", 11, "--paths", 4000]
    ours, past, filled = (
        table_of(*command, "--rule", *rule).set_index("name")
        for rule in (["advice"], ["past"], ["past", "--filling", "fitted"])
    )
    return {
        ("Northern Sweden", "advice"): ours.loc["Northern Sweden"],
        ("Northern Sweden", "past"): past.loc["Northern Sweden"],
        ("Norway", "advice"): ours.loc["Norway"],
        ("Norway", "past"): filled.loc["Norway"],
    }


def test_the_table_of_the_advice_beside_the_managers_rule(trials):
    rows = re.findall(r"^\|[^|]*\| (?:Ours|The managers')[^|]*\|(.*)\|$", README, re.MULTILINE)
    for (case, measured), row in zip(trials.items(), rows, strict=True):
        for column, printed in zip(COLUMNS, row.split("|"), strict=True):
            assert measured[column] == allowed(printed.strip(), ERRORS[case][column]), case


def test_where_norway_settles(trials):
    printed = re.search(r"settles near (\d+) family groups, against (\d+)", TEXT).groups()
    for rule, figure in zip(("advice", "past"), printed, strict=True):
        error = ERRORS["Norway", rule]["final_median"]
        assert trials["Norway", rule]["final_median"] == allowed(figure, error)
