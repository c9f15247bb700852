"""From a function's arguments to checked values. Messages name the flag of the same name."""

import os
from collections.abc import Mapping, Sequence
from os import PathLike
from pathlib import Path

from quotacli.common.amounts import amount, amounts_by_region
from quotacli.common.errors import InputError
from quotacli.common.machine import bundled
from quotacli.common.text import listed, quoted

AnyPath = str | PathLike[str]
# One number for every region, a map by region, or either as the command line writes it.
Amounts = float | Mapping[str, float] | str

LOCAL_SCENARIO = Path("quotacli.yaml")


def optional_path(path: AnyPath | None) -> Path | None:
    return None if path is None else Path(path)


def check_interval(interval: float) -> None:
    if not 0 < interval < 1:
        raise InputError(f"--interval: {interval:g} is not between 0 and 1. Write one like 0.95.")


def check_range(flag: str, value: float | None, low: float, high: float) -> None:
    if value is not None and not low <= value <= high:
        raise InputError(f"{flag}: {value:g} is out of range. Write {low:g} to {high:g}.")


def amounts_text(amounts: Amounts | None) -> str | None:
    if isinstance(amounts, Mapping):
        return ",".join(f"{name}={amount}" for name, amount in amounts.items())
    return None if amounts is None else str(amounts)


def amounts_of(amounts: Amounts, flag: str) -> float | dict[str, float]:
    if isinstance(amounts, Mapping):
        return {str(name): amount(str(each), flag) for name, each in amounts.items()}
    return amounts_by_region(str(amounts), flag)


def several(values: str | Sequence[str] | None) -> list[str]:
    """One text is one value, not a sequence of letters."""
    return [values] if isinstance(values, str) else list(values or ())


def find_scenario(scenario: AnyPath | None, fallback: str | None = "demo") -> Path:
    """`fallback` names the bundled scenario to use if the user has none."""
    configs, given = bundled("configs"), optional_path(scenario)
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


def results_folder(scenario: Path, out: AnyPath | None) -> Path:
    folder = optional_path(out)
    if folder is not None and folder.exists() and not folder.is_dir():
        raise InputError(f"--out: {folder} is a file. Name a folder.")
    is_bundled = scenario.resolve().is_relative_to(bundled("configs"))
    return folder or (Path() if is_bundled else scenario.parent) / "results"


def require_known(flag: str, value: str | None, known: Sequence[str], kind: str = "") -> None:
    if value is not None and value not in known:
        raise InputError(
            f"{flag}: there is no {kind or flag.strip('-')} {quoted(value)} here. "
            f"Use one of {listed(known, 20)}."
        )


def check_figure_path(path: Path) -> None:
    if path.suffix.lower() not in (".png", ".svg", ".pdf"):
        raise InputError(f"--plot: {path} has no known ending. End it in .png, .svg or .pdf.")
