"""What the workflows on a population share: its study, its stored fits and how to make them."""

from dataclasses import dataclass
from pathlib import Path

from quotacli.api.arguments import Amounts, AnyPath, amounts_of, optional_path, results_folder
from quotacli.common.feedback import Feedback
from quotacli.policy.quota_models import quota_jobs
from quotacli.population.study import Study, load_study
from quotacli.store.fit import Fit
from quotacli.store.fits import FitStore
from quotacli.store.fitting import FitJob, FitOptions


def open_study(
    scenario: Path,
    data_dir: AnyPath | None,
    assume_harvest: Amounts | None,
    feedback: Feedback,
    with_quotas: bool = True,
) -> Study:
    assumed = None if assume_harvest is None else amounts_of(assume_harvest, "--assume-harvest")
    return load_study(
        scenario,
        optional_path(data_dir),
        assumed_harvest=assumed,
        with_quotas=with_quotas,
        feedback=feedback,
    )


def quota_jobs_of(study: Study) -> list[FitJob]:
    """Both quota models, if there are quota data."""
    return quota_jobs(study.quotas.frame, study.population.simulated) if study.quotas else []


def jobs_of(study: Study) -> list[FitJob]:
    return [study.population.job(), *quota_jobs_of(study)]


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

    def current(self, job: FitJob) -> Fit:
        return self.store.current(job, self.options)
