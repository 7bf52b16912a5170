"""The goals that bind a sub-problem, each as a cost with its limit."""

# lagshop: compile

from typing import final

from librt.vecs import append, vec
from mypy_extensions import i64

from core_search.temporal.objective import Objective, Term
from scheduling.shop.search.encoding.layout import Layout
from scheduling.shop.search.problem.goals import FIRST_OBJECTIVE
from scheduling.shop.search.problem.links import UNBREAKABLE


@final
class Accounts:
    """One for each rank down to the focus, which is minimised. Lower ranks bind nothing."""

    def __init__(self, layout: Layout, limits: vec[i64]) -> None:
        problem, goals = layout.problem, layout.shop.goals
        self._problem = problem
        self.ranked = vec[Objective]()
        self.changeovers: Objective | None = None
        self.moves: Objective | None = None
        self.resequenced: Objective | None = None
        for rank in range(len(limits)):
            if rank == len(limits) - 1:
                account = problem.objective
            elif rank < FIRST_OBJECTIVE and limits[rank] == 0:
                account = Objective(problem.network)  # nothing is charged to it, as all is hard
                account.reset(0)
            else:
                account = problem.add_ceiling(limits[rank])
            account.constant = goals[rank].constant
            self.ranked = append(self.ranked, account)
            if goals[rank].counts_changeovers:
                self.changeovers = account
            if goals[rank].counts_moves:
                self.moves = account
            if goals[rank].counts_resequenced:
                self.resequenced = account

    def is_hard(self, rank: i64) -> bool:
        return rank == UNBREAKABLE or (rank < len(self.ranked) and self.ranked[rank].limit == 0)

    def add_fee(self, account: Objective, most: i64) -> i64:
        """A new point whose time is charged in full."""
        point = self._problem.network.add_point(0, most)
        account.add_term(Term(point, 0, 1, False))
        return point
