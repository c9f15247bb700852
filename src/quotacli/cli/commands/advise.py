import datetime
from pathlib import Path
from typing import Annotated

import typer

from quotacli.cli import options as o
from quotacli.cli.console import Console
from quotacli.cli.inputs import find_scenario, jobs_of, open_study, results_folder
from quotacli.common.errors import InputError
from quotacli.common.text import quoted

_LANGUAGES = {
    **dict.fromkeys(("en", "english"), "en"),
    **dict.fromkeys(("no", "nb", "norwegian"), "no"),
    **dict.fromkeys(("sv", "swedish"), "sv"),
}


def _year(text: str | None) -> int | None:
    if text == "now":
        return datetime.date.today().year
    if text is not None and not (text.isdecimal() and len(text) == 4):
        raise InputError(
            f"--for-year: {quoted(text)} is not a year. Write one like 2026, or `now`."
        )
    return None if text is None else int(text)


def advise(
    scenario: Annotated[
        Path | None,
        typer.Argument(
            metavar="SCENARIO",
            help="Without it: $QUOTACLI_SCENARIO, then ./quotacli.yaml.",
            show_default=False,
        ),
    ] = None,
    for_year: Annotated[
        str | None,
        typer.Option(
            "--for-year",
            metavar="YEAR",
            help="Exit 2 unless the advice is for this harvest year. `now` is this year.",
        ),
    ] = None,
    language: Annotated[
        str, typer.Option("--language", metavar="CODE", help="Of the report: en, no or sv.")
    ] = "en",
    assume_harvest: o.AssumeHarvest = None,
    data_dir: o.DataDir = None,
    out: o.Out = None,
    format: o.FormatOption = o.Format.table,
    table: o.TableOption = None,
    interval: o.Interval = o.DEFAULT_INTERVAL,
    seed: o.Seed = o.DEFAULT_SEED,
    engine: o.EngineOption = o.Engine.auto,
    quiet: Annotated[
        bool,
        typer.Option("--quiet", help="On success print nothing, unless --format or --table asks."),
    ] = False,
) -> None:
    """Recommend next year's quotas, and write the report and its record to OUT/advice/YEAR.

    Made to run unattended. Tables: advice, forecast, risk, fitted, parameters, counts, checklist,
    reindeer; and where last year's advice is stored, quota_changes, last_forecast, revised_data,
    changed_settings.
    """
    from quotacli.advice.gate import check_data
    from quotacli.advice.yearly import Request
    from quotacli.report.advise.publishing import current_bundle
    from quotacli.report.advise.tables import TITLES, stored_result
    from quotacli.store.fits import FitStore
    from quotacli.store.fitting import FitOptions

    with Console(quiet, format, table) as console:
        console.expect_tables(*TITLES)
        if language.lower() not in _LANGUAGES:
            raise InputError(
                f"--language: there is no report in {quoted(language)}. Use en, no or sv."
            )
        year, path = _year(for_year), find_scenario(scenario, fallback=None)
        study = open_study(path, data_dir, assume_harvest, console)
        check_data(study, year)
        bundle = current_bundle(
            study,
            jobs_of(study),
            Request(seed, interval, _LANGUAGES[language.lower()], assume_harvest),
            FitStore(results_folder(path, out), console),
            FitOptions(seed, engine, sampler=study.scenario.file.sampler),
        )
        if not quiet or format != o.Format.table or table:
            console.show(stored_result(study, bundle))
        console.say(f"The report is {bundle.folder / 'report.html'}.")
