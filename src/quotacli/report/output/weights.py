"""How the weights of a mixture's models moved as the years came in."""

import pandas as pd

from quotacli.report.output import cells
from quotacli.report.output.result import Table, View

TITLE = "The models' weights, once each year was counted"


def weights_table(weights: pd.DataFrame) -> Table:
    views = []
    by_scenario = (
        weights.groupby("scenario", sort=False) if "scenario" in weights else [("", weights)]
    )
    for name, rows in by_scenario:
        wide = rows.pivot(index="year", columns="model", values="weight")[rows["model"].unique()]
        shown = wide.map(cells.fixed, decimals=2)
        shown.insert(0, "Year", wide.index.astype(str), allow_duplicates=True)
        views.append(View(f"{TITLE}: {name}" if name else TITLE, shown))
    return Table(TITLE, weights, views)
