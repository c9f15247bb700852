"""A herd with next to no chance in it, and its year written out without the program's code."""

import numpy as np
import pandas as pd

from support.cases import write_case

CLASSES = ["female calf", "female adult", "male calf", "male adult"]
CATEGORIES = {"calves": "calf", "cows": "female adult", "bulls": "male adult"}
SURVIVAL, RECRUITMENT = np.array([0.8, 0.9, 0.8, 0.85]), 0.7
EXACT = {"observation_sd": 0.001}


def hunted(state, calves, cows, bulls):
    return state - [calves / 2, cows, calves / 2, bulls]


def grown(state):
    females, males = (SURVIVAL * state).reshape(2, 2).sum(axis=1)
    return np.array([RECRUITMENT * females / 2, females, RECRUITMENT * females / 2, males])


def exact_herd(timing="before-hunt", **changes):
    """Writes a scenario of two million animals. Returns it, and the herd at the last hunt."""
    state, rows = np.array([28e4, 80e4, 28e4, 60e4]), []
    for year, keenness in enumerate([1, 1.3, 0.7, 1.1, 0.9, 1], 2015):
        hunt = keenness * np.array([9e4, 11e4, 9e4])
        before, left = state, hunted(state, *hunt)
        counted = {"before-hunt": state, "after-hunt": left, "before-births": state[1::2]}[timing]
        seen = {"count": counted.sum(), "cows_left": left[1], "bulls_before": state[3]}
        rows.append({"year": year} | seen | dict(zip(CATEGORIES, hunt, strict=True)))
        state = grown(left)
    file = {"path": "counts.csv", "kind": "abundance", "priors": EXACT}
    scenario = {
        "version": 2,
        "observation": "lognormal",
        "count_timing": timing,
        "decision": "next-hunt",
        "ages": {"calf": 0, "adult": 1},
        "breeding_from": 1,
        "categories": CATEGORIES,
        "data": {
            "harvests": {"path": "counts.csv", "classes": CATEGORIES},
            "surveys": {
                "cows": file
                | {"when": "after-hunt", "of": "female adult", "columns": {"count": "cows_left"}},
                "bulls": file
                | {"when": "before-hunt", "of": "male adult", "columns": {"count": "bulls_before"}},
            },
        },
        "priors": EXACT
        | {"survival": {"calf": 0.8, "female adult": 0.9, "male adult": 0.85}}
        | {"recruitment": {"mean": 0.6, "sd": 0.15}, "count_per_animal": 1, "process_sd": 0.001},
        "areas": {"Herd": {"objective": 1_000_000}},
    }
    return write_case(".", pd.DataFrame(rows).round(2), "sex-age", **scenario | changes), before
