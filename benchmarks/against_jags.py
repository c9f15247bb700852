"""Effective draws a second on Data S1, beside JAGS on the same cores. Needs `jags` on the path."""

import io
import re
import subprocess
import time
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import pandas as pd
import yaml

from benchmarks.measuring import LYNX, REAL_DATA, quotacli
from quotacli import api
from quotacli.common.machine import bundled, usable_cores
from quotacli.engines.mixing import mixing
from quotacli.population.series import area_of_regions

MODEL = Path(__file__).with_name("lynx.bug").resolve()
BURN_IN, DRAWS, SEEDS = 5_000, 25_000, (1, 2, 3, 4, 5)


def r_dump(values: dict[str, Any]) -> str:
    lines = []
    for name, value in values.items():
        array = np.atleast_1d(value).astype(float)
        numbers = ", ".join("NA" if np.isnan(x) else repr(float(x)) for x in array.ravel("F"))
        shape = ", ".join(map(str, array.shape))
        lines.append(f"{name} <- structure(c({numbers}), .Dim = c({shape}))\n")
    return "".join(lines)


def write_jags_inputs(study: api.Study, folder: Path, chains: int) -> None:
    series, priors = study.population.series, study.scenario.priors
    first = series.covered.argmax(axis=0)
    data = {
        "n_areas": len(study.scenario.areas),
        "n_regions": len(first),
        "n_years": len(series.years),
        "area": area_of_regions(study.scenario) + 1,
        "first": first + 1,
        "count": series.counts.values,
        "young_shot": series.removals.of(["young_females"]),
        "older_shot": series.removals.of(["older_females"]),
        "young_shapes": [prior.arguments for prior in priors["recruitment_young"]],
        "adult_shapes": [prior.arguments for prior in priors["recruitment_adult"]],
    }
    (folder / "data.R").write_text(r_dump(data))
    log_n = np.log(np.multiply.outer([0.21, 0.17, 0.62], (series.counts.values.T + 1) / 0.31))
    log_n[:, np.arange(len(first)), first] = np.nan
    starts = r_dump({"log_n": log_n, "process_sd": 0.25, "extra_mortality": [0.1] * 3})
    monitors = "".join(f"monitor {name}\n" for name in priors)
    for chain in range(chains):
        seed = f'.RNG.name <- "base::Mersenne-Twister"\n.RNG.seed <- {chain + 1}\n'
        (folder / f"start{chain}.R").write_text(starts + seed)
        (folder / f"run{chain}.jags").write_text(
            f'model in "{MODEL}"\ndata in data.R\ncompile\n'
            f"parameters in start{chain}.R\ninitialize\nupdate {BURN_IN}\n{monitors}"
            f"update {DRAWS}\ncoda *, stem(out{chain})\n"
        )


def run_jags(study: api.Study, folder: Path) -> tuple[float, pd.DataFrame]:
    """One chain a core, each a process of its own, since JAGS uses one core."""
    chains = max(usable_cores(), 2)
    write_jags_inputs(study, folder, chains)
    start = time.perf_counter()
    commands = [["jags", f"run{chain}.jags"] for chain in range(chains)]
    running = [subprocess.Popen(each, cwd=folder, stdout=subprocess.DEVNULL) for each in commands]
    if any([process.wait() for process in running]):  # noqa: C419 - wait for all of them
        raise SystemExit("JAGS failed")
    seconds = time.perf_counter() - start
    names = [line.split()[0] for line in (folder / "out0index.txt").read_text().splitlines()]
    outputs = [np.loadtxt(folder / f"out{chain}chain1.txt")[:, 1] for chain in range(chains)]
    draws = np.array(outputs).reshape(chains, len(names), DRAWS).swapaxes(1, 2)
    summary = {"mean": draws.mean(axis=(0, 1)), "sd": draws.std(axis=(0, 1)), **mixing(draws)}
    return seconds, pd.DataFrame(summary, index=names)


def write_population_alone(folder: Path) -> Path:
    """The paper's scenario without its quota models."""
    scenario = yaml.safe_load((bundled("configs") / f"{LYNX[0]}.yaml").read_bytes())
    del scenario["data"]["quotas"], scenario["advice"]
    (folder / "alone.yaml").write_text(yaml.safe_dump(scenario | {"version": 1}, sort_keys=False))
    return folder / "alone.yaml"


def run_ours(folder: Path, seed: int) -> tuple[list[dict[str, Any]], pd.DataFrame]:
    """One row a command, and the population model's parameters."""
    rows = []

    def run(line: str, out: str, *command: str | Path) -> Any:
        flags = ["--seed", str(seed), "--engine", "embedded", "--format", "csv", "--quiet"]
        done = quotacli(*command, *flags, "--out", folder / f"{out}{seed}")
        table = pd.read_csv(io.StringIO(done.output))
        rows.append({"line": line, "seconds": done.seconds, "megabytes": done.megabytes})
        if "ess_bulk" in table:
            table = table.query("model == 'population'")
            rows[-1]["ess"] = table["ess_bulk"].min()
        return table

    alone = ["fit", str(write_population_alone(folder)), *LYNX[1:]]
    parameters = run("fit, population alone", "alone", *alone)
    run("forecast on the stored fit", "alone", "forecast", *alone[1:], "--harvest", "0,5,10,20")
    return rows, parameters


def main() -> None:
    study = api.load(bundled("configs") / f"{LYNX[0]}.yaml", REAL_DATA / "andren2020")
    rows = []
    with TemporaryDirectory() as folder:
        for seed in SEEDS:
            measured, ours = run_ours(Path(folder), seed)
            rows += measured
        seconds, jags = run_jags(study, Path(folder))
    runs = pd.DataFrame(rows)
    # JAGS hardly moves the first age structure. Leaving that out can only favour JAGS.
    jags_ess = jags.loc[~jags.index.str.startswith("initial_age"), "ess_bulk"].min()
    jags_rate = jags_ess / seconds
    runs["times_jags"] = runs["ess"] / runs["seconds"] / jags_rate
    print(f"JAGS: {seconds:.1f} s, lowest bulk ESS {jags_ess:.0f}, {jags_rate:.2f} a second")
    print(f"With the first age structure, its lowest is {jags['ess_bulk'].min():.0f}")
    print(runs.groupby("line", sort=False).agg(["min", "median", "max"]).round(1).to_string())
    ours = ours.assign(name=ours["parameter"].str.replace(r"\[.*", "", regex=True))
    gaps = [
        abs(ours.query("name == @name")["mean"].to_numpy() - rows["mean"]) / rows["sd"]
        for name, rows in jags.groupby(lambda label: re.sub(r"\[.*", "", label))
    ]
    print(f"Largest difference of a mean from JAGS's: {pd.concat(gaps).max():.2f} posterior SD")


if __name__ == "__main__":
    main()
