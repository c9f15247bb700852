"""Samples a model until it converges, or the attempts run out."""

import platform
from collections.abc import Callable
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property
from importlib.metadata import version
from typing import Protocol, Self

import numpy as np

from quotacli import __version__
from quotacli.common.defaults import DEFAULT_SEED
from quotacli.common.feedback import SILENT, Feedback
from quotacli.common.hashing import hash_of, sha256
from quotacli.engines.convergence import Convergence
from quotacli.engines.mixing import mixing
from quotacli.engines.problem import Engine, Problem, SamplerSettings, Values, stan_source
from quotacli.engines.selection import Engines, engine_asked
from quotacli.scenario.schema import EngineName, Sampler
from quotacli.store.chains import Chains
from quotacli.store.fit import Coordinates, Fit, Variable, assess
from quotacli.store.observations import Observations

DEFAULT_RETRIES = 2
# Chains that lack only draws go on, to at most this many times their length.
MOST_STRETCHES = 3
QUICK = SamplerSettings(chains=2, warmup=150, draws=250)


@dataclass(frozen=True)
class FitJob:
    """A model with its data, ready to be looked up or sampled."""

    model: str
    program: str
    # Whatever decides the posterior, and nothing else: these are hashed.
    data: object
    settings: object
    problem: Callable[[], Problem]
    label: Callable[[Values], dict[str, Variable]]
    coordinates: Coordinates
    simulated: bool = False
    # None where the draws that are kept do not give the likelihood.
    observations: Callable[[], Observations] | None = None
    # The parameters whose priors the user states.
    priors: tuple[str, ...] = ()

    @cached_property
    def hashes(self) -> dict[str, str]:
        return {
            "data": hash_of([self.data, self.simulated]),
            "settings": hash_of(self.settings),
            "stan": sha256(stan_source(self.program).encode()),
        }


class SamplingKeys(Protocol):
    """What a scenario of any kind says about how to sample."""

    @property
    def engine(self) -> EngineName | None: ...

    @property
    def sampler(self) -> Sampler: ...


@dataclass(frozen=True)
class FitOptions:
    """How to sample. None of this makes a stored fit stale."""

    seed: int = DEFAULT_SEED
    engine: str = "auto"
    quick: bool = False
    sampler: Sampler = field(default_factory=Sampler)
    engines: Engines = field(default_factory=Engines, compare=False, repr=False)

    @classmethod
    def of(cls, scenario: SamplingKeys, seed: int, engine: str | None, quick: bool = False) -> Self:
        return cls(seed, engine_asked(engine, scenario.engine), quick, scenario.sampler)

    def prepare(self, job: FitJob, feedback: Feedback) -> None:
        """Compile, or fall back, where the user hears of it: before silent fits are handed out."""
        self.engines.run(self.engine, feedback, lambda engine: engine.prepare(job.program))


def stricter(settings: SamplerSettings, checks: Convergence) -> SamplerSettings:
    """Smaller steps, and more draws if they mixed badly. Thinning would hide divergences."""
    mixed_well = replace(checks, divergences=0).passed
    return replace(
        settings,
        warmup=2 * settings.warmup,
        target_acceptance=1 - (1 - settings.target_acceptance) / 5,
        max_depth=settings.max_depth + 1,
        draws=settings.draws * (1 if mixed_well else 2),
    )


def run_fit(job: FitJob, options: FitOptions, feedback: Feedback = SILENT) -> Fit:
    """The first attempt that passes, or else the last, which is then a draft."""
    return options.engines.run(
        options.engine, feedback, lambda engine: _attempts(job, engine, options, feedback)
    )


def _attempts(job: FitJob, engine: Engine, options: FitOptions, feedback: Feedback) -> Fit:
    problem = job.problem()
    stated = options.sampler.model_dump(exclude_none=True)
    retries = stated.pop("retries", DEFAULT_RETRIES)
    usual = SamplerSettings(draws=problem.draws, target_acceptance=problem.target_acceptance)
    settings = replace(usual, **stated)
    if options.quick:
        settings, retries = QUICK, 0
    stretches = MOST_STRETCHES if retries else 1
    attempt = 1
    while True:
        rng = np.random.default_rng([options.seed, attempt])
        chains = Chains(problem, job.label, engine, settings, rng)
        task = f"Fitting {job.model}" + (f", attempt {attempt}" if attempt > 1 else "")
        for stretch in range(stretches):
            chains.run(task + (", further draws" if stretch else ""), feedback)
            fit = _fit_of(job, chains, options, attempt)
            if not fit.convergence.lacks_only_draws:
                break
        if fit.convergence.passed or attempt > retries:
            return fit
        feedback.say(
            f"The {job.model} model: {'; '.join(fit.convergence.failures)}. "
            f"Trying again with stricter settings (attempt {attempt + 1} of {retries + 1})."
        )
        attempt, settings = attempt + 1, stricter(settings, fit.convergence)
        del fit


def _mixing_of(variable: Variable) -> Values:
    return mixing(variable.values if variable.is_checked else np.nan * variable.values[:1, :1])


def _fit_of(job: FitJob, chains: Chains, options: FitOptions, attempt: int) -> Fit:
    posterior, statistics, engine = chains.posterior, chains.statistics, chains.engine
    settings = replace(chains.settings, draws=statistics["lp"].shape[1])
    mixed = {name: _mixing_of(variable) for name, variable in posterior.items()}
    provenance = {
        "model": job.model,
        "program": job.program,
        "hashes": job.hashes,
        "seed": options.seed,
        "engine": engine.name,
        "quick": options.quick,
        "simulated": job.simulated,
        "attempts": attempt,
        "priors": list(job.priors),
        "requested": options.sampler.model_dump(exclude_none=True),
        "sampler": asdict(settings),
        "versions": {
            "quotacli": __version__,
            "python": platform.python_version(),
            "numpy": version("numpy"),
            **engine.versions(),
        },
    }
    convergence = assess(posterior, job.coordinates, mixed, statistics)
    return Fit(posterior, job.coordinates, statistics, mixed, convergence, provenance)
