"""The order of count and hunt within a year. docs/calendars.md explains it to users."""

from enum import Enum


class Calendar(Enum):
    """The scenario's `count_timing`. A year's count and its hunt share a row of the data."""

    BEFORE_HUNT = "before-hunt"
    AFTER_HUNT = "after-hunt"
    # The same order as BEFORE_HUNT. The count does not see that year's young.
    BEFORE_BIRTHS = "before-births"

    @property
    def counts_after_hunt(self) -> bool:
        return self is Calendar.AFTER_HUNT

    @property
    def other(self) -> "Calendar":
        return Calendar.BEFORE_HUNT if self.counts_after_hunt else Calendar.AFTER_HUNT

    def hunt_before(self, count_year: int) -> int:
        """The year of the last hunt before that year's count."""
        return count_year if self.counts_after_hunt else count_year - 1

    def count_before(self, hunt_year: int) -> int:
        """The year of the last count before that year's hunt."""
        return hunt_year - 1 if self.counts_after_hunt else hunt_year
