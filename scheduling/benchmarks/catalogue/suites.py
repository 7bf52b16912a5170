"""Turns the words of a `bench` command into cases."""

import logging
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fnmatch import fnmatch
from pathlib import Path

from core_search.errors import Fault, InputError
from scheduling.benchmarks.catalogue.best_known import published, table
from scheduling.benchmarks.catalogue.downloads import local_copy
from scheduling.benchmarks.catalogue.harmless import HARMLESS_RULES, with_harmless_rule
from scheduling.benchmarks.catalogue.shops import Entry, catalogue
from scheduling.benchmarks.catalogue.variants import Variant
from scheduling.shop.model import Shop
from scheduling.shop.model.replanning import as_of
from scheduling.shop.model.times import Time, exact

_EIGHT_FACTORS = (0, 0.25, 0.5, 1, 2, 3, 5, 10)
_SUITES: dict[str, tuple[tuple[str, tuple[float, ...]], ...]] = {
    "thesis": (("ft06 ft10 la01-20 car5-8", _EIGHT_FACTORS),),
    "time-lags": (("ft06 ft10 lawrence carlier", _EIGHT_FACTORS),),
    "versus": (("ft10 la01 la06 la11 la16 la21 la26 la31 la36 ta51 car5 car8", (0, 0.5, 1, 3)),),
    "thesis-4.iii": (
        ("la11-15 la17", (0.25,)),
        ("la11 la13-15", (0.5,)),
        ("la14", (1, 2, 3, 5)),
    ),
}
EACH_RULE = "rules"
WORK_FOR_RULES = 50_000_000
HALVES = ("tuning", "held-out")
GIVEN = "given"  # the family of a problem that came as an object
_WINDOWS_FILES = ("desktop.ini", "thumbs.db")

_log = logging.getLogger("lagshop")


@dataclass(frozen=True)
class Case:
    """A shop with its variant applied. Only one `in_catalogue` has a bundled best-known value."""

    shop: Shop
    family: str
    variant: Variant
    in_catalogue: bool


def suite_names() -> list[str]:
    return [*_SUITES, *dict.fromkeys(entry.family for entry in catalogue().values())]


def cases_for(
    words: Sequence[str | Shop], lag_factors: Sequence[float], variant: Variant
) -> list[Case]:
    """Each case in this variant, at each lag factor. Given ones take the place of a suite's own."""
    cases: list[Case] = []
    faults: list[Fault] = []
    for word, rules in map(_split_rules, words):
        try:
            for base, factors in _shops(word, lag_factors):
                given = variant.on(base.shop)
                for varied in [replace(given, lag_factor=exact(f)) for f in factors] or [given]:
                    case = replace(base, shop=varied.applied_to(base.shop), variant=varied)
                    if rules:
                        cases += _with_each_rule(case, rules)
                    else:
                        cases.append(_recognised(case) if isinstance(word, Shop) else case)
        except InputError as error:
            faults += error.faults
    if faults:
        raise InputError(*dict.fromkeys(faults))
    return cases


def _split_rules(word: str | Shop) -> tuple[str | Shop, Sequence[str]]:
    """`ta51+jig` is that case with one harmless rule, and `ta51+rules` has each of them in turn."""
    base, _, rule = word.rpartition("+") if isinstance(word, str) else ("", "", "")
    if not base or Path(str(word)).exists() or rule not in (*HARMLESS_RULES, EACH_RULE):
        return word, ()
    return base, list(HARMLESS_RULES) if rule == EACH_RULE else [rule]


def _with_each_rule(case: Case, rules: Sequence[str]) -> Iterator[Case]:
    """The rules are drawn from a plan under a work limit, which is the same on any machine."""
    from scheduling.shop.solver import solve

    plan = solve(case.shop, work_limit=WORK_FOR_RULES, workers=1).plan
    if plan is None:
        raise InputError(
            Fault(case.shop.name, "no plan was found to add a rule to", "Leave it out")
        )
    for rule in rules:
        shop = replace(with_harmless_rule(case.shop, plan, rule), name=f"{case.shop.name}+{rule}")
        yield replace(case, shop=shop, in_catalogue=False)


def names_cases(word: str) -> bool:
    return bool(_listed(str(_split_rules(word)[0])))


