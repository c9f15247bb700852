"""Which engine runs."""

from quotacli.common.errors import InputError, QuotacliError
from quotacli.common.feedback import SILENT, Feedback
from quotacli.engines.cmdstan import CmdStanEngine
from quotacli.engines.cmdstan_home import (
    missing_build_tools,
    supported_installation,
    why_unavailable,
)
from quotacli.engines.embedded import EmbeddedEngine
from quotacli.engines.problem import Engine


def choose_engine(name: str = "auto", feedback: Feedback = SILENT) -> Engine:
    if name not in ("auto", "cmdstan", "embedded"):
        raise InputError(f"--engine: {name} is not an engine. Use auto, cmdstan or embedded.")
    installation = None if name == "embedded" else supported_installation()
    if installation and (name == "cmdstan" or not missing_build_tools()):
        return CmdStanEngine(installation, feedback)
    if name == "cmdstan":
        raise QuotacliError(f"{why_unavailable()} Or use `--engine embedded`.")
    return EmbeddedEngine()
