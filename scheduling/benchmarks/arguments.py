"""Turns the arguments of `bench`, from Python or the command line, into a request."""

import math
import os
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from glob import glob
from itertools import count
from numbers import Real
from pathlib import Path
from typing import Any

from core_search.csp.model import Csp
from core_search.errors import Fault, InputError
from core_search.formats.models import CSP, WCSP
from core_search.options import flag, one_of, refuse, whole
from core_search.processes import core_count
from core_search.scalars import as_whole, native
from core_search.tree.watch import seconds_allowed
from core_search.wcsp.model import Wcsp
from scheduling.benchmarks.catalogue.problems import LINE, Problem
from scheduling.benchmarks.catalogue.suites import GIVEN, names_cases
from scheduling.benchmarks.catalogue.variants import Variant
from scheduling.benchmarks.digests import digest
from scheduling.benchmarks.own.calling import refuse_while_importing, vetted
from scheduling.benchmarks.own.method import OwnMethod, given_method, is_own, spelt_method
from scheduling.benchmarks.own.pickling import pickled
from scheduling.benchmarks.runs.methods import DISPATCH, PEERS, Method
from scheduling.benchmarks.runs.request import Request
from scheduling.benchmarks.runs.seeds import seeds_in
from scheduling.cars.model import Line
from scheduling.shop.model import Shop
from scheduling.shop.search.thesis.options import ThesisMethod


def request_for(
    cases: object,
    methods: object,
    *,
    seeds: object,
    lag_factors: object,
    time_limit: float | None,
    work_limit: int | None,
    workers: int | None,
    against: str | None,
    permutation: bool,
    blocking: bool,
    operators: int | None,
) -> Request:
    refuse_while_importing()
    work_limit, workers, operators = map(as_whole, (work_limit, workers, operators))
    factors = [] if lag_factors is None else list(map(native, _listed(lag_factors)))
    refuse(
        *(_number_faults("lag factor", factor, may_be_zero=True) for factor in factors),
        () if time_limit is None else _number_faults("time limit", time_limit),
        whole("work limit", work_limit, 1, optional=True),
        whole("workers", workers, 1, optional=True),
        whole("operators", operators, 1, optional=True),
        one_of("against", against, (None, *PEERS)),
        flag("permutation", permutation),
        flag("blocking", blocking),
    )
    return Request(
        cases=_cases(cases),
        seeds=seeds_in(_filled("seeds", seeds)),
        methods=_methods(methods),
        against=against,
        workers=workers or core_count(),
        # As a float, so that the journal knows 1 from Python and --time-limit 1 as the same.
        time_limit=seconds_allowed(time_limit and float(native(time_limit)), work_limit),
        work_limit=work_limit,
        lag_factors=factors,
        variant=Variant(None, permutation, blocking, operators),
    )


def _number_faults(name: str, value: Any, may_be_zero: bool = False) -> Iterator[Fault]:
    if (
        not isinstance(value, Real)
        or not 0 <= float(value) < math.inf
        or not (value or may_be_zero)
    ):
        remedy = "Give a number, 0 or more" if may_be_zero else "Give a number above 0"
        yield Fault(name, f"{value!r} can't be used", remedy)


def _listed(given: object) -> list[Any]:
    """One item stands for a list of it."""
    if isinstance(given, Iterable) and not isinstance(given, str | Mapping):
        return list(given)
    return [given]


def _filled(place: str, given: object) -> list[Any]:
    if items := [item for item in _listed(given) if not (isinstance(item, Mapping) and not item)]:
        return items
    raise InputError(Fault(place, "none was given", "Give at least one"))


def _named(place: str, given: object) -> Iterator[tuple[str | None, Any]]:
    """A dict gives names to its values."""
    for item in _filled(place, given):
        if isinstance(item, Mapping):
            yield from ((str(name), value) for name, value in item.items())
        else:
            yield None, item


def _unused(name: str, taken: Iterable[str]) -> str:
    names, numbered = set(taken), (f"{name} ({number})" for number in count(2))
    return next(other for other in numbered if other not in names) if name in names else name


def _cases(given: object) -> list[str | Shop | Problem]:
    cases: list[str | Shop | Problem] = []
    for name, case in _named("cases", given):
        if isinstance(case, Shop | Line):
            case = case if name is None else replace(case, name=name)
            cases.append(case if isinstance(case, Shop) else _line_problem(case))
        elif isinstance(case, Csp | Wcsp):
            kind, model = CSP if isinstance(case, Csp) else WCSP, pickled(case)
            label = name or f"{kind} {len(cases) + 1}"
            cases.append(Problem(label, GIVEN, kind, model.load, model.fingerprint))
        elif not isinstance(case, str | os.PathLike):
            remedy = "Give a name such as la01, a path, a Shop, a Line, a Csp or a Wcsp"
            raise InputError(Fault("cases", f"{case!r:.60} is no case", remedy))
        elif name is not None:
            raise InputError(Fault(name, "a word or a path can't be renamed", "Give it in a list"))
        else:
            # A path is never taken for a name of the catalogue.
            cases += _expanded(case) if isinstance(case, str) else [str(Path(case).absolute())]
    return cases


def _expanded(word: str) -> list[str]:
    """Neither Python nor a Windows shell turns a pattern such as shops/*.txt into its files."""
    if not re.search("[*?]", word) or names_cases(word) or Path(word).exists():
        return [word]
    return sorted(glob(word)) or [word]  # noqa: PTH207


def _line_problem(line: Line) -> Problem:
    return Problem(line.name, GIVEN, LINE, partial(replace, line), digest(line))


def _methods(given: object) -> list[Method]:
    named = [(name, _method(method)) for name, method in _named("methods", given)]
    taken = ["auto", DISPATCH, *PEERS, *(word for _, word in named if isinstance(word, str))]
    methods: list[Method] = []
    met = set()
    for name, method in named:
        if isinstance(method, OwnMethod):
            if (name or method.label, method.version) in met:
                continue
            met.add((name or method.label, method.version))
            taken.append(_unused(name or method.label, taken))
            method = vetted(replace(method, label=taken[-1]))
        elif name not in (None, method):
            problem = "only a method of your own can be renamed"
            remedy = f'List it beside the dict, as in [{{"mine": function}}, {method!r}]'
            raise InputError(Fault(f"method {name}", problem, remedy))
        methods.append(method)
    return methods


def _method(given: Any) -> Method:
    if isinstance(given, str):
        return spelt_method(given) if is_own(given) else given
    if isinstance(given, ThesisMethod):
        return given
    if callable(given):
        return given_method(given)
    remedy = 'Give a word such as "auto", or a function itself, without calling it'
    raise InputError(Fault("methods", f"{given!r:.60} is no method", remedy))
