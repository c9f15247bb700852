"""What `advise` prints, and the tables of its bundle."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from quotacli.advice.changes import LATER_CHANGES
from quotacli.advice.table import LATER_COLUMNS
from quotacli.diagnostics.diagnosis import Finding
from quotacli.population.study import Study
from quotacli.report.advise.brief import advice_brief
from quotacli.report.advise.past_quotas import since_last_year
from quotacli.report.advise.reasons import Reasons
from quotacli.report.advise.sentences import lead_sentences
from quotacli.report.advise.stops import stops
from quotacli.report.advise.views import advice_cells, long_run_view, models_view
from quotacli.report.diagnose.tables import checklist_table
from quotacli.report.forecast.categories import categories_view
from quotacli.report.forecast.reindeer import reindeer_cautions
from quotacli.report.forecast.tables import marked_forecast
from quotacli.report.output.result import Output, Table, View
from quotacli.report.output.weights import weights_table
from quotacli.report.output.wording import Wording
from quotacli.store.bundles import Bundle

TITLES = {
    "advice": "Recommended quotas",
    "categories": "Quotas by category",
    "forecast": "Decision table",
    "risk": "Risk against quota",
    "fitted": "Counts and fit",
    "parameters": "Parameters",
    "counts": "Counts and harvests",
    "checklist": "Checklist",
    "cautions": "Before you decide",
    "long_run": "The long run, under each rule",
    "models": "Each model on its own",
    "weights": "The models' weights, year by year",
    "surveys": "Each survey beside its fit",
    "conflicts": "Whether the surveys agree",
    "without_surveys": "Quotas without each survey that is in a conflict",
    "confirmed": "Confirmed values",
    "reindeer": "Reindeer harvest gained",
    "quota_changes": "Quotas, against last year's advice",
    "quota_history": "Advised, decided and shot",
    "newly_left_out": "Values that `where` leaves out, and did not last year",
    "last_forecast": "Last year's forecast, and the count",
    "revised_data": "Revised data",
    "changed_settings": "Changed settings",
}


_FIRST = ("advice", "categories")
_AFTER_MARKS: dict[str, Sequence[str]] = {
    "advice": [*LATER_COLUMNS, "last_decided"],
    "quota_changes": LATER_CHANGES,
    "long_run": ("count_every", "count_error"),
}
_SHORT = {
    "Older females": "Females",
    "Last harvest": "Shot",
    "Other deaths": "Others",
    "Simulation noise": "Noise",
    "Years below": "Below",
    "Mean harvest": "Harvest",
    "Its variation": "CV",
    "Years with no hunt": "No hunt",
    "Risk of halving": "Halving",
}


def worded_tables(
    study: Study, tables: dict[str, pd.DataFrame], checklist: list[Finding]
) -> dict[str, pd.DataFrame]:
    """Tables are in English whatever the report's language, since programs read them."""
    words, advice = Wording(), tables["advice"]
    forecast = marked_forecast(study, tables["forecast"], False, study.scenario.file.advice.filling)
    return tables | {
        "advice": advice.assign(
            reason=list(map(Reasons(study.scenario, advice, words), advice.itertuples())),
            harvest_assumed=forecast["harvest_assumed"].any(),
        ),
        "forecast": forecast,
        "checklist": checklist_table(checklist, words),
        "cautions": pd.DataFrame(
            [stop.text for stop in stops(study, tables, checklist, words)], columns=["caution"]
        ),
    }


def advice_result(
    study: Study, tables: dict[str, pd.DataFrame], provenance: dict[str, Any]
) -> Output:
    words = Wording()
    shown = advice_cells(study.scenario, tables["advice"], words)
    title = words("heading.title", year=study.decision.hunt_year)
    record = long_run_view(study.scenario, tables["long_run"], words)
    # A terminal has no room for the stress cases.
    stressed = [words("column.poaching"), words("column.overcount")]
    narrow = record.cells.drop(columns=stressed, errors="ignore")
    views = {
        "advice": [
            View(title, shown.drop(columns="Reason").rename(columns=_SHORT)),
            View("Reasons", shown[["Name", "Reason"]], ends_in_words=True),
        ],
        "long_run": [View(record.title, narrow.rename(columns=_SHORT))],
    }
    if "categories" in tables:
        views["categories"] = [categories_view(study.scenario, tables["categories"], words)]
    if "models" in tables:
        views["models"] = [models_view(study.scenario, tables["models"], words)]
    if "weights" in tables:
        views["weights"] = weights_table(tables["weights"]).for_people()
    lead, supposed = lead_sentences(study, tables, words)
    attention = tables["checklist"].query("status != 'pass'")["text"]
    of_reindeer = reindeer_cautions(tables["reindeer"], words) if "reindeer" in tables else []
    return Output(
        "advise",
        study.scenario.title,
        {
            name: Table(
                TITLES[name],
                frame,
                views.get(name),
                shown=name in views,
                after_marks=_AFTER_MARKS.get(name, ()),
            )
            for name, frame in sorted(tables.items(), key=lambda each: each[0] not in _FIRST)
        },
        marks={"simulated": study.population.simulated, "draft": False},
        notes=[
            " ".join(lead),
            *since_last_year(tables, words),
            supposed[0],
            "Shot is the latest harvest. In the long run, Below and No hunt are shares of "
            "years, Harvest is the yearly mean with its CV, and Halving is the risk of ever "
            "falling under half the objective. The report adds poaching and overcounts.",
            *words.monitoring(study.population, tables["long_run"]),
            *([words("lead.sensitive")] if tables["advice"]["mc_sensitive"].any() else []),
        ],
        cautions=[*supposed[1:], *attention, *of_reindeer],
        warnings=study.warnings,
        provenance=provenance,
        brief=advice_brief(study, tables, _SHORT),
    )


def stored_result(study: Study, bundle: Bundle) -> Output:
    tables = {name: bundle.table(name) for name in bundle.manifest["columns"]}
    return advice_result(study, tables, bundle.document["provenance"])
