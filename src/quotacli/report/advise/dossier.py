"""Everything that the page for the board is made from."""

from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from quotacli.advice.archive import LastYear
from quotacli.advice.constraints import Constraints
from quotacli.advice.yearly import Request
from quotacli.common.remarks import Remark
from quotacli.population.study import Study
from quotacli.report.advise.groundwork import Groundwork
from quotacli.report.output.result import Output
from quotacli.report.output.wording import Wording
from quotacli.scenario.languages import in_language


@dataclass(frozen=True)
class Dossier:
    study: Study
    request: Request
    constraints: Constraints
    result: Output
    groundwork: Groundwork
    last: LastYear | None

    @cached_property
    def tables(self) -> dict[str, pd.DataFrame]:
        return {name: table.frame for name, table in self.result.tables.items()}

    @property
    def words(self) -> Wording:
        return Wording(self.request.language)

    @property
    def unit(self) -> str:
        """What is counted."""
        return in_language(self.study.scenario.file.unit, self.request.language)

    @cached_property
    def remarks(self) -> list[Remark]:
        return [*self.study.remarks, *self.study.counts.assumptions]

    @property
    def level(self) -> str:
        """The probability of every interval."""
        return self.words.percent(self.request.interval, exact=True)
