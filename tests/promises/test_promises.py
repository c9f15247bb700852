"""A program written against release 0.1 keeps working."""

import json
from pathlib import Path

import pytest
from promises import recording

from quotacli import __version__, api

PROMISED = json.loads(Path(__file__).with_name("0.1.json").read_text(encoding="utf-8"))
WIDER_KIND = {"option": "repeatable", "argument": "arguments"}


def in_order(promised, found):
    remaining = iter(found)
    return all(each in remaining for each in promised)


def losses(promised, found):
    """What a run's output no longer has."""
    lost = [f"key {key}" for key in promised.get("keys", ()) if key not in found.get("keys", ())]
    for name, columns in promised.get("tables", {}).items():
        now = found.get("tables", {}).get(name)
        if now is None:
            lost.append(f"table {name}")
        elif not in_order(columns, now):
            gone = [each for each in columns if each not in now]
            lost.append(f"table {name}: {', '.join(gone) or 'the order of its columns'}")
    return lost


@pytest.mark.parametrize(
    ("columns", "lost"),
    [("abc", []), ("xaybcz", []), ("ac", ["b"]), ("bac", ["the order of its columns"])],
)
def test_only_added_columns_pass(columns, lost):
    found = losses({"tables": {"t": list("abc")}}, {"tables": {"t": list(columns), "new": []}})
    assert found == [f"table t: {each}" for each in lost]


@pytest.mark.parametrize("name", PROMISED["commands"])
def test_commands_and_flags(name):
    command, promised = recording.COMMANDS[name], PROMISED["commands"][name]
    present = {flag: each for each in command.params for flag in each.opts}
    arguments = [each for each in command.params if not each.opts[0].startswith("-")]
    present |= {"ARGUMENT": arguments[0]} if arguments else {}

    def typed(flag, value):
        return [value] if flag == "ARGUMENT" else [flag, value]

    required = {
        flag: typed(flag, was["values"][0]) for flag, was in promised.items() if was["required"]
    }

    def parse(words):
        command.make_context(name, [word for each in words.values() for word in each])

    parse(required)
    for flag, was in promised.items():
        assert flag in present
        assert recording.kind_of(present[flag]) in (was["kind"], WIDER_KIND.get(was["kind"])), flag
        for value in was["values"]:
            parse(required | {flag: typed(flag, value)})


@pytest.mark.parametrize("kind", recording.SCHEMAS)
def test_scenario_keys(kind):
    promised, present = PROMISED[kind], dict(recording.keys_of(recording.SCHEMAS[kind]))
    assert [path for path in promised if path not in present] == []
    for path, (required, annotation) in present.items():
        if path in promised:
            assert promised[path]["required"] or not required, f"{path} is now required"
            values = promised[path]["values"]
            assert list(recording.accepted(annotation, values)) == values, path
        elif path.rpartition(".")[0] in ("", *promised):
            assert not required, f"the new key {path} is required"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("promises")


@pytest.fixture(scope="module")
def outcomes(folder):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("QUOTACLI_CORES", "1")  # starting processes costs more than these fits
        patch.delenv("QUOTACLI_DEBUG")  # a crash then fails its own line, not all of them
        return recording.outcomes(folder)


@pytest.mark.parametrize("line", PROMISED["runs"])
def test_exit_codes_tables_and_columns(outcomes, line):
    (found, said), promised = outcomes[line], PROMISED["runs"][line]
    assert found["exit code"] == promised["exit code"], said
    assert "a fault in quotacli" not in said
    assert losses(promised, found) == []


def test_what_the_python_functions_return(outcomes, folder):
    assert losses(PROMISED["python results"], recording.python_results(folder)) == []


@pytest.mark.parametrize("name", PROMISED["python"])
def test_python_names(name):
    assert name in api.__all__ and isinstance(__version__, str)
    promised, present = PROMISED["python"][name], getattr(api, name)
    if "bases" in promised:
        assert set(promised["bases"]) <= {base.__name__ for base in present.__mro__}
        return
    before, now = promised["parameters"], recording.signature_of(present)
    positional = [each for each in before if each[1] != "KEYWORD_ONLY"]
    assert now[: len(positional)] == positional
    assert [each for each in before if each not in now] == []
    assert [each for each in now if each not in before and len(each) < 3] == [], "without a default"
