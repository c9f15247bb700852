"""What the page needs beyond the tables. A bundle holds it, so a new language simulates nothing."""

import base64
import json
import zlib
from dataclasses import dataclass
from typing import Any

import numpy as np

from quotacli.advice.what_if.answers import Answers
from quotacli.advice.what_if.joint_draws import Losses
from quotacli.common.arrays import Booleans, Integers
from quotacli.diagnostics.diagnosis import Finding


@dataclass(frozen=True)
class Groundwork:
    checklist: list[Finding]
    # The explorer's figures as script/data.js describes them, with the scenario's order of units.
    explorer: dict[str, Any]
    draws: str

    @classmethod
    def read(cls, content: bytes) -> "Groundwork":
        stored = json.loads(content)
        return cls(**stored | {"checklist": [Finding(**each) for each in stored["checklist"]]})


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


def groundwork_file(checklist: list[Finding], answers: Answers) -> bytes:
    packer, subquota = _Packer(), answers.subquota
    regions = [
        {
            "advised": region.advised,
            "categories": region.categories,
            "likely": region.likely,
            "most": region.most,
            "canTake": region.can_take,
            "expected": packer.losses(region.expected),
            "judged": packer.losses(region.judged),
        }
        for region in answers.regions
    ]
    units = [
        {
            "atAdvice": unit.at_advice,
            "table": unit.table and vars(unit.table),
            "margins": {
                event: {"step": margin.step, "steps": packer.add(margin.steps)}
                for event, margin in unit.margins.items()
            },
        }
        for unit in answers.units.values()
    ]
    explorer = {
        "filling": answers.filling,
        "paths": answers.paths,
        "regions": regions,
        "units": units,
        "subquota": subquota and {"females": subquota.older_females, "share": subquota.share},
    }
    stored = {"checklist": list(map(vars, checklist)), "explorer": explorer, "draws": packer.text()}
    return json.dumps(stored, default=lambda numbers: numbers.tolist()).encode()
