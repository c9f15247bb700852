"""One command on CmdStan and on the embedded engine."""

import numpy as np

from support.running import quotacli


def assert_engines_agree(*arguments, tables=("parameters",)):
    """Returns the names of the fits."""
    engines = ("cmdstan", "embedded")
    runs = [quotacli(*arguments, "--engine", each, "--format", "json").json for each in engines]
    for run, engine in zip(runs, engines, strict=True):
        assert {fit["engine"] for fit in run["provenance"]["fits"].values()} == {engine}
    for table in tables:
        for first, second in zip(*(run["tables"][table] for run in runs), strict=True):
            if first["sd"]:
                error = np.sqrt(sum(1 / row.get("ess_bulk", 400) for row in (first, second)))
                assert abs(first["mean"] - second["mean"]) < 4 * error * first["sd"]
    return list(runs[0]["provenance"]["fits"])
