"""A fit's parameters as the rows of `fit`'s main table."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from quotacli.common.summaries import describe
from quotacli.store.fit import Fit


def summarise(fit: Fit, names: Iterable[str], interval: float = 0.95) -> pd.DataFrame:
    """One row a scalar. An element that is not an area's goes in brackets behind the name."""
    rows = []
    for name in names:
        dimensions, draws = fit.posterior[name].dimensions, fit.draws(name)
        for index in np.ndindex(draws.shape[1:]):
            if np.isnan(draws[0, *index]):  # a region that it does not apply to
                continue
            labels = {
                dim: fit.coordinates[dim][at] for dim, at in zip(dimensions, index, strict=True)
            }
            area = labels.pop("area", None)
            rows.append(
                {
                    "model": fit.provenance["model"],
                    "parameter": name + "".join(f"[{label}]" for label in labels.values()),
                    "area": area,
                    **describe(draws[:, *index], interval),
                    **{
                        key: float(fit.mixing[name][key][index])
                        for key in ("ess_bulk", "r_hat", "ess_tail")
                    },
                }
            )
    return pd.DataFrame(rows)
