"""`quotacli viability`."""

from collections.abc import Sequence

from quotacli.api.arguments import AnyPath, check_range, find_scenario, several
from quotacli.api.results import Result, failing_with
from quotacli.api.viability_fits import open_sources
from quotacli.common.defaults import DEFAULT_INTERVAL, DEFAULT_SEED
from quotacli.common.feedback import SILENT, Feedback
from quotacli.common.machine import bundled
from quotacli.report.viability.tables import check_drawable, viability_result
from quotacli.scenario.settings import Settings
from quotacli.scenario.viability import load_viability
from quotacli.store.fits import require_convergence
from quotacli.viability.fitted_start import fits_behind, fitted_starts
from quotacli.viability.life_stage import sensitivity
from quotacli.viability.projection import project

FALLBACK = "viability-lynx"


def viability(
    scenario: AnyPath | None = None,
    *,
    only: str | Sequence[str] | None = None,
    trajectories: int | None = None,
    figures: bool = False,
    data_dir: AnyPath | None = None,
    out: AnyPath | None = None,
    quick: bool = False,
    interval: float = DEFAULT_INTERVAL,
    seed: int = DEFAULT_SEED,
    engine: str | None = None,
    settings: Settings | None = None,
    feedback: Feedback = SILENT,
) -> Result:
    """Long-run projections. With `figures`, a run too large to draw is refused at once.

    `data_dir`, `out`, `quick` and `engine` are for the scenarios that `abundance_from` names.
    """
    check_range("--trajectories", trajectories, 100, 1_000_000)
    path = find_scenario(scenario, FALLBACK)
    if scenario is None and path == bundled("configs") / f"{FALLBACK}.yaml":
        feedback.say(f"No scenario was named, so this is the bundled {FALLBACK}.")
    chosen = load_viability(path, settings).only(several(only))
    if figures:
        check_drawable(chosen)
    sources = open_sources(chosen, data_dir, out, seed, engine, quick, feedback)
    fitted = fitted_starts(chosen, sources)
    projection = project(chosen, trajectories, interval, seed, feedback, fitted)
    content = viability_result(
        chosen, projection, sensitivity(chosen, projection), fitted, interval
    )
    result = Result(content)
    with failing_with(result):
        require_convergence(*fits_behind(fitted))
    return result
