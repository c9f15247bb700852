"""What a user can do about a fit that has not converged."""

import numpy as np

from quotacli.common.arrays import Booleans, Floats
from quotacli.store.fit import Fit

WHAT_TO_TRY = (
    "Run `quotacli check` and look for a slip in the data; narrow any prior that allows absurd "
    "values; or raise `draws`, `target_acceptance` or `retries` under `sampler` in the scenario."
)
# Divergences point at a parameter if their mean rank in it is this many standard errors off.
_CLEAR = 2.5


def failure_of(fit: Fit) -> str:
    """The verdict on a draft, with the prior that would help where the draws point at one."""
    return " ".join([f"The {fit.provenance['model']} model {fit.verdict()}", *_prior_advice(fit)])


def _prior_advice(fit: Fit) -> list[str]:
    names = [name for name in fit.provenance.get("priors", ()) if name in fit.posterior]
    varying = [name for name in names if np.ptp(fit.draws(name), axis=0).any()]
    if not (fit.has_failed and varying):
        return []
    is_divergent = fit.statistics["diverging"].ravel().astype(bool)
    if is_divergent.any():
        leanings = {name: _leaning(fit.draws(name), is_divergent) for name in varying}
        name = max(varying, key=lambda each: abs(leanings[each]))
        if abs(leanings[name]) > _CLEAR:
            side = "small" if leanings[name] < 0 else "large"
            return [
                f"The sampler fails where `{name}` is {side}. If you can rule out such values, "
                f"state `priors.{name}` with the mean and SD that you believe in."
            ]
    name = min(varying, key=lambda each: np.nanmin(fit.mixing[each]["ess_bulk"], initial=np.inf))
    return [
        f"Of the parameters with a prior, `{name}` is the hardest to sample. A narrower "
        f"`priors.{name}` would help, if you have grounds for one."
    ]


def _leaning(draws: Floats, is_divergent: Booleans) -> float:
    """How far the divergent draws lie towards one end, in standard errors of their mean rank."""
    columns = draws.reshape(len(draws), -1)
    ranks = (columns.argsort(axis=0).argsort(axis=0) + 0.5) / len(columns)
    leanings = (ranks[is_divergent].mean(axis=0) - 0.5) * np.sqrt(12 * is_divergent.sum())
    leanings *= np.ptp(columns, axis=0) > 0
    return float(leanings[np.abs(leanings).argmax()])
