"""What an analyst waits for, in turn with another release: the figures of docs/performance.md.

`python -m benchmarks.against_release PYTHON_OF_THE_OTHER [SEEDS]`
"""

import io
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import pandas as pd

from benchmarks.measuring import LYNX, REAL_DATA, quotacli

SCENARIOS = REAL_DATA.parent / "scenarios"
WOLVES = [SCENARIOS / "wolf-france-2024.yaml", "--data-dir", REAL_DATA / "france-wolf"]
# In this order, each finds the results of those before it.
COMMANDS: dict[str, list[Any]] = {
    "fit": ["fit", *LYNX],
    "advise on the stored fit": ["advise", *LYNX],
    "advise in another language": ["advise", *LYNX, "--language", "no"],
    "hindcast of wolves": ["hindcast", *WOLVES, "--from", "2015"],
    "hindcast of lynx": ["hindcast", *LYNX, "--from", "2015"],
}


def measure(command: list[Any], python: str, seed: int, out: Path) -> dict[str, float]:
    flags = ["--seed", str(seed), "--engine", "embedded", "--format", "csv", "--quiet"]
    done = quotacli(*command, *flags, "--out", out, python=python)
    row = {"seconds": done.seconds, "megabytes": done.megabytes}
    table = pd.read_csv(io.StringIO(done.output))
    if "ess_bulk" in table:
        row["ess"] = table.query("model == 'population'")["ess_bulk"].min()
        row["ess_a_second"] = row["ess"] / done.seconds
    return row


def main(other: str, seeds: str = "3") -> None:
    rows = []
    with TemporaryDirectory() as folder:
        for seed in range(1, int(seeds) + 1):
            for name, command in COMMANDS.items():
                if seed > 1 and command[0] == "hindcast":  # each has many fits already
                    continue
                for release, python in (("other", other), ("ours", sys.executable)):
                    measured = measure(command, python, seed, Path(folder, f"{release}{seed}"))
                    rows.append({"command": name, "release": release, **measured})
                    print(rows[-1], file=sys.stderr)
    by_command = pd.DataFrame(rows).groupby(["command", "release"], sort=False)
    print(by_command.agg(["min", "median", "max"]).round(1).to_string())


if __name__ == "__main__":
    main(*sys.argv[1:])
