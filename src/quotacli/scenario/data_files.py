"""The `data` section of a population scenario."""

from typing import Annotated, Literal

from pydantic import Field

from quotacli.scenario.file_keys import DataFile
from quotacli.scenario.validation import (
    AnyCase,
    Name,
    Section,
)


class HarvestColumns(Section):
    year: Name | None = None
    region: Name | None = None
    harvest: Name | None = None
    harvest_older_females: Name | None = None
    harvest_young_females: Name | None = None


class CountColumns(HarvestColumns):
    count: Name | None = None
    count_se: Name | None = None


class QuotaColumns(Section):
    year: Name | None = None
    area: Name | None = None
    count: Name | None = None
    next_quota: Name | None = None


class CountsFile(DataFile):
    columns: CountColumns = Field(default_factory=CountColumns)
    labels: dict[Name, Name] = Field(default_factory=dict)
    ignore_regions: tuple[Name, ...] = ()
    missing_harvest: Annotated[Literal["zero", "region-mean"], AnyCase] | None = None


class HarvestsFile(DataFile):
    columns: HarvestColumns = Field(default_factory=HarvestColumns)


class QuotasFile(DataFile):
    columns: QuotaColumns = Field(default_factory=QuotaColumns)
    labels: dict[Name, Name] = Field(default_factory=dict)


class Data(Section):
    counts: CountsFile
    harvests: HarvestsFile | None = None
    quotas: QuotasFile | None = None
