import ast
import inspect
import pydoc
import subprocess
import sys
from pathlib import Path

import pytest

import core_search
import lagshop
import scheduling


def python(*words):
    command = [sys.executable, *words]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


def test_it_offers_every_public_name_as_the_same_object():
    assert set(lagshop.__all__) == {*scheduling.__all__, *core_search.__all__}
    for name in lagshop.__all__:
        home = scheduling if name in scheduling.__all__ else core_search
        assert getattr(lagshop, name) is getattr(home, name)
    assert (lagshop.CdsTraversal, lagshop.Cds) == (core_search.Cds, lagshop.JobOrderCds)
    with pytest.raises(AttributeError, match="lagshop"):
        lagshop.sovle  # noqa: B018


@pytest.mark.parametrize("package", [lagshop, scheduling, core_search])
def test_type_checkers_are_told_of_every_name(package):
    source = Path(package.__file__)
    imports = [n for n in ast.walk(ast.parse(source.read_bytes())) if isinstance(n, ast.ImportFrom)]
    assert set(package.__all__) <= {alias.name for node in imports for alias in node.names}
    assert source.with_name("py.typed").exists()


def test_importing_and_solving_load_no_heavy_library():
    code = """
import sys, lagshop as ls
print(sorted(name for name in sys.modules if name.startswith(("scheduling.", "core_search."))))
str(ls.solve(ls.Shop([ls.Job(0, [ls.Operation(0, 1)])]), workers=1))
print({"numpy", "pandas", "matplotlib", "typer", "scheduling.sheets"} & set(sys.modules))
"""
    assert python("-c", code).splitlines() == ["['core_search.lazy']", "set()"]


def test_it_runs_as_the_command():
    assert python("-m", "lagshop", "--version").startswith(f"lagshop {lagshop.__version__} (")


def is_undocumented(thing):
    """A dataclass with no docstring gets its signature for one."""
    return not thing.__doc__ or thing.__doc__.startswith(f"{getattr(thing, '__name__', '')}(")


def test_every_public_name_and_method_has_a_docstring():
    things = {name: getattr(lagshop, name) for name in lagshop.__all__}
    for name, kind in list(things.items()):
        for member, value in inspect.getmembers(kind) if isinstance(kind, type) else ():
            is_code = inspect.isfunction(value) or isinstance(value, property)
            if member[0] != "_" and (is_code or hasattr(value, "attrname")):
                things[f"{name}.{member}"] = value
    assert [name for name, thing in things.items() if is_undocumented(thing)] == []


def test_help_shows_the_docstrings_of_a_compiled_class():
    page = pydoc.render_doc(lagshop.Space, renderer=pydoc.plaintext)
    assert "A search tree, seen from the one node" in page
    assert "rank" in inspect.signature(lagshop.Space.take).parameters
    assert "Go down a branch" in page
