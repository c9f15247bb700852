"""The public Python interface: the names in `__all__`. docs/python.md describes them.

Each is imported when it is first used, which keeps `quotacli --help` quick.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from quotacli.common.errors import ConvergenceError, InputError, QuotacliError
from quotacli.common.feedback import Feedback

if TYPE_CHECKING:
    from quotacli.api.results import Result
    from quotacli.api.steps import fit, forecast, load, parameters, read_fit
    from quotacli.api.workflows.advise import advise
    from quotacli.api.workflows.bag import bag
    from quotacli.api.workflows.check import check
    from quotacli.api.workflows.diagnose import diagnose
    from quotacli.api.workflows.evaluate import evaluate
    from quotacli.api.workflows.fit import run_fit
    from quotacli.api.workflows.forecast import run_forecast
    from quotacli.api.workflows.hindcast import hindcast
    from quotacli.api.workflows.policy import policy
    from quotacli.api.workflows.predation import predation
    from quotacli.api.workflows.reconstruct import reconstruct
    from quotacli.api.workflows.sensitivity import sensitivity
    from quotacli.api.workflows.simulate import simulate
    from quotacli.api.workflows.verify import verify
    from quotacli.api.workflows.viability import viability
    from quotacli.population.study import Study
    from quotacli.store.fit import Fit

__all__ = [
    "ConvergenceError",
    "Feedback",
    "Fit",
    "InputError",
    "QuotacliError",
    "Result",
    "Study",
    "advise",
    "bag",
    "check",
    "diagnose",
    "evaluate",
    "fit",
    "forecast",
    "hindcast",
    "load",
    "parameters",
    "policy",
    "predation",
    "read_fit",
    "reconstruct",
    "run_fit",
    "run_forecast",
    "sensitivity",
    "simulate",
    "verify",
    "viability",
]

_ELSEWHERE = {
    "Fit": "store.fit",
    "Result": "api.results",
    "Study": "population.study",
    **dict.fromkeys(("fit", "forecast", "load", "parameters", "read_fit"), "api.steps"),
}


def __dir__() -> list[str]:
    return __all__


if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        module = _ELSEWHERE.get(name, f"api.workflows.{name.removeprefix('run_')}")
        found = getattr(import_module(f"quotacli.{module}"), name)
        if not isinstance(found, type):
            from quotacli.api.conversion import converting

            found = converting(found)
            found.__module__ = __name__  # where pickle looks for it
        return globals().setdefault(name, found)
