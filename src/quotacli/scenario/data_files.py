"""The `data` section of a population scenario."""

from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, WithJsonSchema, field_validator, model_validator

from quotacli.common.text import name_key
from quotacli.scenario import forms
from quotacli.scenario.bag import Age
from quotacli.scenario.classes import PlainName, WrittenClasses
from quotacli.scenario.decided_keys import DecidedColumns, OrPath, quota_column
from quotacli.scenario.document import Location
from quotacli.scenario.file_keys import DataFile, Names, RegisterFile, numbered_key
from quotacli.scenario.forms import AnyCase, NoneOneOrSeveral, OneOrSeveral
from quotacli.scenario.priors import WrittenPrior
from quotacli.scenario.validation import Name, Section, Year

# The names of two surveys that are not under `surveys`: the one that objectives are stated in,
# and the classes of the animals shot, where they tell of the population.
COUNTS, BAG = "counts", "bag"


Summed = Annotated[tuple[Name, ...], NoneOneOrSeveral]


class PlaceColumns(Section):
    year: Name | None = None
    """The column of years."""
    region: Name | None = None
    """The column of regions."""

    @property
    def mapping(self) -> dict[str, str | None]:
        """From our names to the file's. A sum's later columns are `harvest+1` and so on."""
        mapping: dict[str, str | None] = {}
        for ours, theirs in self:
            headers = theirs if isinstance(theirs, tuple) else (theirs,)
            mapping |= {f"{ours}+{n}" if n else ours: at for n, at in enumerate(headers or [None])}
        return mapping


class HarvestColumns(PlaceColumns):
    """A list of columns stands for their sum."""

    harvest: Summed = ()
    """The column of all animals shot, or a list of columns to add up."""
    harvest_older_females: Summed = ()
    """The column of subadult and adult females shot."""
    harvest_young_females: Summed = ()
    """The column of female young of the year shot."""
    other_deaths: Summed = ()
    """The column of known deaths besides the hunt."""
    other_deaths_older_females: Summed = ()
    """The column of subadult and adult females among those."""
    all_deaths: Summed = ()
    """The column of all known deaths, the hunt included."""
    all_deaths_older_females: Summed = ()
    """The column of subadult and adult females among those."""
    added: Summed = ()
    """The column of animals released."""


class SurveyColumns(PlaceColumns):
    count: Name | None = None
    """The column of counts."""
    count_se: Name | None = None
    """The column of the counts' standard errors. It is read only if named here."""
    count_lower: Name | None = None
    """The column of the lower ends of the counts' intervals. It is read only if named here."""
    count_upper: Name | None = None
    """The column of the upper ends of the counts' intervals. It is read only if named here."""
    effort: Name | None = None
    """The column of effort, such as hours, that each count is in proportion to. It is read only if
    named here."""

    @model_validator(mode="after")
    def _both_ends(self) -> Self:
        if bool(self.count_lower) != bool(self.count_upper):
            raise ValueError("an interval has two ends. Map both `count_lower` and `count_upper`.")
        return self


class CountColumns(SurveyColumns, HarvestColumns):
    quota: DecidedColumns = Field(default_factory=dict)
    """The column of the quotas that were decided, or a map from category to column. It is read only
    if named here."""

    @property
    def mapping(self) -> dict[str, str | None]:
        others = {ours: at for ours, at in super().mapping.items() if ours != "quota"}
        return others | {quota_column(name): at for name, at in self.quota.items()}


class DecidedFileColumns(PlaceColumns):
    quota: DecidedColumns = Field(default_factory=dict)
    """The column of the quotas that were decided, or a map from category to column."""


class RegisterColumns(HarvestColumns):
    date: Name | None = None
    """The column of dates of death."""
    sex: Name | None = None
    """The column of sexes."""
    age: Name | None = None
    """The column of ages, in completed years."""
    cause: Name | None = None
    """The column of causes of death, for `causes`."""

    @property
    def are_of_animals(self) -> bool:
        return bool(self.date or self.sex or self.age or self.cause)


