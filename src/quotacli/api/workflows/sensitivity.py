"""`quotacli sensitivity`."""

from quotacli.advice.assumed_filling import filling_rule
from quotacli.advice.gate import check_data
from quotacli.advice.yearly import constraints_after, last_bundle
from quotacli.api.arguments import Amounts, AnyPath, check_interval, find_scenario, results_folder
from quotacli.api.results import Result, failing_with
from quotacli.api.studies import open_study
from quotacli.common.defaults import DEFAULT_INTERVAL, DEFAULT_SEED
from quotacli.common.feedback import SILENT, Feedback
from quotacli.diagnostics.refits import Refits
from quotacli.diagnostics.sensitivity import sensitivity as run_variants
from quotacli.report.sensitivity.tables import sensitivity_result
from quotacli.store.fits import require_refits
from quotacli.store.fitting import FitOptions


def sensitivity(
    scenario: AnyPath | None = None,
    *,
    assume_harvest: Amounts | None = None,
    data_dir: AnyPath | None = None,
    out: AnyPath | None = None,
    quick: bool = False,
    interval: float = DEFAULT_INTERVAL,
    seed: int = DEFAULT_SEED,
    engine: str | None = None,
    feedback: Feedback = SILENT,
) -> Result:
    """Refit with one assumption changed at a time."""
    check_interval(interval)
    study = open_study(find_scenario(scenario), data_dir, assume_harvest, feedback)
    results = results_folder(study.scenario.document.path, out)
    advice, constraints = study.scenario.file.advice, None
    if advice.max_risk:
        check_data(study, None)
        constraints = constraints_after(study, last_bundle(study, results, feedback))
    refits = Refits(results, FitOptions.of(study.scenario.file, seed, engine, quick))
    filling = filling_rule(study, advice.filling, seed)
    done = run_variants(study.population, constraints, filling, refits, interval, feedback)
    result = Result(sensitivity_result(study, done, seed))
    with failing_with(result):
        require_refits(list(done.growth.query("failed")["variant"].unique()))
    return result
