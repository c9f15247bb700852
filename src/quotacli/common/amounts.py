"""Numbers of animals as flags state them."""

import math

from quotacli.common import limits
from quotacli.common.defaults import DEFAULT_INTERVAL as DEFAULT_INTERVAL
from quotacli.common.defaults import DEFAULT_SEED as DEFAULT_SEED
from quotacli.common.errors import InputError
from quotacli.common.text import quoted


def amount(text: str, option: str) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not 0 <= value <= limits.LARGEST_NUMBER:
        raise InputError(
            f"{option}: {quoted(text)} is not a number from 0 to {limits.LARGEST_NUMBER:g}. "
            "Write numbers like 0,5,10, or regions like Z=20,Y=5."
        )
    return value


def amounts_by_region(text: str, option: str) -> float | dict[str, float]:
    """`10`, or `Z=20,Y=5`. A name may itself hold a comma or an equals sign."""
    if "=" not in text:
        return amount(text, option)
    amounts: dict[str, float] = {}
    pending = ""
    for part in text.split(","):
        name, equals, value = (pending + part).rpartition("=")
        if not equals:
            pending += part + ","
        elif name.strip() in amounts:
            raise InputError(f"{option}: region {quoted(name)} is named twice. Remove one.")
        else:
            amounts[name.strip()], pending = amount(value, option), ""
    if pending.strip(", "):
        raise InputError(f"{option}: {quoted(pending[:-1])} has no region. Write it like Z=20,Y=5.")
    return amounts
