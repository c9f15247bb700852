"""What a command has to say, before it is put in any format."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import pandas as pd

from quotacli.report.output.cells import readable

MARKS = {
    "simulated": "SIMULATED DATA: this describes no real population.",
    "draft": "DRAFT: the fit is quick or did not converge. Do not base a decision on this.",
}


@dataclass(frozen=True)
class View:
    """A table for people: every cell is text, and the first `labels` columns align left."""

    title: str
    cells: pd.DataFrame
    labels: int = 1
    # Whether the last column holds words, which align left and may be wrapped.
    ends_in_words: bool = False

    def is_text(self, column: int) -> bool:
        return column < self.labels or (self.ends_in_words and column == self.cells.shape[1] - 1)


@dataclass(frozen=True)
class Brief:
    """What a terminal shows without --verbose: the answer, and what should stop the reader."""

    views: list[View]
    # Only those that the views cannot be read without.
    notes: list[str] = field(default_factory=list)
    # A shorter wording of the output's cautions. By default they are printed as they are.
    cautions: list[str] | None = None


@dataclass(frozen=True)
class Table:
    """`frame` is for programs, at full precision. Without `views`, people see it rounded."""

    title: str
    frame: pd.DataFrame
    views: list[View] | None = None
    # Whether it is printed when no table is asked for.
    shown: bool = True
    # Columns that came after a release had put the marks last, and so must follow the marks.
    after_marks: Sequence[str] = ()

    def with_marks(self, marks: dict[str, bool]) -> pd.DataFrame:
        marked = self.frame.assign(**marks)
        later = [name for name in self.after_marks if name in marked]
        return marked[[*marked.columns.drop(later), *later]]

    def for_people(self) -> list[View]:
        if self.views is not None:
            return self.views
        labels = 0
        for _, column in self.frame.items():
            if pd.api.types.is_numeric_dtype(column):
                break
            labels += 1
        cells = self.frame.astype(object).map(readable)
        return [View(self.title, cells, labels)] if len(cells) else []


@dataclass(frozen=True)
class Output:
    """The first table is the main one."""

    command: str
    title: str
    tables: dict[str, Table]
    # Those of MARKS that the command can carry, and whether this run does.
    marks: dict[str, bool] = field(default_factory=dict)
    # Explanations that belong under the tables.
    notes: list[str] = field(default_factory=list)
    # Assumptions and limits of this run, which no format may drop.
    cautions: list[str] = field(default_factory=list)
    # About the input. They go to standard error.
    warnings: list[str] = field(default_factory=list)
    provenance: dict[str, Any] = field(default_factory=dict)
    # Each returns a Matplotlib figure, and is called only if --plot asks for it.
    figures: dict[str, Callable[[], Any]] = field(default_factory=dict)
    # Without it, a terminal always shows everything.
    brief: Brief | None = None

    @property
    def banners(self) -> list[str]:
        return [MARKS[mark] for mark, applies in self.marks.items() if applies]

    def briefly(self, *tables: str, notes: Sequence[str] = ()) -> "Output":
        """The same output, of which a terminal shows only these tables and notes at first."""
        views = [view for name in tables if name in self.tables for view in self.views(name)]
        return replace(self, brief=Brief(views, list(notes)))

    def views(self, table: str | None) -> list[View]:
        chosen = [self.tables[table]] if table else [t for t in self.tables.values() if t.shown]
        return [view for each in chosen for view in each.for_people()]
