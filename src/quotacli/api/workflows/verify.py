"""`quotacli verify`."""

from pathlib import Path

from quotacli.advice.corrections import is_from_first_release
from quotacli.advice.rerun import rerun as run_again
from quotacli.api.arguments import AnyPath
from quotacli.api.results import Result, failing_with
from quotacli.api.reworking import study_in
from quotacli.common.errors import InputError, QuotacliError
from quotacli.common.feedback import SILENT, Feedback
from quotacli.common.text import listed
from quotacli.engines.selection import engine_asked
from quotacli.population.registry import load_scenario
from quotacli.population.study import Study
from quotacli.report.verify.tables import verification_result
from quotacli.store.bundles import SCENARIO, Bundle


def _study_of(bundle: Bundle, feedback: Feedback) -> Study | None:
    """None if release 0.1 read files that are now refused."""
    try:
        return study_in(bundle, feedback)
    except InputError as error:
        if not is_from_first_release(bundle):
            raise
        feedback.warn(
            f"The bundle's own table of counts is used, as its files are now refused: {error}"
        )
        return None


def verify(
    folder: AnyPath, *, rerun: bool = False, engine: str | None = None, feedback: Feedback = SILENT
) -> Result:
    """Check that a bundle is as it was written, and with `rerun` that it reproduces."""
    path = Path(folder)
    bundle, again = Bundle.open(path).require_whole(), None
    if rerun:
        study = _study_of(bundle, feedback)
        scenario = study.scenario if study else load_scenario(path / SCENARIO)
        again = run_again(bundle, scenario, study, engine_asked(engine), feedback)
    result = Result(verification_result(bundle, again), path)
    with failing_with(result):
        if again is not None and len(differing := again[again["outcome"] == "differs"]):
            raise QuotacliError(
                f"{path}: the advice for {listed(differing['name'])} does not reproduce."
            )
    return result
