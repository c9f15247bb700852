"""What has changed since last year's advice, and why, as the page shows it."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from quotacli.advice.archive import LastYear
from quotacli.advice.changes import CAUSES
from quotacli.advice.table import COLUMNS, LATER_COLUMNS
from quotacli.report.advise.dossier import Dossier
from quotacli.report.advise.outline import UnitEntry
from quotacli.report.advise.past_quotas import change_sentences, decided_sentences
from quotacli.report.advise.reasons import Reasons
from quotacli.report.advise.settings_words import measure_name, setting_name, setting_value
from quotacli.report.output import cells
from quotacli.report.output.result import View
from quotacli.report.output.wording import Wording

# Two figures differ where one is this share, and a whole animal or count, beyond the other.
NOTABLE = 0.1
# These hold the year's data, which the page shows as such.
_DATA_KEYS = ("advice.past_quotas", "data.decided", "assumed_harvest", "--assume-harvest")


@dataclass(frozen=True)
class Changes:
    sentences: list[str]
    # What happened in the year, and what that and the other causes did to each quota.
    year: View
    causes: View
    is_split: bool
    # Whether last year's forecast was of a count that followed the advised hunt.
    forecast_supposed_advice: bool
    data: View
    settings: View


def _direction(found: float, expected: float) -> str | None:
    if not abs(found - expected) >= max(NOTABLE * expected, 1):
        return None
    return "more" if found > expected else "fewer"


def _year_line(entry: UnitEntry, change: Any, forecast: Any, words: Wording) -> dict[str, str]:
    """`forecast` is None where last year's advice had none of a year that is now counted."""
    line = {
        "name": entry.label,
        "decided": entry.figure("last_decided"),
        "shot": entry.figure("last_harvest") + ("*" if entry.is_shot_assumed else ""),
        "quota": entry.figure("quota"),
        "from_decided": words.signed(change.change_from_decided),
    }
    if pd.isna(change.last_advice):
        return line | {"why": words("changes.new")}
    line["last_advice"] = words.grouped(str(change.last_advice))
    shot = float("nan") if entry.is_shot_assumed else entry.advice.last_harvest
    if pd.isna(change.last_decided):
        surprises = {"shot": _direction(shot, change.last_advice)}
    else:
        surprises = {
            "decided": _direction(change.last_decided, change.last_advice),
            "filled": _direction(shot, change.last_decided),
        }
    if forecast is not None:
        median, lower, upper = (
            words.grouped(cells.abundance(each))
            for each in (forecast.median, forecast.lower, forecast.upper)
        )
        line["forecast"] = f"{median} ({lower}–{upper})"
        line["count"] = words.count(entry.scenario, forecast.count)
        surprises["counted"] = _direction(forecast.count, forecast.median)
    said = [words(f"changes.{kind}_{way}") for kind, way in surprises.items() if way]
    is_known = pd.notna(shot) and forecast is not None and pd.notna(forecast.count)
    return line | {"why": " ".join(said) or (words("changes.as_expected") if is_known else "")}


def last_reasons(last: LastYear, words: Wording) -> dict[tuple[str, str], str]:
    """The bundle has them in English. Its figures give them in any other language."""
    advice = last.bundle.table("advice")
    if last.study and words.language != "en":
        advice = advice.reindex(columns=[*COLUMNS, *LATER_COLUMNS])
        advice["surprising_fall"] = advice["surprising_fall"].eq(True)
        advice["reason"] = list(
            map(Reasons(last.study.scenario, advice, words), advice.itertuples())
        )
    return {(row.level, row.name): row.reason for row in advice.itertuples()}


def _cause_line(entry: UnitEntry, change: Any, last_reason: str, words: Wording) -> dict[str, str]:
    return {
        "name": entry.label,
        "last_advice": words.grouped(cells.readable(change.last_advice)),
        **{cause: words.signed(getattr(change, cause)) for cause in CAUSES},
        "quota": entry.figure("quota"),
        "last_reason": last_reason,
        "new_reason": words("changes.same_reason") if entry.reason == last_reason else entry.reason,
    }


def _view(title: str, lines: list[dict[str, str]], headings: dict[str, str]) -> View:
    shown = pd.DataFrame(lines, columns=list(headings)).fillna("")
    return View(title, shown.loc[:, (shown != "").any()].rename(columns=headings))


def _listing(lines: list[list[str]], keys: str, words: Wording) -> View:
    headings = [words(f"column.{key}") for key in keys.split()]
    return View("", pd.DataFrame(lines, columns=headings), len(headings) - 2)


def _revised(rows: pd.DataFrame, words: Wording) -> View:
    lines = [
        [words.label("region", row.region), str(row.year), measure_name(row.column, words)]
        + [words.grouped(cells.exactly(each)) or "–" for each in (row.before, row.now)]
        for row in rows.itertuples()
    ]
    return _listing(lines, "name year measure before now", words)


def _settings(rows: pd.DataFrame, words: Wording) -> View:
    lines = [
        [setting_name(key, words), *(setting_value(key, each, words) for each in values)]
        for key, *values in rows.astype(object).where(rows.notna(), None).to_numpy()
        if not key.startswith(_DATA_KEYS)
    ]
    return _listing(lines, "setting before now", words)


def changes_of(dossier: Dossier, entries: list[UnitEntry]) -> Changes | None:
    if (last := dossier.last) is None:
        return None
    tables, words, year = dossier.tables, dossier.words, dossier.study.decision.hunt_year
    changes, forecasts = (
        {(row.level, row.name): row for row in tables[name].itertuples()}
        for name in ("quota_changes", "last_forecast")
    )
    reasons, of_year, of_causes = last_reasons(last, words), [], []
    for entry in entries:
        key = entry.unit.level, entry.unit.name
        of_year.append(_year_line(entry, changes[key], forecasts.get(key), words))
        of_causes.append(_cause_line(entry, changes[key], reasons.get(key, ""), words))

    def headings(keys: list[str]) -> dict[str, str]:
        dated = {
            "last_advice": words("first.advised", year=year - 1),
            "decided": words("first.decided", year=year - 1),
            "shot": words("first.shot", year=year - 1),
            "count": words("column.last_count", year=tables["last_forecast"]["year"].max()),
            "quota": words("first.advised", year=year),
        }
        return {key: dated.get(key) or words(f"column.{key}") for key in keys}

    moves, before = tables["quota_changes"], last.bundle.table("advice")
    causes = CAUSES if moves[CAUSES[0]].any() else CAUSES[1:]
    sentences = decided_sentences(tables["advice"], words)
    sentences += change_sentences(tables, words, before.query("level == 'region'")["quota"].sum())
    # Release 0.1 had one rule, and no column for it.
    rules = before["rule"].iloc[0] if "rule" in before else "largest", dossier.constraints.rule
    sentences += [words(f"changes.to_{rules[1]}")] if rules[0] != rules[1] else []
    past = ["name", "last_advice", "decided", "shot", "forecast", "count"]
    return Changes(
        sentences,
        _view(words("changes.year"), of_year, headings([*past, "quota", "from_decided", "why"])),
        _view(
            words("changes.causes"),
            of_causes,
            headings([*past[:2], *causes, "quota", "last_reason", "new_reason"]),
        ),
        bool(moves[CAUSES[-1]].notna().any()),
        bool(last.bundle.table("forecast")["harvest"].notna().all()),
        _revised(tables["revised_data"], words),
        _settings(tables["changed_settings"], words),
    )