class QuotaColumns(Section):
    year: Name | None = None
    """The column of the years of the counts."""
    area: Name | None = None
    """The column of areas."""
    count: Name | None = None
    """The column of counts."""
    next_quota: Name | None = None
    """The column of the quotas of the year after each count."""


class RegionChange(Section):
    """A split, a merger, a new name, or borders drawn anew. `year` is the later regions' first."""

    earlier: Annotated[Names, Field(alias="from", min_length=1)]
    """The earlier region or regions."""
    later: Annotated[Names, Field(alias="to", min_length=1)]
    """The later region or regions."""
    year: Year | None = None
    """The later regions' first year, if the counts do not show it."""

    @model_validator(mode="before")
    @classmethod
    def _has_sides(cls, change: Any) -> Any:
        if not isinstance(change, dict) or change.keys() - {"year"} != {"from", "to"}:
            raise ValueError(
                "is not a change. Write it like {from: Old, to: [East, West]}, with a `year` if "
                "the rows do not show it."
            )
        return change

    @model_validator(mode="after")
    def _each_once(self) -> Self:
        for names in (self.earlier, self.later):
            if len(set(map(name_key, names))) < len(names):
                raise ValueError("names a region twice on one side. Remove one.")
        return self


def _probability(interval: float) -> float:
    if not 0.5 <= interval < 1:
        raise ValueError(f"{interval:g} is not from 0.5 to below 1. Write 0.9 for a 90% interval.")
    return interval


class RegionsFile(DataFile):
    labels: dict[Name, Name] = Field(default_factory=dict)
    """From the file's names of regions to the scenario's. Several with one meaning are summed."""
    ignore_regions: Names = ()
    """Regions of the file to leave out."""
    only_regions: bool = False
    """Leave out all regions that the scenario does not name."""


class EstimatesFile(RegionsFile):
    columns: SurveyColumns = Field(default_factory=SurveyColumns)
    """From our names of columns to the file's, where they differ."""
    of: WrittenClasses = ()
    """Sex-age model only. The classes that are seen. By default all."""
    interval: Annotated[
        float,
        AfterValidator(_probability),
        WithJsonSchema(forms.number(exclusiveMinimum=0, exclusiveMaximum=1)),
    ] = 0.95
    """The probability in the file's intervals."""
    plus_minus: Annotated[Literal["se", "interval"], AnyCase] | None = None
    """Whether the number after ± is a standard error or half an interval."""


class SurveyPriors(Section):
    share_seen: WrittenPrior | None = None
    """What one animal adds to an estimate of abundance. By default 1."""
    observation_sd: WrittenPrior | None = None
    """The survey's error beyond that of sampling, on the log scale. By default {mean: 0.15,
    sd: 0.1}, or {mean: 0.05, sd: 0.03} where `columns` maps standard errors or intervals."""


class SurveyFile(EstimatesFile):
    kind: Annotated[Literal["abundance", "index", "composition"], AnyCase]
    """`abundance` is an estimate of animals, `index` is in proportion to them, and `composition`
    is how many were seen of each group of classes."""
    when: (
        Annotated[Literal["before-births", "before-hunt", "after-hunt", "bag"], AnyCase] | None
    ) = None
    """The time in the row's year. By default that of the counts. `bag` is a sample of the animals
    shot."""
    classes: dict[Name, WrittenClasses] = Field(default_factory=dict)
    """For a composition, a map from a column to its classes."""
    per_hundred: WrittenClasses = ()
    """For a composition that is published as ratios, such as bulls per 100 cows: the classes that
    the columns are for each hundred of."""
    priors: SurveyPriors = Field(default_factory=SurveyPriors)
    """What is known of the survey itself."""

    @model_validator(mode="after")
    def _keys_suit_the_kind(self) -> Self:
        columns, is_composition = self.columns, self.kind == "composition"
        if is_composition and len(self.classes) + bool(self.per_hundred) < 2:
            raise ValueError(
                "a composition needs `classes`, a map from two columns or more to their classes, "
                "like {calves: calf, cows: female adult}."
            )
        of_estimates = any((columns.count, columns.count_se, columns.count_lower))
        misplaced = {
            "classes": self.classes and not is_composition,
            "per_hundred": self.per_hundred and not is_composition,
            "when: bag": self.when == "bag" and not is_composition,
            "of": self.of and is_composition,
            "columns.count": of_estimates and is_composition,
            "columns.effort": columns.effort and self.kind != "index",
            "priors.share_seen": self.priors.share_seen and self.kind != "abundance",
        }
        for key in filter(misplaced.get, misplaced):
            raise ValueError(
                f"`{key}` does not go with `kind: {self.kind}`. Remove it, or change `kind`."
            )
        return self


