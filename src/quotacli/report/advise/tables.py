"""What `advise` prints, and the tables of its bundle."""

from typing import Any

import pandas as pd

from quotacli.diagnostics.diagnosis import Diagnosis
from quotacli.population.study import Study
from quotacli.report.diagnose.tables import checklist_table
from quotacli.report.forecast.reindeer import reindeer_cautions
from quotacli.report.forecast.tables import marked_forecast
from quotacli.report.output import cells
from quotacli.report.output.result import Result, Table, View
from quotacli.report.output.units import in_reading_order
from quotacli.report.output.wording import Wording
from quotacli.scenario.population import Scenario
from quotacli.store.bundles import Bundle

TITLES = {
    "advice": "Recommended quotas",
    "forecast": "Decision table",
    "risk": "Risk against quota",
    "fitted": "Counts and fit",
    "parameters": "Parameters",
    "counts": "Counts and harvests",
    "checklist": "Checklist",
    "reindeer": "Reindeer harvest gained",
    "quota_changes": "Quotas, against last year's advice",
    "last_forecast": "Last year's forecast, and the count",
    "revised_data": "Revised data",
    "changed_settings": "Changed settings",
}


def worded_tables(
    study: Study, tables: dict[str, pd.DataFrame], diagnosis: Diagnosis
) -> dict[str, pd.DataFrame]:
    """Tables are in English whatever the report's language, since programs read them."""
    words, advice = Wording(), tables["advice"]
    forecast = marked_forecast(study, tables["forecast"], False, study.scenario.file.advice.filling)
    return tables | {
        "advice": advice.assign(
            reason=list(map(words.reason, advice.itertuples())),
            harvest_assumed=forecast["harvest_assumed"].any(),
        ),
        "forecast": forecast,
        "checklist": checklist_table(diagnosis.checklist, words),
    }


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
    year = study.population.last_year + 1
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
        lead.append(words("lead.hopeless", names=_names(hopeless, words), census=year + 1))
    risks = advice.dropna(subset="p_below")["max_risk"]
    stated = "–".join(
        words.percent(risk, exact=True) for risk in sorted({risks.min(), risks.max()})
    )
    lead.append(words("lead.risk", census=year + 1, risks=stated))
    supposed = [words("lead.meaning", census=year + 1)]
    if len(beyond := in_reading_order(scenario, advice.query("quota > largest_harvest"))):
        supposed.append(words("lead.record", names=_names(beyond, words)))
    if scenario.file.advice.older_female_subquota:
        supposed.append(words("lead.females"))
    supposed += filling_sentences(scenario, words)
    if len(assumed := tables["counts"].query("harvest_source not in ('recorded', 'unused')")):
        each = (
            f"{words.label('region', row.region)} {row.year}: {words.number(f'{row.harvest:.4g}')}"
            for row in assumed.itertuples()
        )
        supposed.append(words("lead.assumed", cells="; ".join(each)))
    return lead, supposed


def advice_cells(scenario: Scenario, advice: pd.DataFrame, words: Wording) -> pd.DataFrame:
    lines = []
    for row in in_reading_order(scenario, advice).itertuples():
        moved = f" ({row.quota_low}-{row.quota_high})" if row.mc_sensitive else ""
        line = {
            words("column.name"): words.label(row.level, row.name),
            words("column.objective"): words.number(
                cells.objective(row.objective_low, row.objective_high)
            ),
            words("column.quota"): f"{row.quota}{moved}",
            words("column.females"): cells.readable(row.older_female_quota),
            words("column.risk"): words.percent(row.p_below),
            words("column.limit"): words.percent(row.max_risk, exact=True) * pd.notna(row.p_below),
            words("column.reason"): words.reason(row),
        }
        lines.append(line)
    unused = [] if scenario.file.advice.older_female_subquota else [words("column.females")]
    return pd.DataFrame(lines).drop(columns=unused)


def advice_result(
    study: Study, tables: dict[str, pd.DataFrame], provenance: dict[str, Any]
) -> Result:
    words = Wording()
    shown = advice_cells(study.scenario, tables["advice"], words)
    views = [
        View(
            words("heading.title", year=study.population.last_year + 1),
            shown.drop(columns="Reason"),
        ),
        View("Reasons", shown[["Name", "Reason"]], labels=2),
    ]
    lead, supposed = lead_sentences(study, tables, words)
    attention = tables["checklist"].query("status != 'pass'")["text"]
    of_reindeer = reindeer_cautions(tables["reindeer"], words) if "reindeer" in tables else []
    return Result(
        "advise",
        study.scenario.title,
        {
            name: Table(
                TITLES[name], frame, views if name == "advice" else None, shown=name == "advice"
            )
            for name, frame in tables.items()
        },
        marks={"simulated": study.population.simulated, "draft": False},
        notes=[
            " ".join(lead),
            supposed[0],
            *[words("lead.sensitive")] * bool(tables["advice"]["mc_sensitive"].any()),
        ],
        cautions=[*supposed[1:], *attention, *of_reindeer],
        warnings=study.warnings,
        provenance=provenance,
    )


def stored_result(study: Study, bundle: Bundle) -> Result:
    tables = {name: bundle.table(name) for name in bundle.manifest["columns"]}
    return advice_result(study, tables, bundle.document["provenance"])
