"""Keys of a scenario that would change nothing, or not what they seem to.

Those that a model ignores are errors, in `scenario/`.
A data file's are in `records/checks/idle_keys.py`.
"""

from collections.abc import Iterator
from dataclasses import replace

from quotacli.common.remarks import Remark
from quotacli.common.text import name_key, quoted
from quotacli.population.model import Population
from quotacli.scenario.document import Location
from quotacli.scenario.population import Scenario

Idle = Iterator[tuple[Location, Remark]]


def idle_setting_warnings(population: Population) -> list[Remark]:
    scenario = population.scenario
    return [
        scenario.document.remark(
            location, Remark("has no effect, as {reason}. Correct it, or remove it.", reason=reason)
        )
        for location, reason in (*_of_model(population), *_of_advice(scenario))
    ]


def _of_model(population: Population) -> Idle:
    scenario, file = population.scenario, population.scenario.file
    if not file.judged_on.is_plain and not any(unit.objective for unit in scenario.units):
        yield ("judged_on",), Remark("nothing has an objective")
    if len(file.coordinates) == 1:
        yield ("coordinates",), Remark("a distance needs two regions")
    if "weights" in file.model_fields_set and not file.alternatives:
        yield ("weights",), Remark("there are no `alternatives`")
    if file.weights_from and not (file.alternatives and file.weights == "earned"):
        yield ("weights_from",), Remark("no weights are earned")
    elif file.weights_from and file.weights_from > population.last_year:
        yield ("weights_from",), Remark("the data end in {year}", year=population.last_year)
    for name in file.priors if not file.alternatives else ():
        if all(name in area.priors for area in file.areas.values()):
            yield ("priors", name), Remark("every area has its own")
    if file.reindeer and file.reindeer.coefficient and "predator" in file.reindeer.model_fields_set:
        yield ("reindeer", "predator"), Remark("the coefficient is stated")
    if simulation := file.simulation:
        for kind in simulation.share_sd:
            if f"harvest_{kind}" not in scenario.female_columns:
                yield ("simulation", "share_sd", kind), Remark("the model does not follow them")
        for name, area in simulation.areas.items():
            if area.harvest_threshold and not area.harvest_per_count:
                yield ("simulation", "areas", name, "harvest_threshold"), Remark("nothing is shot")


def _of_advice(scenario: Scenario) -> Idle:
    advice, judged = scenario.file.advice, [unit for unit in scenario.units if unit.objective]
    if scenario.rule == "largest":
        for key in sorted({"target", "pace", "guards"} & advice.model_fields_set):
            yield (
                ("advice", key),
                Remark("the quota is the largest allowed. It needs `rule: steady`"),
            )
    elif advice.pace and not (judged or advice.target):
        yield ("advice", "pace"), Remark("nothing has an objective or a target")
    if advice.rule and not (judged or advice.target or advice.guards):
        yield (
            ("advice", "rule"),
            Remark("without an objective or a target both rules give the same quota"),
        )
    stated = advice.max_risk or {}
    for name in stated:
        # Mark this entry alone, and see whether any objective's accepted risk comes from it.
        others = {key: None if risk is None else 0.0 for key, risk in stated.items()}
        marked = advice.model_copy(update={"max_risk": others | {name: 1.0}})
        probe = replace(scenario, file=scenario.file.model_copy(update={"advice": marked}))
        if not any(probe.max_risk(unit) for unit in judged):
            whose = (
                Remark("nothing")
                if name_key(name) == "*"
                else Remark("nothing in {name}", name=quoted(name))
            )
            yield (
                ("advice", "max_risk"),
                Remark("{whose} has an objective that it could apply to", whose=whose),
            )
