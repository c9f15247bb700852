"""`quotacli setup`."""

from pathlib import Path

from quotacli.common.feedback import Feedback
from quotacli.common.machine import usable_cores
from quotacli.engines.cmdstan_home import install, supported_installation


def setup(folder: Path | None, feedback: Feedback) -> None:
    if folder is None and (present := supported_installation()):
        feedback.say(f"CmdStan {present.version} is already installed in {present.path}.")
        return
    installed = install(folder, usable_cores())
    found = supported_installation() == installed
    feedback.say(
        f"CmdStan {installed.version} is installed in {installed.path}."
        + ("" if found else " Set $CMDSTAN to that folder to use it.")
    )
