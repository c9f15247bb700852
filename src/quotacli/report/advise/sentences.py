"""The advice in words: what is recommended, what that supposes, and what should stop the reader."""

import pandas as pd

from quotacli.common import limits
from quotacli.population.study import Study
from quotacli.report.advise.guard_sentences import (
    fall_sentences,
    guard_sentences,
    halving_sentences,
)
from quotacli.report.output import cells
from quotacli.report.output.units import headline_units, in_reading_order
from quotacli.report.output.wording import Wording
from quotacli.scenario.population import Scenario

# Sentences that name units, and which those are.
_OF_UNITS = {
    "lead.hopeless": "p_below_no_hunt > max_risk",
    "lead.hopeless_decline": "p_decline_no_hunt > max_decline_risk",
    "lead.record": "quota > largest_harvest and guard != 'beyond-record'",
    "lead.if_filled": "p_below_if_filled > max_risk and p_below <= max_risk",
    "lead.cut": "cut_exceeds_cap and level == 'region'",
}


def filling_sentences(scenario: Scenario, words: Wording) -> list[str]:
    """None where the whole quota is taken to be shot."""
    filling = scenario.file.advice.filling
    if filling == "fitted":
        supposed = words("lead.filling_fitted")
    elif filling < 1:
        supposed = words("lead.filling", share=words.percent(filling, exact=True))
    else:
        return []
    # The risk of a hunt that closes on its females does not depend on the filling.
    if scenario.file.advice.older_female_subquota:
        return [supposed]
    return [f"{supposed} {words('lead.filling_risk')}"]


def total_sentence(advice: pd.DataFrame, words: Wording) -> str:
    year, total = advice["year"].iloc[0], advice.query("level == 'region'")["quota"].sum()
    if not total:
        return words("lead.none", year=year)
    return words("lead.total", year=year, quota=words.grouped(str(total)))


def limit_sentences(advice: pd.DataFrame, words: Wording) -> list[str]:
    """The risks that are accepted."""
    census, last = advice["judged_year"].iloc[0], cells.exactly(advice["count_year"].max())
    sentences = []
    for key, risks in (
        ("lead.risk", advice.dropna(subset="p_below")["max_risk"].dropna()),
        ("lead.decline_risk", advice["max_decline_risk"].dropna()),
    ):
        if len(risks):
            ends = (words.percent(risk, exact=True) for risk in sorted({risks.min(), risks.max()}))
            sentences.append(words(key, census=census, last=last, risks="–".join(ends)))
    unbound = advice.query("p_below.notna() and max_risk.isna() and max_decline_risk.isna()")
    if names := list(dict.fromkeys(map(words.label, unbound["level"], unbound["name"]))):
        sentences.append(words("lead.unbound", names=words.listed(names)))
    return sentences


def _limits_kept(scenario: Scenario, advice: pd.DataFrame, words: Wording) -> list[str]:
    """What the rows show of the risk limits, where there are any."""
    if advice.query("(p_below.notna() and max_risk.notna()) or max_decline_risk.notna()").empty:
        return []
    over = advice.query(
        "p_below_if_filled > max_risk or p_decline > max_decline_risk "
        "or p_below_if_real > max_risk or p_decline_if_real > max_decline_risk"
    )
    census, sentences = advice["judged_year"].iloc[0], []
    if len(over) and not over["quota"].any():
        sentences.append(words("lead.kept_where_hunted", census=census))
    elif over.empty and scenario.rule == "steady":
        sentences.append(words("lead.kept", census=census))
    return [*sentences, words("lead.political")]


def meaning_sentences(
    scenario: Scenario, tables: dict[str, pd.DataFrame], words: Wording
) -> list[str]:
    """How the quotas are set, and from which models."""
    advice = tables["advice"]
    meaning = "lead.meaning" if advice["p_below"].notna().any() else "lead.meaning_decline"
    is_steered = scenario.rule == "steady" and advice["target"].notna().any()
    key = "lead.meaning_steady" if is_steered else meaning
    sentences = [words(key, census=advice["judged_year"].iloc[0])]
    if scenario.rule == "steady" and scenario.file.advice.guards:
        sentences.append(words("lead.guards"))
    sentences += _limits_kept(scenario, advice, words)
    if "models" in tables:
        sentences += words.mixture(dict(tables["models"][["model", "weight"]].to_numpy()))
    return sentences


def unit_sentence(
    key: str, scenario: Scenario, advice: pd.DataFrame, words: Wording, most: int = limits.REGIONS
) -> list[str]:
    """One of `_OF_UNITS`, if there are units of which it is true."""
    rows = advice.query(_OF_UNITS[key])
    # A region's cut is its own, even where an area of its name stands for it.
    rows = rows if key == "lead.cut" else in_reading_order(scenario, rows)
    if rows.empty:
        return []
    names = [words.label(row.level, row.name) for row in rows.itertuples()]
    risks = map(
        "{} ({})".format, names, map(words.risk, rows["p_below_if_filled"], rows["max_risk"])
    )
    census = advice["judged_year"].iloc[0]
    return [
        words(key, names=words.listed(names, most), risks=words.listed(risks, most), census=census)
    ]


