"""Pickles the user's functions and objects whole, and tells when they have changed."""

import dis
import hashlib
import io
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, lru_cache
from types import CodeType, FunctionType, ModuleType
from typing import Any

import cloudpickle

from scheduling.benchmarks.own.sources import is_installed, is_reserved

_CACHED_FUNCTION = type(cache(len))
_PLUMBING = {"__dict__", "__weakref__", "__firstlineno__", "__slotnames__", "_abc_impl"}


@dataclass(frozen=True)
class Pickled:
    """`imports` are the modules that its code may ask for by name."""

    content: bytes
    fingerprint: str
    imports: frozenset[str]

    def load(self) -> Any:
        return cloudpickle.loads(self.content)


def pickled(value: object) -> Pickled:
    """As it is in memory, with all of the user's code and data that it refers to."""
    description, content = io.BytesIO(), io.BytesIO()
    describer = _Describer(description)
    describer.dump(value)
    registered = cloudpickle.list_registry_pickle_by_value()
    modules = [module for module in describer.modules if module.__name__ not in registered]
    for module in modules:
        cloudpickle.register_pickle_by_value(module)
    try:
        _Pickler(content).dump(value)
    finally:
        for module in modules:
            cloudpickle.unregister_pickle_by_value(module)
    fingerprint = hashlib.sha256(description.getvalue()).hexdigest()[:16]
    return Pickled(content.getvalue(), fingerprint, frozenset(describer.imports))


class _Pickler(cloudpickle.Pickler):  # type: ignore[misc]
    def reducer_override(self, value: Any) -> Any:
        # A cached function would go by its name, which means nothing outside a script.
        if isinstance(value, _CACHED_FUNCTION) and _is_users(value.__module__):
            return _cached, (value.__wrapped__, value.cache_parameters())
        return super().reducer_override(value)


def _cached(function: Any, parameters: dict[str, Any]) -> Any:
    return lru_cache(**parameters)(function)


class _Describer(_Pickler):
    """Leaves out what differs from one session to the next: files, line numbers, sets' order."""

    def __init__(self, stream: io.BytesIO) -> None:
        super().__init__(stream)
        self.modules: set[ModuleType] = set()
        self.imports: set[str] = set()
        self._met: dict[object, int] = {}

    def persistent_id(self, value: Any) -> object:
        if type(value) is str:
            return value.encode(errors="backslashreplace")
        if isinstance(value, set | frozenset):
            return sorted(value, key=repr)
        if type(value) is dict and "__firstlineno__" in value:
            # Since Python 3.14, a class's annotations close over its namespace.
            return [item for item in value.items() if item[0] not in _PLUMBING]
        if isinstance(value, CodeType):
            self.imports.update(_imports(value))
            names = value.co_names, value.co_varnames
            return value.co_code, value.co_exceptiontable, value.co_consts, *names
        if not isinstance(value, FunctionType | type | ModuleType):
            return None
        if value in self._met:
            return self._met[value]
        self._met[value] = len(self._met)
        return self._definition(value)

    def _definition(self, value: FunctionType | type | ModuleType) -> object:
        home = value.__name__ if isinstance(value, ModuleType) else value.__module__
        if not _is_users(home):
            self.imports.add(home)
            name = getattr(value, "__qualname__", "")
            if "<" not in name:
                return home, name
        elif home in sys.modules:
            self.modules.add(sys.modules[home])
        if isinstance(value, ModuleType):
            return [item for item in vars(value).items() if not item[0].startswith("__")]
        if isinstance(value, type):
            return value.__bases__, [
                item for item in vars(value).items() if item[0] not in _PLUMBING
            ]
        names = dict.fromkeys(_global_names(value.__code__))
        used = [(name, value.__globals__[name]) for name in names if name in value.__globals__]
        defaults = value.__defaults__, value.__kwdefaults__
        return value.__code__, defaults, value.__closure__, vars(value), used


def _is_users(name: str | None) -> bool:
    """Of a script, a notebook, or a Python file that is not installed."""
    if name is None or name == "__main__" or name not in sys.modules:
        return True
    module = sys.modules[name]
    file = getattr(module, "__file__", None)
    place = file or next(iter(getattr(module, "__path__", ())), None)
    is_python = file is None or file.endswith(".py")
    return bool(place and is_python and not (is_reserved(name) or is_installed(place)))


def _global_names(code: CodeType) -> Iterator[str]:
    for instruction in dis.get_instructions(code):
        if instruction.opname in ("LOAD_GLOBAL", "LOAD_NAME"):
            yield instruction.argval
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _global_names(constant)


def _imports(code: CodeType) -> Iterator[str]:
    module = ""
    for instruction in dis.get_instructions(code):
        if instruction.opname == "IMPORT_NAME":
            yield (module := instruction.argval)
        elif instruction.opname == "IMPORT_FROM":
            yield f"{module}.{instruction.argval}"
