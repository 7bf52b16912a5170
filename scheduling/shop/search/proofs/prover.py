"""The whole shop as one temporal problem, searched for a better schedule or a proof of none."""

from librt.vecs import append

from core_search.tree.budget import UNLIMITED, Budget
from core_search.tree.learning import ConflictDrivenWalk
from scheduling.shop.search.encoding.subproblem import Subproblem
from scheduling.shop.search.goals import Aim
from scheduling.shop.search.indexed import IndexedShop
from scheduling.shop.search.schedule import Schedule, schedule_of


class Prover:
    """A complete search that keeps what it has learnt from one instalment to the next."""

    def __init__(self, shop: IndexedShop, aim: Aim, known: Schedule | None) -> None:
        self.found: Schedule | None = None
        self.aim = aim
        # With every block free, the base only orders the points.
        self._base = known or schedule_of(shop, [0] * len(shop.tasks))
        self._subproblem = Subproblem(shop)
        self._walk = ConflictDrivenWalk(self._subproblem.problem)
        is_rival = known is not None and aim.is_met_by(known.costs)
        limit = known.costs[aim.rank] - 1 if known is not None and is_rival else UNLIMITED
        self._subproblem.set_limits(append(aim.ceilings[:], limit))
        self.exhausted = not self._subproblem.build(self._base, 0, shop.horizon)
        self._guide: Schedule | None = None

    def advance(self, budget: Budget, until: int, known: Schedule | None) -> None:
        """Look for a schedule that beats `known`; `exhausted` says that no more are left."""
        problem, aim = self._subproblem.problem, self.aim
        if self.exhausted:
            return
        if known is not None and known is not self._guide:
            self._guide = known
            self._subproblem.layout.favour(known)
            if aim.is_met_by(known.costs):
                problem.tighten(known.costs[aim.rank])
        problem.solved = False
        self.exhausted = self._walk.run(budget, UNLIMITED, until - budget.work)
        if problem.solved:
            found = self._subproblem.solution(self._base)
            is_sound = found.is_consistent and aim.is_met_by(found.costs)
            if not is_sound or found.costs[aim.rank] > problem.objective.limit + 1:
                raise AssertionError("the temporal problem and the shop disagree")
            self.found = self._guide = found
