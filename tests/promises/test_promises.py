"""A program written against any release keeps working."""

import json
from pathlib import Path

import pytest
from promises import recording

from quotacli import __version__, api

RELEASES = {
    release: json.loads(Path(__file__).with_name(f"{release}.json").read_text(encoding="utf-8"))
    for release in ("0.1", "0.2")
}
WIDER_KIND = {"option": "repeatable", "argument": "arguments"}


def in_order(promised, found):
    remaining = iter(found)
    return all(each in remaining for each in promised)


def come_first(promised, found):
    return found[: len(promised)] == promised


# Release 0.2 put some columns between those of 0.1. Since then, new ones go last.
KEEPS_COLUMNS = {"0.1": in_order, "0.2": come_first}


def each_promise(part):
    return [(release, name) for release, promised in RELEASES.items() for name in promised[part]]


def losses(release, promised, found):
    """What a run's output no longer has."""
    lost = [f"key {key}" for key in promised.get("keys", ()) if key not in found.get("keys", ())]
    for name, columns in promised.get("tables", {}).items():
        now = found.get("tables", {}).get(name)
        if now is None:
            lost.append(f"table {name}")
        elif not KEEPS_COLUMNS[release](columns, now):
            gone = [each for each in columns if each not in now]
            lost.append(f"table {name}: {', '.join(gone) or 'the order of its columns'}")
    return lost


@pytest.mark.parametrize(
    ("columns", "lost"),
    [
        ("abcz", []),
        ("aybc", ["the order of its columns"]),
        ("ac", ["b"]),
        ("bac", ["the order of its columns"]),
    ],
)
def test_only_columns_added_at_the_end_pass(columns, lost):
    found = losses(
        "0.2", {"tables": {"t": list("abc")}}, {"tables": {"t": list(columns), "new": []}}
    )
    assert found == [f"table t: {each}" for each in lost]


@pytest.mark.parametrize(("release", "name"), each_promise("commands"))
def test_commands_and_flags(release, name):
    command, promised = recording.COMMANDS[name], RELEASES[release]["commands"][name]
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
@pytest.mark.parametrize("release", RELEASES)
def test_scenario_keys(release, kind):
    promised, present = RELEASES[release][kind], dict(recording.keys_of(recording.SCHEMAS[kind]))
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


@pytest.mark.parametrize(("release", "line"), each_promise("runs"))
def test_exit_codes_tables_and_columns(outcomes, release, line):
    (found, said), promised = outcomes[line], RELEASES[release]["runs"][line]
    assert found["exit code"] == promised["exit code"], said
    assert "a fault in quotacli" not in said
    assert losses(release, promised, found) == []


@pytest.mark.parametrize("release", RELEASES)
def test_what_the_python_functions_return(outcomes, folder, release):
    assert (
        losses(release, RELEASES[release]["python results"], recording.python_results(folder)) == []
    )


@pytest.mark.parametrize(("release", "name"), each_promise("python"))
def test_python_names(release, name):
    assert name in api.__all__ and isinstance(__version__, str)
    promised, present = RELEASES[release]["python"][name], getattr(api, name)
    if "bases" in promised:
        assert set(promised["bases"]) <= {base.__name__ for base in present.__mro__}
        return
    before, now = promised["parameters"], recording.signature_of(present)
    positional = [each for each in before if each[1] != "KEYWORD_ONLY"]
    assert now[: len(positional)] == positional
    assert [each for each in before if each not in now] == []
    assert [each for each in now if each not in before and len(each) < 3] == [], "without a default"
