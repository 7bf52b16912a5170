"""Takes down what a program can rely on: names, signatures, commands, flags and JSON keys.

At each release, run this file with that release's Python, and store what it prints beside it as
VERSION.json. Leave the earlier files alone.
"""

import contextlib
import dataclasses
import enum
import inspect
import json
import tempfile
from importlib import import_module
from importlib.resources import files
from importlib.util import find_spec
from pathlib import Path

from typer.main import get_command
from typer.testing import CliRunner

FORMAT = "lagshop-surface/1"
PACKAGES = ("lagshop", "scheduling", "core_search")

LIMITS = "--work-limit 20000 --workers 1"
RUNS = (
    f"plan ft06 --lag-factor 1 {LIMITS} -o plan",
    f"plan ft06 --method cds --weights B {LIMITS}",
    f"plan ft06 --lag-factor 1 --from plan/plan.csv --now 10 {LIMITS}",
    f"plan late {LIMITS}",
    "check ft06 plan/plan.csv",
    "check ft06 plan/plan.csv --lag-factor 0",
    f"cars EXAMPLES/paint_line {LIMITS} -o line",
    f"cars crowded.txt {LIMITS}",
    "check EXAMPLES/paint_line line/sequence.xlsx",
    f"solve EXAMPLES/magic_square.xml {LIMITS}",
    f"solve EXAMPLES/magic_square.xml --count {LIMITS}",
    f"solve odd.xml --max-csp {LIMITS}",
    f"solve odd.xml {LIMITS}",
    f"solve EXAMPLES/channels.wcsp {LIMITS}",
    f"bench ft06 --lag-factor 1 --seed 1 {LIMITS}",
)
INPUTS = {
    "late/operations.csv": "job,machine,duration\nA,M,3\nB,M,3\n",
    "late/jobs.csv": "job,deadline\nA,4\nB,5\n",
    "crowded.txt": "3 1 1\n1\n2\n0 3 1\n",
    "odd.xml": '<instance format="XCSP3" type="CSP"><variables><var id="x"> 0 1 </var></variables>'
    "<constraints><intension> gt(x,1) </intension></constraints></instance>",
}


def parameters(function):
    """Each one's name, its kind, and the repr of its default or None."""
    try:
        listed = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return None
    return [
        [p.name, p.kind.name, None if p.default is p.empty else repr(p.default)] for p in listed
    ]


def description(thing):
    if not isinstance(thing, type):
        return {"parameters": parameters(thing)}
    if issubclass(thing, enum.Enum):
        return {"members": {member.name: member.value for member in thing}}
    fields = dataclasses.fields(thing) if dataclasses.is_dataclass(thing) else ()
    inherited = dir(Exception) if issubclass(thing, Exception) else ()
    public = {n: getattr(thing, n) for n in dir(thing) if n[0] != "_" and n not in inherited}
    return {
        "parameters": parameters(thing),
        "bases": sorted(base.__name__ for base in thing.__mro__ if issubclass(base, Exception)),
        "attributes": sorted({*public, *(field.name for field in fields)}),
        "methods": {n: parameters(m) for n, m in public.items() if inspect.isfunction(m)},
    }


def names():
    packages = (import_module(name) for name in PACKAGES if find_spec(name))
    return {
        f"{package.__name__}.{name}": description(getattr(package, name))
        for package in packages
        for name in package.__all__
    }


def returned_types():
    """Those that have no public name, though callers are handed them."""
    import scheduling as s

    shop = s.Shop([s.Job("A", [s.Operation("M", 3)], deadline=2)])
    line = s.Line([s.Option("roof", 0, 1)], [s.Car("a", ["roof"])])
    score, snapshots = s.score_sequence(line, ["a"]), []
    s.solve(s.load_benchmark("ft06"), work_limit=1000, workers=1, on_progress=snapshots.append)
    try:
        s.Shop([])
    except s.InputError as error:
        [fault] = error.faults
    handed = {
        "a violation": s.check(shop, s.Plan([]))[0],
        "a rule of a clash": s.solve(shop, work_limit=1000, workers=1).clash[0],
        "a shop's progress": snapshots[0],
        "a score": score,
        "an overload": score.overloads[0],
        "a fault": fault,
    }
    return {role: description(type(thing))["attributes"] for role, thing in handed.items()}


def commands():
    from scheduling.cli.app import app

    def within(command, words):
        arguments = [p for p in command.params if p.param_type_name == "argument"]
        flags = {
            flag: {
                "takes a value": not option.is_flag,
                "repeats": option.multiple,
                "required": option.required,
                "default": repr(option.default),
            }
            for option in command.params
            if option not in arguments
            for flag in (*option.opts, *option.secondary_opts)
        }
        yield words, {"arguments": [[a.nargs, a.required] for a in arguments], "flags": flags}
        for name, inner in getattr(command, "commands", {}).items():
            yield from within(inner, f"{words} {name}")

    return dict(within(get_command(app), "lagshop"))


def keys_in(value, path=""):
    """The path and the JSON type of each value. That of an assignment's variables is `*`."""
    if isinstance(value, dict):
        for key, inner in value.items():
            yield from keys_in(inner, f"{path}.{'*' if path == '.assignment' else key}")
    elif isinstance(value, list):
        yield path, "list"
        for inner in value:
            yield from keys_in(inner, f"{path}[]")
    else:
        kinds = {bool: "boolean", str: "text", type(None): "null"}
        yield path, kinds.get(type(value), "number")


def answers():
    from scheduling.cli.app import app

    examples, found = str(files("scheduling.data") / "examples"), {}
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        for name, text in INPUTS.items():
            Path(name).parent.mkdir(exist_ok=True)
            Path(name).write_text(text, encoding="utf-8")
        for run in RUNS:
            words = [word.replace("EXAMPLES", examples) for word in run.split()]
            ended = CliRunner().invoke(app, [*words, "--json"], catch_exceptions=False)
            answer = json.loads(ended.stdout.splitlines()[-1])
            keys = sorted({f"{path}: {kind}" for path, kind in keys_in(answer)})
            found[run] = {"exit status": ended.exit_code, "keys": keys}
    return found


def stored_text(surface):
    """A line for each name, command and run."""
    parts = [f'"format": "{FORMAT}"']
    for part, entries in surface.items():
        lines = ",\n".join(f" {json.dumps(key)}: {json.dumps(entries[key])}" for key in entries)
        parts.append(f'"{part}": {{\n{lines}\n}}')
    return "{\n" + ",\n".join(parts) + "\n}"


if __name__ == "__main__":
    print(stored_text({f.__name__: f() for f in (names, returned_types, commands, answers)}))
