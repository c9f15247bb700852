"""Results to standard output; progress and warnings to standard error."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

from quotacli.api.arguments import require_known
from quotacli.cli.options import Format
from quotacli.common.errors import QuotacliError
from quotacli.common.feedback import Feedback
from quotacli.common.text import printable

if TYPE_CHECKING:
    from quotacli.api import Result


class Console(Feedback):
    """Use it in a `with` block, which takes a progress bar down and shows a failed run's draft."""

    def __init__(
        self,
        quiet: bool = False,
        format: Format = Format.table,
        table: str | None = None,
        plot: Path | None = None,
        verbose: bool = False,
    ) -> None:
        self.quiet, self.format, self.table, self.plot = quiet, format, table, plot
        self.verbose = verbose
        self._bar: Any = None
        self._task: str | None = None

    def __enter__(self) -> "Console":
        return self

    def __exit__(self, _: object, error: BaseException | None, __: object) -> None:
        self._close_bar()
        if isinstance(error, QuotacliError) and error.result:
            self.show(error.result)

    def _close_bar(self) -> None:
        if self._bar:
            self._bar.stop()
        self._bar = None

    def say(self, message: str) -> None:
        if not self.quiet:
            self._close_bar()
            print(printable(message), file=sys.stderr, flush=True)

    def warn(self, message: str) -> None:
        self.say(f"Warning: {message}")

    def progress(self, task: str, done: int, total: int) -> None:
        if self.quiet:
            return
        is_new, self._task = task != self._task, task
        if not sys.stderr.isatty():
            if is_new:
                self.say(f"{task} ...")
            return
        if is_new or not self._bar:
            self._open_bar(task)
        self._bar.update(self._bar.task_ids[0], completed=done, total=total)

    def _open_bar(self, task: str) -> None:
        import rich.console
        from rich.markup import escape
        from rich.progress import Progress

        self._close_bar()
        stderr = rich.console.Console(stderr=True)
        self._bar = Progress(
            console=stderr, transient=True, redirect_stdout=False, redirect_stderr=False
        )
        self._bar.add_task(escape(printable(task)))
        self._bar.start()

    def expect_tables(self, *names: str) -> None:
        """Refuses an unknown --table. Call it early too, before a long run."""
        require_known("--table", self.table, names)

    def show(self, result: "Result") -> None:
        self._close_bar()
        self.expect_tables(*result.tables)
        for warning in result.warnings:
            self.warn(warning)
        for path in result.save_figures(self.plot) if self.plot else ():
            self.say(f"Drew {path}.")
        if self.format == Format.csv:
            for caution in result.cautions:
                self.say(caution)
        result.write(sys.stdout, self.format, self.table, verbose=self.verbose)
