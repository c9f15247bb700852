"""What should stop the reader, in sentences short enough for the first screen."""

from dataclasses import dataclass

import pandas as pd

from quotacli.common.text import quoted
from quotacli.diagnostics.diagnosis import Finding
from quotacli.population.study import Study
from quotacli.report.advise import sentences
from quotacli.report.advise.guard_sentences import (
    fall_sentences,
    guard_sentences,
    halving_sentences,
)
from quotacli.report.forecast.categories import few_males
from quotacli.report.output.units import in_reading_order
from quotacli.report.output.wording import Wording

MOST_NAMES = 4
# Findings that have a sentence of their own here.
_SAID = ("timing", "last_count", "depleted", "harvests", "size")


@dataclass(frozen=True)
class Stop:
    text: str
    # The id of the part of the page that says more.
    section: str | None = None


def stops(
    study: Study, tables: dict[str, pd.DataFrame], checklist: list[Finding], words: Wording
) -> list[Stop]:
    """The gravest first."""
    scenario = study.scenario
    findings = {each.check: each for each in checklist if each.status != "pass"}
    found: list[Stop] = []

    def add(texts: list[str], section: str | None = None) -> None:
        found.extend(Stop(text, section) for text in texts)

    def of_units(key: str) -> list[str]:
        return sentences.unit_sentence(key, scenario, tables["advice"], words, MOST_NAMES)

    def of_check(check: str) -> list[str]:
        if check not in findings:
            return []
        details = dict(findings[check].details)
        if names := [words.label("region", name) for name in details.get("names", ())]:
            details["names"] = words.listed(names, MOST_NAMES)
        return [words(f"stop.{check}", **details)]

    add(of_check("timing"), "checks")
    add(_left_out_sentences(tables, words), "checks")
    add(fall_sentences(scenario, tables["advice"], words, MOST_NAMES))
    add(guard_sentences(scenario, tables["advice"], words, MOST_NAMES))
    add(_conflict_sentences(tables, words), "checks")
    add(of_check("size"), "checks")
    add(few_males(tables["categories"], words) if "categories" in tables else [])
    add(of_units("lead.hopeless") + of_units("lead.hopeless_decline"))
    add(of_check("depleted"), "checks")
    add(of_units("lead.if_filled") or sentences.filling_sentences(scenario, words))
    add(halving_sentences(scenario, tables["long_run"], words, MOST_NAMES), "long-run")
    add(sentences.sinking_cautions(scenario, tables, words)[:1], "long-run")
    if sentences.largest_cautions(scenario, tables, words):
        add([words("stop.largest")], "long-run")
    if "models" in tables and tables["models"]["disagrees"].any():
        rows = in_reading_order(scenario, tables["models"].query("disagrees"))
        names = dict.fromkeys(map(words.label, rows["level"], rows["name"]))
        add([words("stop.disagree", names=words.listed(names, MOST_NAMES))], "models")
    add(of_units("lead.record") + of_units("lead.cut"))
    add(of_check("last_count") + sentences.assumed_sentences(study, words, 2), "checks")
    others = {
        "stop.confirmed": len(tables.get("confirmed", ())),
        "stop.remarks": len(study.remarks) + len(study.counts.assumptions),
        "stop.checks": sum(check not in _SAID for check in findings),
    }
    if parts := [words(key, count=count) for key, count in others.items() if count]:
        add([" ".join(parts)], "checks")
    return found


def _left_out_sentences(tables: dict[str, pd.DataFrame], words: Wording) -> list[str]:
    """A register that has renamed its hunt would else read as if nothing was shot."""
    if "newly_left_out" not in tables:
        return []
    parts = [
        words(
            "stop.left_out_animals" if row.animals > 0 else "stop.left_out_rows",
            value=quoted(row.value),
            file=row.file,
            size=round(row.animals) if row.animals > 0 else row.rows,
        )
        for row in tables["newly_left_out"].itertuples()
    ]
    return [words("stop.left_out", parts=words.listed(parts, MOST_NAMES))]


def _conflict_sentences(tables: dict[str, pd.DataFrame], words: Wording) -> list[str]:
    """For each survey, the region whose quota it moves the most."""
    if "without_surveys" not in tables:
        return []
    moved, found = tables["without_surveys"].query("moves"), []
    moved = moved.assign(change=(moved["quota_without"] - moved["quota"]).abs())
    for row in moved.sort_values("change", ascending=False).drop_duplicates("survey").itertuples():
        key = "stop.conflict_unknown" if pd.isna(row.quota_without) else "stop.conflict"
        name = words.label("region", row.name)
        found.append(
            words(key, survey=row.survey, name=name, quota=row.quota, without=row.quota_without)
        )
    return found
