"""Files that the user goes on to edit, and that must therefore not be overwritten unasked."""

from pathlib import Path

from quotacli.common.errors import InputError
from quotacli.store.atomic import write_file


def write_new_files(folder: Path, files: dict[str, bytes], force: bool) -> None:
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder}: is a file. Name a folder.")
    in_the_way = [
        f"{folder / name}: already exists, and nothing was written. "
        "Choose another folder, or replace it with --force."
        for name, content in files.items()
        if (folder / name).exists() and (folder / name).read_bytes() != content
    ]
    if in_the_way and not force:
        raise InputError(in_the_way)
    for name, content in files.items():
        write_file(folder / name, content)
