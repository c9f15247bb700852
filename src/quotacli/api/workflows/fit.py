"""`quotacli fit`."""

from quotacli.api.arguments import Amounts, AnyPath, find_scenario
from quotacli.api.results import Result, failing_with
from quotacli.api.studies import Fitter, open_study, quota_jobs_of
from quotacli.common.defaults import DEFAULT_INTERVAL, DEFAULT_SEED
from quotacli.common.feedback import SILENT, Feedback
from quotacli.report.fit.tables import fit_result
from quotacli.scenario.settings import Frames, Settings
from quotacli.store.fits import require_convergence


def run_fit(
    scenario: AnyPath | None = None,
    *,
    force: bool = False,
    assume_harvest: Amounts | None = None,
    data_dir: AnyPath | None = None,
    out: AnyPath | None = None,
    quick: bool = False,
    interval: float = DEFAULT_INTERVAL,
    seed: int = DEFAULT_SEED,
    engine: str | None = None,
    settings: Settings | None = None,
    data: Frames | None = None,
    feedback: Feedback = SILENT,
) -> Result:
    """Fit the population model and any quota models, and store the draws."""
    study = open_study(
        find_scenario(scenario), data_dir, assume_harvest, feedback, settings=settings, data=data
    )
    fitter = Fitter.of(study, out, seed, engine, quick, feedback)
    # A few decided quotas, kept for a cap, must not fail the fit of the population.
    of_quotas = quota_jobs_of(study) if study.scenario.file.data.quotas else []
    runs = [*fitter.of_models(study), *((job, fitter.options) for job in of_quotas)]
    fits = [fitter.store.exactly(job, options, force) for job, options in runs]
    result = Result(fit_result(study, fits, interval), fitter.store.path(runs[0][0]).parent)
    with failing_with(result):
        require_convergence(*fits)
    return result
