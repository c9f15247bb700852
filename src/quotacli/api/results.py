"""What every workflow returns."""

import io
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any, TextIO

import pandas as pd

from quotacli.api.arguments import AnyPath, check_figure_path, require_known
from quotacli.common.errors import QuotacliError
from quotacli.report.output import result as report

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class _Figures(Mapping[str, "Figure"]):
    """Each is drawn when it is looked up."""

    def __init__(self, content: report.Output) -> None:
        self._content = content

    def __getitem__(self, name: str) -> "Figure":
        from quotacli.report.output.plotting import draw

        return draw(self._content.figures[name], self._content.banners)

    def __iter__(self) -> Iterator[str]:
        return iter(self._content.figures)

    def __len__(self) -> int:
        return len(self._content.figures)


class Result:
    """A command's tables, with the words and figures that go with them."""

    def __init__(self, content: report.Output, folder: Path | None = None) -> None:
        self._content = content
        self.command: str = content.command
        self.title: str = content.title
        self.folder: Path | None = folder
        self.simulated: bool = content.marks.get("simulated", False)
        self.draft: bool = content.marks.get("draft", False)
        self.cautions: list[str] = [*content.banners, *content.cautions]
        self.warnings: list[str] = content.warnings
        self.notes: list[str] = content.notes
        self.provenance: dict[str, Any] = content.provenance
        self.tables: dict[str, pd.DataFrame] = {
            name: table.with_marks(content.marks) for name, table in content.tables.items()
        }
        self.figures: Mapping[str, Figure] = _Figures(content)

    @property
    def table(self) -> pd.DataFrame:
        """The main one."""
        return next(iter(self.tables.values()))

    def write(
        self,
        stream: TextIO,
        format: str = "table",
        table: str | None = None,
        *,
        verbose: bool = False,
    ) -> None:
        """Writes the result as the command prints it with `--format`, `--table` and `--verbose`."""
        from quotacli.report.output.formats import EXPORTS

        require_known("--format", format, ["table", *EXPORTS])
        require_known("--table", table, list(self.tables))
        if format == "table":
            from quotacli.report.output.terminal import print_result

            print_result(self._content, table, stream, verbose)
        else:
            stream.write(EXPORTS[format](self._content, table))

    def text(
        self, format: str = "table", table: str | None = None, *, verbose: bool = False
    ) -> str:
        stream = io.StringIO()
        self.write(stream, format, table, verbose=verbose)
        return stream.getvalue()

    def save_figures(self, path: AnyPath) -> list[Path]:
        """Saves the figures as `--plot` does: the first to `path`, and any others beside it."""
        from quotacli.report.output.plotting import render
        from quotacli.store.atomic import write_file

        first, written = Path(path), []
        check_figure_path(first)
        for position, (name, drawing) in enumerate(self._content.figures.items()):
            written.append(first.with_stem(f"{first.stem}-{name}") if position else first)
            write_file(
                written[-1], render(drawing, first.suffix[1:].lower(), self._content.banners)
            )
        return written

    def __repr__(self) -> str:
        return "".join(f"Warning: {warning}\n" for warning in self.warnings) + self.text()

    def _repr_html_(self) -> str:
        from quotacli.report.output.notebook import as_html

        return as_html(self._content)


@contextmanager
def failing_with(result: Result) -> Iterator[None]:
    """A failure in the block carries the result, so that a draft can still be looked at."""
    try:
        yield
    except QuotacliError as error:
        error.result = result
        raise
