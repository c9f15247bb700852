"""`quotacli doctor`."""

import pandas as pd

from quotacli.api.results import Result, failing_with
from quotacli.common.errors import QuotacliError
from quotacli.common.feedback import SILENT, Feedback
from quotacli.engines.health import examine
from quotacli.report.output import result as report


def doctor(feedback: Feedback = SILENT) -> Result:
    findings = pd.DataFrame(examine(feedback), columns=["item", "status", "detail"])
    tables = {"findings": report.Table("Findings", findings)}
    result = Result(report.Output("doctor", "quotacli doctor", tables))
    with failing_with(result):
        if broken := list(findings[findings["status"] == "broken"].itertuples()):
            raise QuotacliError("\n".join(f"{row.item}: {row.detail}" for row in broken))
    return result
