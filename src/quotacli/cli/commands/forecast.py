from enum import StrEnum
from typing import Annotated

import typer

from quotacli.cli import options as o
from quotacli.cli.console import Console
from quotacli.cli.inputs import find_scenario, open_study, results_folder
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
Filling = Annotated[
    float,
    typer.Option(
        "--filling", metavar="SHARE", help="The share of a candidate that is really shot."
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
    filling: Filling = 1.0,
    horizon: Horizon = 2,
    assume_harvest: o.AssumeHarvest = None,
    data_dir: o.DataDir = None,
    out: o.Out = None,
    quick: o.Quick = False,
    format: o.FormatOption = o.Format.table,
    table: o.TableOption = None,
    interval: o.Interval = o.DEFAULT_INTERVAL,
    seed: o.Seed = o.DEFAULT_SEED,
    engine: o.EngineOption = o.Engine.auto,
    quiet: o.Quiet = False,
) -> None:
    """The probability of ending below, within or above each objective, by candidate harvest.

    Fits first if no current fit is stored. Tables: forecast.
    """
    from quotacli.population.forecast import forecast as run_forecast
    from quotacli.population.forecast import quotas_of
    from quotacli.report.forecast_result import forecast_result
    from quotacli.store.fits import FitStore, require_convergence
    from quotacli.store.fitting import FitOptions

    with Console(quiet, format, table) as console:
        console.expect_tables("forecast")
        stated = parse_candidates(harvest or [])
        path = find_scenario(scenario)
        study = open_study(path, data_dir, assume_harvest, console, with_quotas=False)
        candidates = stated or list(study.scenario.file.harvest)
        if not candidates:
            raise InputError(
                f"{path.name}: there are no candidate harvests. "
                "Add --harvest 0,5,10, or `harvest: [0, 5, 10]` in the scenario."
            )
        in_older_females = harvest_unit == HarvestUnit.older_females
        quotas = quotas_of(study.population, candidates, in_older_females, filling)
        options = FitOptions(seed, engine, quick, study.scenario.file.sampler)
        fit = FitStore(results_folder(path, out), console).current(study.population.job(), options)
        frame = run_forecast(study.population, fit, quotas, horizon, interval, seed)
        console.show(forecast_result(study, fit, frame, quotas[0], interval, seed))
        require_convergence(fit)
