"""Whether a set of chains may be believed."""

from dataclasses import dataclass

LARGEST_R_HAT = 1.01
SMALLEST_ESS = 400


@dataclass(frozen=True)
class Convergence:
    """The worst value of each statistic, and the quantity that has it."""

    r_hat: float
    r_hat_of: str
    ess_bulk: float
    ess_bulk_of: str
    ess_tail: float
    ess_tail_of: str
    divergences: int

    @property
    def failures(self) -> list[str]:
        failures = []
        if self.divergences:
            failures.append(f"{self.divergences} divergent transitions (none allowed)")
        if not self.r_hat <= LARGEST_R_HAT:
            failures.append(
                f"the chains disagree on {self.r_hat_of} "
                f"(R-hat {self.r_hat:.3f}, at most {LARGEST_R_HAT} allowed)"
            )
        for kind, ess, name in (
            ("bulk", self.ess_bulk, self.ess_bulk_of),
            ("tail", self.ess_tail, self.ess_tail_of),
        ):
            if not ess >= SMALLEST_ESS:
                failures.append(
                    f"too few effective draws of {name} "
                    f"({kind} ESS {ess:.0f}, {SMALLEST_ESS} needed)"
                )
        return failures

    @property
    def lacks_only_draws(self) -> bool:
        """Whether the chains fail, and would likely pass if they were a few times as long."""
        is_near = min(self.ess_bulk, self.ess_tail) >= SMALLEST_ESS / 2
        return not self.passed and not self.divergences and is_near

    @property
    def passed(self) -> bool:
        return not self.failures
