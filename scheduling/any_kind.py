"""One `solve` and one `check` for shops, car lines, CSPs and weighted CSPs.

Each kind's own modules are loaded only when a problem of that kind comes.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from inspect import signature
from typing import TYPE_CHECKING, Any, overload

from core_search.csp.model import Csp
from core_search.csp.result import CspResult
from core_search.errors import Fault, InputError
from core_search.options import refuse
from core_search.scalars import native
from core_search.wcsp.model import Wcsp
from scheduling.cars.checking import score_sequence
from scheduling.cars.model import Line
from scheduling.cars.result import LineResult
from scheduling.shop.checking import checker
from scheduling.shop.model import Plan, Shop
from scheduling.shop.model.result import ShopResult, Snapshot, plan_in
from scheduling.shop.model.times import Time
from scheduling.shop.model.violation import Violation

if TYPE_CHECKING:
    from core_search.csp.method import CspMethod
    from core_search.tree.watch import Progress
    from core_search.wcsp.method import WcspMethod
    from scheduling.shop.search.thesis.options import ThesisMethod

Problem = Shop | Line | Csp | Wcsp
Answer = Plan | Sequence[str] | Mapping[str, int] | ShopResult | LineResult | CspResult


@overload
def solve(
    shop: Shop,
    method: "str | ThesisMethod" = "auto",
    *,
    time_limit: float | None = None,
    work_limit: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    start_from: Plan | None = None,
    now: Time | float | None = None,
    repair: bool = False,
    frozen: Time | float | None = None,
    on_progress: Callable[[Snapshot], None] | None = None,
) -> ShopResult: ...
@overload
def solve(
    shop: Line,
    method: "str | CspMethod" = "auto",
    *,
    time_limit: float | None = None,
    work_limit: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    on_progress: "Callable[[Progress], None] | None" = None,
) -> LineResult: ...
@overload
def solve(
    shop: Csp | Wcsp,
    method: "str | CspMethod | WcspMethod" = "auto",
    *,
    time_limit: float | None = None,
    work_limit: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    on_progress: "Callable[[Progress], None] | None" = None,
    goal: str | None = None,
) -> CspResult: ...
def solve(
    shop: Problem,
    method: "str | ThesisMethod | CspMethod | WcspMethod" = "auto",
    *,
    time_limit: float | None = None,
    work_limit: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    start_from: Plan | None = None,
    now: Time | float | None = None,
    repair: bool = False,
    frozen: Time | float | None = None,
    on_progress: Callable[[Any], None] | None = None,
    goal: str | None = None,
) -> ShopResult | LineResult | CspResult:
    """Find the best answer that the limits allow; with neither limit, search for 10 seconds.

    Ctrl-C ends the search and returns the best answer so far.

    Args:
        shop: The problem: a `Shop`, a `Line`, a `Csp` or a `Wcsp`.
        method: As `--method` spells it, such as "cds:weights=B"; or an options object.
        time_limit: In seconds.
        work_limit: Units of work for each worker. Without a time limit, it gives the same answer
            on any machine for the same `seed` and `workers`.
        seed: For the search's random choices.
        workers: The number of processes, by default one for each core.
        start_from: For a shop, an earlier plan. If that is valid, the new one is never worse.
        now: For a shop, the time to plan from. What has begun by then is fact.
        repair: Keep the machines and the orders of `start_from`, and only shift its steps.
        frozen: Do so for the steps that were to start within this time of now. The rest are free.
        on_progress: Called about ten times a second with where the search stands.
        goal: For a CSP "one", "best", "all" or "count"; for a weighted one "best" or "count".

    Returns:
        A `ShopResult`, a `LineResult` or a `CspResult`, whose answer has passed the checker.
            Each has a `status`, an `objective` and a `lower_bound`.

    Raises:
        InputError: If the method or an argument doesn't suit the problem.
    """
    solver = _solver_for(shop)
    special: dict[str, object] = {"start_from": start_from, "now": now, "repair": repair or None}
    special |= {"frozen": frozen, "goal": goal}
    given = {name: value for name, value in special.items() if value is not None}
    refuse(
        Fault(name, f"it means nothing for a {type(shop).__name__}", "Leave it out")
        for name in given
        if name not in signature(solver).parameters
    )
    limits = {"time_limit": time_limit, "work_limit": work_limit, "workers": workers}
    return solver(shop, method, seed=seed, on_progress=on_progress, **limits, **given)


def check(shop: Problem, plan: Answer) -> tuple[Violation, ...]:
    """Every rule that an answer breaks; none if it is valid.

    What only costs, such as a late job or an overloaded window of a line, breaks no rule. Nor does
    what the past of a re-plan has broken.

    Args:
        shop: The problem: a `Shop`, a `Line`, a `Csp` or a `Wcsp`.
        plan: For a shop a `Plan`, for a line the cars' names in order, and for a CSP or a weighted
            one the values by the variables' names. Or a result that holds one of these.

    Returns:
        The broken rules, each with a short `kind` and a `message` in the problem's own names.
    """
    if isinstance(shop, Shop):
        return checker.check(shop, plan_in(plan))
    if isinstance(shop, Line):
        names: Any = plan.sequence if isinstance(plan, LineResult) else plan
        if isinstance(names, str | Mapping) or not hasattr(names, "__iter__"):
            raise _no_answer(names, "the cars' names in order")
        return tuple(Violation("sequence", fault) for fault in score_sequence(shop, names).faults)
    if not isinstance(shop, Csp | Wcsp):
        raise _no_problem(shop)
    values = plan.assignment if isinstance(plan, CspResult) else plan
    if not isinstance(values, Mapping):
        raise _no_answer(values, "a dict of values by the variables' names")
    values = {name: native(value) for name, value in values.items()}
    return tuple(_wrong_values(shop, values)) or tuple(_broken_constraints(shop, values))


def _solver_for(problem: object) -> Callable[..., ShopResult | LineResult | CspResult]:
    if isinstance(problem, Shop):
        from scheduling.shop import solver

        return solver.solve
    if isinstance(problem, Line):
        from scheduling.cars.solver import sequence_cars

        return sequence_cars
    if isinstance(problem, Csp):
        from core_search.csp.solver import solve_csp

        return solve_csp
    if isinstance(problem, Wcsp):
        from core_search.wcsp.solver import solve_wcsp

        return solve_wcsp
    raise _no_problem(problem)


def _wrong_values(model: Csp | Wcsp, values: Mapping[str, int]) -> Iterator[Violation]:
    declared = {variable.name: variable.values for variable in model.variables}
    for name, domain in declared.items():
        if name not in values:
            yield Violation("missing", f"{name} has no value")
        elif values[name] not in domain:
            yield Violation("domain", f"{name} can't be {values[name]!r}")
    for name in (name for name in values if name not in declared):
        yield Violation("unknown", f"{name} is not a variable of the model")


def _broken_constraints(model: Csp | Wcsp, values: Mapping[str, int]) -> Iterator[Violation]:
    from core_search.wcsp.max_csp import broken_constraints

    if isinstance(model, Csp):
        for rule in broken_constraints(model, values):
            yield Violation("constraint", f"constraint {rule}")
    elif (bound := model.upper_bound) is not None:
        cost = model.cost_of([values[variable.name] for variable in model.variables])
        if cost >= bound:
            yield Violation("upper bound", f"it costs {cost}, and must cost less than {bound}")


def _no_problem(given: object) -> InputError:
    remedy = "Give a Shop, a Line, a Csp or a Wcsp; read_shop and its kin read one from a file"
    return InputError(Fault("the problem", f"it is a {type(given).__name__}", remedy))


def _no_answer(given: object, wanted: str) -> InputError:
    problem = "there is none" if given is None else f"it is a {type(given).__name__}"
    return InputError(Fault("the answer", problem, f"Give {wanted}"))
