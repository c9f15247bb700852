"""Files and folders that appear whole or not at all."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from quotacli.common.errors import QuotacliError
from quotacli.common.feedback import Feedback


@contextmanager
def writing_to(path: Path) -> Iterator[None]:
    """Turns a full disk or a read-only folder into a message."""
    try:
        yield
    except OSError as error:
        raise QuotacliError(
            f"{path}: cannot be written ({error.strerror or error}). Earlier results are whole. "
            "Free some space, or choose another folder with --out."
        ) from None


@contextmanager
def locked(path: Path, feedback: Feedback) -> Iterator[None]:
    """One process at a time works on `path`. The system frees the lock of one that dies."""
    lock = FileLock(path.with_name(f".{path.name}.lock"))
    with writing_to(path):
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            lock.acquire(timeout=0)
        except Timeout:
            feedback.say(f"Waiting for another run that is working on {path}.")
            lock.acquire()
    try:
        yield
    finally:
        # While still held: filelock lets go of a file that it finds unlinked, and starts again.
        with suppress(OSError):
            Path(lock.lock_file).unlink()
        lock.release()


def _write_through(path: Path, content: bytes) -> None:
    with path.open("wb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())


def _staging(path: Path) -> Path:
    # Always the same name, so that the next run takes over what a killed one left.
    return path.with_name(f".{path.name}.part")


def write_file(path: Path, content: bytes) -> None:
    with writing_to(path):
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            _write_through(_staging(path), content)
            _staging(path).replace(path)
        finally:
            _staging(path).unlink(missing_ok=True)


@contextmanager
def staged_folder(path: Path, files: dict[str, bytes]) -> Iterator[Path]:
    """All of `files` in a hidden folder beside `path`, for the caller to rename into place."""
    staging = _staging(path)
    with writing_to(path):
        shutil.rmtree(staging, ignore_errors=True)
        try:
            for name, content in files.items():
                (staging / name).parent.mkdir(parents=True, exist_ok=True)
                _write_through(staging / name, content)
            yield staging
        finally:
            shutil.rmtree(staging, ignore_errors=True)
