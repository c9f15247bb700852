"""What `hindcast` prints."""

from typing import Any

import pandas as pd

from quotacli.common.text import listed
from quotacli.diagnostics.hindcast import Hindcast
from quotacli.diagnostics.scores import BASELINE
from quotacli.population.study import Study
from quotacli.report.output import cells
from quotacli.report.output.one_screen import on_one_screen
from quotacli.report.output.result import Brief, Output, Table, View
from quotacli.report.output.units import distinct_rows, headline_units
from quotacli.report.output.weights import weights_table

_LEVELS = ["regions", "group", "area", "region"]


def hindcast_result(studies: list[Study], hindcast: Hindcast, seed: int) -> Output:
    forecasts, scores = hindcast.forecasts, distinct_rows(studies[0].scenario, hindcast.scores)
    years = f"{forecasts['year'].min()}-{forecasts['year'].max()}"
    views, replays = _score_views(scores, years), _replay_views(studies, hindcast.replay)

    def figure() -> Any:
        from quotacli.report.hindcast.figures import hindcast_figure

        return hindcast_figure(distinct_rows(studies[0].scenario, forecasts))

    output = Output(
        "hindcast",
        listed(dict.fromkeys(study.scenario.title for study in studies)),
        {
            "forecasts": Table("Forecasts and counts", forecasts, shown=False),
            "scores": Table("Scores", hindcast.scores, views),
            "fits": Table(
                "Refits", hindcast.fits.rename(columns={"draft": "is_draft"}), shown=False
            ),
            "replay": Table("Replay", hindcast.replay, replays),
            **({"weights": weights_table(hindcast.weights)} if len(hindcast.weights) else {}),
        },
        marks={
            "simulated": any(study.population.simulated for study in studies),
            "draft": bool(hindcast.fits["draft"].any()),
        },
        notes=[
            "MAE is the mean absolute error of the median; MASE scales it by the yearly change "
            "seen before. CRPS scores the whole distribution, and Brier the probability of being "
            "below the objective. For all four, lower is better. 75% and 95% are the shares of "
            "counts inside those intervals. Rho (Mohn's) is how far the newest year's estimate lay "
            "above what later data made of it.",
            *_verdicts(scores),
            _replay_note(studies[0], hindcast.replay),
        ],
        cautions=[text for study in studies for text in study.counts.assumptions],
        warnings=list(dict.fromkeys(text for study in studies for text in study.warnings)),
        provenance={"seed": seed, "scenarios": [study.provenance() for study in studies]},
        figures={"forecasts": figure},
    )
    widest = scores[scores["level"] == min(scores["level"], key=_LEVELS.index)]
    whole = Brief(output.views(None), output.notes)
    # The last note explains the replay, or why there is none.
    notes = output.notes[:-1] if replays else output.notes
    return on_one_screen(output, [whole, Brief(_score_views(widest, years), notes)])


def _score_views(scores: pd.DataFrame, years: str) -> list[View]:
    return [
        _view(
            f"Forecasts of {years}, made {'one year' if horizon == 1 else 'two years'} ahead", rows
        )
        for horizon, rows in scores.groupby("horizon")
    ]


def _view(title: str, rows: pd.DataFrame) -> View:
    lines = []
    by_level = rows.sort_values(
        "level", key=lambda levels: levels.map(_LEVELS.index), kind="stable"
    )
    for (level, name), models in by_level.groupby(["level", "name"], sort=False):
        lines.append({"": cells.unit_label(level, name)})
        lines += [
            {
                "": f"  {row.model}",
                "MAE": cells.fixed(row.mae, 2 if row.mae < 100 else 0),
                "MASE": cells.fixed(row.mase, 2),
                "CRPS": cells.fixed(row.crps, 2 if row.crps < 100 else 0),
                "75%": cells.fixed(row.coverage_75, 2),
                "95%": cells.fixed(row.coverage_95, 2),
                "Brier": cells.fixed(row.brier, 3),
                "Rho": cells.fixed(row.mohn_rho, 2),
            }
            for row in models.itertuples()
        ]
    return View(title, pd.DataFrame(lines).fillna(""))


def _verdicts(scores: pd.DataFrame) -> list[str]:
    """The verdicts on each model's one-year forecasts of its broadest unit."""
    verdicts = []
    for model, rows in scores[(scores["model"] != BASELINE) & (scores["horizon"] == 1)].groupby(
        "model", sort=False
    ):
        row = rows.loc[rows["level"].map(_LEVELS.index).idxmin()]
        if pd.notna(ratio := row["relative_mae"]):
            verdicts.append(
                f"One year ahead, the error of {model} for {row['name']} was {abs(1 - ratio):.0%} "
                f"{'smaller' if ratio < 1 else 'larger'} than that of repeating the last count, "
                f"over {row['forecasts']} forecasts."
            )
    return verdicts


def _replay_views(studies: list[Study], replay: pd.DataFrame) -> list[View]:
    views = []
    for study in studies:
        own = headline_units(study.scenario, replay[replay["model"] == study.scenario.name])
        for key, rows in own.groupby(["level", "name"], sort=False):
            headings = {"year": "Hunt", "quota": "Advice", "harvest": "Shot", "observed": "Count"}
            shown = rows[list(headings)].astype(object).map(cells.readable).rename(columns=headings)
            title = f"{cells.unit_label(*key)}: what {study.scenario.name} would have advised"
            views.append(View(title, shown))
    return views


def _replay_note(study: Study, replay: pd.DataFrame) -> str:
    if replay.empty:
        return "There is no replay of the advice: it needs a scenario that `advise` accepts."
    decision = study.decision
    known = {0: "that year", 1: "the year before", 2: "two years before"}
    judging = (
        "that follows it in the same year"
        if decision.calendar.counts_after_hunt
        else "of the year after"
    )
    return (
        f"Each hunt's advice uses the counts up to {known[decision.hunt_year - decision.last_year]}"
        f", and is judged at the count {judging}, which is shown. That count followed the real "
        "harvest, and so did each later year's advice: the replay does not show where following "
        "it would have led. `evaluate --rule advice` does."
    )
