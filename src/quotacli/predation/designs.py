"""From the panel to each model's rows and terms, with missing values handled as in the paper."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from quotacli.common.arrays import Floats
from quotacli.common.text import listed

HARVEST, GROWTH = "harvest", "growth"
ABUNDANCE, DENSITY, STANDARDISED = "abundance", "density", "standardised"
DENSITY_KM2 = 100
# Beyond the number of terms. With fewer, the residual SD is too vague to sample or to use.
SPARE_ROWS = 5


@dataclass(frozen=True)
class RegressionDesign:
    """One model in one form.

    A row of the harvest model is a unit. A row of the growth model is a step from one year to the
    next; these run year by year, and unit by unit within a year.
    """

    model: str
    form: str
    terms: pd.DataFrame
    predators: list[str]
    units: list[str]
    years: list[int]
    harvest: Floats
    # In the order of the rows, with the first year before them. Empty for the harvest model.
    counts: Floats

    @property
    def names(self) -> list[str]:
        return list(self.terms.columns)

    @property
    def matrix(self) -> Floats:
        return np.ascontiguousarray(self.terms.to_numpy(float))

    def flaw(self) -> str | None:
        """Why the coefficients cannot be estimated, if they cannot."""
        needed = len(self.names) + SPARE_ROWS
        if len(self.terms) < needed:
            rows = "units" if self.model == HARVEST else "yearly steps in complete units"
            return f"it needs {needed} {rows} and has {len(self.terms)}"
        terms = self.terms.drop(columns="intercept")
        flat = terms.std() <= 1e-9 * terms.abs().max()
        if flat.any():
            return f"there is no variation in {listed(terms.columns[flat])}"
        values, vectors = np.linalg.eigh(terms.corr())
        if values[0] < 1e-8:
            tangled = listed(terms.columns[np.abs(vectors[:, 0]) > 1e-3])
            return f"the effects of {tangled} cannot be told apart, as one follows from the rest"
        return None


def unit_means(panel: pd.DataFrame, predators: Sequence[str]) -> pd.DataFrame:
    """Each column's mean over the years that have it, for the units of the harvest model."""
    means = panel.drop(columns="year").groupby("unit").mean()
    return means[means[["herd_size", *predators]].notna().all(axis=1) & (means["harvest"] > 0)]


def growth_gaps(panel: pd.DataFrame, predators: Sequence[str]) -> pd.DataFrame:
    """True for each missing value that the growth model needs. Of the first year: only the herd."""
    needed = [name for name in ("herd_size", "harvest", *predators, "weather") if name in panel]
    gaps = panel[needed].isna()
    gaps.loc[panel["year"] == panel["year"].min(), needed[1:]] = False
    return gaps


def _terms(
    rows: pd.DataFrame, herd: dict[str, Floats], predators: Sequence[str], form: str
) -> pd.DataFrame:
    area = rows["pasture_area"] / DENSITY_KM2 if form == DENSITY else 1
    terms = {"intercept": np.ones(len(rows)), **herd}
    terms |= {name: (rows[name] / area).to_numpy() for name in predators}
    if "latitude" in rows:
        terms["latitude"] = (rows["latitude"] - rows["latitude"].mean()).to_numpy()
    return pd.DataFrame(terms)


def harvest_design(panel: pd.DataFrame, predators: Sequence[str], form: str) -> RegressionDesign:
    means = unit_means(panel, predators)
    terms = _terms(means, {"herd_size": means["herd_size"].to_numpy()}, predators, form)
    years, harvest = sorted(set(panel["year"])), means["harvest"].to_numpy(float)
    return RegressionDesign(
        HARVEST, form, terms, [*predators], [*means.index], years, harvest, np.empty(0)
    )


def growth_design(panel: pd.DataFrame, predators: Sequence[str], form: str) -> RegressionDesign:
    has_gap = growth_gaps(panel, predators).any(axis=1).groupby(panel["unit"]).transform("any")
    rows = panel[~has_gap].sort_values(["year", "unit"])
    units, years = sorted(set(rows["unit"])), sorted(set(panel["year"]))
    counts, steps = rows["herd_size"].to_numpy(float), rows.iloc[len(units) :]
    herd = {"herd_size": counts[: len(steps)]}
    if "pasture_area" in rows:
        herd = {"herd_density": DENSITY_KM2 * herd["herd_size"] / steps["pasture_area"].to_numpy()}
    terms = _terms(steps, herd, predators, form)
    if "weather" in rows:
        terms["weather"] = steps["weather"].to_numpy()
    harvest = steps["harvest"].to_numpy(float)
    return RegressionDesign(GROWTH, form, terms, [*predators], units, years, harvest, counts)
