"""The runs that a request comes to, whichever kind of problem its cases are."""

import shutil
from collections.abc import Iterable
from importlib.util import find_spec

from core_search.errors import Fault, InputError
from core_search.formats.models import CSP, WCSP
from scheduling.benchmarks.catalogue.problems import Problem, problems_for
from scheduling.benchmarks.runs.batch import Run
from scheduling.benchmarks.runs.problem_runs import problem_runs
from scheduling.benchmarks.runs.request import Request
from scheduling.benchmarks.runs.shop_runs import SHOP, shop_runs
from scheduling.shop.model import Shop

# What each peer solves, and the module that its extra installs.
_PEERS = {"cpsat": (SHOP, "ortools"), "ace": (CSP, "pycsp3"), "toulbar2": (WCSP, "pytoulbar2")}


def runs_for(request: Request) -> Iterable[Run]:
    shops: list[str | Shop] = []
    problems: list[Problem] = []
    for case in request.cases:
        if isinstance(case, Problem):
            problems.append(case)
        elif isinstance(case, str) and (found := problems_for(case)):
            problems += found
        else:
            shops.append(case)
    kinds = {problem.kind for problem in problems} | ({SHOP} if shops else set())
    if len(kinds) > 1:
        names = " ".join(case if isinstance(case, str) else case.name for case in request.cases)
        problem = f"they name problems of several kinds: {', '.join(sorted(kinds))}"
        raise InputError(Fault(names, problem, "Run one kind at a time"))
    [kind] = kinds
    if request.against is not None:
        _require_peer(request.against, kind)
    if kind == SHOP:
        return shop_runs(shops, request)
    given = {"lag-factor": request.lag_factors, **vars(request.variant)}
    if place := ", ".join(f"--{name}" for name, value in given.items() if value):
        raise InputError(Fault(place, f"a {kind} has no such thing", "Leave it out"))
    return problem_runs(problems, request)


def _require_peer(peer: str, kind: str) -> None:
    its_kind, module = _PEERS[peer]
    place = f"--against {peer}"
    if its_kind != kind:
        raise InputError(
            Fault(place, f"it is the peer for a {its_kind}, not a {kind}", "Leave it out")
        )
    if find_spec(module) is None:
        remedy = f"Install Lagshop with its `{peer}` extra"
        raise InputError(Fault(place, f"{module} is not installed", remedy))
    if peer == "ace" and shutil.which("java") is None:
        raise InputError(
            Fault(place, "ACE needs Java, which was not found", "Install a Java runtime")
        )
