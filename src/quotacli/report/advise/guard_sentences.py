"""The falls, the guards that acted and a high long-run risk, in words."""

import pandas as pd

from quotacli.advice.reasons import GUARDS, Reason
from quotacli.report.output.units import headline_units, in_reading_order, one_row_a_region
from quotacli.report.output.wording import Wording
from quotacli.scenario.population import Scenario

# The long-run risk of halving is high where it passes that of no hunt by this much.
HIGH_ADDED_RISK = 0.1


def _joined(parts: list[str], words: Wording, most: int) -> str:
    """With semicolons, since the parts have commas of their own."""
    if len(parts) > most + 1:
        parts = [*parts[:most], words("list.more", count=len(parts) - most)]
    return "; ".join(parts)


def fall_sentences(
    scenario: Scenario, advice: pd.DataFrame, words: Wording, most: int
) -> list[str]:
    """The surprising falls, and the risks if they are real. They are named under any rule."""
    rows = in_reading_order(scenario, advice).sort_values(
        "surprising_fall", ascending=False, kind="stable"
    )
    falls = [
        words(
            "stop.fall_part",
            name=words.label(row.level, row.name),
            count=words.count(scenario, row.last_count),
            year=int(row.count_year),
            previous=words.count(scenario, row.previous_count),
        )
        for row in rows.query("surprising_fall").itertuples()
    ]
    if not falls:
        return []
    event = "below" if rows["p_below_if_real"].notna().any() else "decline"
    limit = "max_risk" if event == "below" else "max_decline_risk"
    risks = [
        words(
            "stop.risk_part",
            name=words.label(row["level"], row["name"]),
            risk=words.risk(row[f"p_{event}_if_real"], row[limit]),
        )
        for row in rows.dropna(subset=f"p_{event}_if_real").to_dict("records")
    ]
    census = advice["judged_year"].iloc[0]
    found = words("stop.fall", parts=_joined(falls, words, most))
    if_real = words(f"stop.fall_{event}", census=census, parts=words.listed(risks, most))
    return [f"{found} {if_real}"]


def guard_sentences(
    scenario: Scenario, advice: pd.DataFrame, words: Wording, most: int
) -> list[str]:
    """One for each guard that cut a quota."""
    sentences, rows = [], one_row_a_region(scenario, advice)
    for guard in GUARDS:
        parts = []
        for row in rows[rows["guard"] == guard.code].itertuples():
            name = words.label(row.level, row.name)
            if guard == Reason.OLD_COUNT:
                name = words("stop.counted_in", name=name, year=int(row.count_year))
            parts.append(
                words("stop.guard_part", name=name, quota=row.quota, unguarded=row.unguarded_quota)
            )
        if parts:
            sentences.append(words(f"stop.guard.{guard.code}", parts=_joined(parts, words, most)))
    return sentences


def halving_sentences(
    scenario: Scenario, long_run: pd.DataFrame, words: Wording, most: int
) -> list[str]:
    """The high risks of halving in the sums, and in regions that no sum speaks for."""
    base = long_run.query("case == 'base'")
    is_headline = base.index.isin(headline_units(scenario, base).index)
    rows = in_reading_order(scenario, base[is_headline | (base["level"] != "region")])
    unhunted = rows.query("rule == 'none'").set_index(["level", "name"])["p_minimum"]
    parts = [
        words(
            "stop.halving_part",
            name=words.label(row.level, row.name),
            risk=words.percent(row.p_minimum),
            none=words.percent(unhunted[row.level, row.name]),
        )
        for row in rows.query("advised").itertuples()
        if row.p_minimum - unhunted[row.level, row.name] >= HIGH_ADDED_RISK
    ]
    if not parts:
        return []
    return [words("stop.halving", years=base["years"].iloc[0], parts=_joined(parts, words, most))]
