"""What `evaluate` prints: each rule's record in each managed unit."""

from collections.abc import Sequence
from dataclasses import asdict
from functools import partial

import pandas as pd

from quotacli.common.text import listed
from quotacli.evaluation.comparison import BASE, Comparison
from quotacli.evaluation.designs import AS_NOW
from quotacli.evaluation.monitoring import DESIGN_COLUMNS
from quotacli.evaluation.settings import (
    ADVISED,
    CRASH_DEATHS,
    HUNTS_BEFORE_FALL,
    RULES,
    SETTINGS,
    STRESS_BIAS,
    STRESS_CRASH_RISK,
    STRESS_GROWTH_FALL,
    STRESS_POACHING,
)
from quotacli.evaluation.units import working_objective
from quotacli.evaluation.world import World
from quotacli.population.assessment import Assessment
from quotacli.population.study import Study
from quotacli.report.output import cells
from quotacli.report.output.fits import fit_provenance, verdicts
from quotacli.report.output.one_screen import on_one_screen
from quotacli.report.output.result import Brief, Output, Table, View
from quotacli.report.output.wording import Wording
from quotacli.scenario.population import MAIN
from quotacli.store.fit import Fit

# From this ratio of the mean harvest to the median future's, the mean misleads.
SKEWED = 1.5
# So that all cases fit a terminal.
_SHORT_CASES = {
    "overcount": "Over",
    "undercount": "Under",
    "short-lag": "Lag -1",
    "long-lag": "Lag +1",
    "lower-growth": "Growth",
}
TITLES = {
    "performance": "Performance",
    "settings": "Settings",
    "units": "Managed units",
    "years": "The true count, by year",
    "swings": "Median change between counts some years apart",
    "tradeoff": "Harvest and risk, by setting",
}


def evaluation_result(
    study: Study,
    fits: list[Fit],
    worlds: Sequence[World],
    comparison: Comparison,
    frames: dict[str, pd.DataFrame],
    filling_note: str,
    truth: Assessment,
) -> Output:
    shown = {name: with_short_names(comparison, frame) for name, frame in frames.items()}
    managed, settings = shown["performance"].query("managed"), shown["settings"]
    base = managed[managed["case"] == BASE]
    today, first = base[base["design"] == AS_NOW.label], worlds[0]
    views = [
        _performance_view(world, comparison, rows, suffix)
        for suffix, rows in _by_design(base)
        for world in worlds
    ]
    views += stress_views(managed)
    if comparison.tune_risk is None:  # every design then has the same
        settings = settings[settings["design"] == AS_NOW.label]
    of_settings = [
        _settings_view(f"{name}{suffix}", own)
        for suffix, rows in _by_design(settings[settings[list(SETTINGS)].notna().any(axis=1)])
        for name, own in rows.groupby("name", sort=False)
    ]
    views_of = {"performance": views, "settings": of_settings}
    tables = {
        name: Table(title, frames[name], views_of.get(name), name in views_of, DESIGN_COLUMNS)
        for name, title in TITLES.items()
        if name in frames
    }

    def figure(name: str) -> object:
        # Imported here: Matplotlib is slow to load.
        from quotacli.report.evaluate import figures

        if name == "tradeoff":
            return figures.tradeoff(today, shown["tradeoff"], comparison.tune_risk)
        years, counted = shown["years"][shown["years"]["case"] == BASE], study.scenario.file.unit
        return figures.trajectories(years, frames["units"], counted, comparison.interval)

    drafts = [fit for fit in fits if fit.is_draft]
    notes = [
        f"{legend(first)} Harvest is the yearly mean.",
        *Wording().monitoring(study.population, frames["performance"]),
        *models_note(first, truth),
    ]
    output = Output(
        "evaluate",
        study.scenario.title,
        tables,
        marks={"simulated": study.population.simulated, "draft": bool(drafts)},
        notes=[*notes, *_further_notes(first, comparison, managed)],
        cautions=[
            _assumptions(first, comparison, filling_note),
            *study.counts.assumptions,
            *([study.why_no_forecast()] if study.ended_regions else []),
            *_stand_ins(worlds),
            *_extrapolations(worlds, today),
            *([] if "monitoring" in frames else _skewed_harvests(today)),
            *_tuning_cautions(settings.drop_duplicates(["rule", "name", "source"])),
            *verdicts(drafts),
        ],
        warnings=study.warnings,
        provenance=study.provenance()
        | fit_provenance(fits)
        | {"seed": first.seed, "interval": comparison.interval, "paths": first.paths}
        | {"years": first.years, "tune_risk": comparison.tune_risk}
        | asdict(comparison.conditions),
        figures={name: partial(figure, name) for name in ("tradeoff", "years")},
    )
    briefs = [Brief(views + of_settings, notes)]
    # The settings stay where they are the answer, or tell two rules of a kind apart.
    if comparison.tune_risk is None and {*today["rule"]} <= {*RULES}:
        briefs.append(Brief(views, notes))
    return on_one_screen(output, briefs)


