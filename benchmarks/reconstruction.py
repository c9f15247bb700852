"""The cohort analysis under demographic chance: `python -m benchmarks.reconstruction`.

Populations of lynx are simulated for 20 years at the true natural mortality, and reconstructed
with a plus group of 5 and a window of 3.
"""

import argparse

import numpy as np
import pandas as pd

from benchmarks.measuring import quotacli
from benchmarks.reconstruction_intervals import DRAWS
from quotacli.bag.estimate import estimate
from quotacli.bag.rates import rate_table
from quotacli.bag.reconstruction import Reconstruction
from quotacli.bag.selectivity import selectivity_tests
from quotacli.common.arrays import Floats
from quotacli.common.defaults import DEFAULT_SEED
from quotacli.common.errors import InputError
from quotacli.scenario.bag import CohortSettings
from support.simulated_bags import AGES, Simulated, lynx_rates, simulate

YEARS, MORTALITY, RECRUITMENT, FEMALE_RATE = 20, 0.094, 0.47, 0.18
SETTINGS = CohortSettings(MORTALITY, None, plus_age=5, last_year_window=3)


def trials(animals: int, rates: Floats, runs: int) -> list[tuple[Simulated, Reconstruction]]:
    rng, solved = np.random.default_rng(DEFAULT_SEED), []
    for _ in range(runs):
        truth = simulate(animals, rates, MORTALITY, RECRUITMENT, rng)
        try:
            found = estimate(truth.bag(2001), SETTINGS, "simulated", 0.95, DEFAULT_SEED, DRAWS)
            solved.append((truth, found.reconstruction))
        except InputError:
            continue
    return solved


def bias(animals: int, runs: int) -> list[dict[str, object]]:
    solved = trials(animals, lynx_rates(np.ones(YEARS)), runs)
    true = np.array([truth.abundance.sum(axis=(0, 2)) for truth, _ in solved])
    found = np.array([each.overall["abundance"] for _, each in solved])
    marked = np.array([each.overall["depends_on_last_year"] for _, each in solved])
    last = np.broadcast_to(np.arange(YEARS) == YEARS - 1, marked.shape)
    rows = []
    for name, chosen in (("unmarked", ~marked), ("marked", marked & ~last), ("last", last)):
        errors = 100 * (found[chosen & (true > 0)] / true[chosen & (true > 0)] - 1)
        rows.append(
            {"animals": animals, "solved": len(solved), "years": name}
            | {"years a run": chosen.sum() / len(solved), "mean error, %": errors.mean()}
            | dict(zip(("5%", "median", "95%"), np.percentile(errors, [5, 50, 95]), strict=True))
        )
    return rows


def false_alarms(animals: int, runs: int) -> dict[str, object]:
    """With one harvest rate for all, every selectivity that a test finds is false."""
    tests, covered = [], []
    for _, found in trials(animals, np.full((2, YEARS, AGES), FEMALE_RATE), runs):
        tests.append(selectivity_tests(found.cells, found.analysed_years))
        rates = rate_table(found, 0.95, DEFAULT_SEED)
        holds = (rates["lower"] <= FEMALE_RATE) & (rates["upper"] >= FEMALE_RATE)
        covered.append(holds.set_axis(rates["age"].isna()))
    table = pd.concat(tests).dropna(subset="p_value")
    alarms = 100 * (table["p_value"] < 0.05).groupby(table["comparison"]).mean()
    by_age, all_ages = 100 * pd.concat(covered).groupby(level=0).mean()
    return {"animals": animals, **alarms, "cover, by age": by_age, "all ages": all_ages}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=300)
    runs, sizes = parser.parse_args().runs, (100, 400, 2000)
    print("Error of the total, in per cent of the truth")
    errors = pd.DataFrame([row for size in sizes for row in bias(size, runs)])
    print(errors.round(1).to_string(index=False))
    print("\nPer cent of tests with p < 0.05 where the hunt is not selective")
    print(
        pd.DataFrame([false_alarms(size, runs) for size in sizes]).round(1).to_string(index=False)
    )
    print()
    for command in ("bag", "reconstruct"):
        measured = quotacli(command, "bag-demo")
        print(f"{command} bag-demo: {measured.seconds:.1f} s, {measured.megabytes:.0f} MB")


if __name__ == "__main__":
    main()
