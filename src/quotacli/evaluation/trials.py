"""Runs a rule in all managed units: each on its own, or all together with the scenario's advice."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from quotacli.advice.constraints import Constraints, constraints_of
from quotacli.advice.gate import check_data
from quotacli.advice.hunters import Districts
from quotacli.common.arrays import Floats
from quotacli.evaluation.adviser import Adviser
from quotacli.evaluation.management import Management
from quotacli.evaluation.observer import Records
from quotacli.evaluation.settings import Conditions, Rule
from quotacli.evaluation.trial import TrialHistory, run_trial
from quotacli.evaluation.world import World
from quotacli.population.study import Study
from quotacli.scenario.population import Scenario


def advice_constraints(study: Study, scenario: Scenario | None = None) -> Constraints:
    """A cap on change starts from the stated quotas, or else from the last harvest."""
    check_data(study, None)
    shot = study.decision.last_harvest(study.population).total.round()
    last = dict(zip(study.scenario.regions, shot, strict=True))
    return constraints_of(scenario or study.scenario, study.decision.hunt_year - 1, last)


@dataclass(frozen=True)
class Whole:
    """All regions in one world, as the advice needs them."""

    world: World
    constraints: Constraints
    # How quotas are filled, and how the advice supposes that they are.
    districts: Districts
    supposed: Districts

    def advised(self, kind: str, *cases: Conditions) -> TrialHistory:
        return run_trial(self.world, self.adviser(kind), self.districts, *cases)

    def adviser(self, kind: str) -> Adviser:
        constraints = self.constraints
        if kind == "unguarded":
            constraints = replace(constraints, rule="steady", has_guards=False)
        elif kind != "advice":
            constraints = replace(constraints, rule=kind)
        return Adviser(self.world, constraints, self.supposed)

    def managed(
        self, managements: Sequence[Management], rules: Sequence[Rule], *cases: Conditions
    ) -> TrialHistory:
        """Each unit under its completed rule. Any other region has no hunt."""
        deciders = [each.decider(rule) for each, rule in zip(managements, rules, strict=True)]

        def decide(records: Records) -> Floats:
            quotas = np.zeros(records.counts[0].shape)
            for management, own in zip(managements, deciders, strict=True):
                columns = management.world.columns
                quotas[:, columns] = own(records.only(columns))
            return quotas

        return run_trial(self.world, decide, self.districts, *cases)


def apart(
    managements: Sequence[Management], rules: Sequence[Rule], conditions: Conditions
) -> TrialHistory:
    """Each unit's own trial, with every region of the scenario in its place.

    Those of no managed unit are NaN.
    """
    first = managements[0].world
    shape = (first.years, first.paths, len(first.population.scenario.regions))
    joined = TrialHistory(*np.full((4, *shape), np.nan))
    for management, rule in zip(managements, rules, strict=True):
        history = management.trial(rule, conditions)
        for whole, part in zip(vars(joined).values(), vars(history).values(), strict=True):
            whole[..., management.world.columns] = part
    return joined
