"""The report for the board: one self-contained HTML page."""

import base64
import hashlib
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import pandas as pd
from jinja2 import Environment, FileSystemLoader, StrictUndefined

from quotacli.report.advise import sentences, views
from quotacli.report.advise.changes import changes_of
from quotacli.report.advise.dossier import Dossier
from quotacli.report.advise.explorer import explorer_of, page_script
from quotacli.report.advise.history import KEYS, HistoryChart, headline_histories
from quotacli.report.advise.outline import outline
from quotacli.report.advise.past_quotas import decided_sentences, history_views
from quotacli.report.advise.stops import stops
from quotacli.report.diagnose.tables import checklist_table
from quotacli.report.forecast.reindeer import reindeer_cautions, reindeer_view
from quotacli.report.output import plotting
from quotacli.report.output.result import View
from quotacli.scenario.languages import in_language
from quotacli.scenario.units import Unit


@dataclass(frozen=True)
class Picture:
    title: str
    svg: bytes

    @property
    def address(self) -> str:
        return "data:image/svg+xml;base64," + base64.b64encode(self.svg).decode()


@cache
def _templates() -> Environment:
    templates = Environment(
        loader=FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
    templates.globals |= {"BLUE": plotting.BLUE, "ORANGE": plotting.ORANGE, "KEYS": KEYS}
    return templates


def _common(dossier: Dossier) -> dict[str, Any]:
    study = dossier.study
    return {
        "say": dossier.words,
        "counted_unit": dossier.unit,
        "simulated": study.population.simulated,
        "level": dossier.level,
    }


def history_file(dossier: Dossier, chart: HistoryChart) -> bytes:
    template = _templates().get_template("history_file.svg")
    return template.render(_common(dossier), chart=chart).encode()


def _long_run(dossier: Dossier) -> dict[str, Any]:
    scenario, tables, words = dossier.study.scenario, dossier.tables, dossier.words
    view = views.long_run_view(scenario, tables["long_run"], words)
    advised = words("rule.advised", rule=words(f"rule.{scenario.rule}"))
    return {
        "view": view,
        "advised": [rule.strip() == advised for rule in view.cells.iloc[:, 0]],
        "paths": tables["long_run"]["paths"].iloc[0],
        "monitoring": " ".join(words.monitoring(dossier.study.population, tables["long_run"])),
        "has_objective": tables["long_run"]["p_below"].notna().any(),
        "comparisons": sentences.past_rule_sentences(scenario, tables["long_run"], words),
        "cautions": sentences.sinking_cautions(scenario, tables, words)
        + sentences.largest_cautions(scenario, tables, words),
    }


def _tables(dossier: Dossier) -> dict[str, Any]:
    study, tables, words = dossier.study, dossier.tables, dossier.words
    advice = views.advice_cells(study.scenario, tables["advice"], words)
    gain = tables.get("reindeer")
    return {
        "advice": View(
            words("heading.recommendation"), views.as_chances(advice.iloc[:, :-1], words)
        ),
        "decisions": views.decision_views(study, tables["forecast"], dossier.level, words),
        "cannot_take": tables["forecast"].dropna(subset="candidate")["cannot_take"].any(),
        "reindeer": None if gain is None else reindeer_view(gain, dossier.request.interval, words),
        "reindeer_cautions": [] if gain is None else reindeer_cautions(gain, words),
    }


def _checks(dossier: Dossier) -> dict[str, Any]:
    words = dossier.words
    checklist = checklist_table(dossier.groundwork.checklist, words)
    confirmed = dossier.tables.get("confirmed")
    return {
        "rows": sorted(checklist.itertuples(), key=lambda row: row.status == "pass"),
        "passed": (checklist["status"] == "pass").sum(),
        "confirmed": None if confirmed is None else views.confirmed_view(confirmed, words),
        "remarks": list(map(words.remark, dossier.remarks)),
    }


def report_page(
    dossier: Dossier, charts: dict[Unit, HistoryChart], pictures: dict[str, list[Picture]]
) -> str:
    study, tables, words = dossier.study, dossier.tables, dossier.words
    scenario, advice, script = study.scenario, tables["advice"], page_script()
    parts = outline(study, tables, words)
    entries = [entry for part in parts for entry in part]
    return (
        _templates()
        .get_template("report.html")
        .render(
            _common(dossier),
            title=in_language(scenario.title, words.language),
            year=study.decision.hunt_year,
            census=study.decision.judged_year,
            count_year=int(advice["count_year"].max()),
            total=sentences.total_sentence(advice, words),
            from_decided=decided_sentences(advice, words),
            decision=words.decision(scenario, study.decision),
            stops=stops(study, tables, dossier.groundwork.checklist, words),
            parts=parts,
            entries=entries,
            is_number=pd.notna,
            charts=charts,
            headline=headline_histories(scenario, advice),
            meaning=sentences.meaning_sentences(scenario, tables, words)
            + sentences.limit_sentences(advice, words),
            filling=sentences.filling_sentences(scenario, words),
            has_females=scenario.file.advice.older_female_subquota,
            sensitive=advice["mc_sensitive"].any(),
            explorer=explorer_of(dossier, entries),
            changes=changes_of(dossier, entries),
            history=history_views(scenario, tables["quota_history"], words)
            if "quota_history" in tables
            else [],
            long_run=_long_run(dossier),
            models=views.models_side_by_side(scenario, tables, words)
            if "models" in tables
            else None,
            disagreement=sentences.disagreements(scenario, tables, words),
            tables=_tables(dossier),
            pictures=pictures,
            checks=_checks(dossier),
            model=scenario.file.model,
            provenance=dossier.result.provenance,
            script=script,
            script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        )
    )
