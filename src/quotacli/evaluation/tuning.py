"""A rule at many settings: the trade-off between harvest and risk, and the best point on it."""

from dataclasses import dataclass, field

import numpy as np

from quotacli.evaluation.management import Management
from quotacli.evaluation.metrics import falls_below
from quotacli.evaluation.settings import Conditions, Rule, rounded

# Of the target count.
THRESHOLDS = (0, 1 / 3, 2 / 3, 1, 4 / 3)
HALVINGS = 6
# Shares of the population that a quota asks for.
_PRESSURES = np.array([0, 0.005, 0.01, 0.02, 0.035, 0.06, 0.1, 0.14, 0.19, 0.25, 0.35, 0.5, 1])
_RISKS = (0, 0.001, 0.01, 0.05, 0.15, 0.3, 0.5, 0.7, 0.9, 0.99)
_SCALES = (0, 0.1, 0.25, 0.5, 0.75, 1, 1.25, 1.5, 2, 3, 5, 10)
# A scan ends this far past the stated risk, where Monte Carlo error cannot bring it back.
_HOPELESS = 0.1


@dataclass(frozen=True)
class Point:
    rule: Rule
    mean_harvest: float
    p_minimum: float
    final_median: float

    @property
    def value(self) -> float:
        return self.rule.settings[self.rule.main_setting]


@dataclass(frozen=True)
class Search:
    """The search for a rule's settings in one managed unit."""

    management: Management
    conditions: Conditions
    minimum: float
    _tried: dict[str, Point] = field(default_factory=dict)

    def point(self, rule: Rule, value: float) -> Point:
        rule = rule.having(**{rule.main_setting: rounded(value)})
        if (key := repr(rule)) not in self._tried:
            history = self.management.trial(rule, self.conditions).total()
            risk = falls_below(history, self.minimum).mean()
            final = np.median(history.count[-1])
            self._tried[key] = Point(rule, *map(float, (history.harvest.mean(), risk, final)))
        return self._tried[key]

    def _grid(self, rule: Rule) -> list[float]:
        world = self.management.world
        # A quota for each one counted that would take them all, if filled like a small one.
        emptying = world.animals_per_count * self.management.hunters.quota_for(1e-3) / 1e-3
        above = max(1 - rule.settings.get("threshold", 0) / world.target, 1 / 4)
        grids = {
            "quota": _PRESSURES * emptying * world.ceiling,
            "rate": _PRESSURES * emptying / above,
            "risk": _RISKS,
            "scale": _SCALES,
        }
        return [float(value) for value in grids[rule.main_setting]]

    def scan(self, rule: Rule, highest_risk: float = 0.95) -> list[Point]:
        """A completed rule, from no hunt to the first setting that passes `highest_risk`."""
        points = []
        for value in self._grid(rule):
            points.append(self.point(rule, value))
            if points[-1].p_minimum > highest_risk:
                break
        return points

    def _merit(self, point: Point, risk: float) -> tuple[float, ...]:
        """Without the ceiling, the most harvest would come from decades of unchecked growth."""
        if point.p_minimum > risk:
            return (0, -point.value)
        overgrowth = max(point.final_median - self.management.world.ceiling, 0)
        return (1, -overgrowth, point.mean_harvest, -point.value)

    def _best(self, rule: Rule, risk: float) -> Point:
        """A scan first, as harvest need not rise with the setting; then halving around its best."""
        points = self.scan(rule, risk + _HOPELESS)

        def leader() -> int:
            points.sort(key=lambda point: point.value)
            return max(range(len(points)), key=lambda n: self._merit(points[n], risk))

        for _ in range(HALVINGS):
            best = points[position := leader()]
            for other in reversed(points[max(position - 1, 0) : position + 2]):
                middle = self.point(rule, (best.value + other.value) / 2)
                if middle not in points:
                    points.append(middle)
                if self._merit(middle, risk) > self._merit(best, risk):
                    break
        return points[leader()]

    def tuned(self, rule: Rule, risk: float) -> tuple[Rule, str]:
        """The rule as stated, with its open settings chosen, and how the search came out."""
        world = self.management.world
        variants = [rule]
        if rule.kind == "threshold" and "threshold" not in rule.settings:
            variants = [
                rule.having(threshold=rounded(share * world.target)) for share in THRESHOLDS
            ]
        best = max(
            (self._best(self.management.completed(variant), risk) for variant in variants),
            key=lambda point: self._merit(point, risk),
        )
        if best.p_minimum > risk:
            return best.rule, "risk-not-met"
        return best.rule, "above-ceiling" if best.final_median > world.ceiling else "tuned"
