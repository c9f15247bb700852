from quotacli.cli import options as o
from quotacli.cli.console import Console
from quotacli.cli.inputs import find_scenario, open_study


def check(
    scenario: o.ScenarioArgument = None,
    data_dir: o.DataDir = None,
    assume_harvest: o.AssumeHarvest = None,
    out: o.Out = None,
    format: o.FormatOption = o.Format.table,
    table: o.TableOption = None,
    quiet: o.Quiet = False,
) -> None:
    """Validate a scenario and its data, and show them as understood. Writes nothing.

    Tables: counts, regions, priors, quotas.
    """
    from quotacli.report.check.tables import check_result

    with Console(quiet, format, table) as console:
        console.show(
            check_result(open_study(find_scenario(scenario), data_dir, assume_harvest, console))
        )
