"""Makes the files of data/bag-demo: `python tests/support/bag_example.py` writes them."""

from datetime import date, timedelta

import numpy as np
import pandas as pd

from quotacli.common.defaults import DEFAULT_SEED
from quotacli.common.machine import bundled
from support.simulated_bags import FIRST_BREEDING_AGE, lynx_rates, simulate

YEARS = np.arange(2001, 2021)
UNSEXED, UNAGED = 0.02, 0.10


def example_files():
    rng = np.random.default_rng(DEFAULT_SEED)
    effort = 1 + 0.35 * np.sin(2 * np.pi * np.arange(len(YEARS)) / 12)
    truth = simulate(400, lynx_rates(effort), 0.094, 0.47, rng)
    bag = truth.bag(YEARS[0])
    shot = bag.loc[bag.index.repeat(bag["harvest"].astype(int))]
    animals = pd.DataFrame(
        {
            "date": [date(y, 2, 1) + timedelta(int(rng.integers(59))) for y in shot["year"]],
            "sex": shot["sex"].str[0].str.upper().where(rng.random(len(shot)) > UNSEXED),
            "age": shot["age"].astype("Int64").where(rng.random(len(shot)) > UNAGED),
        }
    ).sort_values("date", kind="stable")
    mothers = truth.abundance[0, :, FIRST_BREEDING_AGE:].sum(axis=1).astype(int)
    monitoring = pd.DataFrame(
        {
            "year": YEARS,
            "count": rng.binomial(mothers, 0.6),
            "true_abundance": truth.abundance.sum(axis=(0, 2)).astype(int),
        }
    )
    return {
        name: frame.assign(simulated="true").to_csv(index=False, lineterminator="\n")
        for name, frame in (("animals.csv", animals), ("monitoring.csv", monitoring))
    }


if __name__ == "__main__":
    for name, text in example_files().items():
        (bundled("data") / "bag-demo" / name).write_text(text)
