"""A scenario's keys and values, and the columns of its data, in the report's words."""

import re

from quotacli.report.output.translations import english_phrases
from quotacli.report.output.wording import Wording

_NUMBER = r"-?\d+(\.\d+)?(e-?\d+)?"
_SHARES = (
    *("advice.max_risk", "advice.max_decline_risk", "advice.filling", "advice.pace"),
    *("advice.split", "--interval"),
)
# Their numbers are no amounts, and so are left as they are written.
_VERBATIM = ("data", "method_change", "weights_from", "--seed", "title", "name", "simulation")
_SWITCHES = dict.fromkeys(("true", "yes", "on"), "yes")
_SWITCHES |= dict.fromkeys(("false", "no", "off"), "no")


def _known(kind: str, text: str, words: Wording) -> str:
    """What has no phrase is the user's own name."""
    key = f"{kind}.{text.lower()}"
    return words(key) if key in english_phrases() else text


def setting_name(key: str, words: Wording) -> str:
    """As "Accepted risk: North" for `advice.max_risk.North`."""
    # A region's objective has no key of its own.
    key = re.sub(r"^areas\..*?\.regions\.", "objective.", key)
    first, *rest = key.removeprefix("advice.").removeprefix("--").split(".")
    # Under `columns`, the keys are those of the data.
    kinds = ["measure" if before == "columns" else "setting" for before in (first, *rest)]
    parts = [_known(*each, words) for each in zip(kinds, rest, strict=False) if each[1] != "*"]
    parts += [words("setting.the_rest")] if "*" in rest else []
    head = _known("setting", first, words)
    return head[:1].upper() + head[1:] + (f": {', '.join(parts)}" if parts else "")


def setting_value(key: str, value: str | None, words: Wording) -> str:
    """`value` is as `flat_settings` writes it, or None where the key is absent."""
    if value is None or value == "-":
        return words("value.unstated" if value is None else "value.none")
    if key.startswith(_VERBATIM) and ".priors." not in key:
        return _known("value", value, words)
    if re.fullmatch(_NUMBER, value) and key.startswith(_SHARES):
        return words.percent(float(value), exact=True)
    if key.endswith(".regions"):
        return value.strip("[]")
    if key.startswith(("areas", "groups")) and ".priors." not in key and value.startswith("["):
        value = value.strip("[]").replace(", ", "–")
    elif value.startswith("["):
        value = value[1:-1].replace(", ", "; ")
    text = re.sub(rf"(?<![\w.]){_NUMBER}(?![\w.])", lambda found: words.grouped(found[0]), value)
    return _known("value", _SWITCHES.get(text.lower(), text), words)


def measure_name(column: str, words: Wording) -> str:
    """A column of the data, such as `count_se` or `survey: dna: count`."""
    return ": ".join(_known("measure", part, words) for part in column.split(": "))
