"""What `viability` has to say."""

import math
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import pandas as pd

from quotacli import __version__
from quotacli.common.errors import InputError
from quotacli.common.hashing import sha256
from quotacli.common.text import listed
from quotacli.report.output.fits import verdicts
from quotacli.report.output.result import Brief, Output, Table
from quotacli.report.viability import evidence, views
from quotacli.scenario.viability import ViabilityScenario
from quotacli.scenario.viability_schema import Settings, Stages
from quotacli.viability.fitted_start import FittedStart, fits_behind
from quotacli.viability.life_stage import LifeStageSensitivity
from quotacli.viability.observed import observed_table
from quotacli.viability.projection import Projection

TABLES = ("viability", "years", "life-stage", "elasticities", "start", "observed")
MOST_PANELS = 100
# The yearly figures, with the column that each draws and its axis.
YEARLY_FIGURES = {
    "abundance": ("abundance", "Animals"),
    "growth": ("growth_rate", "Growth rate"),
    "persistence": ("p_persist", "P(at or above threshold)"),
    "harvested": ("mean_harvest", "Animals harvested (mean)"),
    "poached": ("poached", "Animals poached"),
    "emigrants": ("emigrants", "Animals leaving"),
}


def viability_result(
    scenario: ViabilityScenario,
    projection: Projection,
    sensitivity: LifeStageSensitivity,
    fitted: Mapping[str, FittedStart],
    interval: float,
) -> Output:
    observed, fits = observed_table(scenario, projection, fitted), fits_behind(fitted)
    periods, years, size = projection.periods, projection.years, projection.draws.trajectories
    life_stage, elasticities = sensitivity.life_stage, sensitivity.elasticities
    tables = (
        Table("Viability", periods, views.period_views(scenario, periods, interval)),
        Table("By year", years, views.year_views(years, interval), shown=False),
        Table("Life-stage analysis", life_stage, views.life_stage_views(life_stage), shown=False),
        Table("Elasticities", elasticities, views.elasticity_views(elasticities), shown=False),
        Table("Start", start := _start(scenario, projection), views.start_views(start), False),
        Table(
            "Observed",
            observed,
            views.observed_views(observed, interval),
            shown=bool(len(observed)),
        ),
    )
    notes = [
        f"Medians of {size:,} trajectories. Growth is the factor a year. Above is the probability "
        "of being at or above the threshold in that year, Always that of being so in every year "
        "of the period, and Gone that of no animals being left. Their Monte Carlo error is at "
        f"most {0.5 / math.sqrt(size):.2g}.",
        *evidence.start_notes(scenario, projection, fitted),
        *([evidence.OBSERVED_NOTE] if len(observed) else []),
    ]
    simulated = scenario.file.simulated or any(fit.provenance["simulated"] for fit in fits)
    draft = {"draft": any(fit.is_draft for fit in fits)} if fits else {}
    document = scenario.document
    ahead = views.period_views(scenario, periods[periods["period"] != "past"], interval)
    return Output(
        "viability",
        scenario.title,
        dict(zip(TABLES, tables, strict=True)),
        marks={"simulated": simulated} | draft,
        notes=[
            *notes,
            f"--table gives one of: {listed(TABLES)}. The yearly number shot is a mean.",
        ],
        cautions=[
            *verdicts([fit for fit in fits if fit.is_draft]),
            *evidence.start_cautions(fitted),
            *evidence.misfits(observed),
            *_cautions(scenario),
        ],
        warnings=list(dict.fromkeys(w for each in fitted.values() for w in each.source.warnings)),
        provenance={
            "quotacli": __version__,
            "scenario": {"file": document.path.name, "sha256": sha256(document.content)},
            "seed": projection.draws.seed,
            "interval": interval,
            "trajectories": size,
        }
        | evidence.start_provenance(fitted),
        figures=_figures(scenario, projection, sensitivity, observed, interval),
        brief=Brief([*ahead, *views.observed_views(observed, interval)], notes),
    )


def _start(scenario: ViabilityScenario, projection: Projection) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "population": name,
            "year": scenario.years[0],
            "count": start.count,
            "abundance": start.abundance,
            "sd": start.sd,
            **dict(zip(Stages.model_fields, start.shares, strict=True)),
        }
        for name, start in projection.starts.items()
    )


def _cautions(scenario: ViabilityScenario) -> list[str]:
    assumptions: dict[str, Callable[[Settings], object]] = {
        "Dispersers escape all mortality in the year they move (`dispersers_die: false`), which "
        "flatters growth": lambda own: own.dispersal and not own.dispersers_die,
        "A quota that exceeds the population is not hunted at all (`unmet_quota: no-harvest`), "
        "which understates the risk of extinction": lambda own: (
            own.quota and own.unmet_quota == "no-harvest"
        ),
        "Males never limit breeding in this model. Check `older_males` in the table `years` "
        "before trusting a selective harvest": lambda own: not own.selectivity.is_even,
    }
    cautions = []
    for text, holds in assumptions.items():
        names = [
            e.name
            for e in scenario.alternatives
            if any(holds(own) for _, own in e.schedule.all_settings)
        ]
        if len(names) == len(scenario.alternatives):
            cautions.append(f"{text}.")
        elif names:
            cautions.append(f"{text}. This concerns {listed(names, 3)}.")
    return cautions


def check_drawable(scenario: ViabilityScenario) -> None:
    sweeps = len({each.sweep for each in scenario.alternatives})
    if (panels := sweeps * len(scenario.baseline)) > MOST_PANELS:
        raise InputError(
            f"--plot: a figure would have {panels} panels, and the limit is {MOST_PANELS}. "
            "Choose scenarios with --only."
        )


def _figures(
    scenario: ViabilityScenario,
    projection: Projection,
    sensitivity: LifeStageSensitivity,
    observed: pd.DataFrame,
    interval: float,
) -> dict[str, Callable[[], Any]]:
    def draw(name: str, *arguments: object) -> Any:

        from quotacli.report.viability import figures as drawings  # Matplotlib is slow to load

        return getattr(drawings, name)(*arguments)

    figures: dict[str, Callable[[], Any]] = {
        "overview": partial(draw, "overview", projection.periods, interval)
    }
    for name, (column, label) in YEARLY_FIGURES.items():
        figures[name] = partial(
            draw, "by_year", scenario, projection.years, column, label, interval
        )
    if len(sensitivity.life_stage):
        figures["life-stage"] = partial(draw, "life_stage", sensitivity)
    figures["elasticities"] = partial(draw, "elasticities", sensitivity.elasticities)
    if len(observed):
        figures["observed"] = partial(
            draw, "beside_observed", observed, projection.baseline_years, interval
        )
    return figures
