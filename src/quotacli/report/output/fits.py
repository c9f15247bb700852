"""Fits as every analysis shows them: estimates, convergence and provenance."""

from dataclasses import asdict
from typing import Any

import numpy as np
import pandas as pd

from quotacli.report.output import cells
from quotacli.report.output.result import Table, View
from quotacli.store.fit import Fit


def fit_provenance(fits: list[Fit]) -> dict[str, Any]:
    return {"fits": {fit.provenance["model"]: fit.provenance for fit in fits}}


def verdicts(fits: list[Fit]) -> list[str]:
    return [f"The {fit.provenance['model']} model {fit.verdict()}" for fit in fits]


def short_verdicts(fits: list[Fit]) -> list[str]:
    """The first fit's, and a word on the others. A failed fit is among the cautions instead."""
    said = verdicts([fit for fit in fits if not fit.has_failed][:1])
    if len(fits) > 1 and not any(fit.is_draft for fit in fits):
        return [f"{said[0]} All {len(fits)} fits converged (`--table convergence`)."]
    return said


def convergence_table(fits: list[Fit]) -> Table:
    rows = [
        {"model": fit.provenance["model"], "passed": not fit.is_draft}
        | asdict(fit.convergence)
        | {key: fit.provenance[key] for key in ("attempts", "engine", "seed")}
        for fit in fits
    ]
    return Table("Convergence", pd.DataFrame(rows), shown=False)


def estimate_cells(row: Any, interval: float) -> dict[str, str]:
    """The cells of a row that has `mean, sd, lower, upper`."""
    if row.sd == 0:
        return {"Mean": f"{row.mean:.4g}", "SD": "fixed", cells.interval_heading(interval): ""}
    decimals = cells.decimals_for(row.sd)
    ends = cells.span(cells.fixed(row.lower, decimals), cells.fixed(row.upper, decimals))
    return {
        "Mean": cells.fixed(row.mean, decimals),
        "SD": cells.fixed(row.sd, decimals),
        cells.interval_heading(interval): ends,
    }


def parameter_view(title: str, rows: pd.DataFrame, interval: float) -> View:
    lines = []
    last_name = None
    for row in rows.itertuples():
        name, _, element = row.parameter.removesuffix("]").partition("[")
        lines.append(
            {"Parameter": name * (name != last_name), "Of": element or cells.readable(row.area)}
            | estimate_cells(row, interval)
            | {
                "Median": ""
                if np.isclose(row.sd, 0)
                else cells.fixed(row.median, cells.decimals_for(row.sd))
            }
        )
        last_name = name
    return View(title, pd.DataFrame(lines), labels=2)
