"""The keys of a population scenario. docs/scenarios.md says what each one means."""

from typing import Annotated, Any, Literal, Self

from pydantic import (
    AfterValidator,
    Field,
    PlainValidator,
    ValidationInfo,
    WithJsonSchema,
    model_validator,
)

from quotacli.common import limits
from quotacli.common.text import name_key, quoted
from quotacli.scenario import forms
from quotacli.scenario.advice_keys import Advice
from quotacli.scenario.alternative_keys import Alternatives
from quotacli.scenario.amounts import AMOUNT, ByRegion, WrittenObjective, amount
from quotacli.scenario.classes import OLDEST_AGE, FirstAge, PlainName, WrittenClasses, rising_ages
from quotacli.scenario.data_files import (
    Data,
)
from quotacli.scenario.forms import AlsoWritten, AnyCase, MayBeEmpty
from quotacli.scenario.languages import Text
from quotacli.scenario.priors import WrittenPriors, beta_shapes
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


def _registered(model: str, info: ValidationInfo) -> str:
    if info.context and model not in (known := info.context["models"]):
        choices = " or ".join(map(repr, known))
        raise ValueError(f"found {quoted(model)}. Write a value that is {choices}.")
    return model


def _regions_as_map(value: Any) -> Any:
    if not isinstance(value, list):
        return value
    seen = set()
    for name in value:
        if not isinstance(name, str):
            raise ValueError("mixes two forms. Write [A, B], or {A: 12, B: [5, 8], C: null}.")
        if name_key(name) in seen:
            raise ValueError(f"names {quoted(name)} twice. Remove one.")
        seen.add(name_key(name))
    return dict.fromkeys(value)


_REGIONS = AlsoWritten(
    _regions_as_map, lambda form: forms.either(forms.list_of(forms.text()), form)
)
Latitude = Annotated[float, Field(ge=-90, le=90)]
Longitude = Annotated[float, Field(ge=-180, le=360)]


class ShareSpread(Spread):
    mean: Share
    """The mean share, from 0 to 1."""
    sd: Annotated[Share, AfterValidator(usable_sd)] = 0
    """Its standard deviation between hunts, whatever their size."""

    @property
    def has_sd(self) -> bool:
        return "sd" in self.model_fields_set

    @model_validator(mode="after")
    def _possible(self) -> Self:
        if self.sd > 0:
            beta_shapes(self.mean, self.sd)
        return self


class HarvestComposition(Section):
    older_females: ShareSpread | None = None
    """Subadult and adult females, as a share of all animals shot."""
    young_females: ShareSpread | None = None
    """Female young of the year, as a share of all animals shot."""

    @model_validator(mode="after")
    def _at_most_everything(self) -> Self:
        if sum(share.mean for share in (self.older_females, self.young_females) if share) > 1:
            raise ValueError("the shares add up to more than 1. Give shares of all animals shot.")
        return self


class Area(Section):
    objective: WrittenObjective | None = None
    """In the unit of the counts. One number for a minimum, or [low, high]."""
    regions: Annotated[dict[Name, WrittenObjective | None], _REGIONS] = Field(default_factory=dict)
    """A list of names, or a map from name to objective (null for none). Without it the area is its
    own single region."""
    priors: WrittenPriors = Field(default_factory=dict)
    """Priors that replace the shared ones in this area."""


class Group(Section):
    objective: WrittenObjective | None = None
    """In the unit of the counts. One number for a minimum, or [low, high]."""
    regions: tuple[Name, ...]
    """The regions that the group adds up."""


class Estimate(Section):
    mean: Annotated[float, Field(ge=-limits.LARGEST_NUMBER, le=limits.LARGEST_NUMBER)]
    """The estimate."""
    sd: Amount
    """Its standard deviation."""