def variants_of(suite: str) -> list[tuple[str, Time]]:
    """The names and lag factors of a suite, without loading a shop."""
    listed = _listed(suite)
    return [(entry.name, exact(factor)) for entry, factors in listed for factor in factors]


def entries_for(word: str) -> list[Entry]:
    """The catalogue's entries under a name, a family, a range such as la01-05, or a pattern."""
    word, entries = word.lower(), catalogue()
    if span := re.fullmatch(r"([a-z]+)(\d{1,3})-(?:\1)?(\d{1,3})", word):
        prefix, first, last = span.groups()
        names = [f"{prefix}{n:0{len(first)}}" for n in range(int(first), int(last) + 1)]
        has_both_ends = names and names[0] in entries and names[-1] in entries
        return [entries[name] for name in names if name in entries] if has_both_ends else []
    if "*" in word:
        return [e for n, e in entries.items() if fnmatch(n, word) or fnmatch(e.family, word)]
    return [entry for name, entry in entries.items() if word in (name, entry.family)]


def _listed(word: str) -> list[tuple[Entry, Sequence[float]]]:
    """The entries that a word names, each with its suite's lag factors."""
    whole, _, half = word.lower().rpartition(":")
    if half in HALVES and whole:
        return [listed for listed in _listed(whole) if _half_of(listed[0]) == half]
    return [
        (entry, factors)
        for names, factors in _SUITES.get(word.lower(), ())
        for name in names.split()
        for entry in entries_for(name)
    ] or [(entry, ()) for entry in entries_for(word)]


def _half_of(entry: Entry) -> str:
    """A family's cases go to the two halves in turn, however they are asked for."""
    return HALVES[entries_for(entry.family).index(entry) % 2]


def _recognised(case: Case) -> Case:
    """A shop that came as an object is the catalogue's if it is equal to it, in some variant."""
    name = case.shop.name.lower()
    entry = catalogue().get(name)
    if entry is None or (entry.source and not local_copy(entry.source)):
        return case
    base = entry.load()
    with_values = (variant for other, variant in (*published(), *table("own")) if other == name)
    for variant in dict.fromkeys([case.variant, *with_values]):
        if variant.applied_to(base) == case.shop:
            return Case(case.shop, entry.family, variant.on(base), True)
    return case


def _shops(word: str | Shop, given: Sequence[float]) -> Iterator[tuple[Case, Sequence[float]]]:
    if isinstance(word, Shop):
        yield Case(as_of(word, None, None), GIVEN, Variant(), False), given
    elif listed := _listed(word):
        for entry, factors in listed:
            case = Case(entry.load(), entry.family, Variant(), True)
            yield case, () if entry.has_lags else given or factors
    elif Path(word).exists():
        for shop in _own_shops(Path(word)):
            for warning in shop.warnings:
                _log.warning("%s", warning)
            yield Case(as_of(shop, None, None), Path(word).resolve().stem, Variant(), False), given
    else:
        remedy = (
            f"Give a file, a folder, names as in la01-05, or one of {', '.join(suite_names())}; "
            f"add :{HALVES[0]} or :{HALVES[1]} for half of it"
        )
        raise InputError(Fault(word, "this is no suite, benchmark or path", remedy))


def _own_shops(path: Path) -> Iterator[Shop]:
    """A folder that is not itself a shop holds one in each item."""
    from scheduling.shop.reading import read_cases

    items = [path]
    if path.is_dir() and not _is_shop(path):
        shown = (item for item in path.iterdir() if item.name[0] not in ".~")
        items = sorted(item for item in shown if item.name.lower() not in _WINDOWS_FILES)
    faults = [] if items else [Fault(str(path), "the folder is empty", "Put shops in it")]
    for item in items:
        try:
            yield from read_cases(item).values()
        except InputError as error:
            faults += error.faults
    if faults:
        raise InputError(*faults)


def _is_shop(folder: Path) -> bool:
    """It has an Operations sheet, or files named for two kinds of sheet, as orders and routings."""
    from scheduling.shop.reading.recognising.headings import role_named
    from scheduling.shop.reading.vocabulary import OPERATIONS

    if any(file.stem in OPERATIONS.usual for file in folder.glob("*.csv")):
        return True
    roles = (role_named(item.stem, exactly=True) for item in folder.iterdir() if item.is_file())
    return len({role.name for role in roles if role}) > 1
