"""Which animal a label names, in the languages of likely users."""

from quotacli.records.values.vocabulary import PLACE, Words, is_made_of, plain

_HEADER = Words(
    "species specie spp sp taxon art arter artsnavn artnamn djurart dyreart *viltart *tierart "
    "wildart espèce *laji especie"
)
_BESIDE_HEADER = Words("name code id animal game common scientific latin navn namn nom nombre de")
_OF_ANY_KIND = Words("eurasian european gray grey gris boréal commun")
# The narrower come first: a black bear is not the bear of other labels.
_KINDS = {
    "black bear": Words("black_bear ursus_americanus"),
    "cougar": Words("cougar puma mountain_lion"),
    "bobcat": Words("bobcat lynx_rufus"),
    "roe deer": Words("roe rådyr rådjur reh rehwild chevreuil corzo metsäkauris capreolus"),
    "mule deer": Words("mule_deer"),
    "white-tailed deer": Words("whitetail* white_tailed valkohäntä*"),
    "fallow deer": Words("fallow dovhjort damwild daim gamo"),
    "elk": Words("elk wapiti"),
    "deer": Words("deer hjort kronhjort rothirsch rotwild cerf ciervo cervus"),
    "lynx": Words("lynx gaupe lo lodjur luchs ilves lince"),
    "bear": Words(
        "bear bears brown grizzly bjørn brunbjørn bär braunbär ours karhu oso ursus arctos"
    ),
    "coyote": Words("coyote latrans"),
    "wolf": Words("wolf wolves ulv varg loup susi lobo lupo canis lupus"),
    "wolverine": Words("wolverine jerv järv vielfrass glouton ahma gulo"),
    "moose": Words("moose elg älg elch élan hirvi alces"),
    "reindeer": Words("reindeer caribou rein villrein ren rangifer"),
    "boar": Words("boar villsvin vildsvin wildschwein schwarzwild sanglier jabalí villisika"),
    "fox": Words("fox rev rødrev räv fuchs renard kettu zorro vulpes"),
    "eagle": Words("eagle kongeørn kungsörn"),
}


def heads_species(header: str) -> bool:
    """Neither "prey species" nor "Art der Jagd" does."""
    return is_made_of(header, _HEADER, _BESIDE_HEADER)


def kind_of_animal(label: str) -> str | None:
    """The kind of animal that a label names, as in "brown bear" and "oso pardo".

    "Bear Creek" is a place, and "brown" a colour.
    """
    text = plain(label)
    if text == "brown" or len(text.split()) > 4:
        return None
    for kind, words in _KINDS.items():
        if found := words.found_in(text):
            return None if PLACE.found_in(text.replace(found, "")) else kind
    return None


def are_one_species(*labels: str) -> bool:
    """Whether the labels name one species, as "Gaupe" and "Lynx lynx" do.

    A "wolf hybrid" or a "red wolf" may be something else.
    """
    return any(
        all(is_made_of(label, words, _OF_ANY_KIND) for label in labels) for words in _KINDS.values()
    )
