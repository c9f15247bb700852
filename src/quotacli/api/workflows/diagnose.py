"""`quotacli diagnose`."""

from quotacli.api.arguments import Amounts, AnyPath, find_scenario
from quotacli.api.results import Result, failing_with
from quotacli.api.studies import Fitter, open_study, quota_jobs_of
from quotacli.common.defaults import DEFAULT_SEED
from quotacli.common.feedback import SILENT, Feedback
from quotacli.diagnostics.diagnosis import diagnosis_of
from quotacli.report.diagnose.tables import diagnosis_result
from quotacli.scenario.settings import Frames, Settings
from quotacli.store.fits import require_convergence


def diagnose(
    scenario: AnyPath | None = None,
    *,
    assume_harvest: Amounts | None = None,
    data_dir: AnyPath | None = None,
    out: AnyPath | None = None,
    quick: bool = False,
    seed: int = DEFAULT_SEED,
    engine: str | None = None,
    settings: Settings | None = None,
    data: Frames | None = None,
    feedback: Feedback = SILENT,
) -> Result:
    """Whether the models fit the data."""
    study = open_study(
        find_scenario(scenario), data_dir, assume_harvest, feedback, settings=settings, data=data
    )
    fitter = Fitter.of(study, out, seed, engine, quick, feedback)
    assessment = fitter.assessment(study)
    quota_fits = [fitter.current(job) for job in quota_jobs_of(study)]
    diagnosis = diagnosis_of(study, assessment, quota_fits, seed)
    fits = [*assessment.fits, *quota_fits]
    result = Result(diagnosis_result(study, fits, diagnosis, seed))
    with failing_with(result):
        # Quota models of a few decided quotas may fail, which the checklist says.
        require_convergence(*(fits if study.scenario.file.data.quotas else assessment.fits))
    return result
