"""A fit as a console or a notebook displays it: what it is, and its parameters."""

from html import escape

import pandas as pd

from quotacli.common.text import printable
from quotacli.store.fit import Fit
from quotacli.store.parameter_rows import summarise

_COLUMNS = ["parameter", "area", "median", "lower", "upper", "r_hat", "ess_bulk"]
_MOST_ROWS = 40


def _heading(fit: Fit) -> list[str]:
    chains, draws = fit.statistics["lp"].shape
    model, seed = fit.provenance["model"], fit.provenance["seed"]
    return [
        *(["SIMULATED DATA"] if fit.provenance["simulated"] else []),
        f"Fit of the {model} model: {chains} chains of {draws} draws, seed {seed}, 95% intervals.",
        f"It {fit.verdict()}",
    ]


def _parameters(fit: Fit) -> pd.DataFrame:
    names = [
        name
        for name, variable in fit.posterior.items()
        if name != "state" and not any("year" in each for each in variable.dimensions)
    ]
    rows = summarise(fit, names)[_COLUMNS].dropna(axis=1, how="all")
    return rows.map(lambda at: "" if pd.isna(at) else at if isinstance(at, str) else f"{at:.4g}")


def as_text(fit: Fit) -> str:
    table = _parameters(fit).to_string(index=False, max_rows=_MOST_ROWS)
    return printable("\n".join([*_heading(fit), table]))


def as_html(fit: Fit) -> str:
    # The class keeps a notebook from reading a user's dollar signs as mathematics.
    table = _parameters(fit).to_html(
        index=False, border=0, max_rows=_MOST_ROWS, classes="mathjax_ignore"
    )
    lines = (f'<p class="mathjax_ignore">{escape(line)}</p>' for line in _heading(fit))
    return "\n".join([*lines, table])
