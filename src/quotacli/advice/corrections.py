"""The corrections that can move the numbers of a 0.1 bundle, and its advice without them."""

import numpy as np
import pandas as pd

from quotacli.population.assessment import Assessment
from quotacli.population.composition import harvest_composition
from quotacli.population.model import Population
from quotacli.population.series import build_series
from quotacli.population.study import Study
from quotacli.records.counts import Counts
from quotacli.records.quotas import read_quotas
from quotacli.scenario.population import Scenario
from quotacli.store.bundles import DATA_FOLDER, POPULATION, Bundle
from quotacli.store.netcdf import read_fit

CORRECTIONS = {
    "females-by-hunt-size": "The females in a hunt are now drawn by its size. Release 0.1 gave "
    "every hunt the same spread, which overstated the risk of large ones.",
    "first-count-error": "The first count's standard error now counts. Release 0.1 left it out.",
    "first-count-year": "Harvests from before a region's first count no longer move that count "
    "back in time.",
    "reading": "The data files are now read differently from the table that the bundle holds. "
    "Run `quotacli check` on its inputs to see how.",
}


def is_from_first_release(bundle: Bundle) -> bool:
    return str(bundle.manifest["quotacli"]).startswith("0.1.")


def corrections_of(bundle: Bundle, study: Study | None) -> list[str]:
    """Those that bear on it. `study` is None if its inputs are now refused."""
    if not is_from_first_release(bundle):
        return []
    stored = bundle.table("counts")
    if study is None or not _are_same(stored, study.counts.frame):
        return ["reading"]
    first_rows = stored.sort_values("year").groupby("region").head(1)
    applies = {
        "females-by-hunt-size": any(
            s.by_animal for s in vars(study.population.composition).values()
        ),
        "first-count-error": "count_se" in stored,
        "first-count-year": first_rows["count"].isna().any(),
    }
    return [name for name in applies if applies[name]]


def _are_same(stored: pd.DataFrame, now: pd.DataFrame) -> bool:
    numbers = stored.columns.drop(["region", "harvest_source"])
    return stored["region"].tolist() == now["region"].tolist() and np.allclose(
        stored[numbers].astype(float), now.reindex(columns=numbers).astype(float), equal_nan=True
    )


def as_first_released(bundle: Bundle, scenario: Scenario) -> tuple[Study, Assessment]:
    """From the bundle's own table of counts and its own draws, with no correction."""
    frame = bundle.table("counts")
    composition = harvest_composition(scenario, frame, by_animal=False)
    population = Population(
        scenario, build_series(scenario, frame, composition), composition, frame
    )
    assessment = Assessment.of(population, read_fit(bundle.folder / POPULATION))
    nothing = pd.DataFrame()
    counts = Counts(
        frame,
        sources={},
        simulated=False,
        warnings=(),
        assumptions=(),
        doubts=[],
        confirmed=nothing,
        former=None,
        reconciliation=nothing,
    )
    is_fitted = scenario.file.advice.filling == "fitted"
    quotas = read_quotas(scenario, bundle.folder / DATA_FOLDER) if is_fitted else None
    return Study(scenario, counts, quotas, population, assessment.decision), assessment
