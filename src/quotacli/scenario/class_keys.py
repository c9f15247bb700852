"""The keys of a scenario that name classes of animals, checked against its `ages`."""

from collections.abc import Iterable, Iterator, Mapping

from quotacli.common.text import listed, name_key, quoted, suggestion
from quotacli.scenario.classes import SEXES, AnimalClasses
from quotacli.scenario.document import Location
from quotacli.scenario.parameters import Complain
from quotacli.scenario.priors import classes_of_prior
from quotacli.scenario.schema import ScenarioFile

Groups = Mapping[str, Iterable[str]]


def _groups(file: ScenarioFile) -> Iterator[tuple[Location, Groups]]:
    data = file.data
    if data.counts.of:
        yield ("data", "counts", "of"), {"of": data.counts.of}
    for number, harvests in enumerate(data.harvests):
        if harvests.classes:
            yield ("data", "harvests", number, "classes"), harvests.classes
    for name, survey in data.surveys.items():
        if survey.of:
            yield ("data", "surveys", name, "of"), {"of": survey.of}
        if survey.classes:
            yield ("data", "surveys", name, "classes"), survey.classes
        if survey.per_hundred:
            groups = survey.classes | {"per_hundred": survey.per_hundred}
            yield ("data", "surveys", name, "per_hundred"), groups
    if file.categories:
        yield ("categories",), file.categories


def survival_groups(file: ScenarioFile) -> dict[str, tuple[str, ...]]:
    """Each prior of a map under `survival`, with the classes as they are written."""
    stated = [*file.priors, *(name for area in file.areas.values() for name in area.priors)]
    return {name: (written,) for name in stated if (written := classes_of_prior(name))}


def refuse_classes(file: ScenarioFile, complain: Complain) -> None:
    """For a model that has no sexes and ages of the user's. It adds up a harvest by classes."""
    places = [place for place, _ in _groups(file) if place[:2] != ("data", "harvests")]
    places += [(key,) for key in ("ages", "breeding_from", "vulnerability") if getattr(file, key)]
    places += [("advice", key) for key in ("split", "sex_ratio") if getattr(file.advice, key)]
    for place in places:
        complain(
            place,
            f"the {file.model} model cannot tell these classes of animals apart. "
            "Write `model: sex-age`, or remove it.",
        )


def check_classes(file: ScenarioFile, complain: Complain) -> None:
    for key, example in (("ages", "{calf: 0, yearling: 1, adult: 2}"), ("breeding_from", "2")):
        if not getattr(file, key):
            complain((key,), f"is missing. The {file.model} model needs it, like {example}.")
    if not file.ages:
        return
    classes = AnimalClasses(file.ages)
    for place, written in (*_groups(file), (("priors", "survival"), survival_groups(file))):
        try:
            groups = classes.groups(written)
        except ValueError as error:
            complain(place, str(error))
            continue
        outside = classes.outside(groups.values())
        if groups and outside and place == ("priors", "survival"):
            complain(place, f"has no prior for {listed(outside)}. Add one.")
        elif place == ("categories",):
            _check_split(file, classes, groups, complain)
    for key in ("split", "sex_ratio") if not file.categories else ():
        if getattr(file.advice, key):
            complain(("advice", key), "needs the `categories` that quotas are set in. Add them.")


def _check_split(
    file: ScenarioFile, classes: AnimalClasses, categories: Groups, complain: Complain
) -> None:
    advice, known = file.advice, set(map(name_key, categories))
    if len(known) < len(categories):
        complain(("categories",), "has a name twice. Rename one.")
    for name in advice.split:
        if name_key(name) not in known:
            remedy = suggestion(name, categories, f"Use {listed(categories)}.")
            complain(("advice", "split"), f"{quoted(name)} is not a category. {remedy}")
    if advice.split and abs((total := sum(advice.split.values())) - 1) > 0.011:
        complain(("advice", "split"), f"adds up to {total:g}. Write shares that add up to 1.")
    older = list(classes.ages)[1:]
    of_sex = [set(classes.with_traits([sex], older)) for sex in SEXES]
    sexes = [[bool(own & set(each)) for own in of_sex] for each in categories.values()]
    if advice.sex_ratio and not ([True, False] in sexes and [False, True] in sexes):
        complain(
            ("advice", "sex_ratio"),
            "cannot be steered without one category of females and one of males. Split them.",
        )
