"""Every file of an advice bundle."""

import re
import unicodedata
from pathlib import PurePosixPath

import pandas as pd

from quotacli.advice.yearly import Request
from quotacli.common.errors import InputError
from quotacli.common.feedback import Feedback
from quotacli.diagnostics.diagnosis import Diagnosis
from quotacli.population.assessment import Assessment
from quotacli.population.study import Study
from quotacli.records.sources import path_in_data_dir
from quotacli.report.advise.page import Picture, report_page
from quotacli.report.output import panels as figures
from quotacli.report.output.formats import EXPORTS
from quotacli.report.output.plotting import render
from quotacli.report.output.result import Result
from quotacli.report.output.wording import Wording
from quotacli.store.bundles import ALL_TABLES, DATA_FOLDER, POPULATION, SCENARIO
from quotacli.store.fit import Fit
from quotacli.store.netcdf import fit_bytes


def input_files(study: Study) -> dict[str, bytes]:
    """Laid out so that the scenario's copy, with `--data-dir`, finds the copies of its data."""
    files = {SCENARIO: study.scenario.document.content}
    for key, source in study.sources.items():
        written = path_in_data_dir(getattr(study.scenario.file.data, key))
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
    return f"figures/{kind}-{position:02d}{'-' * bool(hint)}{hint}.svg"


def member_files(assessment: Assessment) -> list[str]:
    """The position keeps names apart."""
    names = [member.population.scenario.fit_name for member in assessment.members]
    return [POPULATION, *(f"alternatives/{n:02d}-{name}.nc" for n, name in enumerate(names[1:], 1))]


def bundle_files(
    study: Study,
    assessment: Assessment,
    quota_fits: list[Fit],
    result: Result,
    diagnosis: Diagnosis,
    request: Request,
    feedback: Feedback,
) -> dict[str, bytes]:
    scenario, words = study.scenario, Wording(request.language)
    tables = {name: table.frame for name, table in result.tables.items()}
    advised = tables["advice"].assign(year=study.decision.judged_year)
    ahead = pd.concat([tables["forecast"].query("harvest.isna()"), advised], ignore_index=True)
    sound = [fit for fit in quota_fits if not fit.is_draft]
    kinds = {
        "population": figures.population_panels(
            scenario, tables["fitted"], ahead, request.interval, words
        ),
        "risk": figures.risk_panels(scenario, tables["risk"], tables["advice"], words),
        "quotas": figures.quota_panels(study.quotas.frame, sound, scenario.file.unit, words)
        if study.quotas
        else [],
    }
    files = input_files(study)
    banners = [words("mark.simulated")] * study.population.simulated
    pictures: dict[str, list[Picture]] = {kind: [] for kind in kinds}
    for kind, panels in kinds.items():
        for position, panel in enumerate(panels, 1):
            drawn = files[_file_name(kind, position, panel.title)] = render(
                panel.alone, "svg", banners
            )
            pictures[kind].append(Picture(panel.title, drawn))
            feedback.progress(
                "Drawing figures", sum(map(len, pictures.values())), sum(map(len, kinds.values()))
            )
    for name in tables:
        files[f"tables/{name}.csv"] = EXPORTS["csv"](result, name).encode()
        files[f"tables/{name}.md"] = EXPORTS["markdown"](result, name).encode()
    page = report_page(study, tables, diagnosis, pictures, result.provenance, request)
    return files | {
        "report.html": page.encode(),
        ALL_TABLES: EXPORTS["json"](result, None).encode(),
        **dict(zip(member_files(assessment), map(fit_bytes, assessment.fits), strict=True)),
    }
