"""The yearly run: the bundle for these inputs, made only if it is not there already."""

import datetime

from quotacli.advice.archive import (
    bundle_folder,
    constraints_after,
    last_bundle,
    require_own_folder,
    whole_bundle,
)
from quotacli.advice.conflicts import quotas_without
from quotacli.advice.constraints import Constraints
from quotacli.advice.reindeer import Coefficient, reindeer_coefficient
from quotacli.advice.what_if.answers import answers_of
from quotacli.advice.yearly import Request, advice_tables, recommendation_of, require_final
from quotacli.api.studies import Fitter, quota_jobs_of
from quotacli.common.feedback import SILENT, Feedback
from quotacli.diagnostics.diagnosis import diagnose
from quotacli.evaluation.long_run import PastRule, long_run
from quotacli.population.study import Study
from quotacli.report.advise.dossier import Dossier
from quotacli.report.advise.tables import advice_result, worded_tables
from quotacli.report.output.fits import fit_provenance
from quotacli.store.atomic import locked
from quotacli.store.bundles import Bundle, column_types, publish
from quotacli.store.fits import require_convergence


def current_bundle(study: Study, request: Request, fitter: Fitter) -> Bundle:
    store, options = fitter.store, fitter.options
    feedback, folder = store.feedback, bundle_folder(store.results, study.decision.hunt_year)
    require_own_folder(study, store.results)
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
        require_own_folder(study, store.results)  # another run may have come first
        files, manifest = _contents(study, constraints, request, last, reindeer, fitter)
        if kept := publish(folder, files, manifest | {"key": key}):
            feedback.say(f"The advice that this supersedes is kept in {kept}.")
        return Bundle.open(folder)


def _contents(
    study: Study,
    constraints: Constraints,
    request: Request,
    last: Bundle | None,
    reindeer: Coefficient | None,
    fitter: Fitter,
) -> tuple[dict[str, bytes], dict[str, object]]:
    from quotacli.report.advise.bundle_files import bundle_files, member_files

    feedback, seed = fitter.store.feedback, request.seed
    weights = fitter.weights(study)
    assessment = fitter.assessment(study, drafts=False, weights=weights)
    require_final(assessment.fits)
    quota_fits = [fitter.current(job, drafts=False) for job in quota_jobs_of(study)]
    recommendation = recommendation_of(study, assessment, constraints, seed)
    districts = recommendation.districts
    tables = advice_tables(study, recommendation, quota_fits, request, last, reindeer)
    answers = answers_of(recommendation, feedback)
    del recommendation  # its paths are large
    past = PastRule.of(study, quota_fits)
    tables["long_run"] = long_run(assessment, constraints, districts, past, seed, feedback)
    if weights.scores:
        tables["weights"] = weights.table(study.population.last_year)
    diagnosis = diagnose(study, [assessment.fits[0], *quota_fits], seed)
    if len(diagnosis.tables["surveys"]):
        tables |= {name: diagnosis.tables[name] for name in ("surveys", "conflicts")}
        tables["without_surveys"] = quotas_without(
            study,
            assessment,
            constraints,
            tables["advice"],
            tables["conflicts"],
            fitter.refits.fit,
            seed,
        )
    tables = worded_tables(study, tables, diagnosis)
    provenance = (
        study.provenance()
        | fit_provenance([*assessment.fits, *quota_fits, *(reindeer.fits if reindeer else ())])
        | {"seed": seed, "interval": request.interval}
    )
    result = advice_result(study, tables, provenance)
    manifest = {
        "year": study.decision.hunt_year,
        "written": datetime.datetime.now(datetime.UTC).isoformat(timespec="seconds"),
        "simulated": study.population.simulated,
        **study.provenance(),
        "request": vars(request),
        "fit": assessment.fits[0].provenance,
        "members": [
            {"name": each.name, "weight": each.weight, "file": file, "fit": each.fit.provenance}
            for each, file in zip(assessment.members, member_files(assessment), strict=True)
        ],
        "settings": request.settings(study),
        "columns": {name: column_types(frame) for name, frame in tables.items()},
    }
    dossier = Dossier(study, request, constraints, result, diagnosis, answers, last)
    return bundle_files(dossier, assessment, quota_fits, feedback), manifest
