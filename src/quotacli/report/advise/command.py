"""The `quotacli forecast` command that gives the explorer's figures, with the quotas left open."""

import re
import shlex
from collections.abc import Collection
from dataclasses import dataclass

from quotacli.advice.yearly import Request
from quotacli.scenario.population import Scenario
from quotacli.store.bundles import DATA_FOLDER, SCENARIO

# Without these, double quotes mean the same to sh, cmd and PowerShell.
_SPECIAL = re.compile(r'["$`\\!%“”„]')
# `--harvest` takes a comma after an equals sign for the end of an amount.
_UNSPEAKABLE = re.compile(r"=.*,|^\*$")


@dataclass(frozen=True)
class ForecastCommand:
    # The text before each region's quota, and last that after them all.
    parts: list[str]
    # Whether it runs in the bundle's folder, on its copies. Otherwise it runs by the scenario.
    is_in_bundle: bool


def shell_word(text: str) -> str:
    if re.fullmatch(r"[\w./-]+", text):
        return text
    return shlex.quote(text) if _SPECIAL.search(text) else f'"{text}"'


def harvest_parts(regions: tuple[str, ...], categories: Collection[str] = ()) -> list[str] | None:
    """`*` can stand for one name that the flag cannot hold, but not for two."""
    if categories:
        keys = [
            f"{region}:{each}" if regions[1:] else each for region in regions for each in categories
        ]
        is_speakable = not any("=" in key for key in keys)
        return (
            shell_word(",".join(f"{key}=\0" for key in keys)).split("\0") if is_speakable else None
        )
    names = ["*" if _UNSPEAKABLE.search(name) else name for name in regions]
    if len(names) == 1:
        return ["", ""]
    if names.count("*") > 1:
        return None
    return shell_word(",".join(f"{name}=\0" for name in names)).split("\0")


def forecast_command(
    scenario: Scenario, request: Request, filling: float
) -> ForecastCommand | None:
    if (parts := harvest_parts(scenario.regions, scenario.categories)) is None:
        return None
    # A bundle holds no copy of a predation scenario.
    is_in_bundle = not (scenario.file.reindeer and scenario.file.reindeer.predation)
    flags = {
        "--harvest-unit": "older-females" if scenario.file.advice.older_female_subquota else None,
        "--filling": filling if filling < 1 else None,
        "--decision": request.decision,
        "--assume-harvest": request.assume_harvest,
        "--seed": request.seed,
    } | ({"--data-dir": DATA_FOLDER, "--out": "../.."} if is_in_bundle else {})
    file = SCENARIO if is_in_bundle else f"./{scenario.document.path.name}"
    parts[0] = f"quotacli forecast {shell_word(file)} --harvest {parts[0]}"
    for flag, value in flags.items():
        parts[-1] += "" if value is None else f" {flag} {shell_word(str(value))}"
    return ForecastCommand(parts, is_in_bundle)
