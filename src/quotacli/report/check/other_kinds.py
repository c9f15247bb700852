"""What `check` prints of a scenario that is not of a population."""

from dataclasses import replace

import pandas as pd

from quotacli.bag.study import BagStudy
from quotacli.predation.study import PredationStudy
from quotacli.report.check.provenance import provenance_of
from quotacli.report.check.reconciliation import reconciliation_notes, reconciliation_table
from quotacli.report.output.cells import exactly
from quotacli.report.output.result import Output, Table, View
from quotacli.report.predation.tables import panel_result
from quotacli.scenario.viability import ViabilityScenario


def bag_check_result(study: BagStudy) -> Output:
    frame = study.bag.frame.astype({"age": "Int64"})
    by_year = frame.pivot_table("harvest", "year", "sex", "sum", fill_value=0).reset_index()
    view = View("Animals shot", by_year.astype(object).map(exactly))
    tables = {"animals": Table("Animals shot", frame, [view])}
    if study.monitoring:
        counts = study.monitoring.counts.rename_axis("year").reset_index(name="count")
        tables["monitoring"] = Table("Monitoring", counts, shown=False)
    accounts = reconciliation_table(file.reconciliation for file in study.files.values())
    return Output(
        "check",
        study.scenario.title,
        tables | {"reconciliation": accounts},
        marks={"simulated": study.simulated},
        notes=[
            *reconciliation_notes(accounts),
            "The data are valid. `--table animals --format csv` gives them by age too.",
        ],
        cautions=list(study.bag.assumptions),
        warnings=study.warnings,
        provenance=study.provenance(),
    )


def predation_check_result(study: PredationStudy) -> Output:
    panel, accounts = panel_result(study), reconciliation_table([study.herds.reconciliation])
    return replace(
        panel,
        command="check",
        tables=panel.tables | {"reconciliation": accounts},
        notes=[*reconciliation_notes(accounts), *panel.notes],
    )


def viability_check_result(scenario: ViabilityScenario) -> Output:
    rows = [(each.name, each.sweep, each.from_year) for each in scenario.alternatives]
    frame = pd.DataFrame(rows, columns=["scenario", "sweep", "from_year"])
    return Output(
        "check",
        scenario.title,
        {"scenarios": Table("Scenarios", frame)},
        marks={"simulated": scenario.file.simulated},
        notes=["The scenario is valid."],
        provenance=provenance_of(scenario.document, {}),
    )
