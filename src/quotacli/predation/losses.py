"""Harvest lost to predators each year, and its value. All rest on the harvest model's abundance
form. A loss is a fall in the median harvest, so a negative one is a gain."""

from typing import Any

import numpy as np
import pandas as pd

from quotacli.common.arrays import Floats
from quotacli.common.summaries import describe, interval_ends
from quotacli.predation.jobs import Fitted
from quotacli.scenario.predation import Individuals, PredationFile

HERD_SIZES = 21
# A share of the harvest means nothing for a herd that may have no harvest even without predators.
_MOST_WITHOUT_HARVEST = 0.01


def _estimate(name: str, draws: Floats, interval: float) -> dict[str, float]:
    described = describe(draws, interval)
    return {name: described["mean"]} | {
        f"{name}_{end}": described[end] for end in ("lower", "upper")
    }


def _valued(
    loss: Floats, payment: float | None, file: PredationFile, interval: float
) -> dict[str, Any]:
    value = loss * (file.compensation.price if file.compensation else np.nan)
    paid = np.nan if payment is None else payment
    is_compared = file.compensation and payment is not None and loss.any()
    return {
        **_estimate("loss", loss, interval),
        **_estimate("value", value, interval),
        "payment": paid,
        "p_value_above_payment": float(np.mean(value > paid)) if is_compared else np.nan,
    }


def _individuals(stated: Individuals | None, size: int, rng: np.random.Generator) -> Floats:
    if stated is None or stated.sd == 0:
        return np.full(size, stated.mean if stated else np.nan)
    return rng.gamma((stated.mean / stated.sd) ** 2, stated.sd**2 / stated.mean, size)


def loss_table(harvest: Fitted, file: PredationFile, interval: float, seed: int) -> pd.DataFrame:
    """The losses for one unit of each predator's index, and for one predator."""
    rng, rows = np.random.default_rng(seed), []
    for name, predator in file.predators.items():
        loss = -harvest.coefficient(name)
        each = loss / _individuals(predator.individuals, loss.size, rng)
        rows.append(
            {"predator": name, "per": predator.unit}
            | _valued(loss, predator.payment, file, interval)
            | _estimate("loss_per_individual", each, interval)
        )
    return pd.DataFrame(rows)


def compensation_table(harvest: Fitted, file: PredationFile, interval: float) -> pd.DataFrame:
    """The compensation for each unit at its mean indices.

    A row without a predator sums those that are paid for.
    """
    paid = [name for name, each in file.predators.items() if each.payment is not None]
    rows = []
    for at, unit in enumerate(harvest.design.units):
        index = harvest.design.terms.iloc[at]
        losses = {name: 0.0 - index[name] * harvest.coefficient(name) for name in file.predators}
        payments = {name: index[name] * file.predators[name].payment for name in paid}
        rows += [
            {"unit": unit, "predator": name, "index": index[name]}
            | _valued(loss, payments.get(name), file, interval)
            for name, loss in losses.items()
        ]
        if len(paid) > 1:
            total = np.sum([losses[name] for name in paid], axis=0)
            rows.append(
                {"unit": unit, "predator": None, "index": np.nan}
                | _valued(total, sum(payments.values()), file, interval)
            )
    return pd.DataFrame(rows)


def share_lost_table(harvest: Fitted, interval: float) -> pd.DataFrame:
    """Figure 7 of the paper: at the mean latitude, with no other predator, over the herd sizes
    of the data and at their mean."""
    terms = harvest.design.terms
    herds = terms["herd_size"]
    sizes = np.union1d(np.geomspace(herds.min(), herds.max(), HERD_SIZES), herds.mean())
    unharmed = harvest.coefficient("intercept") + sizes[:, None] * harvest.coefficient("herd_size")
    rows = []
    for name in harvest.design.predators:
        levels = {"mean": terms[name].mean(), "upper-quartile": terms[name].quantile(0.75)}
        for level, index in levels.items():
            loss = -index * harvest.coefficient(name)
            rows += [
                (name, level, index, size, *_share_lost(loss, whole, interval))
                for size, whole in zip(sizes, unharmed, strict=True)
            ]
    columns = ["predator", "level", "index", "herd_size", "lower", "median", "upper"]
    return pd.DataFrame(rows, columns=columns)


def _share_lost(loss: Floats, whole: Floats, interval: float) -> Floats:
    if (has_harvest := whole > 0).mean() < 1 - _MOST_WITHOUT_HARVEST:
        return np.full(3, np.nan)
    share = np.minimum(loss[has_harvest] / whole[has_harvest], 1)
    return np.quantile(share, interval_ends(interval))
