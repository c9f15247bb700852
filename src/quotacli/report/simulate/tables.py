"""What `simulate` prints and writes."""

import yaml

from quotacli import __version__
from quotacli.population.simulate import SimulatedData
from quotacli.report.output.formats import frame_as_csv
from quotacli.report.output.result import Output, Table
from quotacli.scenario.population import Scenario


def simulation_result(
    scenario: Scenario, simulated: SimulatedData, seed: int, draft: bool
) -> Output:
    return Output(
        "simulate",
        scenario.title,
        {
            "counts": Table("Simulated counts", simulated.counts, shown=False),
            "truth": Table("True parameters", simulated.truth),
            "quotas": Table("Simulated quotas", simulated.quotas, shown=False),
        },
        marks={"simulated": True, "draft": draft},
        provenance={"quotacli": __version__, "seed": seed},
    )


def simulation_files(scenario: Scenario, simulated: SimulatedData, draft: bool) -> dict[str, bytes]:
    """The data, the truth, and a scenario that reads them."""
    tables = {"counts": simulated.counts}
    if scenario.file.data.quotas:
        tables["quotas"] = simulated.quotas
    document = {
        key: value for key, value in scenario.document.value.items() if key != "assumed_harvest"
    }
    document |= {"simulated": "true", "data": {name: {"path": f"{name}.csv"} for name in tables}}
    text = yaml.safe_dump(document, sort_keys=False, allow_unicode=True, default_flow_style=None)
    marks = {"simulated": True} | ({"draft": True} if draft else {})
    return {"quotacli.yaml": text.encode()} | {
        f"{name}.csv": frame_as_csv(frame.assign(**marks)).encode()
        for name, frame in (tables | {"truth": simulated.truth}).items()
    }
