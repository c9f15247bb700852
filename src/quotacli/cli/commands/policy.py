from quotacli.cli import options as o
from quotacli.cli.console import Console
from quotacli.cli.inputs import find_scenario, open_study, results_folder
from quotacli.common.errors import InputError


def policy(
    scenario: o.ScenarioArgument = None,
    assume_harvest: o.AssumeHarvest = None,
    data_dir: o.DataDir = None,
    out: o.Out = None,
    quick: o.Quick = False,
    format: o.FormatOption = o.Format.table,
    table: o.TableOption = None,
    plot: o.Plot = None,
    interval: o.Interval = o.DEFAULT_INTERVAL,
    seed: o.Seed = o.DEFAULT_SEED,
    engine: o.EngineOption = o.Engine.auto,
    quiet: o.Quiet = False,
) -> None:
    """How quotas were set and filled in the past, and how far they lagged behind the counts.

    Fits the quota models if no current fit is stored. Tables: rules, parameters, harvests,
    filling, lags, curve, convergence.
    """
    from quotacli.policy.quota_models import quota_jobs
    from quotacli.report.policy.tables import policy_result
    from quotacli.store.fits import FitStore, require_convergence
    from quotacli.store.fitting import FitOptions

    with Console(quiet, format, table) as console:
        console.expect_tables(
            "rules", "parameters", "harvests", "filling", "lags", "curve", "convergence"
        )
        path = find_scenario(scenario)
        study = open_study(path, data_dir, assume_harvest, console)
        if study.quotas is None:
            message = (
                "has no past quotas. Add `quotas: {path: quotas.csv}`, a file with the columns "
                "year, area, count and next_quota."
            )
            raise InputError(study.scenario.document.problem(("data",), message))
        decisions, store = study.quotas.frame, FitStore(results_folder(path, out), console)
        options = FitOptions(seed, engine, quick, study.scenario.file.sampler)
        jobs = quota_jobs(decisions, study.population.simulated)
        fits = [store.current(job, options) for job in jobs]
        console.show(policy_result(study, decisions, fits, interval), plot)
        require_convergence(*fits)
