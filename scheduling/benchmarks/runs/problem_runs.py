"""Runs of a method, or of a peer, on a line, a CSP or a weighted CSP."""

import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product

from core_search.csp.belief.options import MESSAGE_WEIGHTS
from core_search.csp.method import csp_method
from core_search.csp.result import CspResult
from core_search.csp.solver import method_of, solve_csp
from core_search.errors import Fault, InputError, LagshopError
from core_search.formats.models import CSP, WCSP
from core_search.spelling import split_method
from core_search.tree.watch import DEFAULT_SECONDS, Status, StopReason
from core_search.wcsp.method import wcsp_method
from core_search.wcsp.solver import solve_wcsp
from scheduling.benchmarks.catalogue.problems import LINE, SEQUENCE, Problem
from scheduling.benchmarks.catalogue.routing import RoutingMatrix
from scheduling.benchmarks.own.method import OwnMethod
from scheduling.benchmarks.runs.journal import Record
from scheduling.benchmarks.runs.methods import PEERS, Method
from scheduling.benchmarks.runs.own_runs import own_limits, own_record
from scheduling.benchmarks.runs.request import Limits, Request, keyed_heading, sense_of
from scheduling.cars.result import LineResult
from scheduling.cars.solver import line_method, sequence_cars

_COUNTINGS = (
    "binary",
    "non-binary",
    "binary-then-non-binary,split-depth=7",
    "non-binary-then-binary,split-depth=7",
)
_ORDERS = "dom/wdeg", "dom/wvar"
_CBJ_ORDERS = "dom/wdeg", "dom/wdeg-cbj", "dom/wdeg-jumps"
_WVALS = "wval1", "wval2", "wval3"
# The comparisons of the papers.
METHOD_SETS = {
    "karoui-cars": ["backtracking", "lds:counting=binary", "lds"],
    "karoui": [
        *(f"mac:variable-order={order},value-order=min-conflict" for order in _ORDERS),
        *(f"yields:variable-order={o},counting={c}" for o, c in product(_ORDERS, _COUNTINGS)),
    ],
    "karoui-cars-weights": [
        f"lds:variable-order={variables},value-order={values}"
        for variables, values in product(("lexico", "wvar"), ("lexico", *_WVALS))
    ],
    "karoui-variants": [
        *(f"mac:variable-order={o},value-order=min-conflict,branching=two-way" for o in _ORDERS),
        "yields:counting=non-binary,branching=d-way,placement=top-first",
        "ng-yields:counting=non-binary",
        *(f"yields:counting=non-binary,value-order={order}" for order in ("lexico", *_WVALS)),
    ],
    "cbj": [
        f"fc-cbj:variable-order={order},carry-weights={carries}"
        for order, carries in product(_CBJ_ORDERS, ("no", "yes"))
    ],
    "cbj-static": [f"fc-cbj:variable-order={order}" for order in _CBJ_ORDERS],
    "burlats": ["bp", "bp:variable-order=max-marginal", "mac:branching=two-way"],
    "burlats-stopping": [
        "bp",
        *(f"bp:stopping=entropy,entropy-over={over}" for over in ("all", "open")),
        *(f"bp:variable-order=max-marginal,stopping={rule}" for rule in ("fixed", "stability")),
    ],
    "burlats-weights": [
        "bp",
        *(f"bp:message-weights={rule}" for rule in MESSAGE_WEIGHTS if rule != "none"),
    ],
    "burlats-impact": [
        f"bp:variable-order=impact-entropy,traversal=dfs,restarts=100,growth=1.5,impact={impact}"
        for impact in ("mean", "expected")
    ],
    "h-quality": [
        f"{search}:value-order={order}"
        for search, order in product(("dfbb", "lds"), ("minac", "hqonce", "hqall"))
    ],
}


