from quotacli import api
from quotacli.cli import options as o
from quotacli.cli.console import Console


def policy(
    scenario: o.ScenarioArgument = None,
    assume_harvest: o.AssumeHarvest = None,
    settings: o.Set = None,
    data_dir: o.DataDir = None,
    out: o.Out = None,
    quick: o.Quick = False,
    format: o.FormatOption = o.Format.table,
    table: o.TableOption = None,
    plot: o.Plot = None,
    interval: o.Interval = o.DEFAULT_INTERVAL,
    seed: o.Seed = o.DEFAULT_SEED,
    engine: o.EngineOption = o.EngineChoice.auto,
    quiet: o.Quiet = False,
    verbose: o.Verbose = False,
) -> None:
    """How quotas were set and filled in the past, and how far they lagged behind the counts.

    Fits the quota models if no current fit is stored. Tables: rules, parameters, harvests,
    filling, lags, curve, convergence.
    """
    with Console(quiet, format, table, plot, verbose) as console:
        console.expect_tables(
            "rules", "parameters", "harvests", "filling", "lags", "curve", "convergence"
        )
        console.show(
            api.policy(
                scenario,
                assume_harvest=assume_harvest,
                data_dir=data_dir,
                out=out,
                quick=quick,
                interval=interval,
                seed=seed,
                engine=engine,
                settings=settings,
                feedback=console,
            )
        )
