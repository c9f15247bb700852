"""The report for the board: one self-contained HTML page."""

import base64
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd
from jinja2 import Environment, FileSystemLoader, StrictUndefined

from quotacli.advice.yearly import Request
from quotacli.diagnostics.diagnosis import Diagnosis
from quotacli.population.study import Study
from quotacli.report.advise.sentences import filling_sentences, lead_sentences
from quotacli.report.advise.views import advice_cells, long_run_view, models_view
from quotacli.report.diagnose.tables import checklist_table
from quotacli.report.forecast.reindeer import reindeer_cautions, reindeer_view
from quotacli.report.forecast.tables import decision_cells
from quotacli.report.output import cells
from quotacli.report.output.result import View
from quotacli.report.output.units import in_reading_order
from quotacli.report.output.wording import Wording


@dataclass(frozen=True)
class Picture:
    title: str
    svg: bytes

    @property
    def address(self) -> str:
        return "data:image/svg+xml;base64," + base64.b64encode(self.svg).decode()


def report_page(
    study: Study,
    tables: dict[str, pd.DataFrame],
    diagnosis: Diagnosis,
    pictures: dict[str, list[Picture]],
    provenance: dict[str, Any],
    request: Request,
) -> str:
    words, scenario = Wording(request.language), study.scenario
    lead, supposed = lead_sentences(study, tables, words)
    supposed += words.depletion(study.population)
    checklist = checklist_table(diagnosis.checklist, words)
    if count := (checklist["status"] != "pass").sum():
        supposed.append(words("lead.checks", count=count, total=len(checklist)))
    level = words.percent(request.interval, exact=True)
    gain = tables.get("reindeer")
    templates = Environment(
        loader=FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    return templates.get_template("report.html").render(
        say=words,
        title=scenario.title,
        year=study.decision.hunt_year,
        census=study.decision.judged_year,
        long_run=long_run_view(scenario, tables["long_run"], words),
        paths=tables["long_run"]["paths"].iloc[0],
        models=models_view(scenario, tables["models"], words) if "models" in tables else None,
        level=level,
        simulated=study.population.simulated,
        lead=lead,
        supposed=supposed,
        advice=View("", advice_cells(scenario, tables["advice"], words)),
        sensitive=tables["advice"]["mc_sensitive"].any(),
        decisions=_decisions(study, tables["forecast"], level, words),
        filling=filling_sentences(scenario, words),
        cannot_take=tables["forecast"].dropna(subset="candidate")["cannot_take"].any(),
        changes=_changes(study, tables, level, words) if "quota_changes" in tables else None,
        reindeer=None if gain is None else reindeer_view(gain, request.interval, words),
        reindeer_cautions=[] if gain is None else reindeer_cautions(gain, words),
        pictures=pictures,
        checklist=list(checklist.itertuples()),
        confirmed=_confirmed(tables["confirmed"], words) if "confirmed" in tables else None,
        warnings=study.warnings,
        model=scenario.file.model,
        provenance=provenance,
    )


def _localised(shown: pd.DataFrame, words: Wording, labels: int = 1) -> pd.DataFrame:
    return pd.concat([shown.iloc[:, :labels], shown.iloc[:, labels:].map(words.number)], axis=1)


def _decisions(study: Study, forecast: pd.DataFrame, level: str, words: Wording) -> list[View]:
    scenario, decision, views = study.scenario, study.decision, []
    unit, harvest = cells.capitalised(scenario.file.unit), words("column.harvest")
    for year, rows in in_reading_order(scenario, forecast).groupby("year"):
        shown = decision_cells(scenario, rows, words, words.percent, level)
        is_known = year < decision.judged_year
        key = "decision.next" if is_known else "decision.after"
        if is_known:
            del shown[harvest]
        elif scenario.file.advice.filling != 1:
            shown = shown.rename(columns={harvest: words("column.quota")})
        title = words(key, unit=unit, year=year, last=decision.hunt_before(year))
        views.append(View(title, _localised(shown, words)))
    return views


def _confirmed(confirmed: pd.DataFrame, words: Wording) -> View:
    keys = {"file": "file", "region": "name", "year": "year", "column": "column", "value": "value"}
    shown = confirmed[list(keys)].astype(object).map(cells.exactly)
    shown = shown.rename(columns=lambda name: words(f"column.{keys[name]}"))
    return View(words("heading.confirmed"), _localised(shown, words, 4), labels=4)


def _changes(
    study: Study, tables: dict[str, pd.DataFrame], level: str, words: Wording
) -> dict[str, View]:
    def view(keys: str, lines: list[tuple[Any, ...]], labels: int = 1) -> View:
        headings = [words(f"column.{key}", level=level) for key in keys.split()]
        shown = pd.DataFrame(lines, columns=headings, dtype=object).map(cells.exactly)
        return View("", _localised(shown, words, labels), labels)

    def rows(name: str) -> Any:
        return in_reading_order(study.scenario, tables[name]).itertuples()

    return {
        "quotas": view(
            "name last_advice quota change",
            [
                (
                    words.label(row.level, row.name),
                    row.last_advice,
                    row.quota,
                    None if pd.isna(row.change) else f"{row.change:+}".replace("+0", "0"),
                )
                for row in rows("quota_changes")
            ],
        ),
        "forecast": view(
            "name forecast interval count",
            [
                (
                    words.label(row.level, row.name),
                    cells.abundance(row.median),
                    cells.span(cells.abundance(row.lower), cells.abundance(row.upper)),
                    row.count,
                )
                for row in rows("last_forecast")
            ],
        ),
        "data": view(
            "name year column before now", list(tables["revised_data"].itertuples(index=False)), 3
        ),
        "settings": view(
            "setting before now", list(tables["changed_settings"].itertuples(index=False)), 3
        ),
    }
