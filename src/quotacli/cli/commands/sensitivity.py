from quotacli import api
from quotacli.cli import options as o
from quotacli.cli.console import Console


def sensitivity(
    scenario: o.ScenarioArgument = None,
    decision: o.DecisionOption = None,
    assume_harvest: o.AssumeHarvest = None,
    settings: o.Set = None,
    data_dir: o.DataDir = None,
    out: o.Out = None,
    quick: o.Quick = False,
    format: o.FormatOption = o.Format.table,
    table: o.TableOption = None,
    interval: o.Interval = o.DEFAULT_INTERVAL,
    seed: o.Seed = o.DEFAULT_SEED,
    engine: o.EngineOption = o.EngineChoice.auto,
    quiet: o.Quiet = False,
) -> None:
    """Refit with one assumption changed at a time, and show the effect on growth and quota.

    Refits run in parallel and are stored, so an interrupted run resumes. Tables: sensitivity,
    quotas.
    """
    with Console(quiet, format, table) as console:
        console.expect_tables("sensitivity", "quotas")
        console.show(
            api.sensitivity(
                scenario,
                decision=decision,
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
