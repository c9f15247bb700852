"""A commented scenario for a user's own files."""

import os
import textwrap
from collections.abc import Iterator, Mapping
from pathlib import Path

from quotacli.common.text import printable
from quotacli.records.proposal.proposal import POPULATION, Proposal
from quotacli.scenario.file_keys import yaml_text
from quotacli.scenario.open_choices import OPEN, Choice
from quotacli.scenario.validation import FORMAT_VERSION

# Counts of fewer than this are taken to be tallies, with Poisson noise.
_LARGE_COUNT = 100
_WIDTH = 98
_CHOICES = {
    "count_timing": "before-hunt or after-hunt: whether a row's count was made before or after "
    "that row's harvest. The wrong one fits badly, and gives wrong risks.",
    "growth_rate": "The yearly growth without hunting, from studies of the species, like "
    "{mean: 1.2, sd: 0.1} for 20% give or take 10.",
    "count_per_animal": "1 if the counts are of all animals. For an index, what one animal adds to "
    "it. For family groups of lynx, that is about {mean: 0.17, sd: 0.02}.",
    "observation_sd": "How far off a count may be that has no standard error of its own, like "
    "{mean: 0.15, sd: 0.08} for about 15%.",
    "objective": "In the unit of the counts: a minimum like 300, or a range like [300, 400]. This "
    "is a political choice.",
    "max_risk": "The highest accepted probability of ending below an objective, like 0.1. This too "
    "is a political choice.",
}


def _comment(text: str, indent: int = 0) -> list[str]:
    lead = " " * indent + "# "
    return textwrap.wrap(printable(text), _WIDTH, initial_indent=lead, subsequent_indent=lead)


def _entries(entries: Mapping[str, str | Choice], indent: int) -> Iterator[str]:
    for key, value in entries.items():
        if isinstance(value, Choice):
            yield from _comment(value.explanation, indent)
        written = OPEN if isinstance(value, Choice) else yaml_text(value)
        yield f"{' ' * indent}{yaml_text(key)}: {written}"


def _choose(key: str, indent: int) -> Iterator[str]:
    return _entries({key: Choice(_CHOICES[key])}, indent)


def _missing_harvest(files: Mapping[str, Proposal]) -> dict[str, Choice]:
    shot = files.get("harvests", files["counts"])
    if "harvests" not in files and "harvest" not in shot.measures:
        why = "No harvests were found. Write zero if nothing was shot, or add them and remove this."
    elif shot.has_blank_harvests:
        why = "Some harvests are blank. Write zero or region-mean, or fill them in and remove this."
    else:
        return {}
    return {"missing_harvest": Choice(why)}


def _file(key: str, found: Proposal, folder: Path, more: Mapping[str, Choice]) -> Iterator[str]:
    path, start = found.path.resolve(), folder.resolve()
    # Files that share no folder will hardly be moved together.
    if path.parts[:2] == start.parts[:2]:
        path = Path(os.path.relpath(path, start))
    yield from _comment(f"Read as {found.form}.", 2)
    yield f"  {key}:"
    yield from _entries({"path": path.as_posix(), **found.keys, **more}, 4)
    for name, entries in (
        ("columns", found.columns),
        ("where", found.where),
        ("labels", found.labels),
    ):
        if entries:
            yield f"    {name}:"
            yield from _entries(entries, 6)


def _areas(files: Mapping[str, Proposal]) -> Iterator[str]:
    regions = files["counts"].regions
    if not regions and len(named := files.get("harvests", files["counts"]).regions) == 1:
        regions = named
    yield from _comment(
        "An area's regions share their growth rate, and each gets a quota. For objectives by "
        "region, write them like {North: 20, South: [10, 15]}. To leave some out, remove them here "
        "and set `only_regions: true` for each file."
        if len(regions) > 1
        else "One population."
    )
    yield "areas:"
    yield f"  {yaml_text(regions[0]) if len(regions) == 1 else POPULATION}:"
    yield from _choose("objective", 4)
    if len(regions) > 1:
        yield f"    regions: [{', '.join(map(yaml_text, regions))}]"


def scenario_text(files: Mapping[str, Proposal], folder: Path) -> str:
    counts = files["counts"]
    is_estimated = bool(counts.counts_with_error) or counts.usual_count >= _LARGE_COUNT
    lines = [
        *_comment(
            f"A first scenario for your own files. Replace every {OPEN} with your own value: until "
            "then it gives no advice. The columns and regions are what the files suggest, so run "
            "`quotacli check` and compare its tables with them."
        ),
        f"version: {FORMAT_VERSION}",
        f"title: {yaml_text(printable(counts.path.stem)[:100].strip() or 'Population')}",
        "unit: animals  # what the counts are of, such as family groups",
        *_comment(
            "The counts must be made with even effort: the model takes a rise in them for more "
            "animals."
        ),
        "model: count",
        "observation: lognormal  # estimates, whose error grows with their size"
        if is_estimated
        else "observation: poisson  # small tallies. For estimates, write lognormal",
        *_choose("count_timing", 0),
        "",
        "data:",
        *_file("counts", counts, folder, _missing_harvest(files)),
        *(_file("harvests", files["harvests"], folder, {}) if "harvests" in files else ()),
        "",
        "priors:",
        *_choose("growth_rate", 2),
        *_choose("count_per_animal", 2),
        *(_choose("observation_sd", 2) if is_estimated and counts.counts_without_error else ()),
        "  process_sd: {uniform: [0, 1]}  # yearly chance on the log scale, left to the data",
        "",
        *_comment(
            "Forecast with three models, weighted equally: constant growth, growth that drifts, "
            "and crowding."
        ),
        "alternatives: standard",
        "",
        *_areas(files),
        "",
        "advice:",
        *_choose("max_risk", 2),
    ]
    return "\n".join(lines) + "\n"
