"""`quotacli init`. Each function returns what to tell the user."""

import os
import shlex
import subprocess
from collections.abc import Sequence
from pathlib import Path

from quotacli.api.arguments import LOCAL_SCENARIO
from quotacli.api.schema_files import FIRST_LINE, SCHEMA, write_with_schema
from quotacli.common.errors import InputError
from quotacli.common.machine import bundled
from quotacli.common.text import listed, quoted

# By example: its data files with their bundled sources, and the commands that it is for.
_OWN_FILES: dict[str, tuple[dict[str, str], tuple[str, ...]]] = {
    "bear": (
        {"monitoring.csv": "examples/bear.csv", "shot.csv": "examples/bear-shot.csv"},
        ("advise",),
    ),
    "viability": ({}, ("viability",)),
    "bag": (
        {"animals.csv": "bag-demo/animals.csv", "monitoring.csv": "bag-demo/monitoring.csv"},
        ("bag", "reconstruct"),
    ),
    "predation": ({"herds.csv": "predation/herds.csv"}, ("predation",)),
}
# The bundled scenarios on real data, and where those data come from.
_REAL_DATA = {
    "lynx-scandinavia-2017": "The paper's data are downloaded on first use. Offline, put its two "
    "files beside the scenario",
    "lynx-norway": "Rovdata's file of counts is not bundled: put it beside the scenario",
}


def _command(name: str, folder: Path) -> str:
    """It names the folder, since a command without one may run the demonstration instead."""
    if folder == Path() and not os.environ.get("QUOTACLI_SCENARIO"):
        return f"`quotacli {name}`"
    words = ["quotacli", name, f"./{folder}" if str(folder).startswith("-") else str(folder)]
    return f"`{subprocess.list2cmdline(words) if os.name == 'nt' else shlex.join(words)}`"


def _write(folder: Path, scenario: str, data: dict[str, bytes], force: bool) -> str:
    files = {LOCAL_SCENARIO.name: f"{FIRST_LINE}\n{scenario}".encode(), **data}
    write_with_schema(folder, files, force)
    return f"Wrote {', '.join(str(folder / name) for name in files)} and, for editors, {SCHEMA}."


def init(folder: Path, example: str, force: bool) -> list[str]:
    """Write an example to start from."""
    if example in _REAL_DATA:
        scenario = (bundled("configs") / f"{example}.yaml").read_text(encoding="utf-8")
        return [
            _write(folder, scenario, {}, force),
            f"{_REAL_DATA[example]}, or add --data-dir. Then run {_command('check', folder)}.",
        ]
    population = ({"counts.csv": f"examples/{example}.csv"}, ("forecast",))
    sources, commands = _OWN_FILES.get(example, population)
    scenario = (bundled("configs") / "examples" / f"{example}.yaml").read_text(encoding="utf-8")
    data = {name: (bundled("data") / source).read_bytes() for name, source in sources.items()}
    return [
        _write(folder, scenario, data, force),
        f"It runs as it is: try {' and '.join(_command(each, folder) for each in commands)}.",
        (
            "The data are simulated: put your own in their place, edit the scenario"
            if data
            else "The numbers are invented: write your own in the scenario"
        )
        + f", and run {_command('check', folder)}.",
    ]


def init_from(folder: Path, files: Sequence[Path], force: bool) -> list[str]:
    """Write a scenario for the user's own files, which stay where they are."""
    from quotacli.records.proposal.roles import propose
    from quotacli.records.proposal.scenario_text import scenario_text
    from quotacli.scenario.document import read_document
    from quotacli.scenario.open_choices import OPEN, open_choices

    if len(files) > 2:
        raise InputError("--from: takes a file of counts, and at most one of harvests. Name fewer.")
    found = propose(files)
    wrote = _write(folder, scenario_text(found, folder), {}, force)
    written = read_document(folder / LOCAL_SCENARIO).value
    choices = [str(location[-1]) for location in open_choices(written)]
    return [
        *(
            f"{each.name}: {key}, as {each.form}."
            + (f" Regions: {listed(each.regions)}." if each.regions else "")
            for key, each in found.items()
        ),
        *(
            f"{each.path.name}: {listed(map(quoted, each.surveys))} may be a further survey. "
            "To fit it too, add it under `data.surveys`."
            for each in found.values()
            if each.surveys
        ),
        *dict.fromkeys(f"{at.path.name}: {note}" for at in found.values() for note in at.notes),
        wrote,
        f"Only you can choose what is marked {OPEN} in the scenario: {listed(choices, 30)}. "
        f"Then run {_command('check', folder)}.",
    ]


def init_schema(folder: Path, force: bool) -> list[str]:
    """Write this release's schema, and leave the scenarios beside it as they are."""
    write_with_schema(folder, {}, force)
    return [
        f"Wrote {folder / SCHEMA}. Editors use it for each scenario beside it whose first line is:",
        FIRST_LINE,
    ]
