"""Describes what the installed quotacli offers to programs. Prints a release's snapshot as JSON.

Run it with that release's Python, from this folder's parent: `python -m promises.recording`.
"""

import enum
import inspect
import io
import json
import shlex
import shutil
import tempfile
from contextlib import chdir, redirect_stderr, redirect_stdout
from pathlib import Path
from typing import Annotated, Literal, get_args, get_origin

import typer
from pydantic import BaseModel, PlainValidator, TypeAdapter, ValidationError

from quotacli import api
from quotacli.cli.main import app, run
from quotacli.scenario.bag import BagScenarioFile
from quotacli.scenario.predation import PredationFile
from quotacli.scenario.schema import ScenarioFile
from quotacli.scenario.viability_schema import ViabilityFile

INPUTS = Path(__file__).with_name("inputs")
COMMANDS = typer.main.get_command(app).commands
SCHEMAS = {
    "population": ScenarioFile,
    "viability": ViabilityFile,
    "bag": BagScenarioFile,
    "predation": PredationFile,
}

# Commands and flags

_FLAG_SAMPLES = {int: ["3"], float: ["0.5"], Path: ["some/file.png"]}


def kind_of(parameter):
    if not parameter.opts[0].startswith("-"):
        return "arguments" if parameter.nargs == -1 else "argument"
    return "switch" if parameter.is_flag else "repeatable" if parameter.multiple else "option"


def _allowed_values(parameter):
    """Every choice, a range's ends, or one value of the type. Free text is left to `runs`."""
    annotation = parameter.type_descriptor.annotation
    annotation = next(iter(get_args(annotation)), annotation)
    if issubclass(annotation, enum.Enum):
        choices = [each.value for each in annotation]
        any_case = not parameter.type_descriptor.parameter_info.case_sensitive
        return choices + [choices[0].upper()] * any_case
    ends = [getattr(parameter, end, None) for end in ("min", "max")]
    return [str(end) for end in ends if end is not None] or _FLAG_SAMPLES.get(annotation, [])


def commands():
    return {
        name: {
            each.opts[0] if each.opts[0].startswith("-") else "ARGUMENT": {
                "kind": kind_of(each),
                "required": each.required,
                "values": _allowed_values(each),
            }
            for each in command.params
        }
        for name, command in COMMANDS.items()
    }


# Scenario keys

# The forms of a value, as the YAML reader hands them on. Of each form, the first that fits is kept.
_KEY_SAMPLES = [
    ["3", "2020", "100", "1"],
    ["0.5"],
    ["true"],
    ["20%"],
    ["fitted"],
    [["2010", "2020"], ["0.1", "0.2"]],
    [["North", "South"]],
]
_MAP_SAMPLES = [[{"North": "0.5"}, {"2020": "0.5"}]]
_DISTRIBUTION_SAMPLES = [
    [{"mean": "0.5", "sd": "0.1"}],
    *([{family: ["1", "2"]}] for family in ("beta", "gamma", "uniform", "normal", "lognormal")),
    [{"dirichlet": ["1", "2", "3"]}],
]
_TEXT_SAMPLES = {"url": "https://example.org/counts.csv", "sha256": "a" * 64, "encoding": "cp1252"}


def _parts(annotation):
    yield annotation
    if get_origin(annotation) is not Literal:
        arguments = get_args(annotation)
        for each in arguments[:1] if get_origin(annotation) is Annotated else arguments:
            yield from _parts(each)


def _entries(annotation):
    """The types of a map's names and values, if it is one and they are what it is held to."""
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is Annotated and not any(isinstance(each, PlainValidator) for each in arguments):
        return _entries(arguments[0])
    return arguments if origin is dict else None


def keys_of(schema, prefix=""):
    """By path: whether it is required, and its type. `*` stands for a name of the user's."""
    for name, field in schema.model_fields.items():
        path, annotation = prefix + (field.alias or name), field.rebuild_annotation()
        yield path, (field.is_required(), annotation)
        if entries := _entries(annotation):
            names = get_args(entries[0]) if get_origin(entries[0]) is Literal else ["*"]
            yield from ((f"{path}.{each}", (False, entries[1])) for each in names)
        for part in _parts(annotation):
            if inspect.isclass(part) and issubclass(part, BaseModel):
                yield from keys_of(part, path + (".*." if entries else "."))


def accepted(annotation, values):
    adapter = TypeAdapter(annotation)
    for value in values:
        try:
            adapter.validate_python(value)
        except ValidationError:
            continue
        yield value


