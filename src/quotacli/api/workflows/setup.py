"""`quotacli setup`."""

from pathlib import Path

from quotacli.common.errors import QuotacliError
from quotacli.common.feedback import Feedback
from quotacli.common.machine import usable_cores
from quotacli.engines import embedded
from quotacli.engines.cmdstan_home import VERSION_TO_INSTALL, install, supported_installation


def setup(folder: Path | None, feedback: Feedback) -> None:
    if folder is None and (present := supported_installation()):
        feedback.say(
            f"CmdStan {present.version} is already installed in {present.path}. "
            "`quotacli doctor` tries it out."
        )
        return
    feedback.say(f"Installing CmdStan {VERSION_TO_INSTALL}. This takes several minutes.")
    try:
        installed = install(folder, usable_cores())
    except QuotacliError as error:
        if not embedded.is_installed():
            raise
        raise QuotacliError(f"{error} The embedded engine works without CmdStan.") from None
    found = supported_installation() == installed
    feedback.say(
        f"CmdStan {installed.version} is installed in {installed.path}."
        + ("" if found else " Set $CMDSTAN to that folder to use it.")
    )
