"""What `diagnose` prints."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from quotacli.diagnostics.diagnosis import Diagnosis, Finding
from quotacli.population.study import Study
from quotacli.report.output import cells
from quotacli.report.output.fits import fit_provenance
from quotacli.report.output.result import Output, Table, View
from quotacli.report.output.wording import Wording
from quotacli.store.fit import Fit


def checklist_table(checklist: list[Finding], words: Wording) -> pd.DataFrame:
    rows = [(finding.check, finding.status, words.finding(finding)) for finding in checklist]
    return pd.DataFrame(rows, columns=["check", "status", "text"])


def diagnosis_result(study: Study, fits: list[Fit], diagnosis: Diagnosis, seed: int) -> Output:
    """`fits` are those of the population's models, then any quota models'."""
    frames, words = diagnosis.tables, Wording()
    checklist = checklist_table(diagnosis.checklist, words)
    of_all = frames["autocorrelation"].query("region.isna()")
    of_pairs = frames["correlation"].query("region.isna()")
    p_values = frames["p_values"]
    tables = {
        "p_values": _table(
            "Bayesian p-values: near 0 the data are noisier than the model, near 1 steadier",
            p_values,
            {
                "Model": cells.without_repeats(p_values["model"]),
                "Of": list(p_values["name"]),
                "p": list(p_values["p_value"].map(cells.probability)),
            },
            labels=2,
        ),
        "autocorrelation": _compared(
            "Autocorrelation of residuals, all regions",
            frames["autocorrelation"],
            of_all,
            "Lag",
            "lag",
        ),
        "correlation": _compared(
            "Mean correlation of residuals between regions",
            frames["correlation"],
            of_pairs,
            "Pairs",
            "n",
        ),
        "semivariogram": _compared(
            "Semivariogram of residuals",
            frames["semivariogram"],
            frames["semivariogram"],
            "km",
            "distance_km",
        ),
        "priors": _priors(frames["priors"]),
        "checklist": Table("Checklist", checklist, []),
    }
    if len(frames["surveys"]):
        tables |= {
            "surveys": _surveys(frames["surveys"]),
            "conflicts": _conflicts(frames["conflicts"]),
        }

    def figure(name: str, member: int = 0) -> Any:
        from quotacli.report.diagnose import figures

        if name == "residuals":
            return figures.residuals_figure(frames)
        if name == "surveys":
            return figures.surveys_figure(frames["surveys"])
        drawing = figures.priors_figure if name == "priors" else figures.traces_figure
        return drawing(study.populations[member].scenario, fits[member])

    drawn: dict[str, Callable[[], Any]] = {"residuals": partial(figure, "residuals")}
    for member, population in enumerate(study.populations if len(frames["priors"]) else ()):
        suffix = population.scenario.fit_name.removeprefix("population")
        drawn |= {name + suffix: partial(figure, name, member) for name in ("priors", "traces")}
    if "surveys" in tables:
        drawn["surveys"] = partial(figure, "surveys")
    notes = [f"{words(f'status.{row.status}')}: {row.text}" for row in checklist.itertuples()]
    return Output(
        "diagnose",
        study.scenario.title,
        tables,
        marks={"simulated": study.population.simulated, "draft": any(fit.is_draft for fit in fits)},
        notes=notes,
        cautions=[*study.counts.assumptions, words("checks.note")],
        # Unlike the rest, this is a mistake in the scenario, and must show in every format.
        warnings=[
            *study.warnings,
            *checklist.query("check == 'timing' and status != 'pass'")["text"],
        ],
        provenance=study.provenance() | fit_provenance(fits) | {"seed": seed},
        figures=drawn,
    ).briefly("conflicts", notes=notes)


def _table(
    title: str, frame: pd.DataFrame, columns: dict[str, list[str]], labels: int = 1
) -> Table:
    return Table(title, frame, [View(title, pd.DataFrame(columns), labels)] if len(frame) else [])


def _compared(title: str, frame: pd.DataFrame, rows: pd.DataFrame, heading: str, key: str) -> Table:
    ends = zip(rows["replicate_lower"], rows["replicate_upper"], strict=True)
    columns = {
        heading: [cells.fixed(value, 0) for value in rows[key]],
        "Observed": [cells.fixed(value, 2) for value in rows["observed"]],
        "95% of replicates": [
            cells.span(cells.fixed(low, 2), cells.fixed(high, 2)) for low, high in ends
        ],
        "p": [cells.probability(value) for value in rows["p_value"]],
    }
    return _table(title, frame, columns)


def _surveys(frame: pd.DataFrame) -> Table:
    misses = frame.assign(
        off=(frame["observed"] - frame["expected"]).abs(),
        inside=frame["observed"].between(frame["lower"], frame["upper"]),
    ).groupby("survey", sort=False)
    off = misses["off"].sum() / misses["expected"].sum()
    columns = {
        "Survey": list(off.index),
        "Figures": list(map(str, misses.size())),
        "Off by": [f"{each:.0%}" for each in off],
        "In 95% of replicates": [f"{each:.0%}" for each in misses["inside"].mean()],
    }
    return _table("Each survey beside its fit", frame, columns)


def _conflicts(frame: pd.DataFrame) -> Table:
    rows = frame[frame["conflict"]]
    columns = {
        "Survey": list(rows["survey"]),
        "Against": list(rows["other"].fillna("the rest")),
        "Region": list(rows["region"]),
        "In": list(rows["comparison"]),
        "By": [f"{each:+.0%}" for each in np.expm1(rows["difference"].astype(float))],
    }
    title = "Surveys that conflict. A trend is over ten years"
    return Table(title, frame, [View(title, pd.DataFrame(columns), 4)] if len(rows) else [])


def _priors(frame: pd.DataFrame) -> Table:
    members = {"Model": cells.without_repeats(frame["member"])} if "member" in frame else {}
    columns = members | {
        "Parameter": cells.without_repeats(frame["parameter"].str.partition("[")[0])
        if len(frame)
        else [],
        "Of": [
            row.parameter.partition("[")[2][:-1] or cells.readable(row.area)
            for row in frame.itertuples()
        ],
        "Prior": [f"{value:.3g}" for value in frame["prior_mean"]],
        "Posterior": [f"{value:.3g}" for value in frame["mean"]],
        "SD ratio": [cells.fixed(value, 2) for value in frame["sd_ratio"]],
    }
    title = "Means of priors and posteriors. An SD ratio near 1: the prior alone decides"
    return _table(title, frame, columns, labels=2 + len(members))
