"""What a trial is asked to do: its rules, its conditions and its size."""

import math
from dataclasses import dataclass, field, replace

import numpy as np

from quotacli.common import limits
from quotacli.common.arrays import Floats
from quotacli.common.errors import InputError, noting
from quotacli.common.text import listed, quoted, suggestion

MOST_RULES = 20
MOST_PATH_REGION_YEARS = 10_000_000
STRESS_POACHING = 0.05
STRESS_BIAS = 1.2
# Each area's yearly chance of a crash, and the share of its animals that die in one.
STRESS_CRASH_RISK, CRASH_DEATHS = 0.04, 0.55
# The share by which the yearly growth factor falls, and the hunts that come before it does.
STRESS_GROWTH_FALL, HUNTS_BEFORE_FALL = 0.1, 5

# Each rule's settings. The first says how hard it hunts, and 0 is no hunt.
RULES = {
    "none": (),
    "constant": ("quota",),
    "proportional": ("rate",),
    "threshold": ("rate", "threshold"),
    "past": ("scale",),
    "past-proportional": ("scale",),
    "forecast": ("risk",),
    "advice": (),
    "steady": (),
    "largest": (),
    "unguarded": (),
}
# The scenario's own advice: as it stands, under one of the two rules, or steady with no guards.
ADVISED = ("advice", "steady", "largest", "unguarded")
CAP = "max_change"
SETTINGS = ("quota", "rate", "threshold", "scale", "risk", CAP)


@dataclass(frozen=True)
class Rule:
    """`label` is its name in the results. Settings left out are filled in for each unit."""

    kind: str
    label: str
    settings: dict[str, float] = field(default_factory=dict)

    @property
    def main_setting(self) -> str:
        return next(iter(RULES[self.kind]), "")

    @property
    def is_open(self) -> bool:
        """Whether it is yet to be said how hard the rule hunts."""
        return bool(self.main_setting) and self.main_setting not in self.settings

    def having(self, **settings: float) -> "Rule":
        return replace(self, settings=self.settings | settings)


@dataclass(frozen=True)
class Conditions:
    """The conditions of a trial. The manager knows only the lag."""

    # Years from a count to the hunt whose quota it sets.
    lag: int = 1
    # The share of all animals killed each year, beyond the deaths that the fit has found.
    poaching: float = 0.0
    # What the counts are multiplied by.
    count_bias: float = 1.0
    crash_risk: float = 0.0
    growth_fall: float = 0.0

    def stressed(self) -> dict[str, "Conditions"]:
        poaching = round(1 - (1 - self.poaching) * (1 - STRESS_POACHING), 12)
        cases = {
            "poaching": replace(self, poaching=poaching),
            "overcount": replace(self, count_bias=self.count_bias * STRESS_BIAS),
            "undercount": replace(self, count_bias=self.count_bias / STRESS_BIAS),
            "short-lag": replace(self, lag=self.lag - 1),
            "long-lag": replace(self, lag=self.lag + 1),
            "crashes": replace(self, crash_risk=STRESS_CRASH_RISK),
            "lower-growth": replace(self, growth_fall=STRESS_GROWTH_FALL),
        }
        return {name: case for name, case in cases.items() if case.lag >= 0}

    def survival(self, turn: int, lots: Floats) -> Floats:
        """The share that outlives what the model does not know of, in the year of hunt `turn`.

        `lots` are uniform draws, by path and region, that decide on a crash.
        """
        lasting = (1 - self.poaching) * (1 - self.growth_fall * (turn >= HUNTS_BEFORE_FALL))
        return lasting * np.where(lots < self.crash_risk, 1 - CRASH_DEATHS, 1)


@dataclass(frozen=True)
class Minimum:
    """A count, or a share of the lower end of the objective."""

    value: float = 0.5
    is_share: bool = True


def rounded(setting: float) -> float:
    """So that a setting we choose can be typed back in as it is printed."""
    return float(f"{setting:.4g}")


def number_or_nan(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        return math.nan


def parse_minimum(text: str) -> Minimum:
    is_share = text.strip().endswith("%")
    value = number_or_nan(text.strip().removesuffix("%"))
    # Below 1 it is far more likely to be a share without its sign than a count.
    if not (0 < value <= limits.LARGEST_NUMBER and (is_share or value >= 1)):
        raise InputError(
            f"--minimum: {quoted(text)} is neither a count of 1 or more nor a percentage above 0. "
            "Write 30 for a count, or 50% for half of the objective."
        )
    return Minimum(value / 100 if is_share else value, is_share)


def parse_rule(text: str) -> Rule:
    """`threshold`, or `threshold:rate=2,threshold=40`."""
    name, _, rest = text.partition(":")
    kind, place = name.strip().lower(), f"--rule {quoted(text)}"
    if kind not in RULES:
        remedy = suggestion(kind, RULES, f"Use one of {listed(RULES)}.")
        raise InputError(f"{place}: there is no such rule. {remedy}")
    allowed = (*RULES[kind], CAP) if RULES[kind] else ()
    settings: dict[str, float] = {}
    problems = []
    for part in filter(str.strip, rest.split(",")):
        key, equals, written = part.partition("=")
        key, value = key.strip().lower().replace("-", "_"), number_or_nan(written)
        if not equals or key not in allowed:
            remedy = f"Write {' or '.join(f'{each}=NUMBER' for each in allowed) or 'it bare'}."
            problems.append(f"{place}: {quoted(part)} is not a setting of this rule. {remedy}")
        elif key in settings:
            problems.append(f"{place}: {key} is set twice. Remove one.")
        elif key in ("risk", CAP) and not 0 <= value < 1:
            problems.append(f"{place}: {key} is not from 0 to below 1. Write 0.3 for 30%.")
        elif not 0 <= value <= limits.LARGEST_NUMBER:
            problems.append(f"{place}: {key} is not a number from 0 to {limits.LARGEST_NUMBER:g}.")
        settings[key] = value
    if problems:
        raise InputError(problems)
    stated = ",".join(f"{key}={settings[key]:.10g}" for key in allowed if key in settings)
    return Rule(kind, f"{kind}:{stated}" if stated else kind, settings)


def parse_rules(texts: list[str]) -> list[Rule]:
    rules = {}
    problems: list[str] = []
    if len(texts) > MOST_RULES:
        raise InputError(
            f"--rule: {len(texts)} rules are more than the limit of {MOST_RULES}. List fewer."
        )
    for text in texts:
        with noting(problems):
            rule = parse_rule(text)
            rules[rule.label] = rule
    if problems:
        raise InputError(problems)
    return list(rules.values())
