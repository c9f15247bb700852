"""What the workflows on a population share: its study, its stored fits and how to make them."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from quotacli.advice.members import require_hunting_effect
from quotacli.api.arguments import (
    Amounts,
    AnyPath,
    amounts_of,
    optional_path,
    require_known,
    results_folder,
)
from quotacli.common.feedback import Feedback
from quotacli.diagnostics.refits import Refits
from quotacli.diagnostics.weights import Weights, weights_of
from quotacli.policy.quota_models import quota_jobs
from quotacli.population.assessment import Assessment, Member
from quotacli.population.study import Study, load_study
from quotacli.scenario.settings import Frames, Settings
from quotacli.store.fit import Fit
from quotacli.store.fits import FitStore
from quotacli.store.fitting import FitJob, FitOptions


def open_study(
    scenario: Path,
    data_dir: AnyPath | None,
    assume_harvest: Amounts | None,
    feedback: Feedback,
    with_quotas: bool = True,
    decision: str | None = None,
    *,
    settings: Settings | None = None,
    data: Frames | None = None,
) -> Study:
    require_known("--decision", decision, ("hunt-after-next", "next-hunt"))
    assumed = None if assume_harvest is None else amounts_of(assume_harvest, "--assume-harvest")
    return load_study(
        scenario,
        optional_path(data_dir),
        assumed_harvest=assumed,
        decision=decision and str(decision),
        with_quotas=with_quotas,
        settings=settings,
        data=data,
        feedback=feedback,
    )


def quota_jobs_of(study: Study) -> list[FitJob]:
    """Both quota models, if there are quota data."""
    return quota_jobs(study.quotas.frame, study.population.simulated) if study.quotas else []


@dataclass(frozen=True)
class Fitter:
    store: FitStore
    options: FitOptions

    @classmethod
    def of(
        cls,
        study: Study,
        out: AnyPath | None,
        seed: int,
        engine: str | None,
        quick: bool,
        feedback: Feedback,
    ) -> "Fitter":
        scenario = study.scenario
        store = FitStore(results_folder(scenario.document.path, out), feedback)
        return cls(store, FitOptions.of(scenario.file, seed, engine, quick))

    @property
    def refits(self) -> Refits:
        return Refits(self.store.results, self.options)

    def current(self, job: FitJob, drafts: bool = True) -> Fit:
        return self.store.current(job, self.options, drafts)

    def of_models(self, study: Study) -> Iterator[tuple[FitJob, FitOptions]]:
        """Several models that are not stored yet are first sampled side by side."""
        if study.alternatives:
            self.refits.prepare(study.populations, self.store.feedback)
        for each in study.populations:
            yield each.job(), replace(self.options, sampler=each.scenario.file.sampler)

    def weights(self, study: Study) -> Weights:
        last_year = study.population.last_year
        return weights_of(study.populations, last_year, self.refits, self.store.feedback)

    def assessment(
        self, study: Study, drafts: bool = True, weights: Weights | None = None
    ) -> Assessment:
        fits = [self.store.current(*each, drafts) for each in self.of_models(study)]
        shares = (weights or self.weights(study)).after(study.population.last_year)
        members = tuple(map(Member, study.populations, fits, shares))
        require_hunting_effect(assessment := Assessment(members, study.decision))
        return assessment