@dataclass(frozen=True)
class ProblemRun:
    problem: Problem
    method: str | OwnMethod
    limits: Limits

    @property
    def workers(self) -> int:
        return self.limits.workers

    def heading(self) -> Record:
        problem = self.problem
        about = {"case": problem.name, "family": problem.family, "problem": problem.identity}
        heading = keyed_heading(about | {"kind": problem.kind}, self.method, self.limits)
        return heading | {"known": problem.known}

    def execute(self) -> Record:
        problem, method, limits = self.problem, self.method, self.limits
        if isinstance(method, OwnMethod):
            return own_record(method, problem.load, limits, is_read=problem.file is not None)
        if method in PEERS:
            from scheduling.benchmarks.peers.model_peers import solve_with_peer

            return _record(solve_with_peer(problem, limits.time_limit or DEFAULT_SECONDS))
        started, model = time.perf_counter(), problem.load()
        if problem.kind == SEQUENCE:
            return _sequence_record(model, method, limits)
        # A peer's clock runs while it reads the file, so ours does too.
        reading = time.perf_counter() - started if problem.file else 0
        if limits.time_limit is not None:
            limits = replace(limits, time_limit=max(0.01, limits.time_limit - reading))
        record = _record(_SOLVERS[problem.kind](model, method, **vars(limits)), reading)
        return record | sense_of(model)


_SOLVERS: dict[str, Callable[..., CspResult | LineResult]] = {
    LINE: sequence_cars,
    CSP: solve_csp,
    WCSP: solve_wcsp,
}


def problem_runs(problems: Sequence[Problem], request: Request) -> Iterator[ProblemRun]:
    methods = [method for word in request.methods for method in _methods(word, problems[0].kind)]
    methods += [request.against] if request.against else []
    for problem, seed, method in product(problems, request.seeds, methods):
        if isinstance(method, OwnMethod):
            yield ProblemRun(problem, method, own_limits(method, request, seed))
            continue
        workers = request.workers if method == "auto" and problem.kind != SEQUENCE else 1
        yield ProblemRun(
            problem, method, Limits(seed, workers, request.time_limit, request.work_limit)
        )


def _methods(word: Method, kind: str) -> Sequence[str | OwnMethod]:
    """A misspelt one is refused before the batch begins."""
    if isinstance(word, OwnMethod) and kind != SEQUENCE:
        return [word]
    if not isinstance(word, str):
        problem = f"it is no method for a {kind}"
        raise InputError(Fault(f"method {word.label}", problem, "Leave it out"))
    vets: dict[str, Callable[[str], object]] = {
        LINE: line_method,
        CSP: method_of,
        WCSP: wcsp_method,
        SEQUENCE: lambda method: method == "auto" or csp_method(_without_carrying(method)[0]),
    }
    methods = METHOD_SETS.get(word.lower(), [word])
    for method in methods:
        vets[kind](method)
    return methods


def _record(result: CspResult | LineResult, reading: float = 0) -> Record:
    if result.stop_reason == StopReason.INTERRUPTED:
        raise LagshopError("it was interrupted")
    record: Record = {
        "status": str(result.status),
        "seconds": round(reading + result.seconds, 3),
        "improvements": [[round(reading + at, 3), value] for at, value in result.improvements],
    }
    if isinstance(result, LineResult):
        figures = {"objective": result.objective, "lower_bound": result.lower_bound}
        return record | figures | {"sequence": result.sequence}
    return record | {
        "objective": result.cost,
        "lower_bound": result.bound,
        "nodes": result.nodes if result.work else None,
        "failures": result.failures if result.work else None,
        "work": result.work or None,
        "values": result.assignment and list(result.assignment.values()),
    }


def _sequence_record(matrix: RoutingMatrix, method: str, limits: Limits) -> Record:
    started, statuses, nodes = time.perf_counter(), [], 0
    for result in matrix.trials(*_without_carrying(method), limits.time_limit, limits.work_limit):
        statuses.append(result.status)
        nodes += result.nodes
    failing = statuses.count(Status.INFEASIBLE)
    status = Status.INFEASIBLE if failing else Status.FEASIBLE
    return {
        "status": str(Status.UNKNOWN if Status.UNKNOWN in statuses else status),
        "seconds": round(time.perf_counter() - started, 3),
        "nodes": nodes,
        "combinations": len(statuses),
        "failing_combinations": failing,
    }


def _without_carrying(method: str) -> tuple[str, bool]:
    name, words = split_method(method)
    carries = words.get("carry_weights") != "no"
    if words.get("carry_weights") in ("yes", "no"):
        del words["carry_weights"]
    options = ",".join(f"{option}={word}" for option, word in words.items())
    return f"{name}:{options}" if options else name, carries
