"""A harvest, by sex and age."""

from dataclasses import dataclass
from typing import Any

from quotacli.common.arrays import Floats


@dataclass(frozen=True)
class Harvest:
    """Animals shot, and the females among them. The arrays broadcast against each other."""

    animals: Floats
    older_females: Floats
    young_females: Floats

    def __getitem__(self, index: Any) -> "Harvest":
        return Harvest(self.animals[index], self.older_females[index], self.young_females[index])
