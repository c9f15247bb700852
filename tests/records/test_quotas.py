import io
from pathlib import Path

import pandas as pd
import pytest

from support.cases import COUNTS, write_case
from support.running import quotacli, refusal

ROWS = "year;land;count;next_quota\n" + "".join(
    f"{2000 + n};1;{20 + n};{5 + n}\n" for n in range(6)
)
QUOTAS = {"path": "quotas.csv", "columns": {"area": "land"}, "labels": {1: "Sweden"}}


def case(rows):
    Path("quotas.csv").write_text(rows)
    return write_case(data={"quotas": QUOTAS})


def test_labels_apply_and_a_quota_not_yet_set_is_left_out():
    done = quotacli("check", case(ROWS + "2006;1,0;30;\n"), "--table", "quotas", "--format", "csv")
    assert list(done.table["area"]) == ["Sweden"] * 6 and "row 8: left out" in done.err


@pytest.mark.parametrize(
    ("extra", "cause"),
    [
        ("2005;1;30;4\n", "row 8: is a duplicate"),
        ("2006;1;30;-4\n", "row 8: next_quota -4 is negative"),
        ("2006;2;30;4\n", 'too few decisions for the quota models in "2"'),
    ],
)
def test_mistakes(extra, cause):
    assert cause in refusal("check", case(ROWS + extra))


def test_simulated_quotas_beside_real_counts_mark_the_output():
    marked = ROWS.replace("\n", ";true\n").replace("true", "simulated", 1)
    assert quotacli("check", case(marked), "--format", "json").json["simulated"] is True


@pytest.mark.parametrize(("scale", "warned"), [(1.05, False), (6, True), (0.5, True)])
def test_counts_on_another_scale_than_the_regions(scale, warned):
    sums = pd.read_csv(io.StringIO(COUNTS)).groupby("year")[["count"]].sum()
    (scale * sums).assign(next_quota=20).to_csv("quotas.csv")
    done = quotacli("check", write_case(data={"quotas": {"path": "quotas.csv"}}))
    assert done.code == 0 and ("times the sums" in done.prose) == warned