def _by_design(rows: pd.DataFrame) -> list[tuple[str, pd.DataFrame]]:
    """Each design's rows, after the words that tell it from today's in a title."""
    return [
        ("" if design == AS_NOW.label else f", {design}", own)
        for design, own in rows.groupby("design", sort=False)
    ]


def unit_title(world: World, comparison: Comparison) -> str:
    objective = f"objective {world.unit.objective}, " if world.unit.objective else ""
    return f"{world.unit.name} ({objective}minimum {cells.readable(comparison.minimum_of(world))})"


def _performance_view(
    world: World, comparison: Comparison, base: pd.DataFrame, suffix: str
) -> View:
    rows = base[base["name"] == world.unit.name]
    columns = {
        "Rule": rows["rule"],
        "Below": rows["p_below"].map(cells.probability),
        "Within": rows["p_within"].map(cells.probability),
        "Above": rows["p_above"].map(cells.probability),
        "Risk": rows["p_minimum"].map(cells.probability),
        "Count CV": rows["count_cv"].map("{:.2f}".format),
        "Harvest": rows["mean_harvest"].map(cells.abundance),
        "CV": rows["harvest_cv"].map("{:.2f}".format),
        "No hunt": rows["p_no_hunt"].map("{:.2f}".format),
    }
    shown = pd.DataFrame({name: each for name, each in columns.items() if any(each)})
    return View(unit_title(world, comparison) + suffix, shown)


def stress_views(managed: pd.DataFrame) -> list[View]:
    return [
        _stress_view(f"{name}{suffix}", own)
        for suffix, rows in _by_design(managed)
        for name, own in rows.groupby("name", sort=False)
        if own["case"].nunique() > 1
    ]


def _stress_view(name: str, rows: pd.DataFrame) -> View:
    lines: dict[str, dict[str, str]] = {}
    for row in rows.itertuples():
        line = lines.setdefault(row.rule, {"Rule": row.rule})
        line[_SHORT_CASES.get(row.case, row.case.capitalize())] = cells.probability(row.p_minimum)
    return View(f"{name}: risk under stress", pd.DataFrame(lines.values()))


def _settings_view(name: str, rows: pd.DataFrame) -> View:
    lines = [
        {
            "Rule": row["rule"],
            "Settings": ",".join(f"{key}={row[key]:g}" for key in SETTINGS if pd.notna(row[key])),
            "Source": row["source"],
        }
        for row in rows.to_dict("records")
    ]
    return View(f"{name}: settings", pd.DataFrame(lines), labels=3)


def with_short_names(comparison: Comparison, frame: pd.DataFrame) -> pd.DataFrame:
    """Each rule by its kind, numbered where there are several. A full label would not fit."""
    kinds = [rule.kind for rule in comparison.rules]
    names = {
        rule.label: rule.kind
        + (f" {kinds[:n].count(rule.kind)}" if kinds.count(rule.kind) > 1 else "")
        for n, rule in enumerate(comparison.rules, 1)
    }
    return frame.assign(rule=frame["rule"].map(names)) if "rule" in frame else frame


def legend(world: World) -> str:
    first = world.assessment.decision.hunt_year
    return (
        f"{world.paths} futures, with hunts in {first}-{first + world.years - 1}. Below, within "
        "and above are shares of years. Risk is that of the true number ever falling below the "
        "minimum."
    )


def models_note(world: World, truth: Assessment) -> list[str]:
    if {*truth.weights, *world.assessment.weights} == {MAIN}:
        return []
    followed, real = (
        listed(f"{name} ({weight:.0%})" for name, weight in each.weights.items())
        for each in (world.assessment, truth)
    )
    return [f"The manager follows {followed}. The futures come from {real}."]


