"""How often `reconstruct`'s 95% intervals hold the truth, and what withholding spares a reader.

Run `python -m benchmarks.reconstruction_intervals`. It prints the table of docs/reconstruction.md.
"""

import argparse

import numpy as np
import pandas as pd

from benchmarks.hunted_populations import ASSUMPTIONS_BROKEN, ASSUMPTIONS_MET, MORTALITY, Case
from quotacli.bag.estimate import MOST_ERROR, estimate
from quotacli.bag.sensitivity import disagreeing_plus_ages, sensitivity_table
from quotacli.common.arrays import Floats
from quotacli.common.defaults import DEFAULT_SEED
from quotacli.common.errors import InputError
from quotacli.scenario.bag import CohortSettings

DRAWS = 600


def _beside_truth(frame: pd.DataFrame, truth: Floats) -> pd.DataFrame:
    lower, upper = frame["abundance_lower"].fillna(0), frame["abundance_upper"].fillna(np.inf)
    error = frame["back_calculated"] / truth
    return frame.assign(
        holds=(lower <= truth) & (truth <= upper),
        width=upper / lower,
        far_off=~error.between(1 / MOST_ERROR, MOST_ERROR),
    )


def coverage(case: Case, runs: int) -> dict[str, float]:
    rng, totals, cells = np.random.default_rng(DEFAULT_SEED), [], []
    settings = CohortSettings(MORTALITY, case.limits, case.plus_age, last_year_window=3)
    for run in range(runs):
        truth, bag = case.draw(rng)
        try:
            found = estimate(bag, settings, "simulated", 0.95, run, DRAWS)
        except InputError:
            continue
        by_age = np.add.reduceat(truth.abundance, found.reconstruction.classes.ages, axis=2)
        totals.append(_beside_truth(found.overall, by_age.sum(axis=(0, 2))))
        cells.append(_beside_truth(found.cells, by_age.ravel()))
    years = pd.concat(totals)
    given = years[~years["withheld"]]
    return {
        "Solved": len(totals),
        "Totals": 100 * years["holds"].mean(),
        "Worst year": 100 * years.groupby("year")["holds"].mean().min(),
        "Ages": 100 * pd.concat(cells)["holds"].mean(),
        "Given": 100 * len(given) / len(years),
        "Of those, held": 100 * given["holds"].mean(),
        "Width": given["width"].median(),
        "Far off, all": 100 * years["far_off"].mean(),
        "Far off, given": 100 * given["far_off"].mean(),
    }


def plus_age_alarms(case: Case, runs: int) -> float:
    """The per cent of bags whose other plus ages are said to disagree."""
    rng, alarms = np.random.default_rng(DEFAULT_SEED), []
    settings = CohortSettings(MORTALITY, case.limits, case.plus_age, last_year_window=3)
    for run in range(runs):
        _, bag = case.draw(rng)
        found = estimate(bag, settings, "simulated", 0.95, run, DRAWS)
        alarms.append(bool(disagreeing_plus_ages(sensitivity_table(bag, found, 0.95, run))))
    return float(100 * np.mean(alarms))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=200)
    runs = parser.parse_args().runs
    cases = ASSUMPTIONS_MET | ASSUMPTIONS_BROKEN
    table = pd.DataFrame({name: coverage(case, runs) for name, case in cases.items()}).T
    print(table.to_markdown(floatfmt=["", *[".0f"] * 6, *[".1f"] * 3]))
    for name in ("400 animals", "2,000 animals", "It is 40% lower"):
        alarms = plus_age_alarms(cases[name], runs // 2)
        print(f"{name}: the plus ages are said to disagree in {alarms:.0f}% of bags")


if __name__ == "__main__":
    main()
