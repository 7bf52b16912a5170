"""What solving a shop returns."""

from collections.abc import Callable, Mapping
from dataclasses import InitVar, dataclass, field
from typing import ClassVar

from core_search.errors import Fault, InputError
from core_search.summary import Summarised, first_few
from core_search.tree.watch import Status, StopReason
from scheduling.shop.model import Plan, Shop
from scheduling.shop.model.phrases import amount, objective_amount, objective_title
from scheduling.shop.model.shortcuts import result_chart
from scheduling.shop.model.times import Time
from scheduling.shop.model.violation import Violation
from scheduling.wording import counted


@dataclass(frozen=True)
class Snapshot:
    """Where the search stood at some moment: its best objective and the bound on it.

    While the search is waiting for its listener, `plan()` gives the best plan so far, if any.
    """

    seconds: float
    objective: Time | None
    lower_bound: Time
    plan: Callable[[], Plan | None] = field(default=lambda: None, compare=False, repr=False)


@dataclass(frozen=True)
class Rule:
    """One of the shop's rules in its own names, with the cells that state it."""

    text: str
    cells: tuple[str, ...] = ()

    def __str__(self) -> str:
        return f"{self.text} ({', '.join(self.cells)})" if self.cells else self.text


@dataclass(frozen=True)
class Fallback:
    """The plan found that overshoots max lags and deadlines least, and all that it breaks."""

    plan: Plan
    breaches: tuple[Violation, ...]
    objectives: Mapping[str, Time] = field(default_factory=dict, hash=False)


@dataclass(frozen=True, repr=False)
class ShopResult(Summarised):
    """A checked plan, what is proved about it, and how the search went.

    It prints as a short summary, to which a notebook adds the Gantt chart.

    Attributes:
        status: "optimal" or "infeasible" (both proved), "feasible", or "unknown".
        plan: None if there is none, or none was found.
        objective: The value of the first of the `objectives`, or None without a plan.
        lower_bound: No plan has a lower objective.
        objectives: The value of each objective, by rank.
        clash: For an infeasible shop, rules that can't all hold, each with `text` and `cells`.
        fallback: Without a plan, mostly the nearest to one: its `plan`, `breaches`, `objectives`.
        breaches: The rules that the past has broken, each with `kind`, `message` and `by`.
        warnings: Where the plan, or the fallback, pauses more than the setting `pausing` likes,
            or has a max lag across a change of the clocks that the shop doesn't know of.
        repaired: For a re-plan, the objectives that a mere repair of the earlier plan has.
        stop_reason: "finished", "time limit", "work limit" or "interrupted".
        improvements: The seconds and the objective of each new best plan.
        method: The method and its options, in a few words.
        seed: As it was given.
        workers: The number of processes that searched.
        seconds: How long the search took.
        work: The units of work that it did, as `work_limit` counts them.
    """

    status: Status
    plan: Plan | None
    lower_bound: Time
    stop_reason: StopReason
    method: str
    seed: int
    workers: int
    seconds: float
    work: int
    improvements: tuple[tuple[float, Time], ...]
    objective: Time | None = None
    clash: tuple[Rule, ...] = ()
    objectives: Mapping[str, Time] = field(default_factory=dict, hash=False)
    breaches: tuple[Violation, ...] = ()
    fallback: Fallback | None = None
    warnings: tuple[str, ...] = field(default=(), kw_only=True)
    repaired: Mapping[str, Time] = field(default_factory=dict, hash=False, kw_only=True)
    # For the summary and the chart. It is no field, so that `asdict` and `==` pass it by.
    shop: InitVar[Shop | None] = None
    _shop: ClassVar[Shop | None] = None

    def __post_init__(self, shop: Shop | None) -> None:
        object.__setattr__(self, "_shop", shop)

    @property
    def makespan(self) -> Time | None:
        """When the plan's last step ends."""
        return None if self.plan is None else self.plan.makespan

    @property
    def gap(self) -> float | None:
        """The most by which a plan could be better, as a share of this one's objective."""
        if self.objective is None:
            return None
        return float(1 - self.lower_bound / self.objective) if self.objective else 0.0

    def _facts(self) -> dict[str, object]:
        shop = self._shop
        facts: dict[str, object] = {"Shop": shop and _described(shop), "Status": self.status}
        if self.objective is not None:
            (label, value), *ties = self._figures().items()
            bound = f"{amount(self.lower_bound)} (gap {self.gap:.1%})"
            facts |= {label: value, "Lower bound": bound, **dict(ties)}
        for label, items in (
            ("Clash", self.clash),
            ("The fallback breaks", self.fallback.breaches if self.fallback else ()),
            ("The past has broken", self.breaches),
            ("Warnings", self.warnings + (shop.warnings if shop else ())),
        ):
            facts[label] = first_few(items, len(items), 1)
        return facts | {"Search": f"{self.method}, {self.seconds:.1f} s, {self.stop_reason}"}

    def _figures(self) -> dict[str, str]:
        if (shop := self._shop) is None or not self.objectives:
            return {"Objective": amount(self.objective or 0)}
        ranked = self.objectives.items()
        return {objective_title(shop, n): objective_amount(shop, n, value) for n, value in ranked}

    def _chart(self) -> bytes | None:
        return None if self._shop is None else result_chart(self._shop, self)


def plan_in(given: object) -> Plan:
    """The plan that a caller gives, as it is or in its result."""
    plan = given.plan if isinstance(given, ShopResult) else given
    if isinstance(plan, Plan):
        return plan
    if plan is None:
        raise InputError(Fault("the plan", "there is none", "See the result's status for why"))
    remedy = "Give a Plan; read_plan makes one of a file or a DataFrame"
    raise InputError(Fault("the plan", f"it is a {type(plan).__name__}", remedy))


def _described(shop: Shop) -> str:
    return (
        f"{shop.name}, {counted(len(shop.jobs), 'job')}, {counted(len(shop.machines), 'machine')}"
    )
