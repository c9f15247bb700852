"""Why a region gets the quota that it gets. docs/advice.md explains each code."""

from enum import IntEnum, auto


class Reason(IntEnum):
    OBJECTIVE = auto()
    NO_HUNT = auto()
    CAP = auto()
    SHORTAGE = auto()
    SHARE = auto()
    MINIMUM = auto()
    # The steady rule's own.
    ABOVE_TARGET = auto()
    BELOW_TARGET = auto()
    NO_SURPLUS = auto()
    FADING = auto()
    DEPLETED = auto()
    CAP_CUT = auto()
    STEADY_MINIMUM = auto()
    # Its guards.
    SURPRISING_FALL = auto()
    OLD_COUNT = auto()
    BEYOND_RECORD = auto()

    @property
    def code(self) -> str:
        return self.name.lower().replace("_", "-")


GUARDS = (Reason.SURPRISING_FALL, Reason.OLD_COUNT, Reason.BEYOND_RECORD)
