"""Sexes, ages and headers as people write them in records of animals shot."""

import re
from dataclasses import dataclass

from quotacli.common.text import name_key, quoted
from quotacli.records.file.cells import Cell
from quotacli.records.values.numbers import as_text, is_blank, parse_number
from quotacli.records.values.vocabulary import says_unknown
from quotacli.scenario.bag import OLDEST_AGE

FEMALE, MALE, UNKNOWN, ALL = "female", "male", "unknown", "all"
# Beside each column's own name.
HEADERS = {
    "year": ("år", "jaktår", "season", "harvest year", "hunting year"),
    "date": ("dato", "datum", "dødsdato", "dödsdatum", "kill date", "date of death"),
    "region": (),
    "sex": ("kjønn", "kön", "gender"),
    "age": ("alder", "ålder", "age class", "age years", "age (years)"),
    "harvest": ("count", "animals", "n", "number", "shot", "killed", "antal", "antall"),
}
# Taken only where no column has a name above, so that they never displace one.
OTHER_HEADERS = {
    "year": ("jahr", "jagdjahr", "année", "saison", "vuosi", "año", "temporada"),
    "date": ("erlegungsdatum", "date de mort", "päivämäärä", "pvm", "fecha"),
    "sex": ("geschlecht", "sexe", "sukupuoli", "sexo"),
    "age": ("alter", "âge", "ikä", "edad"),
}
TOTAL_HEADERS = ("total", "totals", "totalt", "sum", "summa", "all", "i alt")
_UNAGED = {"u", "not aged", "unaged", "no age"}
_FEMALES = (
    "f female females ♀ hunn hunner ho tispe hona honor tik naaras naaraat w weiblich femelle "
    "femelles hembra hembras"
)
_MALES = "m male males ♂ hann hanner hane hanar uros urokset männlich mâle mâles macho machos"
_SEXES = {
    **dict.fromkeys(_FEMALES.split(), FEMALE),
    **dict.fromkeys(_MALES.split(), MALE),
    **dict.fromkeys(("u", "unsexed"), UNKNOWN),
}
_YOUNG_OF_THE_YEAR = {"<1", "< 1", "kitten", "kittens", "cub", "cubs", "pup", "pups", "årsunge"}
_AGE = re.compile(
    r"(?:age|alder|ålder|x|a)? ?(>=|≥|>)? ?([0-9][0-9.,]*(?:e[+-]?[0-9]+)?)"
    r" ?(\+|plus)? ?(?:y|yrs?|years?|år)? ?(\+)?"
)


@dataclass(frozen=True)
class Age:
    """Completed years, or None if unknown. `5+` is a minimum."""

    years: int | None = None
    is_minimum: bool = False
    was_rounded: bool = False


def _key(cell: Cell) -> str:
    return name_key(as_text(cell).replace("_", " "))


def is_unknown(label: str) -> bool:
    """Whether the label says that a place is unknown. `U` may well be a county's letter."""
    return is_blank(label) or says_unknown(label)


def parse_sex(cell: Cell) -> str:
    if is_unknown(as_text(cell)):
        return UNKNOWN
    if sex := _SEXES.get(_key(cell).rstrip(".")):
        return sex
    raise ValueError(
        f"{quoted(as_text(cell))} is not a sex. Write F or M, leave it blank if unknown, "
        "or explain it under `sex_labels` in a scenario."
    )


def parse_age(cell: Cell) -> Age:
    text = _key(cell)
    if is_unknown(text) or text in _UNAGED:
        return Age()
    if text in _YOUNG_OF_THE_YEAR:
        return Age(0)
    found = _AGE.fullmatch(text)
    value = parse_number(found.group(2), "comma" if "," in text else "point") if found else -1
    if not found or value > OLDEST_AGE:
        raise ValueError(
            f"{quoted(as_text(cell))} is not an age from 0 to {OLDEST_AGE}. Write years like 3 or "
            "5+, leave it blank if unknown, or explain it under `age_labels` or `missing_codes` in "
            "a scenario."
        )
    above, _, *pluses = found.groups()
    return Age(int(value) + (above == ">"), bool(above) or any(pluses), value != int(value))


def sex_and_age(header: str) -> tuple[str | None, Age | None]:
    """The sex and age in a header like `F 3` or `3_male`; otherwise neither."""
    words = re.sub(r"^([fm])(?=\d)", r"\1 ", _key(header)).split()
    for sex, age in ((words[:1], words[1:]), (words[-1:], words[:-1])):
        if age:
            try:
                return parse_sex(sex[0]), parse_age(" ".join(age))
            except ValueError:
                continue
    return None, None
