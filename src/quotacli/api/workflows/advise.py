"""`quotacli advise`."""

import datetime

from quotacli.advice.gate import check_data
from quotacli.advice.yearly import Request
from quotacli.api.arguments import (
    Amounts,
    AnyPath,
    amounts_text,
    check_interval,
    find_scenario,
)
from quotacli.api.publishing import current_bundle
from quotacli.api.results import Result
from quotacli.api.studies import Fitter, open_study
from quotacli.common.defaults import DEFAULT_INTERVAL, DEFAULT_SEED
from quotacli.common.errors import InputError
from quotacli.common.feedback import SILENT, Feedback
from quotacli.common.text import quoted
from quotacli.report.advise.tables import TITLES, stored_result
from quotacli.scenario.settings import Frames, Settings

TABLES = tuple(TITLES)
_LANGUAGES = {
    **dict.fromkeys(("en", "english"), "en"),
    **dict.fromkeys(("no", "nb", "norwegian"), "no"),
    **dict.fromkeys(("sv", "swedish"), "sv"),
}


def _year(text: str | None) -> int | None:
    if text == "now":
        return datetime.date.today().year
    if text is not None and not (text.isdecimal() and len(text) == 4):
        raise InputError(
            f"--for-year: {quoted(text)} is not a year. Write one like 2026, or `now`."
        )
    return None if text is None else int(text)


def advise(
    scenario: AnyPath | None = None,
    *,
    for_year: int | str | None = None,
    language: str = "en",
    decision: str | None = None,
    assume_harvest: Amounts | None = None,
    data_dir: AnyPath | None = None,
    out: AnyPath | None = None,
    interval: float = DEFAULT_INTERVAL,
    seed: int = DEFAULT_SEED,
    engine: str | None = None,
    settings: Settings | None = None,
    data: Frames | None = None,
    feedback: Feedback = SILENT,
) -> Result:
    """Recommend quotas, and write the report and its record to the result's `folder`."""
    check_interval(interval)
    if language.lower() not in _LANGUAGES:
        raise InputError(f"--language: there is no report in {quoted(language)}. Use en, no or sv.")
    year = _year(None if for_year is None else str(for_year))
    path = find_scenario(scenario, fallback=None)
    study = open_study(
        path, data_dir, assume_harvest, feedback, decision=decision, settings=settings, data=data
    )
    check_data(study, year)
    request = Request(
        seed,
        interval,
        _LANGUAGES[language.lower()],
        amounts_text(assume_harvest),
        decision and str(decision),
    )
    bundle = current_bundle(study, request, Fitter.of(study, out, seed, engine, False, feedback))
    return Result(stored_result(study, bundle), bundle.folder)
