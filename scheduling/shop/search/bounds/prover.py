"""The whole shop as one temporal problem, searched for a better schedule or a proof of none."""

from dataclasses import dataclass

from librt.vecs import vec
from mypy_extensions import i64

from core_search.tree.budget import UNLIMITED, Budget
from core_search.tree.learning import ConflictDrivenWalk
from scheduling.shop.search.encoding.subproblem import Subproblem
from scheduling.shop.search.exports import Exported, export, imported
from scheduling.shop.search.params import PROOFS
from scheduling.shop.search.problem.goals import Aim
from scheduling.shop.search.problem.indexed import IndexedShop
from scheduling.shop.search.schedule import Schedule, schedule_of


@dataclass(frozen=True)
class Blueprint:
    """Provers that are built from one blueprint number their literals alike."""

    ceilings: list[int]
    limit: int
    base: Exported | None

    @staticmethod
    def to_beat(known: Schedule | None, aim: Aim, limit: int = UNLIMITED) -> "Blueprint":
        if known is not None and aim.is_met_by(known.costs):
            limit = min(limit, known.costs[aim.rank] - 1)
        return Blueprint(list(aim.ceilings), limit, None if known is None else export(known))


@dataclass(frozen=True)
class Lessons:
    """Clauses that hold for every schedule that costs at most `limit`."""

    blueprint: Blueprint
    limit: int
    clauses: list[list[int]]


class Prover:
    """A complete search that keeps what it has learnt from one instalment to the next.

    Once it is `exhausted`, no answer costs `limit` or less. If it `is_guided`, it tries the
    orders of the best known schedule first.
    """

    def __init__(self, shop: IndexedShop, blueprint: Blueprint, is_guided: bool = True) -> None:
        self.blueprint, self.limit = blueprint, blueprint.limit
        self.found: Schedule | None = None
        self._aim, self._is_guided = Aim(blueprint.ceilings), is_guided
        # With every block free, the base only orders the points.
        base = blueprint.base
        self._base = imported(shop, base) if base else schedule_of(shop, [0] * len(shop.tasks))
        self._subproblem = Subproblem(shop)
        self._problem = self._subproblem.problem
        self._walk = ConflictDrivenWalk(self._problem)
        self._subproblem.set_limits(vec[i64]([*blueprint.ceilings, blueprint.limit]))
        self.exhausted = not self._subproblem.build(self._base, 0, shop.horizon)
        self._common_literals = 2 * self._problem.assignment.count
        self._known: Schedule | None = None

    def advance(self, budget: Budget, until: int, known: Schedule | None) -> None:
        """Look for a schedule that is within the limit and beats `known`."""
        problem, aim = self._problem, self._aim
        self.keep_below(known)
        if self.exhausted:
            return
        if known is not None and known is not self._known and self._is_guided:
            self._known = known
            self._subproblem.layout.favour(known)
        problem.solved = False
        self.exhausted = self._walk.run(budget, UNLIMITED, until - budget.work)
        if problem.solved:
            found = self._subproblem.solution(self._base)
            is_sound = found.is_consistent and aim.is_met_by(found.costs)
            if not is_sound or found.costs[aim.rank] > problem.objective.limit + 1:
                raise AssertionError("the temporal problem and the shop disagree")
            self.found = self._known = found
            self.keep_below(found)

    def keep_below(self, known: Schedule | None) -> None:
        if known is not None and self._aim.is_met_by(known.costs):
            self.lower_limit(known.costs[self._aim.rank] - 1)

    def lower_limit(self, limit: int) -> None:
        """All that was learnt still holds, which it would not under a higher limit."""
        self.limit = min(self.limit, limit)
        self._problem.tighten(self.limit + 1)

    def take_lessons(self) -> Lessons | None:
        """The short clauses learnt since the last call; none are kept before the first."""
        self._problem.exchange.open(self._common_literals, PROOFS.longest_shared_clause)
        clauses = self._problem.exchange.take()
        return Lessons(self.blueprint, self.limit, clauses) if clauses else None

    def study(self, lessons: Lessons) -> None:
        if lessons.blueprint == self.blueprint and self.limit <= lessons.limit:
            for clause in () if self.exhausted else lessons.clauses:
                self._problem.add_clause(vec[i64](clause), len(clause))
