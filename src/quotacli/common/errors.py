"""Failures that reach the user as a message and an exit code, never as a traceback."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

MOST_PROBLEMS_SHOWN = 40


class QuotacliError(Exception):
    """Something other than the input failed: the disk, an engine."""

    exit_code = 1
    # What the failed run has to show all the same, such as a draft: an `api.Result`.
    result: Any = None


class InputError(QuotacliError):
    """The command line, scenario or data is wrong. Holds every mistake that was found."""

    exit_code = 2

    def __init__(self, problems: str | Iterable[str]) -> None:
        self.problems = [problems] if isinstance(problems, str) else list(dict.fromkeys(problems))
        shown = self.problems[:MOST_PROBLEMS_SHOWN]
        if hidden := len(self.problems) - len(shown):
            shown.append(f"... and {hidden} more. Correct the above and run again.")
        super().__init__("\n".join(shown))


class ConvergenceError(QuotacliError):
    """A fit failed its convergence checks."""

    exit_code = 3


@contextmanager
def noting(problems: list[str]) -> Iterator[None]:
    """Adds the block's mistakes to `problems`, so that all can be reported together."""
    try:
        yield
    except InputError as error:
        problems += error.problems
