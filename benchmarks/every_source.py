"""The figures of docs/sex-age.md and categories.md. Name some parts, or none for all."""

import io
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import pandas as pd
import yaml

from benchmarks.measuring import LYNX, REAL_DATA, quotacli
from quotacli import api
from quotacli.common.machine import bundled
from quotacli.population.fit_tables import abundance_table
from quotacli.scenario.schema import Sampler
from quotacli.store.fitting import FitOptions, run_fit
from support.individuals import bears
from support.real_herds import elk_scenario, reindeer_scenarios, wolf_scenarios

SHARED = REAL_DATA.parent
CASES = {
    "bears, count model": (SHARED / "cases/old-survey/index.yaml", SHARED / "cases/old-survey"),
    "bears": (SHARED / "cases/old-survey/sex-age.yaml", SHARED / "cases/old-survey"),
    "Hardangervidda": (
        SHARED / "scenarios/reindeer-hardangervidda-2018.yaml",
        REAL_DATA / "wild-reindeer",
    ),
    "grey seal": (SHARED / "scenarios/grey-seal-baltic-2024.yaml", REAL_DATA / "baltic-grey-seal"),
}
SEEDS = range(101, 111)
POPULATIONS, POACHED = 51, 0.12
SHORT = Sampler(chains=2, draws=400, retries=0)


def _bear_case(folder: Path, populations: list[tuple[pd.DataFrame, ...]]) -> Path:
    scenario = yaml.safe_load((bundled("configs") / "examples/bear.yaml").read_text("utf-8"))
    names = [f"R{number}" for number in range(len(populations))]
    for part, file in enumerate(("monitoring.csv", "shot.csv")):
        frames = [each[part].assign(region=n) for each, n in zip(populations, names, strict=True)]
        pd.concat(frames).to_csv(folder / file, index=False)
    (folder / "bear.yaml").write_text(
        yaml.safe_dump(scenario | {"areas": {"All": {"regions": names}}})
    )
    return folder / "bear.yaml"


def recovery(folder: Path) -> None:
    """The last year's size, in populations of which a third are poached in the last four years."""
    rows = []
    for seed in range(POPULATIONS):
        made = bears(100 + seed, POACHED * (seed % 3 == 0))
        population = api.load(_bear_case(folder, [made])).population
        alone = population.without("hunters").without("bag")
        for data, each in (("all", population), ("abundance alone", alone)):
            fit = run_fit(each.job(), FitOptions(seed, "embedded", sampler=SHORT))
            last, truth = (
                abundance_table(each, fit).query("`class` == 'all'").iloc[-1],
                made[2].iloc[-1],
            )
            error = last["median"] / truth - 1
            rows.append(
                (data, seed % 3 == 0, abs(error), error, last["lower"] <= truth <= last["upper"])
            )
    table = pd.DataFrame(rows, columns=["data", "poached", "error", "bias", "covered"])
    print(
        table.groupby("data").mean().round(3),
        table.groupby(["data", "poached"]).mean().round(3),
        sep="\n",
    )


def convergence(folder: Path) -> None:
    lynx = quotacli("fit", *LYNX, "--out", folder / "lynx", "--engine", "embedded")
    print(f"lynx: {lynx.seconds:.0f} s")
    for name, (scenario, data) in CASES.items():
        whole = quotacli(
            "fit", scenario, "--data-dir", data, "--out", folder / name, "--engine", "embedded"
        )
        job, tries = api.load(scenario, data).population.job(), Sampler(retries=0)
        checks = [
            run_fit(job, FitOptions(seed, "embedded", sampler=tries)).convergence for seed in SEEDS
        ]
        print(
            f"{name}: {whole.seconds / lynx.seconds:.1f} lynx fits, {whole.megabytes:.0f} MB, "
            f"{sum(each.passed for each in checks)} of {len(SEEDS)} at the first attempt",
            *(each.failures for each in checks if each.failures),
            flush=True,
        )


def regions(folder: Path) -> None:
    for size in (1, 4, 16):
        job = api.load(_bear_case(folder, [bears(seed) for seed in range(size)])).population.job()
        start = time.perf_counter()
        fit = run_fit(job, FitOptions(1, "embedded"))
        print(f"{size} regions: {time.perf_counter() - start:.0f} s, {fit.verdict()}")


def hindcasts(folder: Path) -> None:
    for herd, (first, scenarios) in reindeer_scenarios(folder, SHARED).items():
        result = api.hindcast(
            scenarios, first=first, data_dir=REAL_DATA / "wild-reindeer", out=folder / herd
        )
        print(
            herd, result.tables["scores"].query("level == 'region'").round(2).to_string(), sep="\n"
        )


def elk(folder: Path) -> None:
    """43 herds in one scenario, to quotas by category beside the last bags."""
    lynx = quotacli("fit", *LYNX, "--out", folder / "lynx", "--engine", "embedded")
    data = REAL_DATA / "colorado-elk"
    command = ("advise", elk_scenario(folder, SHARED), "--data-dir", data, "--engine", "embedded")
    run = quotacli(*command, "--out", folder, "--table", "categories", "--format", "csv")
    print(
        f"{run.seconds:.0f} s, {run.seconds / lynx.seconds:.0f} lynx fits, {run.megabytes:.0f} MB"
    )
    quotas = pd.read_csv(io.StringIO(run.output)).query("level == 'region'")
    herds = pd.read_csv(data / "herds.csv").groupby("herd")
    table = quotas.pivot(index="name", columns="category", values="quota").join(
        herds[["calves", "cows", "bulls", "harvest", "count"]].last().add_prefix("last ")
    )
    table["times"] = table[["calves", "cows", "bulls"]].sum(axis=1) / table["last harvest"]
    print(table.assign(mean_count=herds["count"].mean()).round(2).sort_values("times").to_string())


def releases(folder: Path) -> None:
    """The Mexican wolves without their releases, and with them."""
    scenarios, data = wolf_scenarios(folder), REAL_DATA / "mexican-wolf"
    for each in scenarios:
        fitted = api.run_fit(each, data_dir=data, out=folder / each.stem).table
        print(each.stem, fitted.set_index("parameter")["mean"].round(3).to_dict())
    scores = api.hindcast(scenarios, first=2006, data_dir=data, out=folder).tables["scores"]
    print(scores.query("level == 'region'").round(2).to_string())


if __name__ == "__main__":
    parts = {
        each.__name__: each for each in (recovery, convergence, regions, hindcasts, elk, releases)
    }
    for part in sys.argv[1:] or parts:
        with TemporaryDirectory() as temporary:
            parts[part](Path(temporary))
