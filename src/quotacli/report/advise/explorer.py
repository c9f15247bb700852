"""The quota explorer's code, and its data as script/data.js describes them."""

import base64
import re
import zlib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from quotacli.advice.what_if.events import BELOW, DECLINE
from quotacli.advice.what_if.joint_draws import Losses
from quotacli.common.arrays import Booleans, Integers
from quotacli.population.depletion import depleted_names
from quotacli.report.advise.command import ForecastCommand, forecast_command
from quotacli.report.advise.dossier import Dossier
from quotacli.report.advise.outline import UnitEntry
from quotacli.report.output.formats import frame_as_csv
from quotacli.report.output.translations import english_phrases, phrase

# Each after those that it imports.
MODULES = ("data", "categories", "risks", "limits", "words", "exports", "explorer", "folds", "main")
_IMPORT = re.compile(r'^import \{[^}]*\} from "\./\w+\.js";\n', re.MULTILINE)


def page_script() -> str:
    """The modules as one, since the page can load no other file."""
    folder = Path(__file__).with_name("script")
    sources = ((folder / f"{name}.js").read_text(encoding="utf-8") for name in MODULES)
    return _IMPORT.sub("", "\n".join(sources))


class _Packer:
    """16-bit numbers in one zlib stream. An array's low bytes come first, and then its high."""

    def __init__(self) -> None:
        self._stream = zlib.compressobj(strategy=zlib.Z_RLE)
        self._packed, self._length = bytearray(), 0

    def add(self, numbers: Integers | Booleans) -> int:
        """Returns where they start."""
        start, planes = self._length, numbers.astype("<i2").reshape(-1, 1).view(np.uint8).T
        self._packed += self._stream.compress(planes.tobytes())
        self._length += planes.size
        return start

    def losses(self, losses: Losses | None) -> dict[str, Any] | None:
        if losses is None:
            return None
        return {
            "quotas": losses.quotas,
            "step": losses.step,
            "rises": self.add(np.diff(losses.steps, axis=0)),
            "isWhole": self.add(losses.is_whole),
        }

    def text(self) -> str:
        return base64.b64encode(self._packed + self._stream.flush()).decode()


@dataclass(frozen=True)
class Explorer:
    data: dict[str, Any]
    draws: str
    filling: float
    command: ForecastCommand | None


def _csv_cells(*texts: str) -> str:
    return frame_as_csv(pd.DataFrame([texts])).partition("\n")[2].removesuffix("\n")


def explorer_of(dossier: Dossier, entries: list[UnitEntry]) -> Explorer:
    study, answers, constraints = dossier.study, dossier.answers, dossier.constraints
    scenario, words, packer = study.scenario, dossier.words, _Packer()
    depleted, has_cap = depleted_names(study.population), constraints.max_change is not None
    regions = [
        {
            "advised": region.advised,
            "categories": region.categories,
            "likely": region.likely,
            "most": region.most,
            "canTake": region.can_take,
            "minimum": constraints.minimum[column],
            "cap": [constraints.lowest[column], constraints.highest[column]] if has_cap else None,
            "expected": packer.losses(region.expected),
            "judged": packer.losses(region.judged),
        }
        for column, region in enumerate(answers.regions)
    ]
    units = []
    for entry in entries:
        unit, own = entry.unit, answers.units[entry.unit]
        accepted = {BELOW: scenario.max_risk(unit), DECLINE: scenario.max_decline_risk(unit)}
        units.append(
            {
                "label": entry.label,
                "csv": _csv_cells(unit.level, unit.name),
                "regions": scenario.columns(unit),
                "record": entry.advice.largest_harvest,
                "isDepleted": unit.name in depleted,
                "hasFallen": bool(pd.notna(entry.advice.p_decline_if_real)),
                "limits": {
                    event: limit
                    for event, limit in accepted.items()
                    if limit is not None and event in own.at_advice
                },
                "atAdvice": own.at_advice,
                "table": own.table and vars(own.table),
                "margins": {
                    event: {"step": margin.step, "steps": packer.add(margin.steps)}
                    for event, margin in own.margins.items()
                },
            }
        )
    subquota = answers.subquota
    command = forecast_command(scenario, dossier.request, answers.filling)
    data = {
        "year": study.decision.hunt_year,
        "simulated": study.population.simulated,
        "filling": answers.filling,
        "paths": answers.paths,
        "regions": regions,
        "units": units,
        "command": command and command.parts,
        "categoryCells": "".join(
            f",{_csv_cells(f'chosen_{name}')}" for name in scenario.categories
        ),
        "subquota": subquota
        and {"females": subquota.older_females.tolist(), "share": subquota.share},
        "locale": words.tag,
        "percentage": words.percentage("{value}"),
        "phrases": {
            key: phrase(key, words.language)
            for key in english_phrases()
            if key.startswith(("live.", "list."))
        },
    }
    return Explorer(data, packer.text(), answers.filling, command)
