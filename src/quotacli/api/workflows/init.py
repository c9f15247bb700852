"""`quotacli init`."""

from collections.abc import Sequence
from pathlib import Path

from quotacli.api.arguments import LOCAL_SCENARIO
from quotacli.common.errors import InputError
from quotacli.common.machine import bundled
from quotacli.common.text import listed
from quotacli.store.new_files import write_new_files


def init(folder: Path, example: str, force: bool) -> list[Path]:
    """Write an example to start from. The scenario is the first of the files."""
    files = {
        LOCAL_SCENARIO.name: (bundled("configs") / "examples" / f"{example}.yaml").read_bytes(),
        "counts.csv": (bundled("data") / "examples" / f"{example}.csv").read_bytes(),
    }
    write_new_files(folder, files, force)
    return [folder / name for name in files]


def init_from(folder: Path, files: Sequence[Path], force: bool) -> list[str]:
    """Write a scenario for the user's own files, which stay where they are. Says what it found."""
    from quotacli.records.survey.scenario_text import propose, scenario_text
    from quotacli.scenario.document import read_document
    from quotacli.scenario.open_choices import OPEN, open_choices

    if len(files) > 2:
        raise InputError("--from: takes a file of counts, and at most one of harvests. Name fewer.")
    found, path = propose(files), folder / LOCAL_SCENARIO
    write_new_files(folder, {path.name: scenario_text(found, folder).encode()}, force)
    choices = [str(location[-1]) for location in open_choices(read_document(path).value)]
    return [
        *(
            f"{each.path.name}: {key}, as {each.form}."
            + f" Regions: {listed(each.regions)}." * bool(each.regions)
            for key, each in found.items()
        ),
        f"Wrote {path}. Only you can choose what is marked {OPEN} in it: {listed(choices, 30)}. "
        "Then run `quotacli check`.",
    ]
