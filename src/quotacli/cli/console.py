"""Results to standard output; progress and warnings to standard error."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

from quotacli.cli.options import Format
from quotacli.common.errors import InputError
from quotacli.common.feedback import Feedback
from quotacli.common.text import listed, printable, quoted

if TYPE_CHECKING:
    from quotacli.report.output.result import Result


class Console(Feedback):
    """Use it in a `with` block, which takes a progress bar down however the command ends."""

    def __init__(
        self, quiet: bool = False, format: Format = Format.table, table: str | None = None
    ) -> None:
        self.quiet, self.format, self.table = quiet, format, table
        self._bar: Any = None
        self._task: str | None = None

    def __enter__(self) -> "Console":
        return self

    def __exit__(self, *_: object) -> None:
        self._close_bar()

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
        if self.table is not None and self.table not in names:
            raise InputError(
                f"--table: there is no table {quoted(self.table)} here. Use one of {listed(names)}."
            )

    def _draw(self, result: "Result", plot: Path) -> None:
        from quotacli.report.output.plotting import render
        from quotacli.store.atomic import write_file

        for position, (name, drawing) in enumerate(result.figures.items()):
            path = plot.with_stem(f"{plot.stem}-{name}") if position else plot
            write_file(path, render(drawing, plot.suffix[1:].lower(), result.banners))
            self.say(f"Drew {path}.")

    def show(self, result: "Result", plot: Path | None = None) -> None:
        from quotacli.report.output.formats import EXPORTS

        self._close_bar()
        self.expect_tables(*result.tables)
        for warning in result.warnings:
            self.warn(warning)
        if plot:
            self._draw(result, plot)
        if self.format == Format.table:
            from quotacli.report.output.terminal import print_result

            print_result(result, self.table, sys.stdout)
            return
        if self.format == Format.csv:
            for caution in (*result.banners, *result.cautions):
                self.say(caution)
        sys.stdout.write(EXPORTS[self.format](result, self.table))
