from quotacli import api
from quotacli.cli import options as o
from quotacli.cli.console import Console


def bag(
    scenario: o.BagArgument = None,
    settings: o.Set = None,
    data_dir: o.DataDir = None,
    format: o.FormatOption = o.Format.table,
    table: o.TableOption = None,
    plot: o.Plot = None,
    interval: o.Interval = o.DEFAULT_INTERVAL,
    quiet: o.Quiet = False,
    verbose: o.Verbose = False,
) -> None:
    """The sex and age of the animals shot, and the shares that `harvest_composition` needs.

    Tables: years, estimates, composition, ages.
    """
    with Console(quiet, format, table, plot, verbose) as console:
        console.expect_tables("years", "estimates", "composition", "ages")
        console.show(
            api.bag(
                scenario, data_dir=data_dir, interval=interval, settings=settings, feedback=console
            )
        )
