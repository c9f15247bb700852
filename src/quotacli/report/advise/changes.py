"""What has changed since last year's advice, and why, as the page shows it."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from quotacli.report.advise.dossier import Dossier
from quotacli.report.advise.outline import UnitEntry
from quotacli.report.advise.views import localised
from quotacli.report.output import cells
from quotacli.report.output.result import View
from quotacli.report.output.wording import Wording

# Two figures differ where one is this share, and a whole animal or count, beyond the other.
NOTABLE = 0.1


@dataclass(frozen=True)
class Changes:
    sentences: list[str]
    quotas: View
    data: View
    settings: View


def _direction(found: float, expected: float) -> str | None:
    if not abs(found - expected) >= max(NOTABLE * expected, 1):
        return None
    return "more" if found > expected else "fewer"


def _line(entry: UnitEntry, change: Any, forecast: Any, words: Wording) -> dict[str, str]:
    """`forecast` is None where last year's advice had none of a year that is now counted."""
    line = {"name": entry.label, "quota": entry.figure("quota")}
    if pd.isna(change.last_advice):
        return line | {"why": words("changes.new")}
    shot = None if entry.is_shot_assumed else entry.advice.last_harvest
    surprises = {"shot": None if shot is None else _direction(shot, change.last_advice)}
    line |= {
        "last_advice": words.grouped(str(change.last_advice)),
        "shot": entry.figure("last_harvest") + ("*" if entry.is_shot_assumed else ""),
        "change": words.grouped(f"{change.change:+}".replace("-", "−")) if change.change else "0",
    }
    if forecast is not None:
        median, lower, upper = (
            words.grouped(cells.abundance(each))
            for each in (forecast.median, forecast.lower, forecast.upper)
        )
        line["forecast"] = f"{median} ({lower}–{upper})"
        line["count"] = words.grouped(cells.readable(forecast.count))
        surprises["counted"] = _direction(forecast.count, forecast.median)
    said = [words(f"changes.{kind}_{way}") for kind, way in surprises.items() if way]
    is_known = shot is not None and forecast is not None and pd.notna(forecast.count)
    return line | {"why": " ".join(said) or (words("changes.as_expected") if is_known else "")}


def _listing(rows: pd.DataFrame, keys: str, words: Wording) -> View:
    shown = rows.astype(object).map(cells.exactly)
    return View(
        "",
        localised(shown.set_axis([words(f"column.{k}") for k in keys.split()], axis=1), words, 3),
        3,
    )


def changes_of(dossier: Dossier, entries: list[UnitEntry]) -> Changes | None:
    if dossier.last is None:
        return None
    tables, words = dossier.tables, dossier.words
    changes, forecasts = (
        {(row.level, row.name): row for row in tables[name].itertuples()}
        for name in ("quota_changes", "last_forecast")
    )
    keys = [(entry.unit.level, entry.unit.name) for entry in entries]
    lines = [
        _line(entry, changes[key], forecasts.get(key), words)
        for entry, key in zip(entries, keys, strict=True)
    ]
    order = ["name", "last_advice", "shot", "forecast", "count", "quota", "change", "why"]
    shown = pd.DataFrame(lines, columns=order).fillna("")
    headings = {key: words(f"column.{key}") for key in order}
    if forecasts:
        headings["count"] = words("column.last_count", year=tables["last_forecast"]["year"].max())
    shown = shown.loc[:, (shown != "").any()].rename(columns=headings)

    before = dossier.last.table("advice")
    # Release 0.1 had one rule, and no column for it.
    rules = before["rule"].iloc[0] if "rule" in before else "largest", dossier.constraints.rule
    last, now = (
        each.query("level == 'region'")["quota"].sum() for each in (before, tables["advice"])
    )
    sentences = [words("changes.total", last=words.grouped(str(last)), now=words.grouped(str(now)))]
    sentences += [words(f"changes.to_{rules[1]}")] if rules[0] != rules[1] else []
    return Changes(
        sentences,
        View("", shown),
        _listing(tables["revised_data"], "name year column before now", words),
        _listing(tables["changed_settings"], "setting before now", words),
    )
