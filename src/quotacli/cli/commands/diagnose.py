from quotacli.cli import options as o
from quotacli.cli.console import Console
from quotacli.cli.inputs import find_scenario, jobs_of, open_study, results_folder


def diagnose(
    scenario: o.ScenarioArgument = None,
    assume_harvest: o.AssumeHarvest = None,
    data_dir: o.DataDir = None,
    out: o.Out = None,
    quick: o.Quick = False,
    plot: o.Plot = None,
    format: o.FormatOption = o.Format.table,
    table: o.TableOption = None,
    seed: o.Seed = o.DEFAULT_SEED,
    engine: o.EngineOption = o.Engine.auto,
    quiet: o.Quiet = False,
) -> None:
    """Check whether the models fit the data, ending with a checklist in plain words.

    Fits first if no current fit is stored. Tables: p_values, autocorrelation, correlation,
    semivariogram, priors, checklist. Figures: residuals, priors, traces.
    """
    from quotacli.diagnostics.diagnosis import diagnose as run_checks
    from quotacli.report.diagnose.tables import diagnosis_result
    from quotacli.store.fits import FitStore, require_convergence
    from quotacli.store.fitting import FitOptions

    with Console(quiet, format, table) as console:
        console.expect_tables(
            "p_values", "autocorrelation", "correlation", "semivariogram", "priors", "checklist"
        )
        path = find_scenario(scenario)
        study = open_study(path, data_dir, assume_harvest, console)
        store = FitStore(results_folder(path, out), console)
        options = FitOptions(seed, engine, quick, study.scenario.file.sampler)
        fits = [store.current(job, options) for job in jobs_of(study)]
        console.show(diagnosis_result(study, fits, run_checks(study, fits, seed), seed), plot)
        require_convergence(*fits)
