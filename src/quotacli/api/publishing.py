"""The yearly run: the bundle for these inputs, made only if it is not there already."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd

from quotacli.advice.archive import (
    LastYear,
    bundle_folder,
    constraints_after,
    earlier_bundles,
    require_own_folder,
    whole_bundle,
)
from quotacli.advice.changes import changes_since
from quotacli.advice.conflicts import quotas_without
from quotacli.advice.constraints import Constraints
from quotacli.advice.reindeer import Coefficient, reindeer_coefficient
from quotacli.advice.what_if.answers import answers_of
from quotacli.advice.yearly import Request, advice_tables, recommendation_of, require_final
from quotacli.api.reworking import last_year_of, quotas_by_step
from quotacli.api.studies import Fitter, quota_jobs_of
from quotacli.common.feedback import SILENT, Feedback
from quotacli.diagnostics.diagnosis import diagnosis_of
from quotacli.evaluation.long_run import PastRule, long_run
from quotacli.population.assessment import Assessment
from quotacli.population.study import Study
from quotacli.report.advise.dossier import Dossier
from quotacli.report.advise.groundwork import Groundwork, groundwork_file
from quotacli.report.advise.tables import advice_result, stored_result, worded_tables
from quotacli.report.output.fits import fit_provenance
from quotacli.report.output.result import Output
from quotacli.store.atomic import locked
from quotacli.store.bundles import FIGURE_FOLDER, GROUNDWORK, PAGE, Bundle, column_types, publish
from quotacli.store.fits import require_convergence


@dataclass(frozen=True)
class _Record:
    """A bundle without its page and figures, which alone depend on the language."""

    result: Output
    files: dict[str, bytes]
    manifest: dict[str, Any]


def current_bundle(study: Study, request: Request, fitter: Fitter) -> Bundle:
    store, options, year = fitter.store, fitter.options, study.decision.hunt_year
    feedback, folder = store.feedback, bundle_folder(store.results, year)
    require_own_folder(study, store.results)
    earlier = earlier_bundles(study, store.results, feedback)
    constraints = constraints_after(study, earlier.get(year - 1))
    reindeer = reindeer_coefficient(study.scenario, store, options, drafts=False)
    require_convergence(*(reindeer.fits if reindeer else ()))
    key = request.key(study, earlier, reindeer)

    def stored(told: Feedback) -> Bundle | None:
        """This very advice, in any language."""
        bundle = whole_bundle(folder, "The advice is made again.", told)
        if bundle is None or bundle.manifest["key"] != key:
            return None
        return bundle if options.engine in ("auto", bundle.manifest["fit"]["engine"]) else None

    def is_current(bundle: Bundle) -> bool:
        if is_same := bundle.manifest["request"]["language"] == request.language:
            feedback.say("Nothing has changed since this advice was written.")
        return bool(is_same)

    # First without the lock, which would itself be a change on disk.
    if (bundle := stored(SILENT)) and is_current(bundle):
        return bundle
    with locked(folder, feedback):
        if (bundle := stored(feedback)) and is_current(bundle):
            return bundle
        require_own_folder(study, store.results)  # another run may have come first
        from quotacli.report.advise.bundle_files import page_files

        last = last_year_of(earlier[year - 1]) if year - 1 in earlier else None
        if bundle:
            record = _record_in(study, bundle)
        else:
            record = _worked_out(study, constraints, request, earlier, last, reindeer, fitter)
        groundwork = Groundwork.read(record.files[GROUNDWORK])
        dossier = Dossier(study, request, constraints, record.result, groundwork, last)
        # As they are stored: one that failed is left out of the figure, and not tried again.
        quota_fits = [fitter.current(job) for job in quota_jobs_of(study)]
        files = record.files | page_files(dossier, quota_fits, feedback)
        written = datetime.datetime.now(datetime.UTC).isoformat(timespec="seconds")
        manifest = record.manifest | {"written": written, "request": vars(request), "key": key}
        if kept := publish(folder, files, manifest):
            feedback.say(f"The advice that this supersedes is kept in {kept}.")
        return Bundle.open(folder)


def _record_in(study: Study, bundle: Bundle) -> _Record:
    files = {
        name: (bundle.folder / name).read_bytes()
        for name in bundle.manifest["files"]
        if name != PAGE and not name.startswith(f"{FIGURE_FOLDER}/")
    }
    return _Record(stored_result(study, bundle), files, bundle.manifest)


def _worked_out(
    study: Study,
    constraints: Constraints,
    request: Request,
    earlier: Mapping[int, Bundle],
    last: LastYear | None,
    reindeer: Coefficient | None,
    fitter: Fitter,
) -> _Record:
    from quotacli.report.advise.bundle_files import record_files

    feedback, seed = fitter.store.feedback, request.seed
    weights = fitter.weights(study)
    assessment = fitter.assessment(study, drafts=False, weights=weights)
    require_final(assessment.fits)
    quota_fits = [fitter.current(job, drafts=False) for job in quota_jobs_of(study)]
    recommendation = recommendation_of(study, assessment, constraints, seed)
    districts = recommendation.districts
    tables = advice_tables(study, recommendation, quota_fits, request, earlier, reindeer)
    answers = answers_of(recommendation, feedback)
    del recommendation  # its paths are large
    if last:
        steps = quotas_by_step(study, request, last, tables["advice"], fitter)
        tables |= changes_since(last, study, tables, request.settings(study), steps)
    past = PastRule.of(study, quota_fits)
    tables["long_run"] = long_run(assessment, constraints, districts, past, seed, feedback)
    if weights.scores:
        tables["weights"] = weights.table(study.population.last_year)
    diagnosis = diagnosis_of(study, assessment, quota_fits, seed)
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
    tables = worded_tables(study, tables, diagnosis.checklist)
    provenance = (
        study.provenance()
        | fit_provenance([*assessment.fits, *quota_fits, *(reindeer.fits if reindeer else ())])
        | {"seed": seed, "interval": request.interval}
    )
    result = advice_result(study, tables, provenance)
    files = record_files(study, result, assessment)
    files[GROUNDWORK] = groundwork_file(diagnosis.checklist, answers)
    return _Record(result, files, _manifest(study, request, assessment, tables))


def _manifest(
    study: Study, request: Request, assessment: Assessment, tables: dict[str, pd.DataFrame]
) -> dict[str, Any]:
    from quotacli.report.advise.bundle_files import member_files

    return {
        "year": study.decision.hunt_year,
        "simulated": study.population.simulated,
        **study.provenance(),
        "fit": assessment.fits[0].provenance,
        "members": [
            {"name": each.name, "weight": each.weight, "file": file, "fit": each.fit.provenance}
            for each, file in zip(assessment.members, member_files(assessment), strict=True)
        ],
        "settings": request.settings(study),
        "columns": {name: column_types(frame) for name, frame in tables.items()},
    }