class Reindeer(Section):
    areas: Annotated[tuple[Name, ...], Field(min_length=1)]
    """The areas that have reindeer herding."""
    coefficient: Estimate | None = None
    """The change in the yearly reindeer harvest for each unit counted. A loss is negative."""
    predation: str | None = None
    """The path of a predation scenario, in place of `coefficient`."""
    predator: Name = "lynx"
    """Which predator of that scenario this population is."""

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if (self.coefficient is None) == (self.predation is None):
            raise ValueError(
                "needs one of `coefficient`, like {mean: -96.6, sd: 31.1}, and `predation`, the "
                "path of a predation scenario."
            )
        return self


EngineName = Annotated[Literal["auto", "cmdstan", "embedded"], AnyCase]


class JudgedOn(Section):
    counted: bool = False
    """Judge the count as it will be reported, with its error."""
    years: Annotated[int, Field(ge=1, le=limits.JUDGED_YEARS)] = 1
    """Judge the mean of so many years, of which the judging year is the last."""

    @property
    def is_plain(self) -> bool:
        """The expected count of one year."""
        return not self.counted and self.years == 1


class Sampler(Section):
    chains: Annotated[int, Field(ge=2, le=32)] | None = None
    """The number of chains."""
    warmup: Annotated[int, Field(ge=1, le=100_000)] | None = None
    """The iterations of each chain that only tune the sampler."""
    draws: Annotated[int, Field(ge=10, le=100_000)] | None = None
    """The draws that each chain keeps. More narrow the Monte Carlo error."""
    target_acceptance: Annotated[float, Field(gt=0, lt=1)] | None = None
    """Nearer 1 gives smaller steps and fewer divergences, and takes longer."""
    retries: Annotated[int, Field(ge=0, le=4)] | None = None
    """How often a fit that did not converge is tried again with stricter settings."""


class SimulatedArea(Section):
    first_counts: dict[Name, Annotated[Amount, Field(gt=0)]]
    """By region, the count of the first year."""
    harvest_per_count: Amount = 0
    """The animals shot for each of last year's count above the threshold."""
    harvest_threshold: Amount = 0
    """The count below which nothing is shot, as a share of the first count."""
    parameters: WrittenPriors = Field(default_factory=dict)
    """True values that replace the shared ones in this area."""


class Simulation(Section):
    years: YearRange
    """The years to simulate, as [first, last]."""
    parameters: WrittenPriors = Field(default_factory=dict)
    """The true value of each parameter."""
    # Between hunts, of an animal's chance of being of each kind.
    share_sd: dict[Literal["older_females", "young_females"], Share] = Field(default_factory=dict)
    """The standard deviation between hunts of the share of each kind of female."""
    areas: dict[Name, SimulatedArea]
    """By name, where each area starts and how it is hunted."""


def _weights(value: Any) -> str | dict[str, float]:
    if isinstance(value, dict):
        return {name: amount(weight) for name, weight in value.items()}
    if (word := str(value).strip().lower()) not in ("equal", "earned"):
        raise ValueError("is not a way to weigh. Write equal, earned, or {main: 0.7, other: 0.3}.")
    return word


_WEIGHTS = forms.either(forms.one_of_words(["equal", "earned"]), forms.by_name(AMOUNT))


