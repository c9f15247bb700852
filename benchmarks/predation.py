"""Both predation models on the bundled panel, against the lynx `fit`: at most twice its time."""

import json
from statistics import median
from tempfile import TemporaryDirectory

from benchmarks.measuring import LYNX, quotacli

SEEDS = ("1", "2", "3")
COMMANDS = {"fit": LYNX, "predation": ["predation-demo"]}


def seconds(command: str, seed: str) -> float:
    with TemporaryDirectory() as folder:
        flags = ["--out", folder, "--seed", seed, "--engine", "embedded", "--format", "json"]
        run = quotacli(command, *COMMANDS[command], *flags, "--quiet")
    checks = json.loads(run.output)["tables"]["convergence"]
    print(
        f"{command}, seed {seed}: {run.seconds:.1f} s, {run.megabytes:.0f} MB, "
        f"{sum(each['attempts'] for each in checks)} attempts at {len(checks)} fits, "
        f"lowest bulk ESS {min(each['ess_bulk'] for each in checks):.0f}",
        flush=True,
    )
    return run.seconds


def main() -> None:
    # In turns, so that a change in the machine's load falls on both.
    ratios = [seconds("predation", seed) / seconds("fit", seed) for seed in SEEDS]
    print(f"Median ratio of predation to fit: {median(ratios):.2f}")


if __name__ == "__main__":
    main()
