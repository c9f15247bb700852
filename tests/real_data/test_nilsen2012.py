"""Norway's quotas beside Nilsen et al. (2012), and a real table of ages."""

import pandas as pd
import pytest

from quotacli.policy.lags import lag_table
from support.running import quotacli, table_of


def test_norways_quotas(real_data):
    arguments = ["lynx-scandinavia-2017", "--data-dir", real_data / "andren2020", "--out", "out"]
    tables = quotacli("policy", *arguments, "--format", "json").json["tables"]
    norway = {
        name: pd.DataFrame(tables[name]).query("area == 'Norway'")
        for name in ("rules", "filling", "lags")
    }
    filling = norway["filling"].set_index("quantity")
    assert filling.loc["mean_filling", "estimate"] == pytest.approx(0.76, abs=0.022)  # its SE
    assert filling.loc["trend", "lower"] < -0.0013 < filling.loc["trend", "upper"]
    assert filling.loc["correlation", "lower"] < 0.96 < filling.loc["correlation", "upper"]
    lags = norway["lags"][:3]
    assert pd.Series([0.43, 0.64, 0.65], lags.index).between(lags["lower"], lags["upper"]).all()
    # The lines of numerical integration, at the 57 family groups of 2017.
    assert list(norway["rules"]["quota"]) == pytest.approx([1.61 * 57, 2.551 * 57 - 58.7], abs=1)


def test_the_papers_own_years_give_its_lags(real_data):
    """`quota` is a column that the scenario does not map, and holds the quota of 1996."""
    file = pd.read_csv(real_data / "andren2020" / "eap2063-sup-0004-datas2.csv")
    history = file.query("country == 2 and year <= 2009").rename(columns={"census": "count"})
    lags = lag_table(history.assign(area="Norway"), 0.95)
    assert list(lags["ccf"][:3]) == pytest.approx([0.43, 0.64, 0.65], abs=0.05)


def test_black_bears_are_read_as_they_are(real_data):
    path = real_data / "age-at-harvest" / "black-bear.csv"
    totals = pd.read_csv(path, index_col="Year")
    table = table_of("reconstruct", path, "--natural-mortality", "0.1", "--plus-age", "5")
    assert table[~table["withheld"]].notna().all(axis=None) and not table["simulated"].any()
    by_year = table.groupby("year").sum()
    assert list(by_year["harvest"]) == pytest.approx(list(totals["Total"]))
    assert list(by_year["harvest_shared_out"]) == pytest.approx(list(totals["Not Aged"]))
    assert list(table_of("bag", path)["unknown_age"]) == list(totals["Not Aged"])


def test_black_bears_have_totals_but_for_the_last_years(real_data):
    path = real_data / "age-at-harvest" / "black-bear.csv"
    table = table_of("reconstruct", path, "--natural-mortality", "0.1", "--table", "sensitivity")
    chosen = table.query("varied == 'nothing'").set_index("year")
    assert not chosen.loc[:2010, "withheld"].any() and chosen.loc[2014:, "withheld"].all()
    # The rise of the early years is real under every setting that gives both totals.
    given = table.pivot(index=["plus_age", "natural_mortality"], columns="year", values="abundance")
    rise = (given[2007] / given[1998]).dropna()
    assert len(rise) >= 5 and (rise > 1.5).all()
