"""The reindeer gain, as `forecast` and the advice report show it."""

from dataclasses import replace

import pandas as pd

from quotacli.report.output import cells
from quotacli.report.output.fits import fit_provenance
from quotacli.report.output.result import Output, Table, View
from quotacli.report.output.wording import Wording
from quotacli.store.fit import Fit


def reindeer_view(gain: pd.DataFrame, interval: float, words: Wording) -> View:
    level = words.percent(interval, exact=True)
    lines = [
        {
            words("column.name"): name,
            words("column.harvest"): words.number(cells.readable(row.harvest)),
            words("reindeer.fewer"): words.number(cells.fixed(row.fewer_predators, 1)),
            words("reindeer.gain"): cells.fixed(row.mean, 0),
            words("column.interval", level=level): cells.span(
                cells.fixed(row.lower, 0), cells.fixed(row.upper, 0)
            ).replace(" to ", " … "),
        }
        for name, row in zip(cells.without_repeats(gain["name"]), gain.itertuples(), strict=True)
    ]
    return View(words("reindeer.title"), pd.DataFrame(lines))


def reindeer_cautions(gain: pd.DataFrame, words: Wording) -> list[str]:
    return [
        words("reindeer.caution"),
        *([words("reindeer.doubtful")] if gain["coefficient_doubtful"].any() else []),
        *([words("reindeer.simulated")] if gain["coefficient_simulated"].any() else []),
    ]


def with_reindeer(forecast: Output, gain: pd.DataFrame, fits: list[Fit], interval: float) -> Output:
    """`fits` holds the predation model's, if the coefficient came from one."""
    words = Wording()
    views = [reindeer_view(gain, interval, words)] if len(gain) else []
    of_fits = forecast.provenance["fits"] | fit_provenance(fits)["fits"]
    return replace(
        forecast,
        tables=forecast.tables | {"reindeer": Table(words("reindeer.title"), gain, views)},
        marks=forecast.marks
        | {"draft": forecast.marks["draft"] or any(fit.is_draft for fit in fits)},
        cautions=[*forecast.cautions, *reindeer_cautions(gain, words)],
        provenance=forecast.provenance | {"fits": of_fits},
    )
