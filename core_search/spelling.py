"""Methods as a command line spells them: `name` or `name:option=value,option=value`."""

from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from dataclasses import fields, replace
from typing import TYPE_CHECKING, Any, TypeVar

from core_search.errors import Fault, InputError
from core_search.tree import traversals
from core_search.tree.traversals import Restarts, Traversal

if TYPE_CHECKING:
    from _typeshed import DataclassInstance

Chosen = TypeVar("Chosen")
Options = TypeVar("Options", bound="DataclassInstance")

_TRAVERSALS: dict[str, type[Traversal]] = {
    name.lower(): getattr(traversals, name)
    for name in ("Dfs", "Lds", "Ilds", "Rlds", "Dds", "Dwds", "Dbdfs", "Idfs", "Cds", "Cdds")
}
_WORDS = {"none": None, "yes": True, "no": False}


def split_method(spelling: str) -> tuple[str, dict[str, str]]:
    if not isinstance(spelling, str):
        kind = spelling if isinstance(spelling, type) else type(spelling)
        problem = f"{kind.__name__} is not a method for this kind of problem"
        if kind is spelling:
            problem = f"{kind.__name__} is a class"
        raise InputError(Fault("method", problem, "Give a method's name, or its options object"))
    name, _, options = spelling.partition(":")
    pairs = (option.partition("=") for option in options.split(",") if option.strip())
    return name.strip(), {key.strip().replace("-", "_"): word.strip() for key, _, word in pairs}


def is_auto(spelling: str) -> bool:
    """Whether it names the default method, which has no options."""
    name, words = split_method(spelling)
    if name == "auto" and words:
        raise InputError(Fault(name, "it has no options", "Leave them out, or name another method"))
    return name == "auto"


def refuse_unknown(name: str, methods: Collection[str]) -> None:
    if name not in methods:
        remedy = f"Choose one of auto, {', '.join(methods)}"
        raise InputError(Fault("method", f"{name!r} is not a method", remedy))


def chosen(name: str, methods: Mapping[str, Chosen]) -> Chosen:
    refuse_unknown(name, methods)
    return methods[name]


def spelt(name: str, defaults: Options, words: Mapping[str, str], **given: object) -> Options:
    """The defaults with each word as the option that it names. Any other word is refused."""
    known = [field.name for field in fields(defaults)]
    if unknown := [option for option in words if option not in known]:
        problem = f"it has no option {', '.join(unknown)}".replace("_", "-")
        remedy = f"Use {', '.join(known)}".replace("_", "-") if known else "Leave it out"
        raise InputError(Fault(name, problem, remedy))
    values = {option: _value(word, getattr(defaults, option)) for option, word in words.items()}
    return replace(defaults, **values, **given)


def take_options(defaults: Options, words: dict[str, str]) -> Options:
    """Like `spelt`, but takes its own words out of `words` and leaves the others."""
    return spelt("", defaults, _taken(words, (field.name for field in fields(defaults))))


def take_traversal(default: Traversal, words: dict[str, str]) -> Traversal:
    """From `traversal`, that traversal's own options, and `restarts` with its `growth`."""
    name = words.pop("traversal", None)
    if name is not None and name not in _TRAVERSALS:
        remedy = f"Choose one of {', '.join(_TRAVERSALS)}"
        raise InputError(Fault("traversal", f"{name!r} is not known", remedy))
    traversal = take_options(default if name is None else _TRAVERSALS[name](), words)
    if "restarts" not in words:
        return traversal
    options = {"failures": words.pop("restarts"), **_taken(words, ["growth"])}
    return spelt("restarts", Restarts(traversal=traversal), options)


def _taken(words: dict[str, str], names: Iterable[str]) -> dict[str, str]:
    return {name: words.pop(name) for name in names if name in words}


def _value(word: str, default: object) -> Any:
    if isinstance(default, str) and word == "none":
        return word
    for number in int, float:
        with suppress(ValueError):
            return number(word)
    return _WORDS.get(word, word)
