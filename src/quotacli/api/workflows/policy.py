"""`quotacli policy`."""

from quotacli.api.arguments import Amounts, AnyPath, find_scenario
from quotacli.api.results import Result, failing_with
from quotacli.api.studies import Fitter, open_study, quota_jobs_of
from quotacli.common.defaults import DEFAULT_INTERVAL, DEFAULT_SEED
from quotacli.common.errors import InputError
from quotacli.common.feedback import SILENT, Feedback
from quotacli.records.kinds.quotas import FEWEST_DECISIONS
from quotacli.report.policy.tables import policy_result
from quotacli.scenario.settings import Frames, Settings
from quotacli.store.fits import require_convergence


def policy(
    scenario: AnyPath | None = None,
    *,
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
    """How quotas were set and filled in the past."""
    study = open_study(
        find_scenario(scenario), data_dir, assume_harvest, feedback, settings=settings, data=data
    )
    if study.quotas is None:
        message = (
            "has no past quotas. Add `quotas: {path: quotas.csv}`, a file with the columns "
            f"year, area, count and next_quota. Or give {FEWEST_DECISIONS} years of the quotas "
            "that were decided, for every region of an area."
        )
        raise InputError(study.scenario.document.problem(("data",), message))
    fitter = Fitter.of(study, out, seed, engine, quick, feedback)
    fits = [fitter.current(job) for job in quota_jobs_of(study)]
    result = Result(policy_result(study, study.quotas.frame, fits, interval))
    with failing_with(result):
        require_convergence(*fits)
    return result
