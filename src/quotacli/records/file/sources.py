"""Finds a scenario's data file, and downloads it where the scenario allows."""

import logging
import unicodedata
from pathlib import Path

from quotacli.common.errors import InputError, QuotacliError
from quotacli.common.feedback import SILENT, Feedback
from quotacli.common.hashing import sha256
from quotacli.common.machine import cache_folder
from quotacli.common.text import suggestion
from quotacli.scenario.file_keys import DataFile, FrameFile

DOWNLOAD_TIMEOUT_SECONDS = 30


def path_in_data_dir(file: DataFile) -> Path:
    """The path as it is written, unless that would lead out of the folder."""
    written = Path(file.path)
    return Path(written.name) if written.is_absolute() or ".." in written.parts else written


def locate(
    file: DataFile, scenario_path: Path, data_dir: Path | None, feedback: Feedback = SILENT
) -> Path:
    if data_dir is not None and not data_dir.is_dir():
        raise InputError(f"--data-dir: {data_dir} is not a folder. Check the path.")
    written = Path(file.path)
    if isinstance(file.path, FrameFile):
        return written
    if data_dir is None:
        places = [scenario_path.parent / written]
    else:
        places = [data_dir / path_in_data_dir(file), data_dir / written.name]
    for place in places:
        # macOS decomposes the accents in file names.
        for spelling in (place.name, unicodedata.normalize("NFD", place.name)):
            if (place.parent / spelling).is_file():
                return place.parent / spelling
    if file.url and file.sha256:
        return _download(file.url, file.sha256, written.name, feedback)
    folder = places[0].parent
    beside = [path.name for path in folder.iterdir()] if folder.is_dir() else []
    raise InputError(
        f"{scenario_path.name}: the data file {places[0]} does not exist. "
        f"Correct `path`, or name its folder with --data-dir. {suggestion(written.name, beside)}"
    )


def _cause(error: Exception) -> str:
    """By the errors that led to this one, since requests calls most a `ConnectionError`."""
    import http.client
    import socket
    import ssl

    import requests

    if isinstance(error, requests.HTTPError) and error.response is not None:
        return f"HTTP {error.response.status_code}"
    causes: dict[type[BaseException] | tuple[type[BaseException], ...], str] = {
        ssl.SSLCertVerificationError: "the server's certificate is not trusted. If your network "
        "has its own, name its file in $REQUESTS_CA_BUNDLE",
        requests.exceptions.ProxyError: "the proxy cannot be used",
        requests.exceptions.ChunkedEncodingError: "it was cut off before its end",
        TimeoutError: f"no answer in {DOWNLOAD_TIMEOUT_SECONDS} seconds",
        requests.exceptions.SSLError: "no secure connection could be agreed on",
        (ConnectionResetError, http.client.HTTPException): "the server broke off",
        requests.TooManyRedirects: "it is redirected in a circle",
        requests.exceptions.ContentDecodingError: "it arrived damaged",
        ValueError: "`url` is no valid address",
        socket.gaierror: "no connection, or no server of that name",
    }
    chain: list[BaseException] = [error]
    while (earlier := chain[-1].__cause__ or chain[-1].__context__) and earlier not in chain:
        chain.append(earlier)
    found = (text for kind, text in causes.items() if any(isinstance(at, kind) for at in chain))
    return next(found, "no connection")


def _download(url: str, checksum: str, name: str, feedback: Feedback) -> Path:
    target = cache_folder() / "downloads" / checksum[:16] / name
    if target.is_file() and sha256(target.read_bytes()) == checksum:
        return target
    import pooch
    import requests

    feedback.say(f"Downloading {url}")
    pooch.get_logger().setLevel(logging.ERROR)
    remedy = f"Get it from {url} and name its folder with --data-dir."
    try:
        pooch.retrieve(
            url,
            known_hash=f"sha256:{checksum}",
            fname=name,
            path=target.parent,
            downloader=pooch.HTTPDownloader(timeout=DOWNLOAD_TIMEOUT_SECONDS),
        )
    except requests.RequestException as error:
        raise InputError(
            f"{name}: is not here, and the download failed ({_cause(error)}). {remedy}"
        ) from None
    except ValueError:
        raise InputError(
            f"{name}: the download does not match the scenario's `sha256` and was discarded. "
            f"Check the checksum. {remedy}"
        ) from None
    except OSError as error:
        raise QuotacliError(
            f"{name}: cannot be saved in {target.parent} ({error.strerror}). "
            f"Set $QUOTACLI_CACHE to a writable folder. {remedy}"
        ) from None
    return target
