"""What `sensitivity` prints."""

import pandas as pd

from quotacli.diagnostics.sensitivity import AS_WRITTEN, Sensitivity
from quotacli.population.study import Study
from quotacli.report.output import cells
from quotacli.report.output.result import Output, Table, View


def sensitivity_result(study: Study, sensitivity: Sensitivity, seed: int) -> Output:
    growth, quotas = sensitivity.growth, sensitivity.quotas
    largest = growth.loc[growth["growth_change"].abs().idxmax()]
    notes = [
        f"The largest change in a growth rate is {largest['growth_change']:+.3f}, for "
        f"{largest['area']} with {largest['variant']}."
    ]
    if len(quotas):
        notes.append(
            "Range is how far Monte Carlo error could move the quota. Where it overlaps the range "
            f"{AS_WRITTEN}, the change may be chance."
        )
    else:
        notes.append(
            "There are no quotas here: they need `advice.max_risk` and a fit that converged."
        )
    tables = {
        "sensitivity": Table(
            "Sensitivity", growth, [_view(*each) for each in growth.groupby("area", sort=False)]
        ),
        "quotas": Table("Quotas of every unit", quotas, shown=False),
    }
    if study.alternatives:
        tables["members"] = Table("Growth in each model", sensitivity.members, shown=False)
        notes.append(
            "The quota is the mixture's, and growth the main model's. `--table members` has each "
            "model's."
        )
    return Output(
        "sensitivity",
        study.scenario.title,
        tables,
        marks={"simulated": study.population.simulated, "draft": not growth["converged"].all()},
        notes=notes,
        cautions=list(study.counts.assumptions),
        warnings=study.warnings,
        provenance=study.provenance() | {"seed": seed},
    )


def _view(area: str, rows: pd.DataFrame) -> View:
    lines = [
        {
            "Variant": row.variant + (" (failed)" if row.failed else ""),
            "Growth": cells.fixed(row.growth_rate, 3),
            "SD": cells.fixed(row.sd, 3),
            "Change": "" if row.variant == AS_WRITTEN else f"{row.growth_change:+z.3f}",
            "Quota": cells.readable(row.quota),
            "Range": cells.span(cells.readable(row.quota_low), cells.readable(row.quota_high)),
        }
        for row in rows.itertuples()
    ]
    return View(area, pd.DataFrame(lines))
