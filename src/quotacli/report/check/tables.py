"""What `check` prints: the data and the priors as they were understood."""

import pandas as pd

from quotacli.population.study import Study
from quotacli.population.survey_tables import bag_table, surveys_table
from quotacli.records.kinds.population.counts import Counts
from quotacli.records.kinds.population.details import OTHER_REMOVALS
from quotacli.records.kinds.quotas import Quotas
from quotacli.report.check.provenance import provenance_of
from quotacli.report.check.reconciliation import reconciliation_notes, reconciliation_table
from quotacli.report.output.cells import exactly
from quotacli.report.output.one_screen import SCREEN_LINES
from quotacli.report.output.result import Output, Table, View
from quotacli.scenario.population import Scenario


def check_result(study: Study) -> Output:
    scenario, frame = study.scenario, study.counts.frame
    tables = {
        "counts": Table("Counts and harvests", frame, [_counts_view(frame)]),
        "regions": Table("Regions", _regions(study)),
        "priors": Table("Priors", _priors(study.scenario)),
    }
    if study.alternatives:
        tables["alternatives"] = Table("Priors of the other models", _other_priors(study))
    if study.quotas:
        tables["quotas"] = Table("Past quotas", study.quotas.frame, shown=False)
    detailed = study.counts.detailed[0]
    if len(surveys := surveys_table(scenario, detailed)):
        tables["surveys"] = Table("Further surveys", surveys, [_surveys_view(surveys)])
    if scenario.model.follows_classes and len(bag := bag_table(detailed)):
        tables["bag"] = Table("Animals shot, by class", bag, shown=False)
    if others := [name for name in OTHER_REMOVALS if name in detailed]:
        tables["other_removals"] = Table(
            "Other deaths and releases", detailed[["region", "year", *others]]
        )
    files: list[Counts | Quotas] = [study.counts, *filter(None, [study.quotas])]
    if (former := study.counts.former) is not None:
        title = "Regions that were split"
        tables["former"] = Table(title, former, [_counts_view(former, title)])
    confirmed = pd.concat([file.confirmed for file in files], ignore_index=True)
    if len(confirmed):
        title = "Values that look wrong and are confirmed"
        cells = confirmed.astype(object).map(exactly)
        tables["confirmed"] = Table(title, confirmed, [View(title, cells)])
    tables["reconciliation"] = reconciliation_table(study.accounts)
    notes = reconciliation_notes(tables["reconciliation"])
    notes += [
        f"Of the animals in a candidate harvest, {share.mean:.2f} (SD {share.sd:.2f}) are taken "
        f"to be {name.replace('_', ' ')}."
        for name, share in study.population.composition.females.items()
        if f"harvest_{name}" in scenario.female_columns
    ]
    if scenario.model.follows_classes and not scenario.file.is_by_quota and not _knows_bag(study):
        notes.append(
            "Nothing tells the classes in the bag, so every animal is as likely to be shot."
        )
    last = study.population.last_year
    notes.append(
        f"The scenario and its data are valid. The data end in {last}, so the next decision "
        f"is the harvest of {study.decision.hunt_year}."
    )
    output = Output(
        "check",
        scenario.title,
        tables,
        marks={"simulated": study.population.simulated},
        notes=notes,
        cautions=[
            *study.counts.assumptions,
            *([study.why_no_forecast()] if study.ended_regions else []),
        ],
        warnings=study.warnings,
        provenance=study.provenance(),
    )
    if len(frame) <= SCREEN_LINES:
        return output
    by_row = ("counts", "other_removals", "former")
    summaries = [name for name, table in tables.items() if table.shown and name not in by_row]
    return output.briefly(*summaries, notes=notes)


def unfitted_result(scenario: Scenario, counts: Counts, why: list[str]) -> Output:
    """Data that are read without a mistake, and are too few for a model."""
    accounts = reconciliation_table([counts.reconciliation])
    shown = Table("Counts and harvests", counts.frame, [_counts_view(counts.frame)])
    return Output(
        "check",
        scenario.title,
        {"counts": shown, "reconciliation": accounts},
        marks={"simulated": counts.simulated},
        notes=reconciliation_notes(accounts),
        cautions=[*counts.assumptions, *why],
        warnings=list(counts.warnings),
        provenance=provenance_of(scenario.document, counts.sources),
    )


def _counts_view(frame: pd.DataFrame, title: str = "Counts and harvests") -> View:
    shown = frame.assign(harvest_source=frame["harvest_source"].replace("recorded", ""))
    shown = shown.rename(columns=lambda name: name.removeprefix("harvest_"))
    return View(title, shown.astype(object).map(exactly))


def _knows_bag(study: Study) -> bool:
    return any(each.timing in ("met", "bag") for each in study.population.series.surveys)


def _surveys_view(surveys: pd.DataFrame) -> View:
    spans = surveys.groupby(["survey", "kind", "when"], sort=False).agg(
        regions=("region", "nunique"),
        years=("year", "nunique"),
        first=("year", "min"),
        last=("year", "max"),
    )
    return View("Further surveys", spans.reset_index().map(str), labels=3)


def _regions(study: Study) -> pd.DataFrame:
    by_region = study.counts.frame.groupby("region")
    objectives = {
        unit.name: unit.objective for unit in study.scenario.units if unit.level == "region"
    }
    return pd.DataFrame(
        {
            "region": region,
            "area": area.name,
            "objective": str(objectives[region] or ""),
            "first_year": by_region.get_group(region)["year"].min(),
            "last_year": by_region.get_group(region)["year"].max(),
            "counts": by_region.get_group(region)["count"].count(),
        }
        for area in study.scenario.areas
        for region in area.regions
    )


def _priors(scenario: Scenario) -> pd.DataFrame:
    rows: list[tuple[str, str | None, str]] = []
    for name, priors in scenario.priors.items():
        if len(set(priors)) == 1:
            rows.append((name, None, str(priors[0])))
        else:
            pairs = zip(scenario.areas, priors, strict=True)
            rows += [(name, area.name, str(prior)) for area, prior in pairs]
    return pd.DataFrame(rows, columns=["parameter", "area", "prior"])


def _other_priors(study: Study) -> pd.DataFrame:
    """Those in which an alternative differs from the main model."""
    main, rows = study.scenario.priors, list[tuple[str, str, str | None, str]]()
    for other in (each.scenario for each in study.alternatives):
        rows += [
            (other.member, name, area, prior)
            for name, area, prior in _priors(other).itertuples(index=False)
            if other.priors[name] != main.get(name)
        ]
        rows += [(other.member, name, None, "none") for name in main if name not in other.priors]
    return pd.DataFrame(rows, columns=["model", "parameter", "area", "prior"])
