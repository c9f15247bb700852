"""The quota explorer's code, and its data as script/data.js describes them."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from quotacli.advice.what_if.events import BELOW, DECLINE
from quotacli.population.depletion import depleted_names
from quotacli.report.advise.command import ForecastCommand, forecast_command
from quotacli.report.advise.dossier import Dossier
from quotacli.report.advise.outline import UnitEntry
from quotacli.report.output.formats import frame_as_csv
from quotacli.report.output.translations import english_phrases, phrase

# Each after those that it imports.
MODULES = (
    *("data", "categories", "risks", "limits", "words", "exports", "address", "slider"),
    *("controls", "explorer", "folds", "main"),
)
_IMPORT = re.compile(r'^import \{[^}]*\} from "\./\w+\.js";\n', re.MULTILINE)


def page_script() -> str:
    """The modules as one, since the page can load no other file."""
    folder = Path(__file__).with_name("script")
    sources = ((folder / f"{name}.js").read_text(encoding="utf-8") for name in MODULES)
    return _IMPORT.sub("", "\n".join(sources))


@dataclass(frozen=True)
class Explorer:
    data: dict[str, Any]
    draws: str
    filling: float
    command: ForecastCommand | None


def _csv_cells(*texts: str) -> str:
    return frame_as_csv(pd.DataFrame([texts])).partition("\n")[2].removesuffix("\n")


def explorer_of(dossier: Dossier, entries: list[UnitEntry]) -> Explorer:
    study, figures, constraints = dossier.study, dossier.groundwork.explorer, dossier.constraints
    scenario, words = study.scenario, dossier.words
    depleted, has_cap = depleted_names(study.population), constraints.max_change is not None
    regions = [
        region
        | {
            "name": scenario.regions[column],
            "minimum": constraints.minimum[column],
            "cap": [constraints.lowest[column], constraints.highest[column]] if has_cap else None,
        }
        for column, region in enumerate(figures["regions"])
    ]
    units, by_unit = [], dict(zip(scenario.units, figures["units"], strict=True))
    for entry in entries:
        unit, own = entry.unit, by_unit[entry.unit]
        accepted = {BELOW: scenario.max_risk(unit), DECLINE: scenario.max_decline_risk(unit)}
        units.append(
            own
            | {
                "label": entry.label,
                "csv": _csv_cells(unit.level, unit.name),
                "regions": scenario.columns(unit),
                "record": entry.advice.largest_harvest,
                "isDepleted": unit.name in depleted,
                "hasFallen": bool(pd.notna(entry.advice.p_decline_if_real)),
                "limits": {
                    event: limit
                    for event, limit in accepted.items()
                    if limit is not None and event in own["atAdvice"]
                },
            }
        )
    command = forecast_command(scenario, dossier.request, figures["filling"])
    data = figures | {
        "year": study.decision.hunt_year,
        "simulated": study.population.simulated,
        "regions": regions,
        "units": units,
        "command": command and command.parts,
        "categoryCells": "".join(
            f",{_csv_cells(f'chosen_{name}')}" for name in scenario.categories
        ),
        "locale": words.tag,
        "leastGrouped": words.least_grouped,
        "percentage": words.percentage("{value}"),
        "phrases": {
            key: phrase(key, words.language)
            for key in english_phrases()
            if key.startswith(("live.", "list."))
        },
    }
    return Explorer(data, dossier.groundwork.draws, figures["filling"], command)
