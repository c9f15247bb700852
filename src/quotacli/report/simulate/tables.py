"""What `simulate` prints and writes."""

from typing import Any

import yaml

from quotacli import __version__
from quotacli.population.simulate import SimulatedData
from quotacli.population.simulate_surveys import shot_header, survey_headers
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
    data: dict[str, Any] = {name: {"path": f"{name}.csv"} for name in tables}
    document |= {"simulated": "true", "data": _with_classes_and_surveys(scenario, data)}
    text = yaml.safe_dump(document, sort_keys=False, allow_unicode=True, default_flow_style=None)
    marks = {"simulated": True} | ({"draft": True} if draft else {})
    return {"quotacli.yaml": text.encode()} | {
        f"{name}.csv": frame_as_csv(frame.assign(**marks)).encode()
        for name, frame in (tables | {"truth": simulated.truth}).items()
    }


def _with_classes_and_surveys(scenario: Scenario, data: dict[str, Any]) -> dict[str, Any]:
    """They are further columns of the file of counts."""
    written, file = scenario.document.value["data"], dict(data["counts"])
    if "of" in written["counts"]:
        data["counts"]["of"] = written["counts"]["of"]
    if scenario.model.follows_classes and scenario.file.data.harvests:
        data["harvests"] = file | {"classes": {shot_header(n): n for n in scenario.classes.names}}
    for name, keys in zip(
        scenario.file.data.surveys, written.get("surveys", {}).values(), strict=True
    ):
        own = file | {key: keys[key] for key in ("kind", "when", "of", "priors") if key in keys}
        headers = survey_headers(scenario, name)
        if "classes" in keys:
            own["classes"] = dict(zip(headers, keys["classes"].values(), strict=True))
        else:
            own["columns"] = {"count": headers[0]}
        data.setdefault("surveys", {})[name] = own
    return data
