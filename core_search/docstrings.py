"""Gives a compiled class its docstrings back, which mypyc drops, from the source beside it."""

import ast
import sys
from collections.abc import Callable
from functools import cache, wraps
from inspect import ismethoddescriptor
from pathlib import Path
from typing import Any


@cache
def restore_docstrings(kind: type) -> None:
    """Nothing happens where the source is not installed."""
    # A compiled module's own `__file__` is wrong if another compiled module has imported it.
    package, _, module = kind.__module__.rpartition(".")
    source = Path(sys.modules[package].__path__[0], f"{module}.py")
    if not source.is_file():
        return
    for node in ast.parse(source.read_bytes()).body:
        if isinstance(node, ast.ClassDef) and node.name == kind.__name__:
            kind.__doc__ = ast.get_docstring(node)
            for member in node.body:
                if isinstance(member, ast.FunctionDef) and (text := ast.get_docstring(member)):
                    _document(kind, member.name, text)


def _document(kind: type, name: str, text: str) -> None:
    """A compiled method's `__doc__` is read-only. Compiled callers go past this stand-in."""
    if not ismethoddescriptor(vars(kind).get(name)):
        return
    method: Callable[..., Any] = getattr(kind, name)

    @wraps(method)
    def documented(*args: Any, **kwargs: Any) -> Any:
        return method(*args, **kwargs)

    documented.__doc__ = text
    setattr(kind, name, documented)
