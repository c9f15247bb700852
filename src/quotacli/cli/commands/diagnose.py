from quotacli import api
from quotacli.cli import options as o
from quotacli.cli.console import Console


def diagnose(
    scenario: o.ScenarioArgument = None,
    assume_harvest: o.AssumeHarvest = None,
    settings: o.Set = None,
    data_dir: o.DataDir = None,
    out: o.Out = None,
    quick: o.Quick = False,
    plot: o.Plot = None,
    format: o.FormatOption = o.Format.table,
    table: o.TableOption = None,
    seed: o.Seed = o.DEFAULT_SEED,
    engine: o.EngineOption = o.EngineChoice.auto,
    quiet: o.Quiet = False,
    verbose: o.Verbose = False,
) -> None:
    """Check whether the models fit the data, ending with a checklist in plain words.

    Fits first if no current fit is stored. Tables: p_values, autocorrelation, correlation,
    semivariogram, priors, checklist, surveys, conflicts. Figures: residuals, priors, traces,
    surveys.
    """
    with Console(quiet, format, table, plot, verbose) as console:
        console.expect_tables(
            "p_values",
            "autocorrelation",
            "correlation",
            "semivariogram",
            "priors",
            "checklist",
            "surveys",
            "conflicts",
        )
        console.show(
            api.diagnose(
                scenario,
                assume_harvest=assume_harvest,
                data_dir=data_dir,
                out=out,
                quick=quick,
                seed=seed,
                engine=engine,
                settings=settings,
                feedback=console,
            )
        )
