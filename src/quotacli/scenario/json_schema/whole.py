"""One schema for all kinds of scenario, which `model` tells apart."""

from collections.abc import Mapping

from pydantic import TypeAdapter

from quotacli import __version__
from quotacli.scenario.bag import BagScenarioFile
from quotacli.scenario.forms import NOTHING, Schema, either, one_of_words, reference
from quotacli.scenario.json_schema.priors import has_model, prior_definitions, priors_of
from quotacli.scenario.json_schema.sections import Sections, described, descriptions
from quotacli.scenario.json_schema.sweeps import with_sweeps
from quotacli.scenario.parameters import ModelKeys
from quotacli.scenario.predation import PredationFile
from quotacli.scenario.schema import ScenarioFile
from quotacli.scenario.viability_schema import ViabilityFile

TITLE = "quotacli scenario"
OTHER_FILES = {"viability": ViabilityFile, "bag": BagScenarioFile, "predation": PredationFile}
_SHARE_SD = {
    "older_females": "Of subadult and adult females.",
    "young_females": "Of female young of the year.",
}


def _section_definitions() -> dict[str, Schema]:
    files = TypeAdapter(tuple[ScenarioFile, ViabilityFile, BagScenarioFile, PredationFile])
    return dict(Sections().generate(files.core_schema)["$defs"])


def scenario_schema(models: Mapping[str, ModelKeys]) -> Schema:
    definitions = _section_definitions() | prior_definitions()
    main = definitions["ScenarioFile"]["properties"]
    main["model"] = one_of_words(list(models)) | {"description": main["model"]["description"]}
    _like_the_main_model(definitions["Alternative"]["properties"], main)
    of_surveys = definitions["SurveyPriors"]["properties"]
    for key, own in of_surveys.items():
        of_surveys[key] = {
            "anyOf": [reference("Prior"), NOTHING],
            "description": own["description"],
        }
    share_sd = definitions["Simulation"]["properties"]["share_sd"]
    share_sd["properties"] = described(share_sd["properties"], _SHARE_SD)
    # The model holds each entry with its sweeps written out.
    entry = either(with_sweeps(reference("Change"), definitions), NOTHING)
    definitions["ViabilityFile"]["properties"]["scenarios"]["additionalProperties"] = entry
    kinds = [
        {"if": has_model(*models), "then": reference("ScenarioFile")},
        *({"if": has_model(name), "then": priors_of(name, models)} for name in models),
        *(
            {"if": has_model(name), "then": reference(file.__name__)}
            for name, file in OTHER_FILES.items()
        ),
    ]
    first_keys = {"version": main["version"], "model": one_of_words([*models, *OTHER_FILES])}
    return {
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": TITLE,
        "$comment": f"From quotacli {__version__}. `quotacli init --schema` writes it anew.",
        "type": "object",
        "properties": described(first_keys, descriptions(ScenarioFile)),
        "required": list(first_keys),
        "allOf": kinds,
        "definitions": definitions,
    }


def _like_the_main_model(alternative: dict[str, Schema], main: dict[str, Schema]) -> None:
    """An alternative's keys have no type until they are merged with the main model's."""
    for key, own in alternative.items():
        if own.keys() <= {"description"}:
            form = {k: v for k, v in main[key].items() if k not in ("description", "default")}
            alternative[key] = either(form, NOTHING) | own
