"""Which engine runs."""

import os

from quotacli.common.errors import InputError, QuotacliError
from quotacli.common.feedback import SILENT, Feedback
from quotacli.common.text import quoted
from quotacli.engines.cmdstan import CmdStanEngine
from quotacli.engines.cmdstan_home import (
    missing_build_tools,
    supported_installation,
    why_unavailable,
)
from quotacli.engines.embedded import EmbeddedEngine
from quotacli.engines.problem import Engine


class _Unstated(str):
    """Equals `auto` in a released signature, yet can be told from an `auto` that was asked for."""


UNSTATED: str = _Unstated("auto")


def engine_asked(flag: str | None, *scenario_keys: str | None) -> str:
    """The flag, or else `$QUOTACLI_ENGINE`, or else the first scenario that names an engine."""
    if flag is not None and flag is not UNSTATED:
        return _known(flag, "--engine")
    if variable := os.environ.get("QUOTACLI_ENGINE", "").strip():
        return _known(variable, "$QUOTACLI_ENGINE")
    return next(filter(None, scenario_keys), "auto")


def _known(name: str, place: str) -> str:
    if name.lower() not in ("auto", "cmdstan", "embedded"):
        raise InputError(
            f"{place}: {quoted(name)} is not an engine. Use auto, cmdstan or embedded."
        )
    return name.lower()


def choose_engine(name: str = "auto", feedback: Feedback = SILENT) -> Engine:
    name = _known(name, "--engine")
    installation = None if name == "embedded" else supported_installation()
    if installation and (name == "cmdstan" or not missing_build_tools()):
        return CmdStanEngine(installation, feedback)
    if name == "cmdstan":
        raise QuotacliError(f"{why_unavailable()} Or use `--engine embedded`.")
    return EmbeddedEngine()
