"""Scenarios for the real herds of the test data, beside those that come with them."""

import pandas as pd
import yaml

# A herd of reindeer as one class. These are the priors of the example `ungulate`.
COUNT_PRIORS = {
    "growth_rate": {"mean": 1.25, "sd": 0.1},
    "count_per_animal": {"mean": 0.95, "sd": 0.04},
    "process_sd": {"mean": 0.07, "sd": 0.04},
    "observation_sd": {"mean": 0.1, "sd": 0.05},
}


def _written(path, scenario):
    path.write_text(
        yaml.safe_dump(scenario | {"name": path.stem}, sort_keys=False), encoding="utf-8"
    )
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


def elk_scenario(folder, shared):
    """The 43 herds, each with rates of its own and its mean count as the objective's middle.

    The winter estimate comes before the births, and the row's hunt is the next autumn's.
    """
    herds = pd.read_csv(shared / "data" / "colorado-elk" / "herds.csv").groupby("herd")["count"]
    classes = {"calves": "calf", "cows": "female older", "bulls": "male older"}
    file = {"path": "herds.csv", "columns": {"region": "herd"}}
    ratio = {
        "kind": "composition",
        "classes": {"bulls_per_100_cows": "male older"},
        "per_hundred": "female older",
    }
    scenario = {
        "version": 2,
        "model": "sex-age",
        "observation": "lognormal",
        "count_timing": "before-births",
        "decision": "next-hunt",
        "ages": {"calf": 0, "older": 1},
        "breeding_from": 2,
        "categories": classes,
        "data": {
            "counts": file,
            "harvests": file | {"classes": dict(classes)},
            "surveys": {"bulls": file | ratio},
        },
        "priors": {
            "survival": {"calf": {"mean": 0.85, "sd": 0.06}, "older": {"mean": 0.94, "sd": 0.02}},
            "recruitment": {"mean": 0.6, "sd": 0.12},
            "recruitment_sd": {"mean": 0.12, "sd": 0.05},
            "count_per_animal": {"mean": 1, "sd": 0.1},
            "process_sd": {"mean": 0.08, "sd": 0.04},
            # The estimates are a model's, so their smoothness tells nothing of their error.
            "observation_sd": 0.1,
        },
        "areas": {
            name: {"objective": [round(0.8 * mean), round(1.2 * mean)]}
            for name, mean in herds.mean().items()
        },
        "advice": {"max_risk": 0.2},
    }
    return _written(folder / "elk.yaml", scenario)


def wolf_scenarios(folder):
    """The Mexican wolves without their releases, and with them."""
    scenario = {
        "version": 2,
        "model": "count",
        "observation": "lognormal",
        "decision": "next-hunt",
        "priors": {
            "growth_rate": {"mean": 1.15, "sd": 0.15},
            "count_per_animal": 1,
            "process_sd": {"normal": [0, 0.3]},
            "observation_sd": {"mean": 0.1, "sd": 0.07},
        },
        "areas": {"Wolves": {}},
    }
    files = {"without": {"ignore_columns": "added"}, "with": {}}
    return [
        _written(
            folder / f"{name}.yaml", scenario | {"data": {"counts": {"path": "counts.csv"} | keys}}
        )
        for name, keys in files.items()
    ]
