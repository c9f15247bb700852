"""Both error rates of the screen for slips: `python -m benchmarks.plausibility`.

Series of 10 to 25 years are simulated with lognormal process noise, and hunted by a noisy rule
that steers towards their first size. The screen knows the priors' means, and not the noise.
"""

import argparse
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from quotacli.common.defaults import DEFAULT_SEED
from quotacli.records.checks.plausibility.history import Biology, RegionHistory
from quotacli.records.checks.plausibility.screen import screen


@dataclass(frozen=True)
class Kind:
    counts: tuple[float, float]  # the range of the first count
    count_per_animal: float
    growth: float
    process_sd: float
    counting_sd: float | None  # None: Poisson
    after_hunt: bool = False


KINDS = {
    "Few groups": Kind((3, 15), 0.16, 1.17, 0.2, None),
    "Many groups": Kind((20, 90), 0.16, 1.17, 0.15, None),
    "Estimates": Kind((100, 1500), 1, 1.2, 0.1, 0.15),
    "Rough estimates": Kind((100, 1500), 1, 1.2, 0.15, 0.35),
    "Herd": Kind((500, 20000), 1, 1.3, 0.06, 0.08, after_hunt=True),
}
# From the true value and its year to what was typed.
Slip = Callable[[float, int], float]
SLIPS: dict[str, Slip] = {
    "999": lambda value, year: 999,
    "9999": lambda value, year: 9999,
    "its year": lambda value, year: year,
    "a digit added": lambda value, year: 10 * value + year % 10,
    "last digit dropped": lambda value, year: value // 10,
    "0": lambda value, year: 0,
}


def simulated(
    kind: Kind, rng: np.random.Generator, crash: float = 0, cull: float = 0
) -> RegionHistory:
    """A `crash` or a `cull` takes that share of the animals in one year, which may be the last."""
    length = int(rng.integers(10, 26))
    first = np.exp(rng.uniform(*np.log(kind.counts))) / kind.count_per_animal
    event, animals = rng.integers(1, length), first
    counts, harvests = np.empty(length), np.empty(length)
    for year in range(length):
        animals *= 1 - crash * (year == event)
        rate = (1 - 1 / kind.growth) * min(animals / first, 2) * rng.lognormal(0, 0.3)
        rate = cull if cull and year == event else min(rate, 0.6)
        harvests[year] = rng.binomial(int(animals), rate)
        seen = (animals - harvests[year] * kind.after_hunt) * kind.count_per_animal
        error = kind.counting_sd
        counts[year] = rng.poisson(seen) if error is None else round(seen * rng.lognormal(0, error))
        animals = (animals - harvests[year]) * kind.growth * rng.lognormal(0, kind.process_sd)
    biology = Biology(kind.growth, kind.count_per_animal, kind.after_hunt)
    return RegionHistory(np.arange(2024 - length, 2024), counts, harvests, counts * np.nan, biology)


def stopped(kind: Kind, runs: int, crash: float = 0, cull: float = 0) -> float:
    """The share of series without a slip in which something is doubted."""
    rng = np.random.default_rng(DEFAULT_SEED)
    return sum(bool(screen({"": simulated(kind, rng, crash, cull)})) for _ in range(runs)) / runs


def missed(kind: Kind, column: str, slip: Slip, runs: int, last: bool) -> float:
    """The share of slips whose cell is not doubted, of those that are wrong threefold or more."""
    rng, outcomes = np.random.default_rng(DEFAULT_SEED), []
    for _ in range(runs):
        history = simulated(kind, rng)
        values = getattr(history, f"{column}s").copy()
        index = len(values) - 1 if last else rng.integers(len(values) - 1)
        true, year = values[index], int(history.years[index])
        values[index] = typed = slip(true, year)
        if max(true, typed) >= 3 * max(min(true, typed), 1):
            found = screen({"": replace(history, **{f"{column}s": values})})
            outcomes.append((year, column) not in [(odd.year, odd.column) for odd in found])
    return float(np.mean(outcomes)) if len(outcomes) >= runs / 10 else np.nan


def main() -> None:
    parser = argparse.ArgumentParser()
    parser.add_argument("--runs", type=int, default=1000)
    runs = parser.parse_args().runs
    events = {
        "No event": (0.0, 0.0),
        "Crash of 50%": (0.5, 0.0),
        "Crash of 80%": (0.8, 0.0),
        "Cull of 60%": (0.0, 0.6),
    }
    false_alarms = {
        name: {event: f"{100 * stopped(kind, runs, *size):.1f}" for event, size in events.items()}
        for name, kind in KINDS.items()
    }
    print("Series without a slip that are stopped, in per cent")
    print(pd.DataFrame(false_alarms).to_markdown(disable_numparse=True))
    misses = {
        name: {
            f"{column}: {typed}": " / ".join(
                f"{100 * missed(kind, column, slip, runs, last):.0f}".replace("nan", "-")
                for last in (False, True)
            )
            for column in ("count", "harvest")
            for typed, slip in SLIPS.items()
            if (column, typed) != ("harvest", "0")
        }
        for name, kind in KINDS.items()
    }
    print("\nSlips that pass, in per cent: in an earlier year / in the last")
    print(pd.DataFrame(misses).to_markdown())


if __name__ == "__main__":
    main()
