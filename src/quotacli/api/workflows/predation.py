"""`quotacli predation`."""

from quotacli.api.arguments import (
    AnyPath,
    find_scenario,
    optional_path,
    results_folder,
)
from quotacli.api.results import Result, failing_with
from quotacli.common.defaults import DEFAULT_INTERVAL, DEFAULT_SEED
from quotacli.common.feedback import SILENT, Feedback
from quotacli.predation.jobs import Fitted
from quotacli.predation.study import load_predation_study
from quotacli.report.predation.tables import panel_result, predation_result
from quotacli.scenario.settings import Frames, Settings
from quotacli.store.fits import FitStore, require_convergence
from quotacli.store.fitting import FitOptions


def predation(
    scenario: AnyPath | None = None,
    *,
    error_test: bool = False,
    check: bool = False,
    force: bool = False,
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
    """What predators cost herders. With `check`, only the data as they were understood."""
    path = find_scenario(scenario, "predation-demo")
    study = load_predation_study(
        path, optional_path(data_dir), feedback, settings=settings, data=data
    )
    if check:
        return Result(panel_result(study))
    store = FitStore(results_folder(path, out), feedback)
    options = FitOptions.of(study.scenario.file, seed, engine, quick)
    runs = [(design, 0.0) for design in study.designs]
    if error_test:
        runs += study.error_tests()
    fits = [
        Fitted(design, cv, store.exactly(study.job(design, cv), options, force))
        for design, cv in runs
    ]
    result = Result(predation_result(study, fits, interval, seed))
    with failing_with(result):
        require_convergence(*(each.fit for each in fits))
    return result
