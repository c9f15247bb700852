from pathlib import Path
from typing import Annotated

import typer

from quotacli import api
from quotacli.cli import options as o
from quotacli.cli.console import Console
from quotacli.common.errors import InputError
from quotacli.common.text import quoted

NaturalMortality = Annotated[
    float | None,
    typer.Option(
        "--natural-mortality",
        metavar="SHARE",
        help="The share that dies in a year of all causes but the harvest.",
    ),
]
MortalityLimits = Annotated[
    str | None,
    typer.Option(
        "--mortality-limits",
        metavar="LOW,HIGH",
        help="The mortality's 95% limits. They widen the intervals, and get totals of their own.",
    ),
]
PlusAge = Annotated[
    int | None,
    typer.Option(
        "--plus-age",
        metavar="AGE",
        min=1,
        help="Animals of this age and more form one class. Default: the scenario's, or 5.",
    ),
]
LastYearWindow = Annotated[
    int | None,
    typer.Option(
        "--last-year-window",
        metavar="YEARS",
        help="The last year's harvest rates are the mean of 1, 3 or 7 years before. "
        "Default: the scenario's, or 3.",
    ),
]
Monitoring = Annotated[
    Path | None,
    typer.Option(
        "--monitoring", metavar="FILE", help="A series of year and count to compare with."
    ),
]


def _limits(text: str) -> tuple[float, float]:
    try:
        low, high = map(float, text.split(","))
    except ValueError:
        raise InputError(
            f"--mortality-limits: {quoted(text)} is not two numbers. Write them like 0.059,0.129."
        ) from None
    return low, high


def reconstruct(
    scenario: o.BagArgument = None,
    natural_mortality: NaturalMortality = None,
    mortality_limits: MortalityLimits = None,
    plus_age: PlusAge = None,
    last_year_window: LastYearWindow = None,
    monitoring: Monitoring = None,
    settings: o.Set = None,
    data_dir: o.DataDir = None,
    format: o.FormatOption = o.Format.table,
    table: o.TableOption = None,
    plot: o.Plot = None,
    interval: o.Interval = o.DEFAULT_INTERVAL,
    seed: o.Seed = o.DEFAULT_SEED,
    quiet: o.Quiet = False,
    verbose: o.Verbose = False,
) -> None:
    """Past abundance and harvest rates by sex and age, from the ages of the animals shot.

    Tables: abundance, totals, rates, selectivity, monitoring, sensitivity.
    """
    with Console(quiet, format, table, plot, verbose) as console:
        console.expect_tables(
            "abundance", "totals", "rates", "selectivity", "monitoring", "sensitivity"
        )
        console.show(
            api.reconstruct(
                scenario,
                natural_mortality=natural_mortality,
                mortality_limits=None if mortality_limits is None else _limits(mortality_limits),
                plus_age=plus_age,
                last_year_window=last_year_window,
                monitoring=monitoring,
                data_dir=data_dir,
                interval=interval,
                seed=seed,
                settings=settings,
                feedback=console,
            )
        )
