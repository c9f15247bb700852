"""From the command line's arguments to a scenario, its data and its folder of results."""

import os
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from quotacli.cli.options import amounts_by_region
from quotacli.common.errors import InputError
from quotacli.common.feedback import Feedback
from quotacli.common.machine import bundled
from quotacli.common.text import listed

if TYPE_CHECKING:
    from quotacli.population.study import Study
    from quotacli.store.fitting import FitJob

LOCAL_SCENARIO = Path("quotacli.yaml")


def find_scenario(given: Path | None, fallback: str | None = "demo") -> Path:
    """`fallback` names the bundled scenario to use if the user has none."""
    configs = bundled("configs")
    if given is None and os.environ.get("QUOTACLI_SCENARIO"):
        given = Path(os.environ["QUOTACLI_SCENARIO"])
    if given is None:
        if LOCAL_SCENARIO.exists():
            return LOCAL_SCENARIO
        if fallback is None:
            raise InputError(
                "There is no scenario. Name one, set $QUOTACLI_SCENARIO, or run `quotacli init` "
                "to start ./quotacli.yaml."
            )
        return configs / f"{fallback}.yaml"
    if (given / LOCAL_SCENARIO).is_file():
        return given / LOCAL_SCENARIO
    named = configs / f"{given.name.removesuffix('.yaml')}.yaml"
    if not given.is_file() and given.parent == Path() and named.is_file():
        return named
    if not given.exists():
        names = sorted(path.stem for path in configs.glob("*.yaml"))
        raise InputError(
            f"{given}: there is no such scenario file. Check the path, or name a bundled one: "
            f"{listed(names)}."
        )
    return given


def results_folder(scenario: Path, out: Path | None) -> Path:
    if out is not None and out.exists() and not out.is_dir():
        raise InputError(f"--out: {out} is a file. Name a folder.")
    is_bundled = scenario.resolve().is_relative_to(bundled("configs"))
    return out or (Path() if is_bundled else scenario.parent) / "results"


def open_study(
    scenario: Path,
    data_dir: Path | None,
    assume_harvest: str | None,
    feedback: Feedback,
    with_quotas: bool = True,
) -> "Study":
    from quotacli.population.study import load_study

    assumed = (
        None if assume_harvest is None else amounts_by_region(assume_harvest, "--assume-harvest")
    )
    return load_study(
        scenario, data_dir, assumed_harvest=assumed, with_quotas=with_quotas, feedback=feedback
    )


def jobs_of(study: "Study") -> list["FitJob"]:
    """The population model, then both quota models if there are quota data."""
    from quotacli.policy.quota_models import quota_jobs

    of_quotas = quota_jobs(study.quotas.frame, study.population.simulated) if study.quotas else []
    return [study.population.job(), *of_quotas]


def filling_setting(text: str) -> float | Literal["fitted"]:
    from quotacli.scenario.schema import parse_filling

    try:
        return parse_filling(text)
    except ValueError as error:
        raise InputError(f"--filling: {error}") from None
