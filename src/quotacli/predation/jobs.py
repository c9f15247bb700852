"""A design as a job for the store of fits."""

from dataclasses import dataclass

from quotacli.common.arrays import Floats
from quotacli.engines.problem import Values
from quotacli.predation import growth_model, harvest_model
from quotacli.predation.designs import DENSITY, GROWTH, HARVEST, RegressionDesign
from quotacli.predation.observed import observations_of
from quotacli.store.fit import Coordinates, Fit, Variable
from quotacli.store.fitting import FitJob

MODELS = {HARVEST: harvest_model, GROWTH: growth_model}


@dataclass(frozen=True)
class Fitted:
    design: RegressionDesign
    # The coefficient of variation assumed for the predator indices.
    cv: float
    fit: Fit

    def coefficient(self, term: str) -> Floats:
        return self.fit.draws("coefficient")[:, self.design.names.index(term)]


def job_of(design: RegressionDesign, cv: float = 0.0, simulated: bool = False) -> FitJob:
    model = MODELS[design.model]
    # The error test reads only coefficients, and the herds are a hundred times their size.
    keeps_herds = design.model == GROWTH and not cv
    coordinates: Coordinates = {"term": design.names}
    if keeps_herds:
        coordinates |= {"year": design.years, "unit": design.units}

    def label(draws: Values) -> dict[str, Variable]:
        posterior = {
            "coefficient": Variable(("term",), draws["coefficient"].copy()),
            "residual_sd": Variable((), draws["residual_sd"][..., 0].copy()),
        }
        if keeps_herds:
            shape = (*draws["herd"].shape[:2], len(design.years), len(design.units))
            posterior["herd_size"] = Variable(("year", "unit"), draws["herd"].reshape(shape).copy())
        return posterior

    form, error = (
        f"-{DENSITY}" if design.form == DENSITY else "",
        f"-cv-{cv:g}" if cv > 0 else "",
    )
    return FitJob(
        model=f"predation-{design.model}{form}{error}",
        program=model.PROGRAM,
        data=[coordinates, design.matrix, design.harvest, design.counts],
        settings=[model.PRIORS, design.predators, float(cv)],
        problem=lambda: model.problem(design, cv),
        label=label,
        coordinates=coordinates,
        simulated=simulated,
        # The draws of the error in the indices are not kept.
        observations=None if cv else lambda: observations_of(design),
    )