def _key_values(path, annotation):
    choices = [
        choice
        for part in _parts(annotation)
        if get_origin(part) is Literal
        for choice in get_args(part)
    ]
    if choices := list(accepted(annotation, choices)):
        if list(accepted(annotation, ["0.5"])):
            return [*choices, "0.5"]
        return choices
    if list(accepted(annotation, ["North"])):
        return [_TEXT_SAMPLES.get(path.rpartition(".")[2], "North")]
    is_map = any(get_origin(part) is dict for part in _parts(annotation))
    forms = [*_KEY_SAMPLES, *(_MAP_SAMPLES if is_map else _DISTRIBUTION_SAMPLES)]
    if _entries(annotation):  # its entries have a path of their own
        forms = [[["North", "South"]]]
    return [value for form in forms for value in list(accepted(annotation, form))[:1]]


def scenario_keys():
    return {
        kind: {
            path: {"required": required, "values": _key_values(path, annotation)}
            for path, (required, annotation) in keys_of(schema)
        }
        for kind, schema in SCHEMAS.items()
    }


# Output and exit codes


def runs():
    files = ("runs.txt", "runs-0.2.txt")
    lines = [line for name in files for line in (INPUTS / name).read_text("utf-8").splitlines()]
    return [line for line in lines if line and not line.startswith("#")]


def _header(text):
    return text.partition("\n")[0].split(",")


def outcome(line):
    """Of one command line, in a copy of `inputs` in which the lines before it have run."""
    arguments = shlex.split(line)
    with redirect_stdout(io.StringIO()) as out, redirect_stderr(io.StringIO()) as err:
        found = {"exit code": run(arguments)}
    if "json" in arguments and out.getvalue():
        document = json.loads(out.getvalue())
        found["keys"] = [*document, *(f"provenance.{key}" for key in document["provenance"])]
        found["tables"] = {name: list(rows[0]) for name, rows in document["tables"].items() if rows}
    if "csv" in arguments:
        found["tables"] = {"main": _header(out.getvalue())}
    if arguments[0] == "verify" and not found["exit code"]:
        bundle = Path(arguments[1])
        found["keys"] += [each.name for each in sorted(bundle.iterdir())]
        for path in sorted(bundle.glob("tables/*.csv")):
            found["tables"][f"tables/{path.name}"] = _header(path.read_text(encoding="utf-8"))
    return found, err.getvalue()


def outcomes(folder):
    shutil.copytree(INPUTS, folder, dirs_exist_ok=True)
    with chdir(folder):
        return {line: outcome(line) for line in runs()}


def python_results(folder):
    """In a folder that `outcomes` has filled, so that the fit is stored."""
    study = api.load(Path(folder) / "count.yaml")
    fit = api.fit(study, Path(folder) / "results")
    return {
        "keys": [
            *(f"provenance.{key}" for key in fit.provenance),
            *(f"coordinates.{key}" for key in fit.coordinates),
            *(f"draws.{name}" for name in fit.posterior if len(fit.draws(name))),
            *(["is_draft"] if fit.is_draft is False else []),
        ],
        "tables": {
            "parameters": list(api.parameters(fit)),
            "forecast": list(api.forecast(study, fit, [0, {"Fell": 5}])),
        },
    }


# Python


def _plain(default):
    return json.loads(json.dumps(default, default=lambda each: type(each).__name__))


def signature_of(function):
    return [
        [each.name, each.kind.name, *([] if each.default is each.empty else [_plain(each.default)])]
        for each in inspect.signature(function).parameters.values()
    ]


def python_names():
    named = {name: getattr(api, name) for name in api.__all__}
    return {
        name: {"parameters": signature_of(each)}
        if inspect.isfunction(each)
        else {"bases": [base.__name__ for base in each.__mro__[1:]]}
        for name, each in named.items()
    }


def snapshot():
    with tempfile.TemporaryDirectory() as folder:
        found = {line: each for line, (each, _) in outcomes(folder).items()}
        return {
            "commands": commands(),
            **scenario_keys(),
            "runs": found,
            "python": python_names(),
            "python results": python_results(folder),
        }


def _lines(value, depth=0):
    """JSON with one promise a line."""
    if not isinstance(value, dict) or not any(isinstance(each, dict) for each in value.values()):
        return json.dumps(value, ensure_ascii=False)
    indent = " " * (depth + 1)
    entries = (
        f"{indent}{json.dumps(key)}: {_lines(each, depth + 1)}" for key, each in value.items()
    )
    return "{\n" + ",\n".join(entries) + "\n" + indent[1:] + "}"


if __name__ == "__main__":
    print(_lines(snapshot()))
