"""The `data` section of a population scenario."""

from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from quotacli.common.text import name_key
from quotacli.scenario.bag import Age
from quotacli.scenario.file_keys import DataFile, Names, RegisterFile, as_list
from quotacli.scenario.validation import AnyCase, Name, Section, Year


class HarvestColumns(Section):
    year: Name | None = None
    region: Name | None = None
    harvest: Name | None = None
    harvest_older_females: Name | None = None
    harvest_young_females: Name | None = None


class CountColumns(HarvestColumns):
    count: Name | None = None
    count_se: Name | None = None
    count_lower: Name | None = None
    count_upper: Name | None = None

    @model_validator(mode="after")
    def _both_ends(self) -> Self:
        if bool(self.count_lower) != bool(self.count_upper):
            raise ValueError("an interval has two ends. Map both `count_lower` and `count_upper`.")
        return self


class RegisterColumns(HarvestColumns):
    date: Name | None = None
    sex: Name | None = None
    age: Name | None = None

    @property
    def are_of_animals(self) -> bool:
        return bool(self.date or self.sex or self.age)


class QuotaColumns(Section):
    year: Name | None = None
    area: Name | None = None
    count: Name | None = None
    next_quota: Name | None = None


class RegionChange(Section):
    """A split, a merger, a new name, or borders drawn anew. `year` is the later regions' first."""

    earlier: Annotated[Names, Field(alias="from", min_length=1)]
    later: Annotated[Names, Field(alias="to", min_length=1)]
    year: Year | None = None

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
    ignore_regions: Names = ()
    only_regions: bool = False


class CountsFile(RegionsFile):
    columns: CountColumns = Field(default_factory=CountColumns)
    interval: Annotated[float, AfterValidator(_probability)] = 0.95
    plus_minus: Annotated[Literal["se", "interval"], AnyCase] | None = None
    region_changes: Annotated[tuple[RegionChange, ...], BeforeValidator(as_list)] = ()
    missing_harvest: Annotated[Literal["zero", "region-mean"], AnyCase] | None = None


class HarvestsFile(RegionsFile, RegisterFile):
    columns: RegisterColumns = Field(default_factory=RegisterColumns)
    older_from_age: Age = 1


class QuotasFile(DataFile):
    columns: QuotaColumns = Field(default_factory=QuotaColumns)
    labels: dict[Name, Name] = Field(default_factory=dict)
    only_regions: bool = False


class Data(Section):
    counts: CountsFile
    harvests: HarvestsFile | None = None
    quotas: QuotasFile | None = None
