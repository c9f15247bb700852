"""The keys of a viability scenario. docs/viability.md says what each one means."""

import re
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, WithJsonSchema, model_validator

from quotacli.common.text import quoted
from quotacli.scenario import forms
from quotacli.scenario.forms import AnyCase, MayBeEmpty, OneOrSeveral
from quotacli.scenario.schema import ShareSpread
from quotacli.scenario.validation import (
    Amount,
    CommonKeys,
    Name,
    Section,
    Share,
    Spread,
    Year,
    YearRange,
    usable_sd,
)

MOST_POPULATIONS = 100
MOST_SCENARIOS = 500
FEWEST_TRAJECTORIES, MOST_TRAJECTORIES = 100, 1_000_000
_MOST_SDS_IN_MEAN = 10


Sd = Annotated[Amount, AfterValidator(usable_sd)]
LinkSd = Annotated[float, Field(ge=0, le=3)]


class Probability(ShareSpread):
    mean: Share
    """The mean probability."""
    sd: Sd = 0
    """Your doubt about its level, as a standard deviation. Chance between years is
    `environment`."""


class Quantity(Spread):
    mean: Amount
    """The estimate."""
    sd: Sd = 0
    """Your doubt about it, as a standard deviation."""

    @model_validator(mode="after")
    def _spread_fits_mean(self) -> Self:
        if self.sd > (most := _MOST_SDS_IN_MEAN * self.mean):
            raise ValueError(
                f"an SD of {self.sd:g} is too large for a mean of {self.mean:g}. "
                f"Write at most {most:g}."
            )
        return self


class Recruitment(Quantity):
    mean: Annotated[float, Field(ge=0, le=20)]


class Selectivity(Section):
    """Relative risks of being shot. Two-year-olds count as adults."""

    subadult_female: Annotated[float, Field(ge=0, le=1000)] = 1
    """The relative risk of being shot. A class at 0 never is."""
    subadult_male: Annotated[float, Field(ge=0, le=1000)] = 1
    """The relative risk of being shot. A class at 0 never is."""
    adult_female: Annotated[float, Field(ge=0, le=1000)] = 1
    """The relative risk of being shot. A class at 0 never is."""
    adult_male: Annotated[float, Field(ge=0, le=1000)] = 1
    """The relative risk of being shot. A class at 0 never is."""

    @property
    def weights(self) -> tuple[float, ...]:
        return (self.subadult_female, self.subadult_male, self.adult_female, self.adult_male)

    @property
    def is_even(self) -> bool:
        return len(set(self.weights)) == 1


class Environment(Section):
    survival_sd: LinkSd = 0
    """The standard deviation of a yearly shock to all survivals, on the logit scale."""
    recruitment_sd: LinkSd = 0
    """The standard deviation of a yearly shock to recruitment, on the log scale."""
    dispersal_sd: LinkSd = 0
    """The standard deviation of a yearly shock to dispersal, on the logit scale."""
    correlation: Share = 1
    """The correlation of the shocks between populations."""


class Settings(Section):
    """What a scenario may change. The loader asks for the rates in REQUIRED."""

    survival_subadult_female: Probability = Probability(mean=0)
    """Yearly survival without harvest and poaching. A number, or {mean, sd}."""
    survival_subadult_male: Probability = Probability(mean=0)
    """Yearly survival without harvest and poaching. A number, or {mean, sd}."""
    survival_adult_female: Probability = Probability(mean=0)
    """Yearly survival from two years of age, without harvest and poaching. A number, or {mean,
    sd}."""
    survival_adult_male: Probability = Probability(mean=0)
    """Yearly survival from two years of age, without harvest and poaching. A number, or {mean,
    sd}."""
    recruitment_two_year_old: Recruitment = Recruitment(mean=0)
    """Young of both sexes that reach one year, for each two-year-old female. A number, or {mean,
    sd}."""
    recruitment_adult: Recruitment = Recruitment(mean=0)
    """Young of both sexes that reach one year, for each female of three or older. A number, or
    {mean, sd}."""
    female_share: Share = 0.5
    """The females' share of the subadults."""
    dispersal: dict[Name, Probability] = Field(default_factory=dict)
    """From another population's name to the yearly chance of moving there."""
    dispersers_die: bool = True
    """With false, animals escape all mortality in the year they move."""
    harvest_rate: Share = 0
    """The share of the population taken each year. 0 is protection."""
    quota: Amount | None = None
    """The animals taken each year, in place of `harvest_rate`."""
    unmet_quota: Annotated[Literal["take-all", "no-harvest"], AnyCase] = "take-all"
    """What happens to a population that is smaller than its quota."""
    harvest_threshold: Amount = 0
    """No harvest in a year that starts with fewer animals."""
    selectivity: Selectivity = Field(default_factory=Selectivity)
    """Each class's relative risk of being shot. The total harvest stays the same."""
    poaching: Share = 0
    """The share of those not shot that people kill in other ways."""
    density_dependence: Share = 0
    """The fall in the logit of adult survival for each animal in the population."""
    lethal_equivalents: Annotated[float, Field(ge=0, le=100)] = 0
    """The inbreeding load, per gamete. It lowers recruitment."""
    effective_share: Annotated[float, Field(gt=0, le=1)] = 0.3
    """The effective size of the population, as a share of its number."""
    generation_time: Annotated[float, Field(ge=1, le=100)] = 10
    """The length of a generation, in years."""
    environment: Environment = Field(default_factory=Environment)
    """Chance between years."""

    @model_validator(mode="after")
    def _one_kind_of_harvest(self) -> Self:
        if self.quota is not None and "harvest_rate" in self.model_fields_set:
            raise ValueError("has both `harvest_rate` and `quota`. Keep one.")
        return self


