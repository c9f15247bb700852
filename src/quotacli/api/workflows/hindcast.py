"""`quotacli hindcast`."""

from collections.abc import Sequence
from os import PathLike

from quotacli.api.arguments import Amounts, AnyPath, find_scenario, results_folder
from quotacli.api.results import Result, failing_with
from quotacli.api.studies import open_study
from quotacli.common.defaults import DEFAULT_INTERVAL, DEFAULT_SEED
from quotacli.common.feedback import SILENT, Feedback
from quotacli.diagnostics.hindcast import hindcast as run_hindcast
from quotacli.diagnostics.refits import Refits
from quotacli.engines.selection import engine_asked
from quotacli.report.hindcast.tables import hindcast_result
from quotacli.scenario.settings import Frames, Settings
from quotacli.store.fits import require_refits
from quotacli.store.fitting import FitOptions


def hindcast(
    scenarios: AnyPath | Sequence[AnyPath] | None = None,
    *,
    first: int,
    last: int | None = None,
    decision: str | None = None,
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
    """Forecast the years `first` to `last` from earlier ones, for one scenario or several."""
    given = [scenarios] if isinstance(scenarios, str | PathLike) else scenarios or []
    paths = [find_scenario(each) for each in given] or [find_scenario(None)]
    studies = [
        open_study(
            path, data_dir, assume_harvest, feedback, False, decision, settings=settings, data=data
        )
        for path in paths
    ]
    engine = engine_asked(engine, *(study.scenario.file.engine for study in studies))
    refits = Refits(results_folder(paths[0], out), FitOptions(seed, engine, quick))
    populations = [study.populations for study in studies]
    done = run_hindcast(populations, first, last, refits, interval, feedback)
    result = Result(hindcast_result(studies, done, seed))
    with failing_with(result):
        failed = done.fits.query("failed").itertuples()
        require_refits([f"{row.model} to {row.data_until}" for row in failed])
    return result
