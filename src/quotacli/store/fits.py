"""The folder of stored fits: finds a current one, or makes it."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from quotacli.common.errors import ConvergenceError
from quotacli.common.feedback import SILENT, Feedback
from quotacli.common.hashing import hash_of
from quotacli.common.text import listed
from quotacli.store.atomic import locked, write_file
from quotacli.store.fit import Fit
from quotacli.store.fitting import FitJob, FitOptions, run_fit
from quotacli.store.netcdf import DamagedFitError, fit_bytes, read_fit
from quotacli.store.remedies import WHAT_TO_TRY, failure_of


def require_convergence(*fits: Fit) -> None:
    """Exit code 3 if any of these has failed."""
    if failed := [failure_of(fit) for fit in fits if fit.has_failed]:
        raise ConvergenceError("\n".join([*failed, WHAT_TO_TRY]))


def require_refits(failed: list[str]) -> None:
    """Exit code 3, naming the refits that have failed."""
    if failed:
        raise ConvergenceError(f"These refits did not converge: {listed(failed)}.\n{WHAT_TO_TRY}")


@dataclass(frozen=True)
class FitStore:
    """A file's name holds its hashes, so an edit never overwrites an earlier fit.

    A draft has a name of its own, so it never replaces a fit that passed.
    """

    results: Path
    feedback: Feedback = SILENT

    def path(self, job: FitJob, draft: bool = False) -> Path:
        return (
            self.results
            / "fits"
            / f"{job.model}-{hash_of(job.hashes)[:16]}{'.draft' if draft else ''}.nc"
        )

    def current(self, job: FitJob, options: FitOptions, drafts: bool = True) -> Fit:
        """Any stored fit of these data and settings, whatever its seed; otherwise a new one.

        Without `drafts` it is for the record, and must also have the sampler settings asked for.
        """

        def usable(fit: Fit) -> bool:
            is_final = not fit.is_draft and _same_sampler(fit, options)
            return _stands(fit, options) and (drafts or is_final)

        return self._obtain(job, options, usable)

    def refit(self, job: FitJob, options: FitOptions) -> Fit:
        """The current fit, for a series of refits: a quick one serves only a quick run."""
        return self._obtain(job, options, lambda fit: _serves_refit(fit, options))

    def has_refit(self, job: FitJob, options: FitOptions) -> bool:
        return self._find(job, lambda fit: _serves_refit(fit, options), SILENT) is not None

    def exactly(self, job: FitJob, options: FitOptions, force: bool = False) -> Fit:
        """The fit with this very seed and sampler, which need not be run twice."""

        def usable(fit: Fit) -> bool:
            same_run = (fit.provenance["seed"], fit.is_quick) == (options.seed, options.quick)
            same = same_run and _same_engine(fit, options) and _same_sampler(fit, options)
            return same and not force and not fit.has_failed

        return self._obtain(job, options, usable)

    def _obtain(self, job: FitJob, options: FitOptions, usable: Callable[[Fit], bool]) -> Fit:
        # Files appear by rename, so reading needs no lock and works in a read-only folder.
        if fit := self._find(job, usable, SILENT):
            return fit
        with locked(self.path(job), self.feedback):
            if fit := self._find(job, usable, self.feedback):
                return fit
            fit = run_fit(job, options, self.feedback)
            write_file(self.path(job, fit.is_draft), fit_bytes(fit, job.observations))
            if not fit.is_draft:
                self.path(job, draft=True).unlink(missing_ok=True)
            return fit

    def _find(self, job: FitJob, usable: Callable[[Fit], bool], feedback: Feedback) -> Fit | None:
        for path in (self.path(job), self.path(job, draft=True)):
            if path.is_file():
                try:
                    fit = read_fit(path)
                except DamagedFitError as error:
                    feedback.warn(f"{error} Fitting again.")
                    return None
                if fit.provenance["hashes"] == job.hashes and usable(fit):
                    return fit
        return None


def _stands(fit: Fit, options: FitOptions) -> bool:
    """A failure stands only until the user asks for other sampler settings."""
    return _same_engine(fit, options) and (not fit.has_failed or _same_sampler(fit, options))


def _serves_refit(fit: Fit, options: FitOptions) -> bool:
    return _stands(fit, options) and (options.quick or not fit.is_quick)


def _same_engine(fit: Fit, options: FitOptions) -> bool:
    return options.engine in ("auto", fit.provenance["engine"])


def _same_sampler(fit: Fit, options: FitOptions) -> bool:
    return bool(fit.provenance["requested"] == options.sampler.model_dump(exclude_none=True))
