"""Words by which a column or a label gives itself away, in the languages of likely users.

They only ever raise a question or make a proposal. A word that is missing here costs a hint.
"""

import difflib
import re
import unicodedata
from functools import cached_property, lru_cache

from quotacli.common.text import name_key

_LETTERS = str.maketrans({"ø": "o", "æ": "ae", "ß": "ss", "ł": "l"})
# Left over from a web page or a terminal.
_MARKUP = re.compile(r"</?[a-z][^<>]*>|&nbsp;|\x1b\[[\d;]*m")
_WORD = re.compile(r"[^\W_]+")


@lru_cache(maxsize=4096)
def plain(text: str) -> str:
    """In lower case, without accents, and with single spaces for all that is no letter or digit."""
    bare = _MARKUP.sub(" ", name_key(text))
    if not bare.isascii():
        decomposed = unicodedata.normalize("NFKD", bare.translate(_LETTERS))
        bare = "".join(letter for letter in decomposed if not unicodedata.combining(letter))
    return " ".join(_WORD.findall(bare))


class Words:
    """Apart by spaces. A `*` at an end lets a word be part of a longer one, and `_` joins two."""

    def __init__(self, words: str) -> None:
        self._words = words

    @cached_property
    def _pattern(self) -> re.Pattern[str]:
        patterns = (r"\w*".join(map(plain, word.split("*"))) for word in self._words.split())
        return re.compile(rf"\b(?:{'|'.join(patterns)})\b")

    def found_in(self, text: str) -> str | None:
        found = self._pattern.search(plain(text))
        return found.group() if found else None


def is_made_of(text: str, kind: Words, *others: Words) -> bool:
    """It has a word of that kind, and no word but those and the `others`."""
    parts = plain(text).split()
    return any(map(kind.found_in, parts)) and all(
        any(words.found_in(part) for words in (kind, *others)) for part in parts
    )


HARVEST = Words(
    "harvest* shot kill* remov* cull* bag take taken offtake hunted felt felte *felling* skutt "
    "skutte uttak avskyt* skjut* fälld* avskjut* nedlagt* *jakt *abschuss* *abschüsse *strecke "
    "erlegt* prélèv* tués tirs abatt* détruits *saalis kaadet* kaadot ammut* metsästet* "
    "poikkeuslu* odstrzał* odstrel* capturas abatido* cazados caza extracc* extraídos"
)
NUMBER_OF = Words(
    "freq frequency count counts cnt n num number qty quantity amount animals individuals head "
    "tally antal antall dyr djur individer anzahl stück stk tiere individuen nombre nb effectif* "
    "individus animaux lkm kpl *määrä yksilö* aantal liczba počet cantidad numero ejemplares "
    "individuos piezas quantità"
)
PART_OF_HARVEST = Words(
    "f m female* male* older young adult* kitten* cub* calf calves juv* *hunn* *hann* hona honor "
    "hane hanar femelle* weibl* männl* naaraa* uros urokset hembra* macho* "
    "bulls cows bucks stags hinds yearlings antlered antlerless"
)
# Beside a word for the harvest, these make a column something other than this year's animals.
ABOUT_HARVEST = Words(
    "effort cost costs price days mean average cum cumul* previous prev last next lag sheep "
    "livestock cattle dogs prey sau får lam"
)
COUNT = Words(
    "count counts counted census censo estimate* est population población pop abundance n nhat "
    "groups fg reproductions packs rudel meutes manadas *bestand* antall antal familiegrupper "
    "familjegrupper föryngringar ynglinger pentue* *schätzung effectif* estimation estimación "
    "kanta*"
)
ERROR = Words("se sd stderr stdev std standardfeil medelfel standardfehler")
LOWER = Words("lower low lo lcl lci lwr min nedre undre untere inf inferior alaraja")
UPPER = Words("upper high hi ucl uci upr max øvre övre obere sup superior yläraja")
YEAR = Words(
    "year yr season winter år aar jaktår sesong säsong *jahr année saison *vuosi rok año anno "
    "temporada"
)
BIRTH = Words("birth born cohort født fødsel* född födelse* geburt* naissance syntym* nacimiento")
REGION = Words(
    "*region* area zone zona unit herd district county province provincia state fylke län *område "
    "*gebiet *kreis bundesland département secteur *alue maakunta comunidad"
)
PLACE = Words(
    "site place location locality habitat town township creek lake river valley mountain hill "
    "ridge island bay sted plats kommun* ort gemeinde commune lieu kunta municipio"
)
SEX = Words("sex gender kjønn kön geschlecht sexe sexo sukupuoli")
AGE = Words("age alder* ålder* alter altersklasse edad ikä ikäluokka")
QUOTA = Words(
    "quota* *kvot* cupo kiintiö *plan limit ceiling plafond permit* tags rate share percent pct"
)
IDENTIFIER = Words(
    "id ids no nr serial tag ref reference record case index row rownames code key *nummer "
    "løpenr löpnr rovbase*"
)
MEASUREMENT = Words(
    "weight wt mass masse kg g length cm mm girth *vekt *vikt *gewicht poids peso *paino lengde "
    "längd länge longueur lat latitude lon long longitude x y easting northing utm* altitude "
    "elevation distance km2 day dag month måned månad week hour time"
)
_UNKNOWN = Words(
    "unk unknown undetermined unspecified not_known not_recorded not_reported ukjent ubestemt "
    "ikke_oppgitt uoppgitt okänd okänt obestämd uppgift_saknas tuntematon ei_tietoa ei_tiedossa "
    "unbekannt unbestimmt keine_angabe inconnu inconnue indéterminé non_renseigné desconocido "
    "desconocida indeterminado sin_datos"
)


@lru_cache(maxsize=4096)
def says_unknown(label: str) -> bool:
    """Also as in "unknown sex" and "okänt län"."""
    parts = [
        part
        for part in plain(label).split()
        if not any(kind.found_in(part) for kind in (SEX, AGE, REGION))
    ]
    return _UNKNOWN.found_in(rest := " ".join(parts)) == rest


def is_misspelling(text: str, name: str) -> bool:
    """One letter or the accents apart. "Herd A" and "Herd B", or "Zone 1" and "Zone 2", are not."""
    first, second = plain(text).split(), plain(name).split()
    if "".join(first) == "".join(second):
        return name_key(text) != name_key(name) and any(map(str.isalpha, "".join(first)))
    differing = [pair for pair in zip(first, second, strict=False) if pair[0] != pair[1]]
    if len(first) != len(second) or len(differing) != 1:
        return False
    one, other = differing[0]
    if min(len(one), len(other)) < 4 or not (one + other).isalpha():
        return False
    shared = sum(
        block.size for block in difflib.SequenceMatcher(None, one, other).get_matching_blocks()
    )
    return shared >= max(len(one), len(other)) - 1
