"""Which engine runs, and what happens when it fails."""

import os
from collections.abc import Callable
from typing import TypeVar

from quotacli.common.errors import InputError, QuotacliError
from quotacli.common.feedback import SILENT, Feedback
from quotacli.common.text import quoted
from quotacli.engines import embedded
from quotacli.engines.cmdstan import CmdStanEngine
from quotacli.engines.cmdstan_home import installations, supported_installation, why_unavailable
from quotacli.engines.problem import Engine, EngineError

T = TypeVar("T")
_INSTEAD = (
    "The embedded engine is used instead; `engine: embedded` in the scenario goes straight to it."
)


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
    """The engine to try first."""
    name = _known(name, "--engine")
    if name == "embedded":
        return embedded.EmbeddedEngine()
    if installation := supported_installation():
        return CmdStanEngine(installation, feedback)
    if not embedded.is_installed():
        raise QuotacliError(f"{why_unavailable()} {embedded.NOT_INSTALLED}")
    if name == "cmdstan":
        raise QuotacliError(f"{why_unavailable()} Or use `--engine embedded`.")
    if installations():
        feedback.warn(f"{why_unavailable()} {_INSTEAD}")
    return embedded.EmbeddedEngine()


class Engines:
    """The engines of one run. Under `auto`, CmdStan is given up, and warned of, at most once."""

    def __init__(self) -> None:
        self._cmdstan_is_out = False

    def run(self, name: str, feedback: Feedback, work: Callable[[Engine], T]) -> T:
        """`work` starts afresh after a failure, so it ends as with `--engine embedded`."""
        is_auto = name == "auto"
        engine = choose_engine("embedded" if is_auto and self._cmdstan_is_out else name, feedback)
        self._cmdstan_is_out = engine.name == "embedded"
        try:
            return work(engine)
        except EngineError as error:
            if engine.name == "embedded":
                advice = "Or try `--engine cmdstan`, which `quotacli setup` installs."
                raise QuotacliError(error.followed_by(advice)) from None
            if not embedded.is_installed():
                raise
            if not is_auto:
                raise QuotacliError(error.followed_by("Or use `--engine embedded`.")) from None
            feedback.warn(error.followed_by(_INSTEAD))
        self._cmdstan_is_out = True
        return self.run(name, feedback, work)
