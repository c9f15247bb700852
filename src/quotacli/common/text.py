"""Decoding, matching and quoting of text that people typed."""

import codecs
import difflib
import re
import unicodedata
from collections.abc import Iterable
from itertools import groupby
from pathlib import Path

from quotacli.common.errors import InputError
from quotacli.common.remarks import Remark

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u00ad\x1a"))
_WHOLE_WITH_DECIMALS = re.compile(r"(\d+)[.,]0{1,2}")
_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    """Byte by byte, since files that several programs have added to mix both encodings."""
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("cp1252-fallback", _as_windows_1252)


def read_bytes(path: Path, limit: int) -> bytes:
    """A user's file, refused if it is unreadable or larger than `limit`."""
    try:
        with path.open("rb") as file:
            content = file.read(limit + 1)
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}). Check the path.") from None
    if len(content) > limit:
        raise InputError(
            f"{path}: is larger than the limit of {limit // 1_000_000} MB. "
            "Check that it is the right file, and remove what is not needed."
        )
    return content


def decode(content: bytes, path: Path, encoding: str | None = None) -> str:
    """The text, by its byte-order mark, its stated encoding, or UTF-16, UTF-8 or Windows-1252."""
    marked = [name for mark, name in _BYTE_ORDER_MARKS if content.startswith(mark)]
    if marked or encoding:
        codec = marked[0] if marked else str(encoding)
    elif content.count(0) > len(content) // 4:
        codec = "utf-16-be" if content[0] == 0 else "utf-16-le"
    else:
        codec = "utf-8"
    try:
        text = content.decode(codec, "cp1252-fallback" if codec.startswith("utf-8") else "strict")
    except UnicodeError:
        raise InputError(f"{path.name}: is not text in {codec}. Save it as UTF-8.") from None
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(
            f"{path.name}, line {line}: holds a NUL character, so it is damaged or not text. "
            "Save it again as UTF-8."
        )
    return text.rstrip("\x1a")


def tidy(text: str) -> str:
    """Composed accents, single inner spaces and no outer ones."""
    return " ".join(unicodedata.normalize("NFC", text.translate(_INVISIBLE)).split())


def name_key(name: str) -> str:
    """Equal for two spellings of one name: `2.0` and `2`, `JÄMTLAND ` and `Jämtland`."""
    key = tidy(name).casefold()
    whole = _WHOLE_WITH_DECIMALS.fullmatch(key)
    return whole.group(1) if whole else key


def printable(text: str) -> str:
    """Control characters spelled out, so that a file's content cannot drive the terminal."""
    return _CONTROL.sub(lambda found: f"\\x{ord(found.group()):02x}", text)


def quoted(value: object) -> str:
    text = tidy(str(value))
    return f'"{text if len(text) <= 60 else text[:57] + "..."}"'


def listed(items: Iterable[object], most: int = 12) -> str:
    texts = [str(item) for item in items]
    more = f" and {len(texts) - most} more" if len(texts) > most else ""
    return ", ".join(texts[:most]) + more


def year_spans(years: Iterable[int]) -> list[str]:
    """In order, with three or more in a row as one, like 2003-2010."""
    spans = []
    for _, run in groupby(enumerate(sorted(set(years))), lambda pair: pair[1] - pair[0]):
        own = [str(year) for _, year in run]
        spans += own if len(own) < 3 else [f"{own[0]}-{own[-1]}"]
    return spans


def suggestion(name: str, known: Iterable[str], otherwise: str = "") -> str:
    """`Did you mean ...?` for the nearest known name."""
    by_key = {name_key(candidate): candidate for candidate in known}
    nearest = difflib.get_close_matches(name_key(name), by_key, n=1, cutoff=0.6)
    return Remark("Did you mean {name}?", name=quoted(by_key[nearest[0]])) if nearest else otherwise


def plain_number(value: float) -> str:
    """The number to six digits, or all of a whole number's, and never with a large exponent."""
    return f"{value:.0f}" if abs(value) >= 1e5 else f"{value:g}"
