"""A bag scenario with its data, read and checked together."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from quotacli import __version__
from quotacli.common.errors import InputError
from quotacli.common.feedback import SILENT, Feedback
from quotacli.common.hashing import sha256
from quotacli.records.file.sources import locate
from quotacli.records.kinds.bag import Bag, read_bag
from quotacli.records.kinds.monitoring import Monitoring, read_monitoring
from quotacli.scenario.bag import BagScenario, MonitoringFile


@dataclass(frozen=True)
class BagStudy:
    scenario: BagScenario
    bag: Bag
    monitoring: Monitoring | None

    @property
    def files(self) -> dict[str, Bag | Monitoring]:
        return {"bag": self.bag, **({"monitoring": self.monitoring} if self.monitoring else {})}

    @property
    def simulated(self) -> bool:
        return self.scenario.file.simulated or any(file.simulated for file in self.files.values())

    @property
    def warnings(self) -> list[str]:
        return [warning for file in self.files.values() for warning in file.warnings]

    def provenance(self) -> dict[str, Any]:
        def entry(path: Path, content: bytes) -> dict[str, str]:
            return {"file": path.name, "sha256": sha256(content)}

        document = self.scenario.document
        return {
            "quotacli": __version__,
            "scenario": entry(document.path, document.content) if document else None,
            "data": {key: entry(**vars(file.source)) for key, file in self.files.items()},
        }


def load_bag_study(
    scenario: BagScenario,
    data_dir: Path | None = None,
    *,
    with_monitoring: bool = True,
    monitoring_path: Path | None = None,
    feedback: Feedback = SILENT,
) -> BagStudy:
    """`monitoring_path` replaces the scenario's series. An `InputError` lists every mistake."""
    data, problems, monitoring = scenario.file.data, [], None
    try:
        is_data_file = scenario.document is None and data_dir is None
        path = (
            scenario.path if is_data_file else locate(data.bag, scenario.path, data_dir, feedback)
        )
        bag = read_bag(path, data.bag, scenario.document)
    except InputError as error:
        problems += error.problems
    try:
        if monitoring_path:
            monitoring = read_monitoring(monitoring_path, MonitoringFile(path=str(monitoring_path)))
        elif data.monitoring and with_monitoring:
            path = locate(data.monitoring, scenario.path, data_dir, feedback)
            monitoring = read_monitoring(path, data.monitoring, scenario.document)
    except InputError as error:
        problems += error.problems
    if problems:
        raise InputError(problems)
    return BagStudy(scenario, bag, monitoring)
