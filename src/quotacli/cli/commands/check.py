from quotacli import api
from quotacli.cli import options as o
from quotacli.cli.console import Console


def check(
    scenario: o.ScenarioArgument = None,
    settings: o.Set = None,
    data_dir: o.DataDir = None,
    assume_harvest: o.AssumeHarvest = None,
    out: o.Out = None,
    format: o.FormatOption = o.Format.table,
    table: o.TableOption = None,
    quiet: o.Quiet = False,
    verbose: o.Verbose = False,
) -> None:
    """Validate a scenario and its data, and show them as understood. Writes nothing.

    Tables: counts, regions, priors, quotas, surveys, bag, other_removals, former, confirmed,
    reconciliation. For a bag: animals, monitoring, reconciliation. For predation: data, units,
    reconciliation. For viability: scenarios.
    """
    with Console(quiet, format, table, verbose=verbose) as console:
        console.show(
            api.check(
                scenario,
                assume_harvest=assume_harvest,
                data_dir=data_dir,
                settings=settings,
                feedback=console,
            )
        )