SURVIVALS = (
    "survival_subadult_female",
    "survival_subadult_male",
    "survival_adult_female",
    "survival_adult_male",
)
RECRUITMENTS = ("recruitment_two_year_old", "recruitment_adult")
REQUIRED = (*SURVIVALS, "recruitment_adult")


def years_in(text: str) -> range:
    """The years of a year, or of a span such as 2020-2024."""
    if not (found := re.fullmatch(r"(\d{4})(?: *[-–] *(\d{4}))?", text.strip())):
        raise ValueError(f"{quoted(text)} is not a year. Write it like 2020, or 2020-2024.")
    if not (years := range(int(found[1]), int(found[2] or found[1]) + 1)):
        raise ValueError(f"runs backwards. Write {found[2]}-{found[1]}.")
    return years


def _years_as_written(text: str) -> str:
    years_in(text)
    return text


_YEARS = forms.matching(r"\d{4}( *[-–] *\d{4})?", "Write 2020, or 2020-2024.")
Years = Annotated[str, AfterValidator(_years_as_written), WithJsonSchema(_YEARS)]


class Layer(Settings):
    """Settings as a file states them: the usual ones, and those of single years."""

    by_year: dict[Years, Settings] = Field(default_factory=dict)
    """From a year, or a span like 2030-2034, to the settings that differ then."""


class Stages(Section):
    """Numbers or shares: only their proportions count."""

    subadult: Amount
    """One-year-olds of both sexes."""
    two_year_old_female: Amount
    """Females of two years."""
    two_year_old_male: Amount
    """Males of two years."""
    adult_female: Amount
    """Females of three years or more."""
    adult_male: Amount
    """Males of three years or more."""

    @model_validator(mode="after")
    def _some_animals(self) -> Self:
        if not any(amount for _, amount in self):
            raise ValueError("are all 0. Give the share of each stage, or remove `stages`.")
        return self


class Census(Section):
    months_before_births: Annotated[float, Field(ge=0, le=12)]
    """How long before the births the count was made."""
    survival_juvenile: Annotated[float, Field(ge=0.01, le=1)]
    """The yearly survival of the young of the year."""


class AbundanceFrom(Section):
    fit: Annotated[str, Field(min_length=1)]
    """A population scenario, by its path or bundled name, or a stored population*.nc."""
    regions: Annotated[tuple[Name, ...], OneOrSeveral] = ()
    """One name or a list. By default all."""
    animals_per_count: Quantity
    """Animals of both sexes and all ages for each one counted. A number, or {mean, sd}."""

    @model_validator(mode="before")
    @classmethod
    def _unit_is_stated(cls, value: Any) -> Any:
        if isinstance(value, dict) and not any(key.startswith("animal") for key in value):
            raise ValueError(
                "needs `animals_per_count`: the animals of both sexes and all ages behind each "
                "one that is counted. Write 1 only if the counts are of all animals."
            )
        return value

    @model_validator(mode="after")
    def _some_animals(self) -> Self:
        if not self.animals_per_count.mean:
            raise ValueError("has an `animals_per_count` of 0. Write a number above it.")
        return self


class Observed(Section):
    counts: dict[Year, Amount] = Field(default_factory=dict)
    """By year, the animals counted."""
    harvests: dict[Year, Amount] = Field(default_factory=dict)
    """By year, the animals shot."""


class PopulationEntry(Layer):
    abundance: Quantity | None = None
    """The animals in the first year, just before the births. A number, or {mean, sd}."""
    abundance_from: AbundanceFrom | None = None
    """Takes the first year's number from a fit, in place of `abundance`."""
    threshold: Amount
    """The number of animals that the population should stay at or above."""
    stages: Stages | None = None
    """Numbers or shares of each stage at the start. By default the stable stage distribution."""
    census: Census | None = None
    """For an `abundance` that was counted before the births and includes the young of the year."""
    past_harvest: dict[Year, Share] = Field(default_factory=dict)
    """The harvest rate of each year in `past`."""
    observed: Observed = Field(default_factory=Observed)
    """Counts and harvests to set beside the projection. They do not correct it."""


class Change(Layer):
    """Its own settings apply to every population, and those under `populations` to one."""

    from_year: Year | None = None
    """The first year in which this scenario applies. By default the first of `future`."""
    populations: dict[Name, Layer] = Field(default_factory=dict)
    """By name, settings for one population alone."""


class ViabilityFile(CommonKeys):
    model: Annotated[Literal["viability"], AnyCase]
    """The kind of scenario. `count` and `age-structured` forecast a population and advise quotas;
    `viability`, `bag` and `predation` are for the commands of those names."""
    past: YearRange | None = None
    """Years whose harvest rates are known, as [first, last]."""
    future: YearRange
    """The years to project, as [first, last]. They follow on from `past`."""
    trajectories: Annotated[int, Field(ge=FEWEST_TRAJECTORIES, le=MOST_TRAJECTORIES)] = 10_000
    """The number of simulated futures."""
    shared: Annotated[Layer, MayBeEmpty] = Field(default_factory=Layer)
    """Settings for every population."""
    populations: Annotated[
        dict[Name, PopulationEntry], Field(min_length=1, max_length=MOST_POPULATIONS)
    ]
    """By name, where each starts, its threshold, and any settings of its own."""
    # Sweeps are written out before validation, so each entry is a list of its variants.
    scenarios: dict[Name, tuple[Change, ...]] = Field(default_factory=dict)
    """What to compare, by name. A list in place of a value makes one scenario for each, and the
    value fills {} in the name."""
