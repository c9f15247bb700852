"""How much of a quota is taken to be shot."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal

import numpy as np

from quotacli.advice.hunters import Districts, Hunters, constant_filling
from quotacli.common.arrays import Floats
from quotacli.common.errors import InputError
from quotacli.common.filling_curve import Filling
from quotacli.common.text import listed
from quotacli.population.paths import FillingRule
from quotacli.population.study import Study
from quotacli.scenario.units import Unit


def _curves_by_regions(study: Study) -> dict[tuple[str, ...], Filling]:
    from quotacli.policy.past_filling import fitted_fillings
    from quotacli.records.kinds.quota_areas import quota_regions

    decisions, curves = study.past_decisions, {}
    if len(decisions):
        members = quota_regions(decisions["area"].unique(), study.scenario.units)
        fitted = fitted_fillings(decisions, study.counts.frame, members)
        largest = decisions.groupby("area")["next_quota"].max()
        curves = {
            members[area]: replace(curve, known_up_to=largest[area])
            for area, curve in fitted.items()
        }
    return curves


def curves_of(study: Study, units: Sequence[Unit]) -> list[Filling]:
    """Each unit must be an area of the quota data: a curve reads that area's total quota."""
    from quotacli.policy.past_filling import FEWEST_YEARS

    curves = {frozenset(regions): curve for regions, curve in _curves_by_regions(study).items()}
    if lacking := [unit.name for unit in units if frozenset(unit.regions) not in curves]:
        raise InputError(
            f"--filling fitted: there are not {FEWEST_YEARS} years of past quotas and "
            f"harvests of {listed(lacking)}. See `quotacli policy`, --manage one of its areas, or "
            "state the filling as a share."
        )
    return [curves[frozenset(unit.regions)] for unit in units]


def fitted_curves(study: Study) -> dict[tuple[str, ...], Filling]:
    """The filling curves, by the regions of each quota area.

    Every region must be in exactly one.
    """
    from quotacli.policy.past_filling import FEWEST_YEARS

    scenario, curves = study.scenario, _curves_by_regions(study)
    covered = [region for regions in curves for region in regions]
    if unclear := [region for region in scenario.regions if covered.count(region) != 1]:
        raise InputError(
            f"{scenario.document.path.name}: filling cannot be fitted for {listed(unclear)}. Each "
            f"region must be in one area that has {FEWEST_YEARS} years of past quotas and "
            "harvests. See `quotacli policy`, or state the filling as a share."
        )
    return curves


def filling_rule(study: Study, stated: float | Literal["fitted"], seed: int) -> FillingRule:
    """A fitted curve reads its area's total quota. Each path has its own curve and luck."""
    if stated != "fitted":
        return stated
    curves = fitted_curves(study)

    def shares(amounts: Floats, paths: int) -> Floats:
        rng, result = np.random.default_rng([seed, 4]), np.empty((paths, len(amounts)))
        for regions, curve in curves.items():
            columns = [study.scenario.regions.index(region) for region in regions]
            drawn = curve.coefficients(rng, paths), rng.standard_normal(paths)
            result[:, columns] = curve.share(amounts[columns].sum(), *drawn)[:, None]
        return result

    return shares


def districts_of(study: Study, stated: float | Literal["fitted"]) -> Districts:
    regions = study.scenario.regions
    curves = fitted_curves(study) if stated == "fitted" else {regions: constant_filling(stated)}
    return [([*map(regions.index, names)], Hunters(curve)) for names, curve in curves.items()]
