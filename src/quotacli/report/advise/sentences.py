"""The advice in words: what is recommended, what that supposes, and what should stop the reader."""

import pandas as pd

from quotacli.common.text import listed
from quotacli.population.study import Study
from quotacli.report.output import cells
from quotacli.report.output.units import headline_units, in_reading_order
from quotacli.report.output.wording import Wording
from quotacli.scenario.population import Scenario

_RISKY_IF_FILLED = "p_below_if_filled > max_risk and p_below <= max_risk"


def _names(rows: pd.DataFrame, words: Wording) -> str:
    return ", ".join(words.label(row.level, row.name) for row in rows.itertuples())


def filling_sentences(scenario: Scenario, words: Wording) -> list[str]:
    """None where the whole quota is taken to be shot."""
    filling = scenario.file.advice.filling
    if filling == "fitted":
        return [words("lead.filling_fitted")]
    return [words("lead.filling", share=words.percent(filling, exact=True))] * (filling < 1)


def lead_sentences(
    study: Study, tables: dict[str, pd.DataFrame], words: Wording
) -> tuple[list[str], list[str]]:
    """The recommendation, and what it supposes."""
    scenario, advice = study.scenario, tables["advice"]
    year, census = study.decision.hunt_year, study.decision.judged_year
    quota = advice.set_index(["level", "name"])["quota"]
    total = quota["region"].sum()
    lead = [words("lead.total", year=year, quota=total) if total else words("lead.none", year=year)]
    for area in scenario.areas if total and len(scenario.regions) > 1 else ():
        parts = (
            words("lead.part", quota=quota["region", name], name=words.label("region", name))
            for name in area.regions
        )
        lead.append(
            words(
                "lead.split", name=area.name, quota=quota["area", area.name], parts=", ".join(parts)
            )
        )
    hopeless = in_reading_order(scenario, advice.query("p_below_no_hunt > max_risk"))
    if len(hopeless):
        lead.append(words("lead.hopeless", names=_names(hopeless, words), census=census))
    for key, limits in (
        ("lead.risk", advice.dropna(subset="p_below")["max_risk"].dropna()),
        ("lead.decline_risk", advice["max_decline_risk"].dropna()),
    ):
        if len(limits):
            ends = (
                words.percent(risk, exact=True) for risk in sorted({limits.min(), limits.max()})
            )
            last = cells.exactly(advice["count_year"].max())
            lead.append(words(key, census=census, last=last, risks="–".join(ends)))

    meaning = "lead.meaning" if advice["p_below"].notna().any() else "lead.meaning_decline"
    is_steered = scenario.rule == "steady" and advice["target"].notna().any()
    explained = [
        words.decision(scenario, study.decision),
        words("lead.meaning_steady" if is_steered else meaning, census=census),
    ]
    if "models" in tables:
        explained += words.mixture(dict(tables["models"][["model", "weight"]].to_numpy()))
    supposed = [" ".join(explained), *_long_run_cautions(scenario, tables, words)]
    supposed += _disagreements(scenario, tables, words)
    if len(beyond := in_reading_order(scenario, advice.query("quota > largest_harvest"))):
        supposed.append(words("lead.record", names=_names(beyond, words)))
    if scenario.file.advice.older_female_subquota:
        supposed.append(words("lead.females"))
    supposed += filling_sentences(scenario, words)
    if len(risky := in_reading_order(scenario, advice.query(_RISKY_IF_FILLED))):
        each = (
            f"{words.label(row.level, row.name)} {words.percent(row.p_below_if_filled)}"
            for row in risky.itertuples()
        )
        supposed.append(words("lead.if_filled", risks=", ".join(each)))
    if len(assumed := study.made_up):
        each = (
            f"{words.label('region', row.region)} {row.year}: {words.number(f'{row.harvest:.4g}')}"
            for row in assumed.itertuples()
        )
        supposed.append(words("lead.assumed", cells="; ".join(each)))
    return lead, supposed


def _long_run_cautions(
    scenario: Scenario, tables: dict[str, pd.DataFrame], words: Wording
) -> list[str]:
    base = headline_units(scenario, tables["long_run"].query("case == 'base'"))
    by_rule = {rule: rows.set_index(["level", "name"]) for rule, rows in base.groupby("rule")}
    advised, years = by_rule[scenario.rule], base["years"].iloc[0]
    present = tables["advice"].set_index(["level", "name"])["present"]
    # With an objective, the record against it says this better.
    sinking = advised[
        advised["p_below"].isna() & (advised["final_median"] < present[advised.index] / 2)
    ]
    cautions = [
        words(
            "lead.sinks",
            years=years,
            name=words.label(*key),
            present=words.number(cells.abundance(present[key])),
            final=words.number(cells.abundance(final)),
        )
        for key, final in sinking["final_median"].items()
    ]
    records = []
    for key, row in (
        advised.dropna(subset="p_below").iterrows() if scenario.rule == "largest" else ()
    ):
        shares = ["p_below", "p_no_hunt", "p_minimum"]
        below, none, risk = map(words.percent, row[shares])
        steady = ", ".join(map(words.percent, by_rule["steady"].loc[key, shares]))
        name = words.label(*key)
        records.append(
            words(
                "lead.largest_record", name=name, below=below, none=none, risk=risk, steady=steady
            )
        )
    if records:
        cautions.append(words("lead.largest", years=years, records="; ".join(records)))
    return cautions


def _disagreements(
    scenario: Scenario, tables: dict[str, pd.DataFrame], words: Wording
) -> list[str]:
    if "models" not in tables:
        return []
    quota, parts = tables["advice"].set_index(["level", "name"])["quota"], []
    by_unit = in_reading_order(scenario, tables["models"]).groupby(["level", "name"], sort=False)
    for key, rows in by_unit:
        if rows["disagrees"].any():
            own = ", ".join(f"{row.model} {row.quota}" for row in rows.itertuples())
            parts.append(
                words("lead.disagree_part", name=words.label(*key), quota=quota[key], models=own)
            )
    return [words("lead.disagree", names=listed(parts))] * bool(parts)
