from quotacli.cli import options as o
from quotacli.cli.bag_inputs import BagArgument, find_bag_scenario
from quotacli.cli.console import Console


def bag(
    scenario: BagArgument = None,
    data_dir: o.DataDir = None,
    format: o.FormatOption = o.Format.table,
    table: o.TableOption = None,
    plot: o.Plot = None,
    interval: o.Interval = o.DEFAULT_INTERVAL,
    quiet: o.Quiet = False,
) -> None:
    """The sex and age of the animals shot, and the shares that `harvest_composition` needs.

    Tables: years, estimates, composition, ages.
    """
    from quotacli.bag.study import load_bag_study

    with Console(quiet, format, table) as console:
        console.expect_tables("years", "estimates", "composition", "ages")
        found = find_bag_scenario(scenario)
        study = load_bag_study(found, data_dir, with_monitoring=False, feedback=console)
        # After the reading, so that a mistake is reported without waiting for statsmodels.
        from quotacli.report.bag.tables import bag_result

        console.show(bag_result(study, interval), plot)
