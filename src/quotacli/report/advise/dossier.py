"""Everything that the page for the board is made from."""

from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from quotacli.advice.constraints import Constraints
from quotacli.advice.what_if.answers import Answers
from quotacli.advice.yearly import Request
from quotacli.common.remarks import Remark
from quotacli.diagnostics.diagnosis import Diagnosis
from quotacli.population.study import Study
from quotacli.report.output.result import Output
from quotacli.report.output.wording import Wording
from quotacli.store.bundles import Bundle


@dataclass(frozen=True)
class Dossier:
    study: Study
    request: Request
    constraints: Constraints
    result: Output
    diagnosis: Diagnosis
    answers: Answers
    # Last year's advice.
    last: Bundle | None

    @cached_property
    def tables(self) -> dict[str, pd.DataFrame]:
        return {name: table.frame for name, table in self.result.tables.items()}

    @property
    def words(self) -> Wording:
        return Wording(self.request.language)

    @cached_property
    def remarks(self) -> list[Remark]:
        return [*self.study.remarks, *self.study.counts.assumptions]

    @property
    def level(self) -> str:
        """The probability of every interval."""
        return self.words.percent(self.request.interval, exact=True)
