"""The advice on one screen of a terminal."""

from typing import Any

import pandas as pd

from quotacli.population.study import Study
from quotacli.report.advise.past_quotas import since_last_year
from quotacli.report.advise.reasons import Reasons
from quotacli.report.advise.sentences import filling_sentences, total_sentence
from quotacli.report.advise.views import advice_cells
from quotacli.report.forecast.categories import categories_view
from quotacli.report.output.result import Brief, View
from quotacli.report.output.units import in_reading_order
from quotacli.report.output.wording import Wording

# By the key of the full sentence. `name` is the unit whose limit or target decides.
SHORT_REASONS = {
    "objective.own": "At its risk limit",
    "objective": "Risk limit of {name}",
    "no-hunt.own": "Too risky even unhunted",
    "no-hunt": "{name} is at risk even unhunted",
    "decline.own": "At its limit on decline",
    "decline": "Limit on decline in {name}",
    "no-hunt-decline.own": "May decline even unhunted",
    "no-hunt-decline": "{name} may decline even unhunted",
    "kept-under": "Shortfall elsewhere in {name}",
    "kept-short": "Shortfall elsewhere in {name}",
    "cap": "The cap allows no more",
    "cap-cut": "The cap softens the cut",
    "minimum": "Under the legal minimum",
    "steady-minimum": "Under the legal minimum",
    "shortage": "No more animals",
    "sum": "Sum of its regions",
    "share": "Share of {name}",
    "above-target": "Share of {name}",
    "below-target": "Share of {name}",
    "nothing-left": "Share under one animal",
    "above-target.own": "Above its target",
    "below-target.own": "Below its target",
    "steered.own": "Steered to its target",
    "nothing-left.own": "No animal to spare",
    "no-surplus.own": "Too little growth",
    "no-surplus": "Too little growth in {name}",
    "fading.own": "Scaled down: low counts",
    "fading": "Scaled down: {name} is low",
    "depleted.own": "Under half its objective",
    "depleted": "{name} is depleted",
    "surprising-fall.own": "Held back: surprising fall",
    "surprising-fall": "Held back: a fall elsewhere",
    "old-count": "Held back: old count",
    "beyond-record.own": "Held near its record harvest",
    "beyond-record": "Held near the record of {name}",
}
# The columns that only --verbose has. The cautions say what the guards did.
_LEFT_OUT = ("noise", "unguarded", "if_real", "reason")


def _short_reason(reasons: Reasons, row: Any, words: Wording) -> str:
    name = words.label(row.bound_level, row.bound_name) if pd.notna(row.bound_name) else ""
    return SHORT_REASONS[reasons.chosen(row)[0]].format(name=name)


def advice_brief(study: Study, tables: dict[str, pd.DataFrame], headings: dict[str, str]) -> Brief:
    """`headings` replace those of the page, which are too long here."""
    scenario, advice, words = study.scenario, tables["advice"], Wording()
    reasons = Reasons(scenario, advice, words)
    shown = advice_cells(scenario, advice, words).drop(
        columns=[words(f"column.{key}") for key in _LEFT_OUT], errors="ignore"
    )
    shown["Reason"] = [
        _short_reason(reasons, row, words)
        for row in in_reading_order(scenario, advice).itertuples()
    ]
    views = [View(total_sentence(advice, words), shown.rename(columns=headings), 1, True)]
    if "categories" in tables:
        views.append(categories_view(scenario, tables["categories"], words))
    cautions = list(tables["cautions"]["caution"])
    if scenario.file.advice.older_female_subquota:
        cautions.append(words("lead.females"))
    supposed = [each for each in filling_sentences(scenario, words) if each not in cautions]
    return Brief(
        views, [_legend(study, shown), *since_last_year(tables, words), *supposed], cautions
    )


def _legend(study: Study, shown: pd.DataFrame) -> str:
    year, census = study.decision.hunt_year, study.decision.judged_year
    meanings = {
        "Last harvest": f"{'Decided and Shot are' if 'Decided' in shown else 'Shot is'} for "
        f"{year - 1}.",
        "Risk": f"Risk is the chance of being below the objective in {census}.",
        "Decline": f"Decline is the chance of a fall by {census}.",
    }
    return " ".join(text for column, text in meanings.items() if column in shown)
