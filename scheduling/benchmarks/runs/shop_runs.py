"""Runs of a method, or of the peer, on a shop."""

from collections.abc import Iterator, Sequence
from copy import copy
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import product

from core_search.errors import LagshopError
from core_search.tree.watch import DEFAULT_SECONDS, StopReason
from scheduling.benchmarks.catalogue.suites import Case, cases_for
from scheduling.benchmarks.digests import digest
from scheduling.benchmarks.own.method import OwnMethod
from scheduling.benchmarks.runs.journal import Record
from scheduling.benchmarks.runs.methods import CPSAT, Method, methods_for
from scheduling.benchmarks.runs.own_runs import own_limits, own_record
from scheduling.benchmarks.runs.request import Limits, Request, keyed_heading
from scheduling.shop.model import Shop
from scheduling.shop.model.result import ShopResult
from scheduling.shop.model.times import Time, plain
from scheduling.shop.search.thesis.options import ThesisMethod
from scheduling.shop.solver import solve

SHOP = "shop"
PEER_WORKERS = 8  # fewer leave out some of CP-SAT's strategies


@dataclass(frozen=True)
class ShopRun:
    case: Case
    method: Method
    limits: Limits

    @property
    def workers(self) -> int:
        return self.limits.workers

    def heading(self) -> Record:
        return self._heading

    @cached_property
    def _heading(self) -> Record:
        case = self.case
        about = {
            "case": case.shop.name,
            "family": case.family,
            "kind": SHOP,
            "problem": digest(case.shop),
            **case.variant.record(),
            "in_catalogue": case.in_catalogue,
        }
        return keyed_heading(about, self.method, self.limits)

    def execute(self) -> Record:
        if isinstance(self.method, OwnMethod):
            return own_record(self.method, partial(copy, self.case.shop), self.limits)
        result = self._result(self.method)
        if result.stop_reason == StopReason.INTERRUPTED:
            raise LagshopError("it was interrupted")
        entries = result.plan.operations if result.plan else ()
        return {
            "status": str(result.status),
            "objective": _number(result.objective),
            "makespan": _number(result.makespan),
            "lower_bound": _number(result.lower_bound),
            "seconds": round(result.seconds, 3),
            "improvements": [[round(at, 3), plain(value)] for at, value in result.improvements],
            "starts": [plain(entry.start) for entry in entries],
            "machines": [entry.machine for entry in entries],
        }

    def _result(self, method: str | ThesisMethod) -> ShopResult:
        shop, limits = self.case.shop, self.limits
        if method != CPSAT:
            return solve(shop, method, **vars(limits))
        from scheduling.benchmarks.peers.cpsat import solve_with_cpsat

        return solve_with_cpsat(
            shop, limits.time_limit or DEFAULT_SECONDS, limits.seed, limits.workers
        )


def shop_runs(shops: Sequence[str | Shop], request: Request) -> Iterator[ShopRun]:
    """Case by case, so that the runs that are compared meet the machine in the same state."""
    methods = [method for word in request.methods for method in methods_for(word)]
    cases = cases_for(shops, request.lag_factors, request.variant)
    seconds = request.time_limit
    for case, seed in product(cases, request.seeds):
        for method in methods:
            if isinstance(method, OwnMethod):
                yield ShopRun(case, method, own_limits(method, request, seed))
                continue
            count = request.workers if method == "auto" else 1
            yield ShopRun(case, method, Limits(seed, count, seconds, request.work_limit))
        for count in dict.fromkeys([request.workers, PEER_WORKERS]) if request.against else ():
            yield ShopRun(case, CPSAT, Limits(seed, count, seconds or DEFAULT_SECONDS, None))


def _number(time: Time | None) -> float | None:
    return None if time is None else plain(time)
