"""A predator's effect on the harvest, for whatever weighs a quota of that predator."""

from dataclasses import dataclass, replace
from pathlib import Path

from quotacli.common.arrays import Floats
from quotacli.predation.checks import check_table, misfit_cautions
from quotacli.predation.coefficients import prior_cautions
from quotacli.predation.jobs import Fitted
from quotacli.predation.study import load_predation_study
from quotacli.store.fit import Fit
from quotacli.store.fits import FitStore
from quotacli.store.fitting import FitOptions


@dataclass(frozen=True)
class HarvestEffect:
    # The change in long-run yearly harvest for one more unit of the index: negative for a loss.
    draws: Floats
    simulated: bool
    fitted: Fitted
    seed: int

    @property
    def fit(self) -> Fit:
        return self.fitted.fit

    @property
    def is_draft(self) -> bool:
        return self.fit.is_draft

    @property
    def cautions(self) -> list[str]:
        """About a lack of fit, or a prior that matters. The checks run only when asked for."""
        fits = [self.fitted]
        return [*misfit_cautions(check_table(fits, self.seed)), *prior_cautions(fits)]


def harvest_effect(
    path: Path,
    data_dir: Path | None,
    store: FitStore,
    options: FitOptions,
    predator: str,
    drafts: bool = True,
) -> HarvestEffect:
    """From the harvest model's abundance form, which is fitted only if no current fit is stored.

    The sampler's settings are those of the predation scenario at `path`, not those in `options`.
    """
    study = load_predation_study(path, data_dir, store.feedback)
    name, design = study.scenario.predator_named(predator), study.designs[0]
    options = replace(options, sampler=study.scenario.file.sampler)
    fitted = Fitted(design, 0.0, store.current(study.job(design), options, drafts))
    return HarvestEffect(fitted.coefficient(name), study.simulated, fitted, options.seed)
