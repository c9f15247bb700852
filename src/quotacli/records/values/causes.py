"""How an animal died, by a label in the languages of likely users."""

from quotacli.records.values.vocabulary import IDENTIFIER, Words, is_made_of, plain

_HEADER = Words(
    "cause causes causa mortality manner *årsak *orsak *ursache todesart kuolinsyy kuolintapa "
    "przyczyna fate doodsoorzaak"
)
_HUNTING = Words(
    "*hunt* harvest* quota licen* legal sport shot cull* *jakt felt *felling skutt skjuten fälld "
    "*jagd *abschuss *strecke erlegt chasse tir tirs prélèv* *metsästys ammuttu kaadettu caza "
    "cazad* abatid*"
)
_UNLAWFUL = Words(
    "poach* illegal* ilegal ulovlig* olaglig* tjuvjakt wilderei braconnage salametsästys laiton "
    "furtiv*"
)
_OTHER_DEATH = Words(
    "roadkill* road_kill* traffic vehicle collision accident starv* drown* poison* found_dead "
    "påkjør* påkörd* *trafik* ulykke *olycka funnet_død *unfall fallwild verkehr* überfahren "
    "*liikenne* *kolari atropell* veneno envenen* empoisonn*"
)
# As often in the name of a place, or in a note on an animal that was shot.
_MAYBE_DEATH = Words(
    "road car train natural disease mange depredation dlp bil tog tåg sykdom sjukdom skabb "
    "naturlig auto juna sairaus krankheit route maladie naturelle enfermedad"
)
_FILLERS = Words("cause causes death deaths mortality by hit other død mort muerte")
# A longer label is a note.
_MOST_WORDS = 4


def heads_causes(header: str) -> bool:
    return bool(_HEADER.found_in(header)) and IDENTIFIER.found_in(header) in (None, "code")


def is_hunt(label: str) -> bool:
    return bool(_HUNTING.found_in(label)) and not (
        _UNLAWFUL.found_in(label) or _OTHER_DEATH.found_in(label)
    )


def is_surely_other_death(label: str) -> bool:
    return len(plain(label).split()) <= _MOST_WORDS and bool(
        _UNLAWFUL.found_in(label) or _OTHER_DEATH.found_in(label)
    )


def is_other_death(label: str) -> bool:
    return is_surely_other_death(label) or is_made_of(label, _MAYBE_DEATH, _FILLERS)
