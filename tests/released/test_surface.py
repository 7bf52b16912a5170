"""A program written against a release keeps working: all that it could rely on is still there."""

import json
from functools import cache
from itertools import zip_longest
from pathlib import Path

import pytest

from tests.released import surface

POSITIONAL = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")
# A corrected wrong result is no break. This default is now the one that Burlats's thesis gives.
CORRECTED = {"core_search.Belief: entropy_threshold has another default"}


@pytest.fixture(params=sorted(Path(__file__).parent.glob("*.json")), ids=lambda path: path.stem)
def released(request):
    stored = json.loads(request.param.read_text(encoding="utf-8"))
    assert stored["format"] == surface.FORMAT
    return stored


@cache
def present(part):
    return getattr(surface, part)()


def broken_calls(then, now):
    """What a call that suited the parameters `then` would trip over."""
    by_name = {name: (place, kind, default) for place, (name, kind, default) in enumerate(now)}
    for place, (name, kind, default) in enumerate(then):
        if name not in by_name:
            yield f"{name} is gone"
            continue
        new_place, new_kind, new_default = by_name.pop(name)
        if kind in POSITIONAL and new_place != place:
            yield f"{name} has moved"
        if new_kind not in (kind, "POSITIONAL_OR_KEYWORD"):
            yield f"{name} is passed in another way"
        if default not in (None, new_default):
            yield f"{name} has another default"
    for name, (_, kind, default) in by_name.items():
        if default is None and not kind.startswith("VAR_"):
            yield f"{name} is newly required"


def broken_uses(then, now):
    if then.get("parameters") and now["parameters"] is not None:
        yield from broken_calls(then["parameters"], now["parameters"])
    for part in "bases", "attributes":
        yield from (f"{name} is gone" for name in then.get(part, ()) if name not in now[part])
    for name, value in then.get("members", {}).items():
        if now["members"].get(name) != value:
            yield f"{name} has changed"
    for name, parameters in then.get("methods", {}).items():
        calls = broken_calls(parameters, now["methods"].get(name, []))
        yield from (f"{name}: {fault}" for fault in calls)


def test_names_and_signatures(released):
    now = present("names")
    assert released["names"].keys() <= now.keys()
    faults = {
        f"{name}: {fault}"
        for name, then in released["names"].items()
        for fault in broken_uses(then, now[name])
    }
    assert faults - CORRECTED == set()


def test_what_callers_are_handed(released):
    for role, attributes in released["returned_types"].items():
        assert set(attributes) <= set(present("returned_types")[role]), role


def test_commands_and_flags(released):
    for command, then in released["commands"].items():
        now = present("commands")[command]
        assert len(then["arguments"]) <= len(now["arguments"]), command
        for old, (count, is_required) in zip_longest(then["arguments"], now["arguments"]):
            old_count, was_required = old or (count, False)
            assert count in (old_count, -1), command
            assert is_required <= was_required, command
        for flag, old in then["flags"].items():
            new = now["flags"][flag]
            assert new["takes a value"] == old["takes a value"], (command, flag)
            assert new["repeats"] >= old["repeats"], (command, flag)
            assert new["default"] == old["default"], (command, flag)
        required = [{f for f, o in each["flags"].items() if o["required"]} for each in (then, now)]
        assert required[1] <= required[0], command


def test_json_keys_and_exit_statuses(released):
    for run, then in released["answers"].items():
        now = present("answers")[run]
        assert now["exit status"] == then["exit status"], run
        assert set(then["keys"]) - set(now["keys"]) == set(), run


@pytest.mark.parametrize(
    ("changed", "faults"),
    [
        (lambda shop, method="auto", *, seed=0, goal=None: 0, []),
        (
            lambda problem, method="auto", *, seed=0: 0,
            ["shop is gone", "problem is newly required"],
        ),
        (lambda shop, goal=None, method="auto", *, seed=0: 0, ["method has moved"]),
        (lambda shop, *, method="auto", seed=0: 0, ["method is passed in another way"]),
        (lambda shop, method="auto", *, seed=1: 0, ["seed has another default"]),
    ],
)
def test_the_comparison_tells_a_break_from_an_addition(changed, faults):
    then = surface.parameters(lambda shop, method="auto", *, seed=0: 0)
    assert list(broken_calls(then, surface.parameters(changed))) == faults
