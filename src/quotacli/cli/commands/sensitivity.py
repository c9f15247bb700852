from quotacli.cli import options as o
from quotacli.cli.console import Console
from quotacli.cli.inputs import find_scenario, open_study, results_folder
from quotacli.common.errors import ConvergenceError
from quotacli.common.text import listed


def sensitivity(
    scenario: o.ScenarioArgument = None,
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
    """Refit with one assumption changed at a time, and show the effect on growth and quota.

    Refits run in parallel and are stored, so an interrupted run resumes. Tables: sensitivity,
    quotas.
    """
    from quotacli.advice.assumed_filling import filling_rule
    from quotacli.advice.gate import check_data
    from quotacli.advice.yearly import constraints_after, last_bundle
    from quotacli.diagnostics.refits import Refits
    from quotacli.diagnostics.sensitivity import sensitivity as run_variants
    from quotacli.report.sensitivity.tables import sensitivity_result
    from quotacli.store.fits import WHAT_TO_TRY
    from quotacli.store.fitting import FitOptions

    with Console(quiet, format, table) as console:
        console.expect_tables("sensitivity", "quotas")
        path = find_scenario(scenario)
        study = open_study(path, data_dir, assume_harvest, console)
        results, advice, constraints = results_folder(path, out), study.scenario.file.advice, None
        if advice.max_risk:
            check_data(study, None)
            constraints = constraints_after(study, last_bundle(study, results, console))
        refits = Refits(results, FitOptions(seed, engine, quick))
        filling = filling_rule(study, advice.filling, seed)
        done = run_variants(study.population, constraints, filling, refits, interval, console)
        console.show(sensitivity_result(study, done, seed))
        if failed := list(done.growth.query("failed")["variant"].unique()):
            raise ConvergenceError(
                f"These refits did not converge: {listed(failed)}.\n{WHAT_TO_TRY}"
            )
