"""Words by which a column or a label gives itself away, in the languages of likely users.

They only ever raise a question or make a proposal. A word that is missing here costs a hint.
"""

import difflib
import re
import unicodedata
from functools import lru_cache

from quotacli.common.text import name_key

_LETTERS = str.maketrans({"ø": "o", "æ": "ae", "ß": "ss", "ł": "l"})


@lru_cache(maxsize=4096)
def plain(text: str) -> str:
    """In lower case, without accents, and with single spaces for all that is no letter or digit."""
    decomposed = unicodedata.normalize("NFKD", name_key(text).translate(_LETTERS))
    bare = "".join(letter for letter in decomposed if not unicodedata.combining(letter))
    return " ".join(re.findall(r"[^\W_]+", bare))


class Words:
    """Written apart by spaces. A `*` at an end lets the word be part of a longer one."""

    def __init__(self, words: str) -> None:
        patterns = (r"\w*".join(map(plain, word.split("*"))) for word in words.split())
        self._pattern = re.compile(rf"\b(?:{'|'.join(patterns)})\b")

    def found_in(self, text: str) -> str | None:
        found = self._pattern.search(plain(text))
        return found.group() if found else None


HARVEST = Words(
    "harvest* shot kill* remov* cull* bag take taken offtake hunted felt felte felling* skutt "
    "skutte uttak avskyt* skjut* fälld* avskjut* nedlagt* *abschuss* *strecke erlegt* prélèv* "
    "tués tirs abatt* saalis kaadet* odstrzał* odstrel* capturas abatido* cazados"
)
NUMBER_OF = Words(
    "freq frequency count counts n num number qty quantity amount animals individuals head tally "
    "antal antall anzahl stück stk nombre nb effectif* lkm kpl määrä aantal liczba počet "
    "cantidad numero quantità value verdi värde wert valeur"
)
PART_OF_HARVEST = Words(
    "f m female* male* older young adult* kitten* cub* calf calves juv* *hunn* *hann* hona honor "
    "hane hanar femelle* weibl* männl*"
)
COUNT = Words(
    "count counts counted census estimate* est population pop abundance size n nhat groups fg "
    "reproductions packs *bestand* antall antal familiegrupper familjegrupper föryngringar "
    "ynglinger *schätzung effectif* estimation kanta*"
)
ERROR = Words("se sd stderr stdev std standardfeil medelfel standardfehler")
LOWER = Words("lower low lo lcl lci lwr min nedre undre untere inf")
UPPER = Words("upper high hi ucl uci upr max øvre övre obere sup")
YEAR = Words(
    "year yr season winter år aar jaktår sesong säsong *jahr année saison vuosi rok año anno"
)
REGION = Words(
    "region* area zone unit herd district county province state fylke län *område *gebiet "
    "*kreis bundesland département secteur alue"
)
SEX = Words("sex gender kjønn kön geschlecht sexe sexo sukupuoli")
AGE = Words("age alder ålder alter edad ikä")
QUOTA = Words("quota* kvot* limit ceiling plafond permit* tags rate share percent pct")
IDENTIFIER = Words(
    "id ids no nr serial tag ref reference record case index row rownames code key *nummer "
    "løpenr löpnr rovbase*"
)
MEASUREMENT = Words(
    "weight mass kg g length cm mm girth *vekt *vikt *gewicht poids paino lengde längd länge "
    "longueur lat latitude lon long longitude x y easting northing utm* altitude elevation "
    "day dag month måned månad week hour time"
)
SPECIES = Words(
    "species specie taxon art arter artsnavn djurart viltart *tierart wildart espèce laji"
)
CAUSE = Words(
    "cause causes causa mortality *årsak *orsak *ursache kuolinsyy przyczyna fate doodsoorzaak"
)
HUNTING = Words(
    "*hunt* harvest* quota licen* legal *jakt *jagd chasse metsästys lisensfelling shot cull*"
)
OTHER_DEATH = Words(
    "road* traffic vehicle car train collision accident disease mange starv* drown* poach* "
    "illegal* natural påkjør* påkörd trafik* sykdom sjukdom skabb ulykke olycka ulovlig* olaglig* "
    "naturlig *unfall fallwild krankheit wilderei braconnage maladie liikenne*"
)
_KINDS_OF_ANIMAL = {
    "lynx": Words("lynx gaupe lo lodjur luchs ilves"),
    "bear": Words("bear bears bjørn brunbjørn bär braunbär ours karhu ursus"),
    "wolf": Words("wolf wolves ulv varg loup susi lobo lupo lupus"),
    "wolverine": Words("wolverine jerv järv vielfrass glouton ahma gulo"),
    "moose": Words("moose elg älg elch élan hirvi alces"),
    "deer": Words("deer elk hjort rådyr rådjur reh rothirsch cerf chevreuil"),
    "reindeer": Words("reindeer caribou rein villrein ren rangifer"),
    "boar": Words("boar villsvin vildsvin wildschwein sanglier"),
    "fox": Words("fox rev rødrev räv fuchs renard kettu"),
    "cat": Words("bobcat cougar puma"),
    "eagle": Words("eagle kongeørn kungsörn"),
}


def kind_of_animal(label: str) -> str | None:
    """By the last word, as in "brown bear", since "Bear Creek" is a place."""
    last = plain(label).rpartition(" ")[2]
    return next((kind for kind, words in _KINDS_OF_ANIMAL.items() if words.found_in(last)), None)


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
