"""All scenarios of each species at 10,000 trajectories, against one fit of the lynx data."""

import io
import sys
from tempfile import TemporaryDirectory

import pandas as pd

from benchmarks.measuring import LYNX, quotacli

MOST_MEGABYTES = 1000


def main() -> None:
    with TemporaryDirectory() as folder:
        fit = quotacli("fit", *LYNX, "--out", folder, "--engine", "embedded", "--quiet")
    print(f"fit lynx-scandinavia-2017: {fit.seconds:.1f} s, {fit.megabytes:.0f} MB")
    missed = []
    for name in ("viability-lynx", "viability-wolverine"):
        run = quotacli("viability", name, "--trajectories", "10000", "--format", "csv", "--quiet")
        scenarios = pd.read_csv(io.StringIO(run.output))["scenario"].nunique()
        print(f"{name}, {scenarios} scenarios: {run.seconds:.1f} s, {run.megabytes:.0f} MB")
        if run.seconds > fit.seconds or run.megabytes >= MOST_MEGABYTES:
            missed.append(name)
    if missed:
        sys.exit(f"Slower than the fit, or over {MOST_MEGABYTES} MB: {', '.join(missed)}")


if __name__ == "__main__":
    main()
