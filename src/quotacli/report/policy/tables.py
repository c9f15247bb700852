"""What `policy` prints: how quotas were set and filled."""

from types import ModuleType

import pandas as pd

from quotacli.policy.history import quota_history
from quotacli.policy.implied_quotas import implied_quotas, latest_counts
from quotacli.policy.lags import lag_table
from quotacli.policy.past_filling import (
    curve_table,
    filling_cautions,
    filling_curves,
    filling_table,
)
from quotacli.policy.quota_models import threshold_cautions
from quotacli.population.study import Study
from quotacli.records.kinds.quota_areas import quota_regions
from quotacli.report.fit.tables import parameters_of
from quotacli.report.output import cells
from quotacli.report.output.fits import convergence_table, fit_provenance, verdicts
from quotacli.report.output.result import Output, Table, View
from quotacli.report.output.significance import ends, p_value
from quotacli.store.fit import Fit

NOT_ADVICE = (
    "The rules describe past decisions. Their quotas are not advice, and say nothing of what the "
    "population can bear."
)
# The name, decimals and factor of each.
_QUANTITIES = {
    "mean_filling": ("Mean filling, %", 1, 100),
    "trend": ("Trend, points an animal", 2, 100),
    "correlation": ("r of quota and harvest", 2, 1),
}


def policy_result(
    study: Study, decisions: pd.DataFrame, fits: list[Fit], interval: float
) -> Output:
    """`fits` are those of `quota_jobs(decisions)`."""
    counts = study.counts.frame
    members = quota_regions(study.past_decisions["area"].unique(), study.scenario.units)
    history = quota_history(study.past_decisions, counts, members)
    rules = implied_quotas(fits, decisions, latest_counts(decisions, counts, members), interval)
    filling, lags = filling_table(history, interval), lag_table(history, interval)
    return Output(
        "policy",
        study.scenario.title,
        {
            "rules": Table("Implied quotas", rules, [_rules_view(rules, interval)]),
            "parameters": parameters_of(fits, interval),
            "harvests": Table("Harvest against quota", history, _history_views(history)),
            "filling": Table("Filling", filling, _filling_views(filling, interval)),
            "lags": Table("Lags", lags, [_lags_view(lags, interval)]),
            "curve": Table("Filling curve, on the logit scale", curve_table(history), shown=False),
            "convergence": convergence_table(fits),
        },
        marks={"simulated": study.population.simulated, "draft": any(fit.is_draft for fit in fits)},
        notes=[
            NOT_ADVICE,
            "At lag 1, a quota meets the count that was known when it was set. r is over the "
            "pairs of years; ccf is the estimator of Nilsen et al. (2012). Intervals and p-values "
            "take the years as independent, so they overstate the evidence.",
        ],
        cautions=[
            *_extrapolations(rules),
            *filling_cautions(history, members),
            *threshold_cautions(fits[1]),
            *verdicts([fit for fit in fits if fit.is_draft]),
        ],
        warnings=study.warnings,
        provenance=study.provenance() | fit_provenance(fits) | {"interval": interval},
        figures={
            "harvests": lambda: _figures().draw_harvests(history),
            "rules": lambda: _rules_figure(study, decisions, fits),
            "filling": lambda: _figures().draw_filling(history, filling_curves(history), interval),
            "lags": lambda: _figures().draw_lags(lags, interval),
        },
    ).briefly("rules", "filling", notes=[NOT_ADVICE])


def _figures() -> ModuleType:
    """Matplotlib is loaded only if a figure is asked for."""
    from quotacli.report.policy import figures

    return figures


def _rules_figure(study: Study, decisions: pd.DataFrame, fits: list[Fit]) -> object:
    from quotacli.report.output.panels import quota_panels, together
    from quotacli.report.output.wording import Wording

    return together(quota_panels(decisions, fits, study.scenario.file.unit, Wording()))


def _extrapolations(rules: pd.DataFrame) -> list[str]:
    return [
        f"In {row.area}, the count of {row.count:g} lies outside those that past quotas were set "
        "on, so the rules are extrapolated."
        for row in rules[rules["extrapolated"]].drop_duplicates("area").itertuples()
    ]


def _by_area(title: str, frame: pd.DataFrame, lines: list[dict[str, str]], labels: int) -> View:
    shown = pd.DataFrame(lines)
    shown.insert(0, "Area", cells.without_repeats(frame["area"]))
    return View(title, shown, labels)


def _rules_view(rules: pd.DataFrame, interval: float) -> View:
    lines = [
        {
            "Rule": row.model.removeprefix("quota-"),
            "Count": f"{cells.readable(row.count)} in {row.count_year}",
            "Quota": f"{row.quota:.0f} in {row.year}",
        }
        | ends(row, interval, 0)
        for row in rules.itertuples()
    ]
    return _by_area("The quota that each past rule implies for the latest count", rules, lines, 2)


def _history_views(history: pd.DataFrame) -> list[View]:
    shown = history[["year", "count", "quota", "harvest"]].astype(object).map(cells.readable)
    shown["filling"] = ["" if pd.isna(share) else f"{share:.0%}" for share in history["filling"]]
    return [
        View(f"Harvest against quota in {area}", rows.rename(columns=str.capitalize))
        for area, rows in shown.groupby(history["area"])
    ]


def _filling_views(filling: pd.DataFrame, interval: float) -> list[View]:
    lines = []
    for row in filling.itertuples():
        name, decimals, factor = _QUANTITIES[row.quantity]
        lines.append(
            {"Quantity": name, "Value": cells.fixed(factor * row.estimate, decimals)}
            | ends(row, interval, decimals, factor)
            | {"p": p_value(row.p_value)}
        )
    title = "Quota filling, and its trend with the size of the quota"
    return [_by_area(title, filling, lines, 2)] if lines else []


def _lags_view(lags: pd.DataFrame, interval: float) -> View:
    lines = [
        {"Lag": str(row.lag), "Years": str(row.years), "r": cells.fixed(row.correlation, 2)}
        | ends(row, interval, 2)
        | {"p": p_value(row.p_value), "ccf": cells.fixed(row.ccf, 2)}
        for row in lags.itertuples()
    ]
    return _by_area(
        "The quota's correlation with the count of that many years before", lags, lines, 1
    )
