"""Scenarios for the real herds of the test data, beside those that come with them."""

import yaml

# A herd of reindeer as one class. These are the priors of the example `ungulate`.
COUNT_PRIORS = {
    "growth_rate": {"mean": 1.25, "sd": 0.1},
    "count_per_animal": {"mean": 0.95, "sd": 0.04},
    "process_sd": {"mean": 0.07, "sd": 0.04},
    "observation_sd": {"mean": 0.1, "sd": 0.05},
}


def _written(path, scenario):
    path.write_text(yaml.safe_dump(scenario | {"name": path.stem}), encoding="utf-8")
    return path


def reindeer_scenarios(folder, shared):
    """By herd: the first year to forecast, and the sex-age model beside the winter counts alone."""
    text = (shared / "scenarios" / "reindeer-hardangervidda-2018.yaml").read_text(encoding="utf-8")
    snohetta = yaml.safe_load(
        text.replace("hardangervidda.csv", "snohetta.csv").replace("N_v", "N")
    )
    del snohetta["data"]["surveys"]["summer"]
    snohetta["areas"] = {"Snøhetta": {"objective": [1800, 2400]}}
    found = {}
    for herd, first, scenario in (
        ("Hardangervidda", 2006, yaml.safe_load(text)),
        ("Snøhetta", 2000, snohetta),
    ):
        plain = {
            key: scenario[key]
            for key in ("version", "observation", "count_timing", "decision", "areas")
        }
        plain |= {"model": "count", "priors": COUNT_PRIORS}
        plain["data"] = {key: scenario["data"][key] for key in ("counts", "harvests")}
        paths = (folder / f"{name}-{len(found)}.yaml" for name in ("sex-age", "count"))
        found[herd] = first, list(map(_written, paths, (scenario, plain)))
    return found