class CountsFile(EstimatesFile):
    columns: CountColumns = Field(default_factory=CountColumns)
    """From our names of columns to the file's, where they differ."""
    region_changes: Annotated[tuple[RegionChange, ...], OneOrSeveral] = ()
    """Regions that were split, merged or renamed."""
    missing_harvest: Annotated[Literal["zero", "region-mean"], AnyCase] | None = None
    """How to fill a blank harvest. Without this, one is an error."""


class Causes(Section):
    hunt: Names
    """The causes that count against a quota."""
    other: Names = ()
    """The causes that are other known deaths."""


class HarvestsFile(RegionsFile, RegisterFile):
    columns: RegisterColumns = Field(default_factory=RegisterColumns)
    """From our names of columns to the file's, where they differ."""
    older_from_age: Age = 1
    """The age from which a female counts as older."""
    classes: dict[Name, WrittenClasses] = Field(default_factory=dict)
    """Sex-age model only. A map from a column of animals shot to its classes."""
    causes: Causes | None = None
    """For a register of all known deaths: which values of its column of causes are which."""


class QuotasFile(DataFile):
    columns: QuotaColumns = Field(default_factory=QuotaColumns)
    """From our names of columns to the file's, where they differ."""
    labels: dict[Name, Name] = Field(default_factory=dict)
    """From the file's names of areas to the scenario's."""
    only_regions: bool = False
    """Leave out all areas that the scenario does not name."""


class DecidedFile(RegionsFile):
    columns: DecidedFileColumns = Field(default_factory=DecidedFileColumns)
    """From our names of columns to the file's, where they differ."""


class Data(Section):
    counts: CountsFile
    """The counts by year and region, with the harvests unless those have a file of their own."""
    harvests: Annotated[tuple[HarvestsFile, ...], NoneOneOrSeveral] = ()
    """Harvests by year and region, or a register with one row an animal. A list of such files is
    added up."""
    quotas: QuotasFile | None = None
    """Past quotas, for `policy` and a fitted filling."""
    decided: Annotated[tuple[Annotated[DecidedFile, OrPath], ...], NoneOneOrSeveral] = ()
    """Files of the quotas that were decided, by year and region, such as the report's explorer
    saves."""
    surveys: dict[PlainName, SurveyFile] = Field(default_factory=dict)
    """Further estimates, indices and surveys of composition, by name."""

    @field_validator("surveys")
    @classmethod
    def _names_of_their_own(cls, surveys: dict[str, SurveyFile]) -> dict[str, SurveyFile]:
        keys = [*map(name_key, surveys), COUNTS, BAG]
        if len(set(keys)) < len(keys):
            raise ValueError(f"has a name twice, or the name `{COUNTS}` or `{BAG}`. Rename it.")
        return surveys

    @property
    def files(self) -> dict[str, DataFile]:
        """Every file, by its keys under `data`."""
        harvests = {harvests_key(number): file for number, file in enumerate(self.harvests)}
        decided = {numbered_key("decided", n): file for n, file in enumerate(self.decided)}
        files = {"counts": self.counts, **harvests, "quotas": self.quotas, **decided}
        surveys = {survey_key(name): file for name, file in self.surveys.items()}
        return {key: file for key, file in (files | surveys).items() if file}


def harvests_key(number: int) -> str:
    return numbered_key("harvests", number)


def place_of_file(key: str) -> Location:
    """Where the file of that key is written."""
    kind, _, name = key.partition(".")
    if kind in ("harvests", "decided"):
        return "data", kind, int(name or 1) - 1
    return ("data", kind, name) if name else ("data", kind)


def survey_key(name: str) -> str:
    return f"surveys.{name}"
