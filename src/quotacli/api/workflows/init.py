"""`quotacli init`."""

from pathlib import Path

from quotacli.api.arguments import LOCAL_SCENARIO
from quotacli.common.machine import bundled
from quotacli.store.new_files import write_new_files


def init(folder: Path, example: str, force: bool) -> list[Path]:
    """Write an example to start from. The scenario is the first of the files."""
    files = {
        LOCAL_SCENARIO.name: (bundled("configs") / "examples" / f"{example}.yaml").read_bytes(),
        "counts.csv": (bundled("data") / "examples" / f"{example}.csv").read_bytes(),
    }
    write_new_files(folder, files, force)
    return [folder / name for name in files]
