from enum import StrEnum
from typing import Annotated

import typer

from quotacli.cli import options as o
from quotacli.cli.console import Console
from quotacli.cli.inputs import filling_setting, find_scenario, jobs_of, open_study, results_folder
from quotacli.common import limits
from quotacli.common.errors import InputError


class HarvestUnit(StrEnum):
    animals = "animals"
    older_females = "older-females"


Harvest = Annotated[
    list[str] | None,
    typer.Option(
        "--harvest",
        metavar="CANDIDATES",
        help="0,5,10,20 is four candidates, each taken in every region. Z=20,Y=5 is one, with 0 "
        "elsewhere unless *=N says otherwise. May be repeated. Default: the scenario's.",
    ),
]
Unit = Annotated[
    HarvestUnit,
    typer.Option(
        "--harvest-unit", metavar="NAME", help="What a candidate counts: animals or older-females."
    ),
]
Horizon = Annotated[
    int,
    typer.Option(
        "--horizon",
        metavar="YEARS",
        min=2,
        max=limits.HORIZON,
        help="Years beyond the data. The candidate is taken every year.",
    ),
]


def parse_candidates(texts: list[str]) -> list[float | dict[str, float]]:
    parts = [
        part for text in texts for part in ([text] if "=" in text else text.rstrip(",").split(","))
    ]
    if len(parts) > limits.CANDIDATES:
        raise InputError(
            f"--harvest: {len(parts)} candidates are more than the limit of "
            f"{limits.CANDIDATES}. List fewer."
        )
    return [o.amounts_by_region(part, "--harvest") for part in parts]


def forecast(
    scenario: o.ScenarioArgument = None,
    harvest: Harvest = None,
    harvest_unit: Unit = HarvestUnit.animals,
    filling: o.Filling = None,
    horizon: Horizon = 2,
    assume_harvest: o.AssumeHarvest = None,
    data_dir: o.DataDir = None,
    out: o.Out = None,
    quick: o.Quick = False,
    plot: o.Plot = None,
    format: o.FormatOption = o.Format.table,
    table: o.TableOption = None,
    interval: o.Interval = o.DEFAULT_INTERVAL,
    seed: o.Seed = o.DEFAULT_SEED,
    engine: o.EngineOption = o.Engine.auto,
    quiet: o.Quiet = False,
) -> None:
    """The probability of ending below, within or above each objective, by candidate harvest.

    Fits first if no current fit is stored. Tables: forecast, reindeer. Figures: population, risk,
    quotas.
    """
    from quotacli.advice.assumed_filling import filling_rule
    from quotacli.advice.reindeer import reindeer_coefficient, reindeer_gain
    from quotacli.population.forecast import forecast as run_forecast
    from quotacli.population.forecast import quotas_of
    from quotacli.population.paths import Futures
    from quotacli.report.forecast.reindeer import with_reindeer
    from quotacli.report.forecast.tables import forecast_result
    from quotacli.store.fits import FitStore, require_convergence
    from quotacli.store.fitting import FitOptions

    with Console(quiet, format, table) as console:
        console.expect_tables("forecast", "reindeer")
        stated = parse_candidates(harvest or [])
        path = find_scenario(scenario)
        share = filling_setting(filling or "1")
        study = open_study(path, data_dir, assume_harvest, console, bool(plot) or share == "fitted")
        candidates = stated or list(study.scenario.file.harvest)
        if not candidates:
            raise InputError(
                f"{path.name}: there are no candidate harvests. "
                "Add --harvest 0,5,10, or `harvest: [0, 5, 10]` in the scenario."
            )
        in_older_females = harvest_unit == HarvestUnit.older_females
        if in_older_females and share == "fitted":
            raise InputError(
                "--filling: past quotas were in animals, not older females. State a share."
            )
        quotas = quotas_of(
            study.population, candidates, in_older_females, filling_rule(study, share, seed)
        )
        options = FitOptions(seed, engine, quick, study.scenario.file.sampler)
        store = FitStore(results_folder(path, out), console)
        fit = store.current(study.population.job(), options)
        frame = run_forecast(study.population, fit, quotas, horizon, interval, seed)
        result = forecast_result(study, fit, frame, quotas[0], interval, seed)
        fits = [fit]
        if coefficient := reindeer_coefficient(study.scenario, store, options):
            futures = Futures(study.population, fit, seed)
            gain = reindeer_gain(futures, quotas, coefficient, interval)
            result = with_reindeer(result, gain, coefficient.fits, interval)
            fits += coefficient.fits
        if plot:
            from quotacli.report.forecast.figures import forecast_figures

            drawn = [fit, *(store.current(job, options) for job in jobs_of(study)[1:])]
            result.figures.update(forecast_figures(study, drawn, frame, quotas[0], interval, seed))
        console.show(result, plot)
        require_convergence(*fits)
