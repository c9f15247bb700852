"""Every file of an advice bundle."""

import re
import unicodedata
from pathlib import PurePosixPath

from quotacli.common.errors import InputError
from quotacli.common.feedback import Feedback
from quotacli.population.assessment import Assessment
from quotacli.population.study import Study
from quotacli.records.file.sources import path_in_data_dir
from quotacli.report.advise.dossier import Dossier
from quotacli.report.advise.history import histories
from quotacli.report.advise.page import Picture, history_file, report_page
from quotacli.report.output.formats import EXPORTS
from quotacli.report.output.panels import Panel, quota_panels, risk_panels, weights_panel
from quotacli.report.output.plotting import render
from quotacli.report.output.result import Output
from quotacli.store.bundles import (
    ALL_TABLES,
    DATA_FOLDER,
    FIGURE_FOLDER,
    PAGE,
    POPULATION,
    SCENARIO,
)
from quotacli.store.fit import Fit
from quotacli.store.netcdf import fit_bytes


def input_files(study: Study) -> dict[str, bytes]:
    """Laid out so that the scenario's copy, with `--data-dir`, finds the copies of its data."""
    files = {SCENARIO: study.scenario.document.content}
    for key, source in study.sources.items():
        written = path_in_data_dir(study.scenario.file.data.files[key])
        name = str(PurePosixPath(DATA_FOLDER, *written.parts))
        if files.setdefault(name, source.content) != source.content:
            raise InputError(
                f"{written}: two data files have this name, and a bundle holds both. Rename one."
            )
    return files


def _file_name(kind: str, position: int, title: str) -> str:
    """The position keeps names apart; the rest is only a hint, safe on any file system."""
    plain = unicodedata.normalize("NFKD", title.lower().replace("ø", "o").replace("æ", "ae"))
    hint = re.sub("[^a-z0-9]+", "-", plain.encode("ascii", "ignore").decode())[:40].strip("-")
    return f"{FIGURE_FOLDER}/{kind}-{position:02d}{'-' if hint else ''}{hint}.svg"


def member_files(assessment: Assessment) -> list[str]:
    """The position keeps names apart."""
    names = [member.population.scenario.fit_name for member in assessment.members]
    return [POPULATION, *(f"alternatives/{n:02d}-{name}.nc" for n, name in enumerate(names[1:], 1))]


def _panels(dossier: Dossier, quota_fits: list[Fit]) -> dict[str, list[Panel]]:
    study, tables, words = dossier.study, dossier.tables, dossier.words
    sound = [fit for fit in quota_fits if not fit.is_draft]
    return {
        "risk": risk_panels(study.scenario, tables["risk"], tables["advice"], words),
        "quotas": quota_panels(study.quotas.frame, sound, dossier.unit, words)
        if study.quotas
        else [],
        "weights": [weights_panel(tables["weights"], words)] if "weights" in tables else [],
    }


def record_files(study: Study, result: Output, assessment: Assessment) -> dict[str, bytes]:
    """The inputs, tables and draws, which are the same in every language."""
    files = input_files(study) | {ALL_TABLES: EXPORTS["json"](result, None).encode()}
    for name in result.tables:
        files[f"tables/{name}.csv"] = EXPORTS["csv"](result, name).encode()
        files[f"tables/{name}.md"] = EXPORTS["markdown"](result, name).encode()
    for name, member in zip(member_files(assessment), assessment.members, strict=True):
        files[name] = fit_bytes(member.fit, member.population.job().observations)
    return files


def page_files(dossier: Dossier, quota_fits: list[Fit], feedback: Feedback) -> dict[str, bytes]:
    """The page and its figures."""
    study, files = dossier.study, {}
    banners = [dossier.words("mark.simulated")] if study.population.simulated else []
    charts = histories(dossier)
    for position, chart in enumerate(charts.values(), 1):
        files[_file_name("population", position, chart.title)] = history_file(dossier, chart)
    kinds = _panels(dossier, quota_fits)
    pictures: dict[str, list[Picture]] = {kind: [] for kind in kinds}
    for kind, panels in kinds.items():
        for position, panel in enumerate(panels, 1):
            drawn = render(panel.alone, "svg", banners, True)
            files[_file_name(kind, position, panel.title)] = drawn
            pictures[kind].append(Picture(panel.title, drawn))
            feedback.progress(
                "Drawing figures", sum(map(len, pictures.values())), sum(map(len, kinds.values()))
            )
    return files | {PAGE: report_page(dossier, charts, pictures).encode()}
