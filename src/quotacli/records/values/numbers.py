"""Numbers and years as people and spreadsheets write them. What is ambiguous is refused."""

import re
from collections.abc import Iterable
from functools import lru_cache

from quotacli.common import limits
from quotacli.common.text import name_key, quoted
from quotacli.records.file.cells import NO_RESULT, Cell

BLANKS = {
    "",
    "na",
    "n/a",
    "n.a.",
    "#n/a",
    "nan",
    "null",
    "none",
    "\\n",
    "-",
    "–",
    "—",
    ".",
    "..",
    "?",
}
# A long file repeats a few thousand cells.
_REMEMBERED = 2**14
_MARKS = {".": "point", ",": "comma"}
_SPACED = re.compile(r"[+-]?\d{1,3}([ '’]\d{3})+([.,]\d+)?")
_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}(\1\d{3})*((?!\1)[.,]\d+)?")
_EITHER_WAY = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_YEAR = re.compile(r"([1-9])[ ,.'’]?(\d{3})([.,]0+)?")
_WINTER = re.compile(r"(\d{4}) ?[/\-–—] ?(\d{2}|\d{4})")
_FORMULA_ERROR = re.compile(r"#[A-Z/0]+[!?]|Err:\d+")
# What points to a footnote. A raised digit beside another number may be a power.
_SIGNS = r"\(?[*†‡]+\)?"
_SIGN_ON_NUMBER = re.compile(rf"(?<=[\d%)\]]) ?{_SIGNS}$|^{_SIGNS} ?(?=\d)")
_MARK_ON_YEAR = re.compile(
    r"(?<=\d) ?(?:⁽?[¹²³⁴-⁹ᵃᵇᶜᵈᵉᵖ]+[⁾)]?|[(\[](?:\w|prel\w*\.?|prov\w*\.?)[)\]]| \d\)|[a-z]\))$",
    re.IGNORECASE,
)
_AS_EXCEL_TEXT = re.compile(r"""^'|^="(.*)"$""")


def is_blank(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.casefold() in BLANKS


def bare_number(cell: Cell) -> str:
    """Without the sign of a footnote, as in `45*`."""
    return _SIGN_ON_NUMBER.sub("", as_text(cell))


def bare_year(cell: Cell) -> str:
    """Without the mark of a footnote, as in `2024*`, `2024¹` or `2024 (prel.)`."""
    return _MARK_ON_YEAR.sub("", bare_number(cell))


def is_winter(cell: Cell) -> bool:
    return bool(_WINTER.fullmatch(bare_year(cell)))


def as_text(cell: Cell) -> str:
    if not isinstance(cell, str):
        return f"{cell:.15g}"
    return _AS_EXCEL_TEXT.sub(r"\1", cell) if cell.startswith(("'", "=")) else cell


@lru_cache(maxsize=_REMEMBERED)
def cell_key(cell: Cell) -> str:
    """Equal for two spellings of one label."""
    return name_key(as_text(cell))


def _compact(cell: str) -> str:
    text = bare_number(cell).replace("−", "-")
    return re.sub("[ '’]", "", text) if _SPACED.fullmatch(text) else text


def _mark_shown_by(text: str) -> str | None:
    """The decimal mark, where this number alone proves it."""
    if _EITHER_WAY.fullmatch(text):
        return None
    if grouped := _GROUPED.fullmatch(text):
        return "comma" if grouped.group(1) == "." else "point"
    if _PLAIN.fullmatch(text.replace(",", ".")):
        return next((name for mark, name in _MARKS.items() if mark in text), None)
    return None


def decimal_mark(columns: Iterable[list[Cell]], delimiter: str | None) -> str | None:
    """`point` or `comma`, if the file's numbers agree on one."""
    texts = [{_compact(at) for at in set(column) if isinstance(at, str)} for column in columns]
    shown = {_mark_shown_by(text) for column in texts for text in column} - {None}
    if shown:
        return shown.pop() if len(shown) == 1 else None
    # Comma-separated files use points, but 1.081 below 783 is a thousand in any file.
    for column in texts:
        has_hundreds = any(text.isdigit() and len(text) == 3 for text in column)
        if any("," in text or ("." in text and has_hundreds) for text in column):
            return None
    return "point" if delimiter == "," else None


@lru_cache(maxsize=_REMEMBERED)
def parse_number(cell: Cell, decimal: str | None) -> float:
    value = cell if isinstance(cell, float) else _from_text(cell, decimal)
    if not abs(value) <= limits.LARGEST_NUMBER:
        raise ValueError(
            f"{quoted(cell)} is past the limit of {limits.LARGEST_NUMBER:g}. Correct it."
        )
    return value + 0.0  # no negative zero


def _from_text(cell: str, decimal: str | None) -> float:
    text = _compact(cell)
    if _EITHER_WAY.fullmatch(text):
        if decimal is None:
            raise ValueError(
                f"{quoted(cell)} is ambiguous: the mark may stand for thousands or for decimals. "
                "Set `decimal: point` or `decimal: comma` for this file in the scenario."
            )
    else:
        decimal = _mark_shown_by(text)
    if _GROUPED.fullmatch(text):
        text = text.replace("." if decimal == "comma" else ",", "")
    text = text.replace(",", ".")
    if _PLAIN.fullmatch(text):
        return float(text)
    if text.startswith("="):
        raise ValueError(f"{quoted(cell)} {NO_RESULT}")
    if _FORMULA_ERROR.fullmatch(text):
        raise ValueError(f"{quoted(cell)} is the error of a formula. Correct the formula.")
    raise ValueError(f"{quoted(cell)} is not a number. Write the number alone.")


@lru_cache(maxsize=_REMEMBERED)
def parse_year(cell: Cell, winter_year: str | None) -> int:
    text, written = bare_year(cell), quoted(as_text(cell))
    if year := _YEAR.fullmatch(text):
        return int(year.group(1) + year.group(2))
    winter = _WINTER.fullmatch(text)
    if not winter or not str(int(winter.group(1)) + 1).endswith(winter.group(2)):
        found = f"{written} is not a year" if text else "is blank"
        raise ValueError(f"{found}. Write it like 2017, or 2016/17 for a winter.")
    first = int(winter.group(1))
    if winter_year is None:
        raise ValueError(
            f"{written} is a winter, which may mean {first} or {first + 1}. Set "
            "`winter_year: first` or `winter_year: second` for this file in the scenario."
        )
    return first + (winter_year == "second")
