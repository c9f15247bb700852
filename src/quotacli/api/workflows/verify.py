"""`quotacli verify`."""

from pathlib import Path

from quotacli.advice.rerun import rerun as run_again
from quotacli.api.arguments import AnyPath
from quotacli.api.results import Result, failing_with
from quotacli.api.studies import open_study
from quotacli.common.errors import QuotacliError
from quotacli.common.feedback import SILENT, Feedback
from quotacli.common.text import listed
from quotacli.engines.selection import engine_asked
from quotacli.report.verify.tables import verification_result
from quotacli.store.bundles import DATA_FOLDER, SCENARIO, Bundle


def verify(
    folder: AnyPath, *, rerun: bool = False, engine: str | None = None, feedback: Feedback = SILENT
) -> Result:
    """Check that a bundle is as it was written, and with `rerun` that it reproduces."""
    path = Path(folder)
    bundle, again = Bundle.open(path).require_whole(), None
    if rerun:
        assumed = bundle.manifest["request"]["assume_harvest"]
        study = open_study(path / SCENARIO, path / DATA_FOLDER, assumed, feedback)
        again = run_again(bundle, study, engine_asked(engine), feedback)
    result = Result(verification_result(bundle, again), path)
    with failing_with(result):
        if again is not None and len(differing := again[again["outcome"] == "differs"]):
            raise QuotacliError(
                f"{path}: the advice for {listed(differing['name'])} does not reproduce."
            )
    return result
