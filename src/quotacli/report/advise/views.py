"""The tables of the advice as people read them, in any language of the report."""

import re

import pandas as pd

from quotacli.evaluation.long_run import CASES
from quotacli.population.study import Study
from quotacli.report.advise.reasons import Reasons
from quotacli.report.advise.settings_words import measure_name
from quotacli.report.forecast.tables import decision_cells, shows_decline
from quotacli.report.output import cells
from quotacli.report.output.result import View
from quotacli.report.output.units import headline_units, in_reading_order
from quotacli.report.output.wording import Wording
from quotacli.scenario.languages import in_language
from quotacli.scenario.population import Scenario

# In brackets, after a name.
_OBJECTIVE = re.compile(r"\([^(]*\)$")


def advice_cells(scenario: Scenario, advice: pd.DataFrame, words: Wording) -> pd.DataFrame:
    lines, reason_of = [], Reasons(scenario, advice, words)
    latest = int(advice["count_year"].max())
    for row in in_reading_order(scenario, advice).itertuples():
        noise = words.grouped(f"{row.quota_low}-{row.quota_high}") if row.mc_sensitive else ""
        count = words.count(scenario, row.last_count)
        if row.count_year < latest:
            count += f" ({row.count_year:.0f})"
        if_real = words.risk(row.p_below_if_real, row.max_risk)
        decline = (
            "" if pd.isna(row.max_decline_risk) else words.risk(row.p_decline, row.max_decline_risk)
        )
        line = {
            words("column.name"): words.label(row.level, row.name),
            words("column.objective"): words.grouped(
                cells.objective(row.objective_low, row.objective_high)
            ),
            words("column.last_count", year=latest): count,
            words("column.decided"): words.grouped(cells.readable(row.last_decided)),
            words("column.last_harvest"): words.grouped(cells.readable(row.last_harvest)),
            words("column.quota"): words.grouped(str(row.quota)),
            words("column.noise"): noise,
            words("column.unguarded"): words.grouped(str(row.unguarded_quota))
            if pd.notna(row.guard)
            else "",
            words("column.other_deaths"): words.grouped(cells.abundance(row.expected_other_deaths)),
            words("column.females"): words.grouped(cells.readable(row.older_female_quota)),
            words("column.risk"): words.risk(row.p_below, row.max_risk),
            words("column.if_real"): if_real,
            words("column.limit"): words.percent(row.max_risk, exact=True)
            if pd.notna(row.p_below)
            else "",
            words("column.decline"): decline,
            words("column.reason"): reason_of(row),
        }
        lines.append(line)
    shown = pd.DataFrame(lines)
    return shown.loc[:, (shown != "").any()]


def long_run_view(scenario: Scenario, long_run: pd.DataFrame, words: Wording) -> View:
    rows = headline_units(scenario, long_run)
    stressed = rows.set_index(["case", "rule", "level", "name"])["p_minimum"]
    lines = []
    for key, rules in rows.query("case == 'base'").groupby(["level", "name"], sort=False):
        lines.append({"rule": words.label(*key)})
        for row in rules.itertuples():
            rule = words(f"rule.{row.rule}")
            lines.append(
                {
                    "rule": "\u00a0 " + (words("rule.advised", rule=rule) if row.advised else rule),
                    "years_below": words.percent(row.p_below),
                    "median": words.grouped(cells.abundance(row.final_median)),
                    "mean_harvest": words.grouped(cells.abundance(row.mean_harvest)),
                    "variation": words.grouped(cells.fixed(row.harvest_cv, 2)),
                    "no_hunt": words.percent(row.p_no_hunt, exact=row.p_no_hunt == 1),
                    "halving": words.percent(row.p_minimum),
                }
                | {case: words.percent(stressed[case, row.rule, *key]) for case in CASES[1:]}
            )
    shown = pd.DataFrame(lines).fillna("")
    if shown["years_below"].any():
        del shown["median"]
    shown = shown.loc[:, (shown != "").any()].rename(columns=lambda key: words(f"column.{key}"))
    return View(words("heading.long_run", years=long_run["years"].iloc[0]), shown)


