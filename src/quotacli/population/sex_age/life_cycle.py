"""The sex-age model's life cycle in NumPy."""

from dataclasses import dataclass, replace

import numpy as np

from quotacli.common.arrays import Booleans, Floats, Integers, times
from quotacli.engines.problem import Values
from quotacli.population.dynamics import ProcessDraws
from quotacli.population.sex_age.stages import StageLayout
from quotacli.scenario.priors import classes_of_prior

MALE_MORTALITY = "male_mortality"


def vulnerability_name(label: str) -> str:
    return f"vulnerability[{label}]"


def survival_stages(stages: StageLayout, names: list[str]) -> dict[str, Floats]:
    """The stages that each prior of survival is for, among these parameters."""
    written = {name: classes_of_prior(name) for name in names if name.startswith("survival")}
    return {
        name: stages.holding(stages.classes.of([each] if each else []))
        for name, each in written.items()
    }


def survival_of(stages: StageLayout, parameters: Values) -> Floats:
    """By (..., area, stage)."""
    groups = survival_stages(stages, list(parameters)).items()
    stated = sum(parameters[name][..., None] * holds for name, holds in groups)
    if MALE_MORTALITY not in parameters:
        return np.asarray(stated)
    shares_prior = males_with_shared_prior(stages, list(parameters))
    return np.asarray(stated ** np.where(shares_prior, parameters[MALE_MORTALITY][..., None], 1))


def males_with_shared_prior(stages: StageLayout, names: list[str]) -> Booleans:
    """The stages of older males whose prior of survival is that of females too."""
    shared = [
        holds for holds in survival_stages(stages, names).values() if holds @ stages.is_female
    ]
    return np.asarray(
        np.any([np.zeros(len(stages)), *shared], axis=0) & ~stages.is_female & (stages.age > 0)
    )


def vulnerability_of(stages: StageLayout, parameters: Values, area: Integers) -> Floats:
    """By (path, region, stage). It is 1 where nothing is known of it."""
    labels = [
        name.partition("[")[2][:-1] for name in parameters if name.startswith("vulnerability[")
    ]
    logs = sum(
        np.log(parameters[vulnerability_name(label)][:, area, None]) * stages.of_label(label)
        for label in labels
    )
    return np.asarray(np.exp(logs + np.zeros((1, len(area), len(stages)))))


def growth_and_structure(stages: StageLayout, parameters: Values) -> tuple[Floats, Floats]:
    """Each area's growth without a hunt or crowding, and its stable shares of the stages."""
    survival, recruitment = survival_of(stages, parameters), parameters["recruitment"]
    females = slice(stages.oldest + 1)
    aged = stages.ageing[females, females] * survival[..., None, females]
    aged[..., 0, :] = recruitment[..., None] / 2 * (stages.is_breeding[females] @ aged)
    growth = np.abs(np.linalg.eigvals(aged)).max(axis=-1)
    # Males that outlive a falling herd of females would have no stable share.
    shares = _lifetime(stages, np.minimum(survival / growth[..., None], 0.99))
    return growth, shares / shares.sum(axis=-1, keepdims=True)


def relative_capacity(usual_count: Floats, area: Integers) -> Floats:
    """The regions of an area have capacities in proportion to their mean counts."""
    return np.asarray(usual_count / [np.median(usual_count[area == own]) for own in area])


def _lifetime(stages: StageLayout, survival: Floats) -> Floats:
    """The years that one young of each sex spends in each stage."""
    reached = np.exp(np.log(survival) @ stages.lived_through.T)
    return np.asarray(reached / (1 - stages.is_open * survival))


@dataclass(frozen=True)
class SexAgeLifeCycle:
    """Arrays are (path, region), and `survival` is by stage too. The SDs are by path."""

    stages: StageLayout
    counted: Floats
    survival: Floats
    recruitment: Floats
    # 1 / the breeding females at which recruitment is halved.
    crowding: Floats
    count_per_animal: Floats
    process_sd: Floats
    recruitment_sd: Floats

    @classmethod
    def of(
        cls, stages: StageLayout, counted: Floats, parameters: Values, area: Integers
    ) -> "SexAgeLifeCycle":
        survival = survival_of(stages, parameters)[:, area]
        recruitment, per_animal = (
            parameters[name][:, area] for name in ("recruitment", "count_per_animal")
        )
        crowding = np.zeros_like(recruitment)
        if "regional_capacity" in parameters:
            lifetime = _lifetime(stages, survival)
            breeding_years = lifetime @ stages.is_breeding
            spare_daughters = np.logaddexp(0, 20 * (recruitment * breeding_years / 2 - 1)) / 20
            animals = parameters["regional_capacity"] / per_animal
            crowding = spare_daughters * (lifetime @ counted) / (breeding_years * animals)
        sds = (parameters.get(n, np.zeros(1))[:, None] for n in ("process_sd", "recruitment_sd"))
        return cls(stages, counted, survival, recruitment, crowding, per_animal, *sds)

    def only(self, columns: list[int]) -> "SexAgeLifeCycle":
        return replace(
            self,
            survival=self.survival[:, columns],
            recruitment=self.recruitment[:, columns],
            crowding=self.crowding[:, columns],
            count_per_animal=self.count_per_animal[:, columns],
        )

    def start(self, count: Floats, noise: ProcessDraws) -> Floats:
        """A herd with the structure that its rates lead to."""
        state: Floats = np.ones_like(self.survival)
        uncrowded = replace(self, crowding=0 * self.crowding)
        for _ in range(100):
            state = uncrowded.grown(state, noise.calm())
            state *= (count / (times(state, self.counted) * noise.detection_rate))[..., None]
        return state

    def noise(
        self, rng: np.random.Generator, year: int, before: ProcessDraws | None = None
    ) -> ProcessDraws:
        paths, regions, stages = self.survival.shape
        return self.drawn(rng.standard_normal((paths, regions, stages + 2)))

    def drawn(self, normals: Floats) -> ProcessDraws:
        """The last axis has the year's shock, recruitment's, and then each stage's luck."""
        of_year, of_young = self.process_sd * normals[..., 0], self.recruitment_sd * normals[..., 1]
        shock = np.exp(np.stack([of_year, of_young], axis=-1))
        counted = tuple(self.counted.tolist())
        return ProcessDraws(shock, self.count_per_animal, luck=normals[..., 2:], counted=counted)

    def moved(self, state: Floats) -> Floats:
        return state

    def grown(self, state: Floats, noise: ProcessDraws) -> Floats:
        """`noise.shock` has two factors: one on every stage, and one on recruitment."""
        stages = self.stages
        usual = times(self.survival * state, stages.ageing.T)
        mothers = times(usual, stages.is_breeding)
        young = self.recruitment * noise.shock[..., -1] * mothers / (1 + self.crowding * mothers)
        usual = usual + stages.is_young * (young / 2)[..., None]
        if noise.luck is None:
            return usual * noise.shock[..., :1]
        # The variance of a log number of Poisson births, or of binomial survivors.
        variance = (1 - (1 - stages.is_young) * self.survival[..., stages.came_from]) / (usual + 1)
        luck = np.exp(np.sqrt(variance) * noise.luck - variance / 2)
        return np.asarray(usual * luck * noise.shock[..., :1])
