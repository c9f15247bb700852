"""From what a manager knows to a quota."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from quotacli.advice.hunters import Hunters
from quotacli.advice.outlook import Limit
from quotacli.advice.search import largest
from quotacli.advice.steady import harvests_for
from quotacli.common.arrays import Booleans, Floats, Integers
from quotacli.common.errors import InputError
from quotacli.common.text import listed, quoted
from quotacli.evaluation.observer import Observer, Records, outlook_at
from quotacli.evaluation.settings import ADVISED, CAP, RULES, Conditions, Rule, rounded
from quotacli.evaluation.trial import Decide, TrialHistory, run_trial
from quotacli.evaluation.units import units_with_quotas
from quotacli.evaluation.world import DECIDING, World
from quotacli.policy.quota_models import PROPORTIONAL, THRESHOLD
from quotacli.population.assessment import spread_over
from quotacli.population.study import Study
from quotacli.population.surveys.errors import poisson_counts
from quotacli.scenario.units import Unit
from quotacli.store.fit import Fit

QUOTA_MODELS = {"past": THRESHOLD, "past-proportional": PROPORTIONAL}
# Of the target count.
DEFAULT_THRESHOLD = 2 / 3
# Where the scenario has no `advice.max_risk`.
DEFAULT_RISK = 0.3


# The unit's quota, by path.
DecideTotal = Callable[[Records], Floats]


def _shares(counts: Floats) -> Floats:
    """Equal where nothing was counted."""
    total = counts.sum(axis=1, keepdims=True)
    return np.asarray(np.where(total > 0, counts / np.maximum(total, 1e-300), 1 / counts.shape[1]))


@dataclass(frozen=True)
class Management:
    """A managed unit with its hunters, and the fits of the quota models that its rules need."""

    world: World
    hunters: Hunters
    quota_fits: Mapping[str, Fit] = field(default_factory=dict)

    @property
    def everywhere(self) -> tuple[int, ...]:
        return tuple(range(len(self.world.columns)))

    @cached_property
    def steady_quota(self) -> float:
        """The quota that takes the median yearly surplus at the target count."""
        target = self.world.target
        outlook = outlook_at(self.world, target)
        harvest = harvests_for(outlook, [self.everywhere], outlook.medians([self.everywhere], None))
        return float(self.hunters.quota_for(harvest[0, 0]))

    def trial(self, rule: Rule, conditions: Conditions) -> TrialHistory:
        """A trial of a completed rule, in this unit alone."""
        districts = [(list(self.everywhere), self.hunters)]
        return run_trial(self.world, self.decider(rule), districts, conditions)

    def completed(self, rule: Rule) -> Rule:
        """By default the three simple rules give the same quota at the target count."""
        target = self.world.target
        threshold = DEFAULT_THRESHOLD * target * (rule.kind == "threshold")
        accepted = self.world.population.scenario.max_risk(self.world.unit)
        defaults = {
            "quota": self.steady_quota,
            "rate": self.steady_quota / (target - threshold),
            "threshold": threshold,
            "scale": 1.0,
            "risk": DEFAULT_RISK if accepted is None else accepted,
        }
        chosen = {key: rounded(defaults[key]) for key in RULES[rule.kind]}
        return rule.having(**chosen | rule.settings)

    def decider(self, rule: Rule) -> Decide:
        """What sets the quotas in one trial of a completed rule.

        Its whole quota is split by the latest counts.
        """
        settings = rule.settings
        if rule.kind == "forecast":
            decide = self._by_forecast(settings["risk"])
        elif rule.kind in QUOTA_MODELS:
            decide = self._as_in_the_past(QUOTA_MODELS[rule.kind], settings["scale"])
        else:

            def decide(records: Records) -> Floats:
                above = np.maximum(records.counts[-1].sum(axis=1) - settings.get("threshold", 0), 0)
                quota = settings.get("quota", 0) + settings.get("rate", 0) * above
                return np.asarray(np.floor(quota + 0.5))

        total = self._capped(decide, settings[CAP]) if CAP in settings else decide
        return lambda records: total(records)[:, None] * _shares(records.counts[-1])

    def _as_in_the_past(self, model: str, scale: float) -> DecideTotal:
        """Each path has one draw of the quota model, and that model's yearly scatter."""
        world, fit = self.world, self.quota_fits[model]
        area = fit.coordinates["area"].index(world.unit.name)
        # Shuffled, since draws of two fits that share a seed need not be independent.
        order = world.generator(DECIDING).permutation(world.paths)
        drawn = {
            name: spread_over(fit.draws(name), world.paths)[order, area] for name in fit.posterior
        }

        def decide(records: Records) -> Floats:
            rng = world.generator(DECIDING, len(records.harvests))
            line = drawn.get("intercept", 0) + drawn["slope"] * records.counts[-1].sum(axis=1)
            scatter = np.exp(drawn["residual_sd"] * rng.standard_normal(world.paths))
            return poisson_counts(scale * np.maximum(line, 1) * scatter, rng)

        return decide

    def _by_forecast(self, risk: float) -> DecideTotal:
        world, observer = self.world, Observer(self.world)
        floor = max(world.objective.low, world.filters[0].least_count)
        limits = [Limit(world.unit, self.everywhere, floor, risk)]

        def decide(records: Records) -> Floats:
            outlook, split = observer.outlook(records), _shares(records.counts[-1])

            def allowed(quota: Integers) -> Booleans:
                shot = (quota * self.hunters.share(quota * 1.0))[:, None] * split
                return np.asarray(outlook.risks(limits, shot)[:, 0] < risk)

            counted = outlook.abundance.sum(axis=1)
            # A region that is given none of the quota can hold the objective alone.
            most = self.hunters.quota_for(2 * world.animals_per_count * counted)
            return largest(allowed, most, counted) * 1.0

        return decide

    def _capped(self, decide: DecideTotal, cap: float) -> DecideTotal:
        """One animal is always allowed, or a quota of 0 could never rise again."""
        previous = np.round(self.hunters.quota_for(float(self.world.last_harvest.total.sum())))

        def capped(records: Records) -> Floats:
            nonlocal previous
            step = np.maximum(np.floor(cap * previous + 1e-9), 1)
            previous = np.clip(decide(records), previous - step, previous + step)
            return previous

        return capped


def chosen_rules(
    study: Study, units: Sequence[Unit], stated: Sequence[Rule], cap: float | None = None
) -> list[Rule]:
    """The stated rules, or one of each kind that the data allow. `cap` is for those without one."""
    recorded = units_with_quotas(study)
    lacking = [unit.name for unit in units if unit not in recorded]
    remedy = (
        f"Choose among {listed(unit.name for unit in recorded)} with --manage."
        if recorded
        else "Add them under `data.quotas`, with the names of the scenario's areas or groups."
    )
    if problems := [
        f"--rule {quoted(rule.label)}: there are no past quotas of {listed(lacking)}. {remedy}"
        for rule in stated
        if rule.kind in QUOTA_MODELS and lacking
    ]:
        raise InputError(problems)
    left_out = {*ADVISED, *(QUOTA_MODELS if lacking else ["past-proportional"])}
    rules = list(stated) or [Rule(kind, kind) for kind in RULES if kind not in left_out]
    if cap is None:
        return rules
    return [
        rule.having(**{CAP: cap} | rule.settings) if rule.main_setting else rule for rule in rules
    ]
