"""`quotacli viability`."""

from collections.abc import Sequence

from quotacli.api.arguments import AnyPath, check_interval, check_range, find_scenario, several
from quotacli.api.results import Result
from quotacli.common.defaults import DEFAULT_INTERVAL, DEFAULT_SEED
from quotacli.common.feedback import SILENT, Feedback
from quotacli.common.machine import bundled
from quotacli.report.viability.tables import check_drawable, viability_result
from quotacli.scenario.viability import load_viability
from quotacli.viability.life_stage import sensitivity
from quotacli.viability.projection import project

FALLBACK = "viability-lynx"


def viability(
    scenario: AnyPath | None = None,
    *,
    only: str | Sequence[str] | None = None,
    trajectories: int | None = None,
    figures: bool = False,
    interval: float = DEFAULT_INTERVAL,
    seed: int = DEFAULT_SEED,
    feedback: Feedback = SILENT,
) -> Result:
    """Long-run projections. With `figures`, a run too large to draw is refused at once."""
    check_interval(interval)
    check_range("--trajectories", trajectories, 100, 1_000_000)
    path = find_scenario(scenario, FALLBACK)
    if scenario is None and path == bundled("configs") / f"{FALLBACK}.yaml":
        feedback.say(f"No scenario was named, so this is the bundled {FALLBACK}.")
    chosen = load_viability(path).only(several(only))
    if figures:
        check_drawable(chosen)
    projection = project(chosen, trajectories, interval, seed, feedback)
    return Result(viability_result(chosen, projection, sensitivity(chosen, projection), interval))
