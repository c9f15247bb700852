"""The yearly run: the bundle for these inputs, made only if it is not there already."""

import datetime

from quotacli.advice.constraints import Constraints
from quotacli.advice.reindeer import Coefficient, reindeer_coefficient
from quotacli.advice.yearly import (
    Request,
    advice_tables,
    bundle_folder,
    constraints_after,
    last_bundle,
    whole_bundle,
)
from quotacli.common.feedback import SILENT, Feedback
from quotacli.diagnostics.diagnosis import diagnose
from quotacli.population.study import Study
from quotacli.report.advise.tables import advice_result, worded_tables
from quotacli.report.output.fits import fit_provenance
from quotacli.store.atomic import locked
from quotacli.store.bundles import Bundle, column_types, publish
from quotacli.store.fits import FitStore, require_convergence
from quotacli.store.fitting import FitJob, FitOptions


def current_bundle(
    study: Study, jobs: list[FitJob], request: Request, store: FitStore, options: FitOptions
) -> Bundle:
    feedback, folder = store.feedback, bundle_folder(store.results, study.population.last_year + 1)
    last = last_bundle(study, store.results, feedback)
    constraints = constraints_after(study, last)
    reindeer = reindeer_coefficient(study.scenario, store, options, drafts=False)
    require_convergence(*(reindeer.fits if reindeer else ()))
    key = request.key(study, last, reindeer)

    def stored(told: Feedback) -> Bundle | None:
        bundle = whole_bundle(folder, "The advice is made again.", told)
        if (
            bundle
            and bundle.manifest["key"] == key
            and options.engine in ("auto", bundle.manifest["fit"]["engine"])
        ):
            feedback.say("Nothing has changed since this advice was written.")
            return bundle
        return None

    # First without the lock, which would itself be a change on disk.
    if bundle := stored(SILENT):
        return bundle
    with locked(folder, feedback):
        if bundle := stored(feedback):
            return bundle
        files, manifest = _contents(
            study, jobs, constraints, request, last, reindeer, store, options
        )
        if kept := publish(folder, files, manifest | {"key": key}):
            feedback.say(f"The advice that this supersedes is kept in {kept}.")
        return Bundle.open(folder)


def _contents(
    study: Study,
    jobs: list[FitJob],
    constraints: Constraints,
    request: Request,
    last: Bundle | None,
    reindeer: Coefficient | None,
    store: FitStore,
    options: FitOptions,
) -> tuple[dict[str, bytes], dict[str, object]]:
    from quotacli.report.advise.bundle_files import bundle_files

    fits = [store.current(jobs[0], options, drafts=False)]
    if not fits[0].is_draft:
        fits += [store.current(job, options, drafts=False) for job in jobs[1:]]
    tables = advice_tables(study, fits, constraints, request, last, reindeer)
    diagnosis = diagnose(study, fits, request.seed)
    tables = worded_tables(study, tables, diagnosis)
    provenance = (
        study.provenance()
        | fit_provenance([*fits, *(reindeer.fits if reindeer else ())])
        | {"seed": request.seed, "interval": request.interval}
    )
    result = advice_result(study, tables, provenance)
    manifest = {
        "year": study.population.last_year + 1,
        "written": datetime.datetime.now(datetime.UTC).isoformat(timespec="seconds"),
        "simulated": study.population.simulated,
        **study.provenance(),
        "request": vars(request),
        "fit": fits[0].provenance,
        "settings": request.settings(study),
        "columns": {name: column_types(frame) for name, frame in tables.items()},
    }
    return bundle_files(study, fits, result, diagnosis, request, store.feedback), manifest
