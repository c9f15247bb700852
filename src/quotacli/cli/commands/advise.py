from pathlib import Path
from typing import Annotated

import typer

from quotacli import api
from quotacli.cli import options as o
from quotacli.cli.console import Console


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
    decision: o.DecisionOption = None,
    assume_harvest: o.AssumeHarvest = None,
    settings: o.Set = None,
    data_dir: o.DataDir = None,
    out: o.Out = None,
    format: o.FormatOption = o.Format.table,
    table: o.TableOption = None,
    interval: o.Interval = o.DEFAULT_INTERVAL,
    seed: o.Seed = o.DEFAULT_SEED,
    engine: o.EngineOption = o.EngineChoice.auto,
    quiet: Annotated[
        bool,
        typer.Option("--quiet", help="On success print nothing, unless --format or --table asks."),
    ] = False,
    warn: Annotated[
        bool,
        typer.Option(
            "--warn", help="Print the report's first cautions to standard error, even with --quiet."
        ),
    ] = False,
    verbose: o.Verbose = False,
) -> None:
    """Recommend quotas for the coming hunt, and write the report and its record to OUT/advice/YEAR.

    Made to run unattended. Tables: advice, forecast, risk, fitted, parameters, counts, checklist,
    cautions, long_run, categories, confirmed, reindeer; with alternatives, models and weights; with
    further surveys, surveys, conflicts and without_surveys; with earlier quotas, quota_history; and
    where last year's advice is stored, quota_changes, last_forecast, revised_data,
    changed_settings and newly_left_out.
    """
    from quotacli.api.workflows.advise import TABLES

    with Console(quiet, format, table, verbose=verbose) as console:
        console.expect_tables(*TABLES)
        result = api.advise(
            scenario,
            for_year=for_year,
            language=language,
            decision=decision,
            assume_harvest=assume_harvest,
            data_dir=data_dir,
            out=out,
            interval=interval,
            seed=seed,
            engine=engine,
            settings=settings,
            feedback=console,
        )
        if not quiet or format != o.Format.table or table:
            console.show(result)
        cautions = list(result.tables["cautions"]["caution"]) if warn else []
        # Cron mails whatever is printed, and the mail should say where to read on.
        telling = Console() if cautions else console
        for caution in cautions:
            telling.warn(caution)
        telling.say(f"The report is {Path(result.folder or '', 'report.html')}.")