def assumed_sentences(study: Study, words: Wording, most: int = limits.REGION_YEARS) -> list[str]:
    each = [
        f"{words.label('region', row.region)} ({row.year}): "
        + words.grouped(cells.readable(row.harvest))
        for row in study.made_up.itertuples()
    ]
    if len(each) > most + 1:
        each[most:] = [words("list.more", count=len(each) - most)]
    return [words("lead.assumed", cells="; ".join(each))] if each else []


def lead_sentences(
    study: Study, tables: dict[str, pd.DataFrame], words: Wording
) -> tuple[list[str], list[str]]:
    """The recommendation and what it supposes, for a terminal."""
    scenario, advice = study.scenario, tables["advice"]
    quota = advice.set_index(["level", "name"])["quota"]
    lead = [total_sentence(advice, words)]
    for area in scenario.areas if quota.any() and len(scenario.regions) > 1 else ():
        parts = (
            words("lead.part", quota=quota["region", name], name=words.label("region", name))
            for name in area.regions
        )
        lead.append(
            words(
                "lead.split", name=area.name, quota=quota["area", area.name], parts=", ".join(parts)
            )
        )
    for key in ("lead.hopeless", "lead.hopeless_decline"):
        lead += unit_sentence(key, scenario, advice, words)
    explained = [words.decision(scenario, study.decision)]
    return lead + limit_sentences(advice, words), [
        " ".join(explained + meaning_sentences(scenario, tables, words)),
        *fall_sentences(scenario, advice, words, limits.REGIONS),
        *guard_sentences(scenario, advice, words, limits.REGIONS),
        *halving_sentences(scenario, tables["long_run"], words, limits.REGIONS),
        *sinking_cautions(scenario, tables, words),
        *largest_cautions(scenario, tables, words),
        *disagreements(scenario, tables, words),
        *unit_sentence("lead.record", scenario, advice, words),
        *([words("lead.females")] if scenario.file.advice.older_female_subquota else []),
        *filling_sentences(scenario, words),
        *unit_sentence("lead.if_filled", scenario, advice, words),
        *assumed_sentences(study, words),
    ]


def records_by_rule(scenario: Scenario, long_run: pd.DataFrame) -> dict[str, pd.DataFrame]:
    base = headline_units(scenario, long_run.query("case == 'base'"))
    return {rule: rows.set_index(["level", "name"]) for rule, rows in base.groupby("rule")}


def sinking_cautions(
    scenario: Scenario, tables: dict[str, pd.DataFrame], words: Wording
) -> list[str]:
    advised = records_by_rule(scenario, tables["long_run"])[scenario.rule]
    years = tables["long_run"]["years"].iloc[0]
    present = tables["advice"].set_index(["level", "name"])["present"]
    # With an objective, the record against it says this better.
    sinking = advised[
        advised["p_below"].isna() & (advised["final_median"] < present[advised.index] / 2)
    ]
    return [
        words(
            "lead.sinks",
            years=years,
            name=words.label(*key),
            present=words.grouped(cells.abundance(present[key])),
            final=words.grouped(cells.abundance(final)),
        )
        for key, final in sinking["final_median"].items()
    ]


def largest_cautions(
    scenario: Scenario, tables: dict[str, pd.DataFrame], words: Wording
) -> list[str]:
    if scenario.rule != "largest":
        return []
    by_rule, records = records_by_rule(scenario, tables["long_run"]), []
    for key, row in by_rule["largest"].dropna(subset="p_below").iterrows():
        shares = ["p_below", "p_no_hunt", "p_minimum"]
        below, none, risk = map(words.percent, row[shares])
        steady = ", ".join(map(words.percent, by_rule["steady"].loc[key, shares]))
        name = words.label(*key)
        records.append(
            words(
                "lead.largest_record", name=name, below=below, none=none, risk=risk, steady=steady
            )
        )
    years = tables["long_run"]["years"].iloc[0]
    return [words("lead.largest", years=years, records="; ".join(records))] if records else []


def disagreements(scenario: Scenario, tables: dict[str, pd.DataFrame], words: Wording) -> list[str]:
    if "models" not in tables:
        return []
    quota, parts = tables["advice"].set_index(["level", "name"])["quota"], []
    by_unit = in_reading_order(scenario, tables["models"]).groupby(["level", "name"], sort=False)
    for key, rows in by_unit:
        if rows["disagrees"].any():
            own = ", ".join(
                f"{row.model} {words.grouped(str(row.quota))}" for row in rows.itertuples()
            )
            parts.append(
                words("lead.disagree_part", name=words.label(*key), quota=quota[key], models=own)
            )
    return [words("lead.disagree", names=words.listed(parts))] if parts else []


def past_rule_sentences(scenario: Scenario, long_run: pd.DataFrame, words: Wording) -> list[str]:
    """The advice beside the managers' rule, as its quotas were filled where that is known."""
    by_rule = records_by_rule(scenario, long_run)
    rule = next((each for each in ("past-as-filled", "past") if each in by_rule), None)
    sentences = []
    for key, past in by_rule[rule].dropna(subset="p_below").iterrows() if rule else ():
        own = by_rule[scenario.rule].loc[key]
        sentences.append(
            words(
                f"long_run.beside_{rule}",
                name=words.label(*key),
                below=words.percent(own["p_below"]),
                harvest=words.grouped(cells.abundance(own["mean_harvest"])),
                past_below=words.percent(past["p_below"]),
                past_harvest=words.grouped(cells.abundance(past["mean_harvest"])),
            )
        )
    return sentences
