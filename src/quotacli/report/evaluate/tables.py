"""What `evaluate` prints: each rule's record in each managed unit."""

from collections.abc import Sequence
from dataclasses import asdict

import pandas as pd

from quotacli.common.text import listed
from quotacli.evaluation.comparison import BASE, Comparison
from quotacli.evaluation.settings import (
    ADVISED,
    CRASH_DEATHS,
    HUNTS_BEFORE_FALL,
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
from quotacli.report.output.result import Output, Table, View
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
    "units": "Managed units",
    "years": "The true count, by year",
    "swings": "Median change between counts some years apart",
    "tradeoff": "Harvest and risk, by setting",
}


def evaluation_result(
    study: Study,
    fits: list[Fit],
    worlds: Sequence[World],
    plan: Comparison,
    frames: dict[str, pd.DataFrame],
    filling_note: str,
    truth: Assessment,
) -> Output:
    names = _short_names(plan)
    shown = {
        name: frame.assign(rule=frame["rule"].map(names))
        for name, frame in frames.items()
        if "rule" in frame
    }
    managed, settings = shown["performance"].query("managed"), shown["settings"]
    base = managed[managed["case"] == BASE]
    views = [_performance_view(world, plan, base) for world in worlds]
    if plan.stress:
        views += [_stress_view(*each) for each in managed.groupby("name", sort=False)]
    hunting = settings[settings[list(SETTINGS)].notna().any(axis=1)].groupby("name", sort=False)
    tables = {
        "performance": Table("Performance", frames["performance"], views),
        "settings": Table(
            "Settings", frames["settings"], [_settings_view(*each) for each in hunting]
        ),
    }
    tables |= {
        name: Table(title, frames[name], shown=False)
        for name, title in TITLES.items()
        if name in frames
    }
    drafts = [fit for fit in fits if fit.is_draft]
    first = worlds[0]

    def figure(name: str) -> object:
        # Imported here: Matplotlib is slow to load.
        from quotacli.report.evaluate import figures

        if name == "tradeoff":
            return figures.tradeoff(base, shown["tradeoff"], plan.tune_risk)
        years = shown["years"][shown["years"]["case"] == BASE]
        return figures.trajectories(years, frames["units"], study.scenario.file.unit, plan.interval)

    return Output(
        "evaluate",
        study.scenario.title,
        tables,
        marks={"simulated": study.population.simulated, "draft": bool(drafts)},
        notes=[*_notes(first, plan, managed, truth), *Wording().monitoring(study.population)],
        cautions=[
            _assumptions(first, plan, filling_note),
            *study.counts.assumptions,
            *([study.why_no_forecast()] if study.ended_regions else []),
            *_stand_ins(worlds),
            *_extrapolations(worlds, base),
            *_skewed_harvests(base),
            *_tuning_cautions(settings),
            *verdicts(drafts),
        ],
        warnings=study.warnings,
        provenance=study.provenance()
        | fit_provenance(fits)
        | {"seed": first.seed, "interval": plan.interval, "paths": first.paths}
        | {"years": first.years, "tune_risk": plan.tune_risk, **asdict(plan.conditions)},
        figures={"tradeoff": lambda: figure("tradeoff"), "years": lambda: figure("years")},
    )


def _performance_view(world: World, plan: Comparison, base: pd.DataFrame) -> View:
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
    objective = f"objective {world.unit.objective}, " if world.unit.objective else ""
    title = f"{world.unit.name} ({objective}minimum {cells.readable(plan.minimum_of(world))})"
    return View(title, pd.DataFrame({name: each for name, each in columns.items() if any(each)}))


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


def _short_names(plan: Comparison) -> dict[str, str]:
    """Each rule's kind, numbered where there are several. A full label would not fit a table."""
    kinds = [rule.kind for rule in plan.rules]
    return {
        rule.label: rule.kind
        + (f" {kinds[:n].count(rule.kind)}" if kinds.count(rule.kind) > 1 else "")
        for n, rule in enumerate(plan.rules, 1)
    }


def _notes(world: World, plan: Comparison, managed: pd.DataFrame, truth: Assessment) -> list[str]:
    first = world.assessment.decision.hunt_year
    notes = [
        f"{world.paths} futures, with hunts in {first}-{first + world.years - 1}. Below, within, "
        "above and no hunt are shares of years. Risk is the probability that the true number of "
        f"{world.population.scenario.file.unit} ever falls below the minimum. The Monte Carlo "
        f"error of risk and of the objective's shares is at most {managed['mc_error'].max():.3f}. "
        "Harvest is the mean of animals shot a year. A CV is the variation over the years of one "
        "future, in the median future."
    ]
    words, assessment = Wording(), world.assessment
    notes.append(
        "In the first year: " + words.decision(world.population.scenario, assessment.decision)
    )
    if {*truth.weights, *assessment.weights} != {MAIN}:
        followed, real = (
            listed(f"{name} ({weight:.0%})" for name, weight in each.weights.items())
            for each in (assessment, truth)
        )
        notes.append(f"The manager follows {followed}. The futures come from {real}.")
    if plan.tune_risk is not None:
        notes.append(
            f"A tuned setting takes the most harvest at a risk of at most {plan.tune_risk:g}, "
            "without a median count at the end above both the objective and the data's highest."
        )
    if plan.stress:
        notes.append(
            f"Under stress the settings stay as they are, while {100 * STRESS_POACHING:g}% more "
            f"of the animals are poached each year, counts are multiplied (over) or divided "
            f"(under) by {STRESS_BIAS:g}, the lag is a year shorter or longer, each area has a "
            "yearly chance "
            f"of {STRESS_CRASH_RISK:.0%} that {CRASH_DEATHS:.0%} of its animals die, or growth "
            f"is {STRESS_GROWTH_FALL:.0%} lower after the first {HUNTS_BEFORE_FALL} years."
        )
    return notes


def _assumptions(world: World, plan: Comparison, filling_note: str) -> str:
    conditions = plan.conditions
    age = {0: "the latest count", 1: "the year-old count"}
    is_advised = [rule.kind in ADVISED for rule in plan.rules]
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