class ScenarioFile(CommonKeys):
    title: Text | None = None
    """The heading of every output. One text, or a map by the report's language: en, no or sv."""
    unit: Text = "animals"
    """What is counted, such as family groups. One text, or a map as for `title`."""
    model: Annotated[str, AnyCase, AfterValidator(_registered)]
    """The kind of scenario. `count`, `age-structured` and `sex-age` forecast a population and
    advise quotas; `viability`, `bag` and `predation` are for the commands of those names."""
    observation: Annotated[Literal["poisson", "lognormal", "proportional"], AnyCase] = "poisson"
    """How a count errs. `poisson` for small tallies, `lognormal` for estimates, `proportional` for
    a variance proportional to the mean."""
    removals: Annotated[Literal["all", "older-females"], AnyCase] = "all"
    """Count model only. With `older-females` it follows those, and takes `harvest_older_females`
    off."""
    method_change: Year | None = None
    """Count model only. The first year of a new counting method. It needs a prior for
    `method_effect`."""
    count_timing: Annotated[Literal["before-hunt", "after-hunt", "before-births"], AnyCase] = (
        "before-hunt"
    )
    """Whether a row's count was made before or after that row's harvest, or before its births."""
    ages: Annotated[dict[PlainName, FirstAge], AfterValidator(rising_ages)] = Field(
        default_factory=dict
    )
    """Sex-age model only. Each age class's name and first age. Age 0 are the young at their first
    hunt, and the last class is open."""
    breeding_from: Annotated[int, Field(ge=1, le=OLDEST_AGE)] | None = None
    """Sex-age model only. The age at which females first have young."""
    vulnerability: Annotated[Literal["estimated", "by-quota"], AnyCase] | None = None
    """Sex-age model only. `estimated` if hunters take what they meet, so that the bag tells of the
    population. `by-quota`, the default with `categories`, if it tells nothing."""
    categories: dict[PlainName, WrittenClasses] = Field(default_factory=dict)
    """Sex-age model only. What quotas are set in, as a map from a name to classes."""
    decision: Annotated[Literal["hunt-after-next", "next-hunt"], AnyCase] | None = None
    """Which hunt the quota is for. `next-hunt` is the first after the last count, and the default
    under `after-hunt`."""
    judged_on: JudgedOn = Field(default_factory=JudgedOn)
    """What is held against an objective. By default the expected count of one year."""
    data: Data
    """The data files, and how to read them."""
    priors: WrittenPriors = Field(default_factory=dict)
    """What is known of each parameter of the model before the counts are seen."""
    harvest_composition: HarvestComposition = Field(default_factory=HarvestComposition)
    """The females' shares of all animals shot. Without it they come from the recorded hunts."""
    assumed_harvest: ByRegion | None = None
    """The last year's harvest where it is blank. A number for every region, or a map by region."""
    releases: ByRegion = 0.0
    """The animals that will be released each year. A number for every region, or a map by
    region."""
    areas: Annotated[dict[Name, Annotated[Area, MayBeEmpty]], Field(min_length=1)]
    """By name. The regions of an area share their vital rates."""
    groups: dict[Name, Group] = Field(default_factory=dict)
    """Further sums of regions, by name."""
    coordinates: dict[Name, tuple[Latitude, Longitude]] = Field(default_factory=dict)
    """By region, [latitude, longitude] in degrees, for the semivariogram of `diagnose`."""
    harvest: tuple[ByRegion, ...] = ()
    """Candidate harvests for `forecast`, in animals. Each is a number for every region, or a map by
    region with "*" for the rest, or by category."""
    plans: tuple[Annotated[tuple[ByRegion, ...], Field(min_length=1)], ...] = ()
    """Candidate plans for `forecast`. Each is a list with a harvest for each hunt in turn, written
    as in `harvest`."""
    alternatives: Alternatives = Field(default_factory=dict)
    """Further models of the same data, by name, each as its differences from the main one.
    `standard` gives the count model constant, drifting and density-dependent growth."""
    weights: Annotated[
        str | dict[str, float], PlainValidator(_weights), WithJsonSchema(_WEIGHTS)
    ] = "equal"
    """How the models are weighted. `equal`, `earned` by past forecasts, or shares by name, with
    `main` for the main model."""
    weights_from: Year | None = None
    """The first year whose forecasts count towards earned weights."""
    advice: Advice = Field(default_factory=Advice)
    """How `advise` sets the quotas."""
    reindeer: Reindeer | None = None
    """Adds what a quota would change for herders."""
    engine: EngineName | None = None
    """What runs Stan. `auto` takes CmdStan where it is installed."""
    sampler: Sampler = Field(default_factory=Sampler)
    """How long and how carefully to sample."""
    simulation: Simulation | None = None
    """The truth that `quotacli simulate` makes data from."""

    @property
    def is_by_quota(self) -> bool:
        """Whether the classes in the bag follow the licences, and so tell nothing."""
        return self.vulnerability == "by-quota" if self.vulnerability else bool(self.categories)
