"""The `simulation` section, checked against the rest of its scenario."""

from quotacli.common import limits
from quotacli.common.errors import InputError
from quotacli.common.text import listed, name_key
from quotacli.scenario.document import Location
from quotacli.scenario.parameters import Priors, resolve_priors
from quotacli.scenario.population import Scenario
from quotacli.scenario.priors import Prior
from quotacli.scenario.schema import Simulation
from quotacli.scenario.survey_priors import survey_priors


def known_parameters(scenario: Scenario) -> tuple[Simulation, Priors]:
    """The section, and every parameter as a fixed value."""
    problems: list[str] = []

    def complain(location: Location, message: str) -> None:
        problems.append(scenario.document.problem(("simulation", *location), message))

    if (simulation := scenario.file.simulation) is None:
        raise InputError(scenario.document.problem(("simulation",), "is missing. Add it."))
    for area in scenario.areas:
        stated = simulation.areas[area.name].first_counts if area.name in simulation.areas else {}
        if set(map(name_key, stated)) != set(map(name_key, area.regions)):
            complain(
                ("areas", area.name), f"needs `first_counts` for exactly {listed(area.regions)}."
            )
    for name in simulation.areas.keys() - scenario.file.areas.keys():
        complain(("areas", name), "is not among the scenario's areas. Correct the name.")
    years = simulation.years[1] - simulation.years[0] + 1
    if not 3 <= years <= min(limits.YEARS, limits.REGION_YEARS // len(scenario.regions)):
        complain(("years",), f"must span 3 to {limits.YEARS} years. Correct them.")
    values = resolve_priors(
        scenario.model,
        scenario.file,
        _usual_survey_values(scenario) | simulation.parameters,
        {name: area.parameters for name, area in simulation.areas.items()},
        lambda area, name: ("areas", area, "parameters", name) if area else ("parameters", name),
        complain,
    )
    for name, each in values.items():
        if not all(value.is_fixed for value in each):
            complain(("parameters", name), "is a distribution. Write the true value.")
    if problems:
        raise InputError(problems)
    return simulation, values


def _usual_survey_values(scenario: Scenario) -> dict[str, Prior]:
    """The true error of each survey, unless it is stated, is the mean of its prior."""
    file = scenario.file
    return {
        name: Prior("fixed", prior.arguments[:1]) if prior.family == "moments" else prior
        for name, prior in survey_priors(file, scenario.model.observes_bag(file)).items()
    }
