"""Small invented scenarios and data."""

import copy
import hashlib
from pathlib import Path

import numpy as np
import pandas as pd
import yaml

from quotacli.population.study import load_study
from quotacli.store.fitting import FitOptions, run_fit

LYNX_PRIORS = {
    "survival_subadult": {"beta": [9.1, 1.01]},
    "survival_adult": {"beta": [20.5, 0.74]},
    "recruitment_young": {"beta": [4, 14]},
    "recruitment_adult": {"beta": [55, 85]},
    "extra_mortality": {"uniform": [0, 1]},
    "groups_per_female": {"beta": [126, 278]},
    "groups_per_female_sd": {"beta": [20.7, 877]},
    "initial_age_structure": {"dirichlet": [3.15, 2.48, 9.16]},
    "process_sd": {"uniform": [0, 4]},
}
COUNT_PRIORS = {
    "growth_rate": {"mean": 1.15, "sd": 0.1},
    "count_per_animal": {"mean": 0.17, "sd": 0.015},
    "process_sd": {"uniform": [0, 1]},
}
COMPOSITION = {
    "older_females": {"mean": 0.34, "sd": 0.19},
    "young_females": {"mean": 0.09, "sd": 0.11},
}
COUNTS = """\
year,region,count,harvest,harvest_older_females,harvest_young_females
2015,Jämtland,20,12,4,1
2016,Jämtland,22.5,15,6,1
2017,Jämtland,19,10,3,2
2018,Jämtland,24,16,5,0
2019,Jämtland,23,14,4,2
2020,Jämtland,26,15,6,1
2015,2,9,4,1,0
2016,2,11,6,2,1
2017,2,8,3,2,0
2018,2,10.25,5,1,1
2019,2,12,7,3,0
2020,2,11,6,2,1
"""


def merged(base, changes):
    """None removes a key. `areas` is replaced whole, and so is any one prior."""
    result = copy.deepcopy(base)
    for key, value in changes.items():
        if value is None:
            result.pop(key, None)
        elif key in ("data", "counts", "priors") and key in result:
            result[key] = merged(result[key], value)
        else:
            result[key] = value
    return result


def write_case(folder=".", counts=COUNTS, model="count", **changes):
    """Writes quotacli.yaml and counts.csv, and returns the scenario's path."""
    folder = Path(folder)
    folder.mkdir(parents=True, exist_ok=True)
    scenario = {
        "version": 1,
        "title": "Test case",
        "unit": "family groups",
        "model": model,
        "data": {"counts": {"path": "counts.csv"}},
        "priors": {"count": COUNT_PRIORS, "sex-age": {}}.get(model, LYNX_PRIORS),
        "areas": {"North": {"objective": [28, 45], "regions": {"Jämtland": 20, "2": 10}}},
        "harvest": [0, 10],
    }
    if isinstance(counts, pd.DataFrame):
        counts = counts.to_csv(index=False)
    (folder / "counts.csv").write_bytes(counts.encode() if isinstance(counts, str) else counts)
    text = yaml.safe_dump(merged(scenario, changes), sort_keys=False, allow_unicode=True)
    (folder / "quotacli.yaml").write_text(text, encoding="utf-8")
    return folder / "quotacli.yaml"


def study_of(*arguments, **changes):
    return load_study(write_case(*arguments, **changes))


def fit_of(study, prior_only=False, **options):
    return run_fit(study.population.job(prior_only), FitOptions(**options))


def ragged_counts(seed, regions, years):
    """Series that start and end apart, with zeros, fractions and gaps, first years included."""
    rng = np.random.default_rng(seed)
    rows = []
    for region in range(regions):
        first = 0 if region == 0 else rng.integers(years - 1)
        last = years - 1 if region == 0 else rng.integers(first, years)
        for year in range(first, last + 1):
            count = rng.choice([0, np.nan, rng.integers(1, 160) / 4], p=[0.15, 0.15, 0.7])
            if year == last or (region == 0 and year in (1, 2)):
                count = rng.integers(1, 160) / 4
            older, young = rng.integers(0, 9), rng.integers(0, 4)
            rows.append((2000 + year, f"R{region}", count, older + young + 3, older, young))
    columns = ["year", "region", "count", "harvest"]
    frame = pd.DataFrame(rows, columns=[*columns, "harvest_older_females", "harvest_young_females"])
    return frame.assign(se=rng.uniform(0.5, 4, len(frame)).round(2))


def areas_of(regions, areas):
    names = np.array_split([f"R{region}" for region in range(regions)], areas)
    return {f"A{area}": {"regions": each.tolist()} for area, each in enumerate(names)}


LOW_OBJECTIVES = {"North": {"objective": [28, 45], "regions": {"Jämtland": 18, "2": 7}}}


def advice_case(*arguments, **changes):
    return write_case(
        *arguments, **{"areas": LOW_OBJECTIVES, "advice": {"max_risk": 0.3}} | changes
    )


def snapshot(folder):
    """Every file and folder under it, with its content and time."""
    return {
        path.relative_to(folder).as_posix(): (
            path.stat().st_mtime_ns,
            path.is_file() and hashlib.sha256(path.read_bytes()).hexdigest(),
        )
        for path in Path(folder).rglob("*")
    }
