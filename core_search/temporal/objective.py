"""A cost that adds up how late some points are."""

# lagshop: compile

from typing import final

from librt.vecs import append, vec
from mypy_extensions import i64

from core_search.temporal.network import Network
from core_search.tree.budget import UNLIMITED


@final
class Term:
    """Charges `weight` for each tick that `point` lies past `due`, or just once if `flat`."""

    def __init__(self, point: i64, due: i64, weight: i64, flat: bool) -> None:
        self.point = point
        self.due = due
        self.weight = weight
        self.flat = flat

    def cost(self, time: i64) -> i64:
        if time <= self.due:
            return 0
        return self.weight if self.flat else self.weight * (time - self.due)

    def latest_within(self, cost: i64) -> i64:
        """The latest time that costs no more than this."""
        if self.flat:
            return UNLIMITED if cost >= self.weight else self.due
        return self.due + cost // self.weight


@final
class Objective:
    """`constant` plus the `terms`, which may not pass `limit`. No point gains by being later."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.terms = vec[Term]()
        self.limit: i64 = UNLIMITED
        self.constant: i64 = 0

    def reset(self, limit: i64) -> None:
        self.terms = vec[Term]()
        self.limit = limit
        self.constant = 0

    def add_term(self, term: Term) -> None:
        self.terms = append(self.terms, term)

    def least_cost(self) -> i64:
        total = self.constant
        for term in self.terms:
            total += term.cost(self.network.earliest(term.point))
        return total

    def holds(self) -> bool:
        return self.least_cost() <= self.limit

    def narrow_windows(self) -> bool:
        """At the root, close each term's window where it alone would use up the limit."""
        network = self.network
        spare = self.limit - self.least_cost()
        if spare < 0:
            return False
        for term in self.terms:
            latest = term.latest_within(spare + term.cost(network.earliest(term.point)))
            if not network.lower_latest(term.point, latest):
                return False
        return True
