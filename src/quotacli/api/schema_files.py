"""The JSON Schema that stands beside a scenario, and the line that names it."""

import json
from functools import cache
from pathlib import Path

from quotacli.common.errors import InputError
from quotacli.population.registry import MODELS
from quotacli.scenario.json_schema.whole import TITLE, scenario_schema
from quotacli.store.atomic import write_file
from quotacli.store.new_files import write_new_files

SCHEMA = "quotacli.schema.json"
# A path from the scenario, so that the folder can be moved and needs no network.
FIRST_LINE = f"# yaml-language-server: $schema=./{SCHEMA}"


def _is_ours(path: Path) -> bool:
    try:
        return bool(json.loads(path.read_bytes())["title"] == TITLE)
    except (OSError, ValueError, LookupError, TypeError, RecursionError):
        return False


@cache
def _schema(*models: str) -> bytes:
    schema = scenario_schema({name: MODELS[name] for name in models})
    return json.dumps(schema, indent=1).encode() + b"\n"


def write_with_schema(folder: Path, files: dict[str, bytes], force: bool) -> None:
    """Nobody edits the schema, so that of another release is replaced unasked."""
    schema = _schema(*MODELS)
    if folders := [folder / name for name in (*files, SCHEMA) if (folder / name).is_dir()]:
        raise InputError(f"{path}: is a folder. Move it, or write elsewhere." for path in folders)
    if _is_ours(folder / SCHEMA):
        write_new_files(folder, files, force)
        write_file(folder / SCHEMA, schema)
    else:
        write_new_files(folder, files | {SCHEMA: schema}, force)
