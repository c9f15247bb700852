"""The `data` section of a population scenario."""

from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, WithJsonSchema, model_validator

from quotacli.common.text import name_key
from quotacli.scenario import forms
from quotacli.scenario.bag import Age
from quotacli.scenario.file_keys import DataFile, Names, RegisterFile
from quotacli.scenario.forms import AnyCase, OneOrSeveral
from quotacli.scenario.validation import Name, Section, Year


class HarvestColumns(Section):
    year: Name | None = None
    """The column of years."""
    region: Name | None = None
    """The column of regions."""
    harvest: Name | None = None
    """The column of all animals shot."""
    harvest_older_females: Name | None = None
    """The column of subadult and adult females shot."""
    harvest_young_females: Name | None = None
    """The column of female young of the year shot."""


class CountColumns(HarvestColumns):
    count: Name | None = None
    """The column of counts."""
    count_se: Name | None = None
    """The column of the counts' standard errors. It is read only if named here."""
    count_lower: Name | None = None
    """The column of the lower ends of the counts' intervals. It is read only if named here."""
    count_upper: Name | None = None
    """The column of the upper ends of the counts' intervals. It is read only if named here."""

    @model_validator(mode="after")
    def _both_ends(self) -> Self:
        if bool(self.count_lower) != bool(self.count_upper):
            raise ValueError("an interval has two ends. Map both `count_lower` and `count_upper`.")
        return self


class RegisterColumns(HarvestColumns):
    date: Name | None = None
    """The column of dates of death."""
    sex: Name | None = None
    """The column of sexes."""
    age: Name | None = None
    """The column of ages, in completed years."""

    @property
    def are_of_animals(self) -> bool:
        return bool(self.date or self.sex or self.age)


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


class CountsFile(RegionsFile):
    columns: CountColumns = Field(default_factory=CountColumns)
    """From our names of columns to the file's, where they differ."""
    interval: Annotated[
        float,
        AfterValidator(_probability),
        WithJsonSchema(forms.number(exclusiveMinimum=0, exclusiveMaximum=1)),
    ] = 0.95
    """The probability in the file's intervals."""
    plus_minus: Annotated[Literal["se", "interval"], AnyCase] | None = None
    """Whether the number after ± is a standard error or half an interval."""
    region_changes: Annotated[tuple[RegionChange, ...], OneOrSeveral] = ()
    """Regions that were split, merged or renamed."""
    missing_harvest: Annotated[Literal["zero", "region-mean"], AnyCase] | None = None
    """How to fill a blank harvest. Without this, one is an error."""


class HarvestsFile(RegionsFile, RegisterFile):
    columns: RegisterColumns = Field(default_factory=RegisterColumns)
    """From our names of columns to the file's, where they differ."""
    older_from_age: Age = 1
    """The age from which a female counts as older."""


class QuotasFile(DataFile):
    columns: QuotaColumns = Field(default_factory=QuotaColumns)
    """From our names of columns to the file's, where they differ."""
    labels: dict[Name, Name] = Field(default_factory=dict)
    """From the file's names of areas to the scenario's."""
    only_regions: bool = False
    """Leave out all areas that the scenario does not name."""


class Data(Section):
    counts: CountsFile
    """The counts by year and region, with the harvests unless those have a file of their own."""
    harvests: HarvestsFile | None = None
    """Harvests by year and region, or a register with one row an animal."""
    quotas: QuotasFile | None = None
    """Past quotas, for `policy` and a fitted filling."""