def _further_notes(world: World, comparison: Comparison, managed: pd.DataFrame) -> list[str]:
    decided = Wording().decision(world.population.scenario, world.assessment.decision)
    notes = [
        "The Monte Carlo error of risk and of the objective's shares is at most "
        f"{managed['mc_error'].max():.3f}. No hunt is a share of years. The CV of a count or a "
        "harvest is its variation over the years of one future, in the median future.",
        f"In the first year: {decided}",
    ]
    if comparison.tune_risk is not None:
        notes.append(
            f"A tuned setting takes the most harvest at a risk of at most "
            f"{comparison.tune_risk:g}, without a median count at the end above both the objective "
            "and the data's highest."
        )
    if comparison.stress:
        notes.append(
            f"Under stress the settings stay as they are, while {100 * STRESS_POACHING:g}% more "
            f"of the animals are poached each year, counts are multiplied (over) or divided "
            f"(under) by {STRESS_BIAS:g}, the lag is a year shorter or longer, each area has a "
            "yearly chance "
            f"of {STRESS_CRASH_RISK:.0%} that {CRASH_DEATHS:.0%} of its animals die, or growth "
            f"is {STRESS_GROWTH_FALL:.0%} lower after the first {HUNTS_BEFORE_FALL} years."
        )
    return notes


def _assumptions(world: World, comparison: Comparison, filling_note: str) -> str:
    conditions = comparison.conditions
    age = {0: "the latest count", 1: "the year-old count"}
    is_advised = [rule.kind in ADVISED for rule in comparison.rules]
    shared = (
        "by the advice"
        if all(is_advised)
        else "by their counts" + (", or by the advice" if any(is_advised) else "")
    )
    parts = [
        f"Each quota is set from {age.get(conditions.lag, f'a count {conditions.lag} years old')}"
        f", and shared among regions {shared}.",
        filling_note,
    ]
    if conditions.poaching:
        parts.append(f"A further {100 * conditions.poaching:g}% are poached each year.")
    if conditions.count_bias != 1:
        parts.append(f"Counts are {conditions.count_bias:g} times what they should be.")
    everywhere = len(world.columns) == len(world.population.scenario.regions)
    priors = {name for truth in world.truths for name in truth.population.scenario.priors}
    if any(is_advised):
        parts.append("In the advice, a filter stands in for the yearly refit.")
    if "dispersal" in priors and not everywhere and not any(is_advised):
        parts.append(
            "Here animals disperse only within a managed unit, though in the fit they reach every "
            "region. To keep that, --manage a group of all regions."
        )
    priors |= {"density_dependence"} if "capacity" in priors else set()
    optional = [name for name in ("density_dependence", "dispersal") if name not in priors]
    lacks = ", ".join(name.replace("_", " ") for name in optional)
    parts.append(
        f"The model has no {lacks}{' or ' if lacks else ''}inbreeding: use these figures to "
        "compare rules, not as forecasts."
    )
    return " ".join(parts)


def _stand_ins(worlds: Sequence[World]) -> list[str]:
    return [
        f"{world.unit.name} has no objective. Its rules and minimum go by "
        f"{working_objective(world.population, world.unit)[1]}, whose lower end is "
        f"{cells.readable(float(world.objective.low))}."
        for world in worlds
        if not world.unit.objective
    ]


def _rules_by_unit(rows: pd.DataFrame) -> str:
    groups = rows.groupby("name", sort=False)["rule"]
    return listed(f"{name} ({listed(rules)})" for name, rules in groups)


def _extrapolations(worlds: Sequence[World], base: pd.DataFrame) -> list[str]:
    ceilings = base["name"].map({world.unit.name: world.ceiling for world in worlds})
    outgrown = (base["final_median"] > ceilings) & (base["mean_harvest"] > 0)
    if not outgrown.any():
        return []
    return [
        "The median count ends above anything in the data or the objective, so the harvest "
        f"rests on growth that has never been seen: {_rules_by_unit(base[outgrown])}."
    ]


def _skewed_harvests(base: pd.DataFrame) -> list[str]:
    skewed = base[base["mean_harvest"] > SKEWED * base["median_harvest"]]
    medians = (
        f"{cells.abundance(row.median_harvest)} in {row.name} ({row.rule})"
        for row in skewed.itertuples()
    )
    if skewed.empty:
        return []
    return [
        "The mean harvest rests on the few futures that grow most, and may rank the rules wrongly. "
        f"The median future takes {listed(medians)}."
    ]


def _tuning_cautions(settings: pd.DataFrame) -> list[str]:
    findings = {
        "risk-not-met": "No setting holds the stated risk, and the one shown hunts least",
        "above-ceiling": "No setting within the stated risk keeps the population in check, and "
        "the one shown comes nearest",
    }
    return [
        f"{text}: {_rules_by_unit(rows)}."
        for source, text in findings.items()
        if len(rows := settings[settings["source"] == source])
    ]