def models_view(scenario: Scenario, models: pd.DataFrame, words: Wording) -> View:
    rows = in_reading_order(scenario, models)
    columns = {
        "name": cells.without_repeats(map(words.label, rows["level"], rows["name"])),
        "model": list(rows["model"]),
        "weight": list(map(words.percent, rows["weight"])),
        "quota": list(map(str, rows["quota"])),
        "risk": list(map(words.percent, rows["p_below"])),
        "decline": list(map(words.percent, rows["p_decline"])) if shows_decline(scenario) else [],
    }
    shown = pd.DataFrame(
        {words(f"column.{key}"): each for key, each in columns.items() if any(each)}
    )
    return View(words("heading.models"), shown, labels=2)


def localised(shown: pd.DataFrame, words: Wording, labels: int = 1) -> pd.DataFrame:
    """The cells with the language's numbers in every column after the labels."""
    return pd.concat([shown.iloc[:, :labels], shown.iloc[:, labels:].map(words.grouped)], axis=1)


def models_side_by_side(
    scenario: Scenario, tables: dict[str, pd.DataFrame], words: Wording
) -> list[View]:
    """One row a unit, and one column a model.

    Quotas and risks stand apart, since a model's risk is not that of its own quota.
    """
    advised = tables["advice"].set_index(["level", "name"])
    lines: dict[str, list[list[str]]] = {"quotas": [], "below": [], "decline": []}
    by_unit = in_reading_order(scenario, tables["models"]).groupby(["level", "name"], sort=False)
    for key, rows in by_unit:
        own, label = advised.loc[key], words.label(*key)
        columns = [own, *rows.to_dict("records")]
        quotas = [words.grouped(str(each["quota"])) for each in columns]
        verdict = words("models.disagree") if rows["disagrees"].any() else ""
        lines["quotas"].append([label, *quotas, verdict])
        for event, asked in (("below", "p_below"), ("decline", "max_decline_risk")):
            if pd.notna(own[asked]):
                risks = [words.percent(each[f"p_{event}"]) for each in columns]
                lines[event].append([label, *risks, ""])
    models = [f"{row.model} ({words.percent(row.weight)})" for row in rows.itertuples()]
    headings = [words("column.name"), words("column.advice"), *models, words("column.verdict")]
    frames = {kind: pd.DataFrame(own, columns=headings) for kind, own in lines.items() if own}
    return [
        View(words(f"models.{kind}"), shown.loc[:, (shown != "").any()])
        for kind, shown in frames.items()
    ]


def as_chances(shown: pd.DataFrame, words: Wording) -> pd.DataFrame:
    """With headings under which no percentage reads as the size of a fall."""
    events = ("below", "within", "above", "decline")
    return shown.rename(columns={words(f"column.{e}"): words(f"chance.{e}") for e in events})


def decision_views(
    study: Study, forecast: pd.DataFrame, level: str, words: Wording
) -> list[tuple[View, list[bool]]]:
    """One a year, each with the marks of its advised rows."""
    scenario, decision, views = study.scenario, study.decision, []
    unit = cells.capitalised(in_language(scenario.file.unit, words.language))
    harvest = words("column.harvest")
    for year, rows in in_reading_order(scenario, forecast).groupby("year"):
        shown = decision_cells(scenario, rows, words, words.percent, level)
        shown.iloc[:, 0] = [
            _OBJECTIVE.sub(lambda found: words.grouped(found[0]), name) if pd.notna(low) else name
            for name, low in zip(shown.iloc[:, 0], rows["objective_low"], strict=True)
        ]
        shown = as_chances(shown, words)
        is_known = year < decision.judged_year
        key = "decision.next" if is_known else "decision.after"
        if is_known:
            del shown[harvest]
        elif scenario.file.advice.filling != 1:
            shown = shown.rename(columns={harvest: words("column.quota")})
        title = words(key, unit=unit, year=year, last=decision.calendar.hunt_before(year))
        view = View(title, localised(shown.loc[:, (shown != "").any()], words))
        views.append((view, list(rows["advised"])))
    return views


def confirmed_view(confirmed: pd.DataFrame, words: Wording) -> View:
    keys = {"file": "file", "region": "name", "year": "year", "column": "column", "value": "value"}
    shown = confirmed[list(keys)].astype(object).map(cells.exactly)
    shown["column"] = [measure_name(column, words) for column in shown["column"]]
    shown = shown.rename(columns=lambda name: words(f"column.{keys[name]}"))
    return View(words("heading.confirmed"), localised(shown, words, 4), labels=4)
