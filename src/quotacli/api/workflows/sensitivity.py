"""`quotacli sensitivity`."""

import pandas as pd

from quotacli.advice.archive import constraints_after, last_bundle
from quotacli.advice.assumed_filling import filling_rule
from quotacli.advice.gate import check_data
from quotacli.advice.table import advice_table
from quotacli.advice.yearly import recommendation_of
from quotacli.api.arguments import Amounts, AnyPath, find_scenario
from quotacli.api.results import Result, failing_with
from quotacli.api.studies import Fitter, open_study
from quotacli.common.defaults import DEFAULT_INTERVAL, DEFAULT_SEED
from quotacli.common.feedback import SILENT, Feedback
from quotacli.diagnostics.sensitivity import sensitivity as run_variants
from quotacli.population.assessment import Assessment, Member
from quotacli.population.model import Population
from quotacli.report.sensitivity.tables import sensitivity_result
from quotacli.scenario.settings import Frames, Settings
from quotacli.store.fit import Fit
from quotacli.store.fits import require_refits


def sensitivity(
    scenario: AnyPath | None = None,
    *,
    decision: str | None = None,
    assume_harvest: Amounts | None = None,
    data_dir: AnyPath | None = None,
    out: AnyPath | None = None,
    quick: bool = False,
    interval: float = DEFAULT_INTERVAL,
    seed: int = DEFAULT_SEED,
    engine: str | None = None,
    settings: Settings | None = None,
    data: Frames | None = None,
    feedback: Feedback = SILENT,
) -> Result:
    """Refit with one assumption changed at a time."""
    study = open_study(
        find_scenario(scenario),
        data_dir,
        assume_harvest,
        feedback,
        True,
        decision,
        settings=settings,
        data=data,
    )
    fitter = Fitter.of(study, out, seed, engine, quick, feedback)
    advice = study.scenario.file.advice
    if advises := bool(advice.max_risk or advice.max_decline_risk) and not study.doubts:
        check_data(study, None)
        constraints = constraints_after(study, last_bundle(study, fitter.store.results, feedback))
        filling_rule(study, advice.filling, seed)  # refuses before the refits, if at all

        weights = fitter.weights(study).after(study.population.last_year)

    def advise(models: list[Population], fits: list[Fit]) -> pd.DataFrame:
        assessment = Assessment(tuple(map(Member, models, fits, weights)), study.decision)
        return advice_table(recommendation_of(study, assessment, constraints, seed))

    done = run_variants(
        study.populations, advise if advises else None, fitter.refits, interval, feedback
    )
    result = Result(sensitivity_result(study, done, seed))
    with failing_with(result):
        require_refits(list(done.growth.query("failed")["variant"].unique()))
    return result
