"""The sexes and the young of a herd, and the split that steers it towards `advice.sex_ratio`."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from quotacli.common.arrays import Floats, summed
from quotacli.population.bag_classes import Split
from quotacli.population.protocol import model_of
from quotacli.population.removals import Removals
from quotacli.scenario.classes import SEXES, label_of
from quotacli.scenario.population import Scenario

# The share of the gap to the stated ratio, on the log scale, that one hunt is to close.
PACE = 1 / 3
# The males' share of the older animals shot moves by at most so much a year, within these bounds.
LARGEST_STEP, BOUNDS = 0.1, (0.1, 0.9)
# Where no hunt was held last year, the split is planned for one of this share of the herd.
OPENING_HUNT = 0.1
# Below so many males for each female, calving may be late or fail, which the model does not know.
FEW_MALES = 0.2


@dataclass(frozen=True)
class Sexes:
    """Of a scenario whose model follows classes. States are (path, region, class)."""

    scenario: Scenario

    def _holding(self, sexes: tuple[str, ...], ages: list[str]) -> Floats:
        return model_of(self.scenario).holding(
            label_of(self.scenario.classes.with_traits(sexes, ages))
        )

    @cached_property
    def older(self) -> tuple[Floats, Floats]:
        """1 for each of the model's classes that holds older females, and older males."""
        females, males = (
            self._holding((sex,), list(self.scenario.classes.ages)[1:]) for sex in SEXES
        )
        return females, males

    def ratio(self, state: Floats) -> Floats:
        """Males per female, young excluded."""
        return np.asarray((state @ self.older[1]) / (state @ self.older[0]))

    def share_young(self, state: Floats) -> Floats:
        return np.asarray(1 - state @ np.add(*self.older) / summed(state))

    def of_one_sex(self, labels: tuple[str, ...]) -> Floats:
        """1 for each group whose older animals are all female, then all male: (2, group)."""
        holds = np.array([model_of(self.scenario).holding(each) for each in labels])
        has = np.array(
            [holds.reshape(len(labels), len(self.older[0])) @ sex > 0 for sex in self.older]
        )
        return np.asarray((has & ~has[::-1]) * 1.0)

    def steered(self, usual: Split, present: Floats, last_hunt: Removals) -> Split:
        """The split for the hunt of these animals. Categories of young keep their usual share."""
        wanted, of_sex = self.scenario.file.advice.sex_ratio, self.of_one_sex(usual.labels)
        if not wanted:
            return usual
        usual_females, usual_males = (usual.shares @ sex for sex in of_sex)
        older_share, last = usual_females + usual_males, last_hunt.hunted
        shot = np.moveaxis(np.nan_to_num(last.numbers[0]), 0, -1)
        last_females, last_males = (shot @ sex for sex in self.of_one_sex(last.classes))
        is_known = last_females + last_males > 0
        before = np.where(is_known, last_males, usual_males) / np.maximum(
            np.where(is_known, last_females + last_males, older_share), 1e-9
        )
        hunt = np.where(last.total > 0, last.total, OPENING_HUNT * summed(present))
        taken, (females, males) = (
            np.maximum(older_share * hunt, 1e-9),
            (present @ s for s in self.older),
        )
        goal = (males / females) ** (1 - PACE) * wanted**PACE
        of_males = (males - goal * (females - taken)) / (taken * (1 + goal))
        of_males = np.clip(np.clip(of_males, *BOUNDS), before - LARGEST_STEP, before + LARGEST_STEP)
        shares = usual.shares * (1 - of_sex.sum(axis=0))
        for sex, part in zip(of_sex, (1 - of_males, of_males), strict=True):
            within = (usual.shares + 1e-9) * sex
            shares = shares + within * (older_share * part / summed(within))[..., None]
        return Split(usual.labels, shares)
