"""One worker's share of effort between better schedules and proofs."""

from collections.abc import Callable

from core_search.tree.budget import Budget
from scheduling.shop.search.exports import Exported, export, imported
from scheduling.shop.search.features import Features
from scheduling.shop.search.goals import Aim
from scheduling.shop.search.improving import Improver
from scheduling.shop.search.incumbent import Incumbent
from scheduling.shop.search.indexed import IndexedShop
from scheduling.shop.search.proofs.prover import Lessons
from scheduling.shop.search.proving import Proofs
from scheduling.shop.search.schedule import Schedule


class Portfolio(Incumbent):
    """Improves a schedule towards an aim and tries for a proof, by turns.

    Given a `start`, it builds no first schedules.
    """

    def __init__(
        self,
        shop: IndexedShop,
        aim: Aim,
        budget: Budget,
        seed: int,
        worker: int = 0,
        team_size: int = 1,
        start: Schedule | None = None,
        on_best: Callable[[Schedule], None] | None = None,
    ) -> None:
        super().__init__(shop, aim, on_best)
        features = Features(shop)
        self._proofs = Proofs(self, features.pairs, budget, worker, team_size)
        self._improvement = Improver(self, features, budget, seed, worker).steps(start)
        if start or not self.is_settled:
            # Even the smallest budget gets one plan.
            next(self._improvement)

    def exported(self) -> Exported:
        assert self.best is not None
        return export(self.best)

    def adopt(self, exported: Exported) -> None:
        self.offer(imported(self.shop, exported))

    def take_lessons(self) -> Lessons | None:
        return self._proofs.take_lessons()

    def study(self, lessons: Lessons) -> None:
        self._proofs.study(lessons)

    def advance(self) -> None:
        """Do about one slice of work."""
        if not self._proofs.take_turn():
            next(self._improvement)
