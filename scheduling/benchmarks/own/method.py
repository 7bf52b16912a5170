"""A user's method, from a word such as `my_module:function` or from the function itself."""

import re
import sys
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from importlib import import_module
from operator import attrgetter
from pathlib import Path
from typing import Any

from core_search.errors import Fault, InputError
from scheduling.benchmarks.digests import digest
from scheduling.benchmarks.own.pickling import Pickled, pickled
from scheduling.benchmarks.own.sources import (
    Source,
    SourceFinder,
    digest_of_sources,
    is_reserved,
    sources_of,
)

# Lagshop's own methods have an = straight after the name of their first option.
_SPELLING = re.compile(r"(?P<module>[^=]+?):(?P<function>[^\W\d][\w.]*)(?::(?P<options>.+=.*))?")
_WORDS = {"none": None, "yes": True, "no": False, "true": True, "false": False}


@dataclass(frozen=True)
class OwnMethod:
    """All that another process, or another machine, needs to call it.

    `version` changes when its code does. `takes` has the names of its parameters, once known.
    """

    label: str
    version: str
    function: str | Pickled
    sources: Mapping[str, Source]
    folder: str
    options: Mapping[str, object] = field(default_factory=dict)
    takes: frozenset[str] = frozenset()

    def mentions(self, name: str) -> bool:
        code = [source.content for source in self.sources.values()]
        code.append(
            self.function.encode() if isinstance(self.function, str) else self.function.content
        )
        return any(name.encode() in part for part in code)

    def load(self) -> Any:
        """This changes how modules are found, so it is for the method's own process."""
        sys.meta_path.insert(0, SourceFinder(self.sources))
        sys.path.append(self.folder)
        if isinstance(self.function, Pickled):
            return self.function.load()
        module, _, name = self.function.partition(":")
        return attrgetter(name)(import_module(module))


def is_own(word: str) -> bool:
    return _SPELLING.fullmatch(word) is not None


def spelt_method(word: str) -> OwnMethod:
    """`module:function` or `path/file.py:function`, perhaps with `:option=value,option=value`."""
    spelling = _SPELLING.fullmatch(word)
    assert spelling is not None
    module, folder = spelling["module"], Path.cwd()
    if module.endswith(".py") or re.search(r"[/\\]", module):
        file = Path(module.removesuffix(".py") + ".py").expanduser().resolve()
        if not file.is_file():
            raise InputError(Fault(word, f"there is no file {file}", "Check the path"))
        if "." in file.stem:
            raise InputError(
                Fault(word, "Python can't import a name with a dot", "Rename the file")
            )
        module, folder = file.stem, file.parent
    sources = sources_of([module], (), folder)
    if is_reserved(module) and (folder / f"{module}.py").exists():
        problem = f"{module} is also the name of a module of Python or Lagshop"
        raise InputError(Fault(word, problem, f"Rename {module}.py"))
    if module not in sources and not is_reserved(module):
        problem = f"there is no module {module}, in {folder} or installed"
        remedy = "Name your own method as module:function, and an option as in cds:weights=B"
        raise InputError(Fault(word, problem, remedy))
    function, options = f"{module}:{spelling['function']}", _options(spelling["options"], word)
    version = digest((function, options, digest_of_sources(sources)))
    return OwnMethod(word, version, function, sources, str(folder), options)


def given_method(function: Callable[..., object]) -> OwnMethod:
    """A function, a `partial`, or any other object that can be called."""
    inner: Any = function
    while isinstance(inner, partial):
        inner = inner.func
    label = getattr(inner, "__name__", type(inner).__name__).strip("<>")
    if isinstance(function, partial) and function.keywords:
        label += ":" + ",".join(f"{name}={_brief(v)}" for name, v in function.keywords.items())
    try:
        whole = pickled(function)
    except Exception as error:
        problem = f"it can't be sent to another process ({error})"
        remedy = "Make that object inside the function, or name the method as module:function"
        raise InputError(Fault(f"method {label}", problem, remedy)) from None
    # What is installed goes by its name, so its sources must go too.
    named = whole.imports & {getattr(inner, "__module__", None)}
    sources = sources_of(named, whole.imports, Path.cwd())
    version = digest((whole.fingerprint, digest_of_sources(sources)))
    return OwnMethod(label, version, whole, sources, str(Path.cwd()))


def _brief(value: object) -> str:
    if value is None or isinstance(value, str | int | float):
        return str(value)
    return str(getattr(value, "__name__", type(value).__name__))


def _options(text: str | None, word: str) -> dict[str, object]:
    options = {}
    for option in text.split(",") if text else ():
        name, equals, value = map(str.strip, option.partition("="))
        if not equals:
            raise InputError(Fault(word, f'"{option}" is no option', "Write it as name=value"))
        options[name.replace("-", "_")] = _value(value)
    return options


def _value(word: str) -> object:
    for number in int, float:
        with suppress(ValueError):
            return number(word)
    return _WORDS.get(word.lower(), word)
