"""A program written against a release keeps working. `stored/` describes each release."""

import json
from pathlib import Path

import interface
import pytest

RELEASES = {
    x.stem.removeprefix("interface_"): json.loads(x.read_text())
    for x in sorted(Path(__file__).with_name("stored").glob("interface_*.json"))
}
BY_POSITION = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")


def released(section):
    return [
        pytest.param(name, entry, id=f"{commit}-{name}")
        for commit, release in RELEASES.items()
        for name, entry in release.get(section, {}).items()
    ]


def breaks(old, new):
    """Yield the parameters by which a call that `old` takes would fail, or mean something else."""
    before, now = ({x["name"]: x for x in each} for each in (old, new))
    for k, was in enumerate(old):
        has = now.get(was["name"])
        if (
            has is None
            or has["kind"] not in (was["kind"], "POSITIONAL_OR_KEYWORD")
            or (was["kind"] in BY_POSITION and new.index(has) != k)
            or ("default" in was and has.get("default") != was["default"])
        ):
            yield was["name"]
    for name, has in now.items():
        if name not in before and "default" not in has and not has["kind"].startswith("VAR"):
            yield name


@pytest.mark.parametrize(
    ("function", "broken"),
    [
        (lambda a, b=1, c=2, *, d=3: 0, []),
        (lambda b, a=1, *, c=2: 0, ["a", "b"]),
        (lambda a, *, b=1, c=2: 0, ["b"]),
        (lambda a, b=1, *, c=3: 0, ["c"]),
        (lambda a, b=1, *, d: 0, ["c", "d"]),
    ],
)
def test_a_break_is_noticed(function, broken):
    old = interface.parameters(lambda a, b=1, *, c=2: 0)
    assert list(breaks(old, interface.parameters(function))) == broken


@pytest.mark.parametrize(("name", "was"), released("names"))
def test_released_names_take_the_same_calls(name, was):
    now = interface.names()[name]
    assert list(breaks(was.get("parameters", []), now.get("parameters", []))) == []
    for key in "bases", "attributes":
        assert set(was.get(key, [])) <= set(now.get(key, []))


@pytest.mark.parametrize(("function", "attributes"), released("results"))
def test_results_keep_their_documented_attributes(function, attributes):
    assert set(attributes) <= set(interface.results()[function])


@pytest.mark.parametrize(("command", "flags"), released("commands"))
def test_released_command_lines_still_parse(command, flags):
    now = interface.commands()[command]
    for flag, was in flags.items():
        assert (now[flag]["values"], now[flag]["type"]) == (was["values"], was["type"])
        assert set(was["choices"]) <= set(now[flag]["choices"])
    assert {x for x in now if now[x]["required"]} <= {x for x in flags if flags[x]["required"]}


@pytest.mark.parametrize(("arguments", "keys"), released("json"))
def test_json_output_keeps_its_keys(arguments, keys):
    assert set(keys) <= set(interface.json_keys(arguments))
