"""The layers of a beam, whichever way its jobs are inserted."""

# lagshop: compile

from abc import ABC, abstractmethod
from typing import final

from librt.vecs import append, vec
from mypy_extensions import i64

from core_search.tree.budget import UNLIMITED, Budget
from scheduling.shop.search.improve.beams.prices import Prices
from scheduling.shop.search.params import BEAM
from scheduling.shop.search.problem.indexed import IndexedShop
from scheduling.shop.search.schedule import Schedule


@final
class Prefix:
    """The jobs of `parent`, and then `job`. A full one's `score` is its makespan."""

    def __init__(self, parent: "Prefix | None", job: i64, score: i64, fit: vec[i64]) -> None:
        self.parent = parent
        self.job = job
        self.score = score
        self.fit = fit  # where the job went, as its kind of beam records that
        self.depth: i64 = 0 if parent is None else parent.depth + 1
        self.position: i64 = 0  # in its layer
        self.time: i64 = 0  # likewise the beam's own
        self.worth: i64 = 0
        self.signature: i64 = 0  # the same for the same set of jobs
        self.waiting = vec[i64]()  # the jobs not yet inserted
        self.state = vec[vec[i64]]()  # what the beam needs to go on from here


class Beam(ABC):
    """Keeps the prefixes that waste least, one job longer each time.

    It tries about `effort` insertions for each layer: first more jobs, and then more prefixes.
    """

    def __init__(
        self, shop: IndexedShop, prices: Prices, effort: i64, jobs: vec[i64], state: vec[vec[i64]]
    ) -> None:
        self.shop = shop
        self.prices = prices
        self.cutoff: i64 = UNLIMITED  # no child with this score or more will be kept
        self.has_failed = False  # no job had a place
        root = Prefix(None, 0, 0, vec[i64]())
        root.waiting, root.state = jobs, state
        self._reach = effort
        self._width = max(1, effort // len(shop.jobs))
        self._layer = [root]
        self._expanded: i64 = 0
        self._children: list[Prefix] = []

    @abstractmethod
    def expand(self, prefix: Prefix, jobs: vec[i64]) -> None:
        """`offer` a child for each of these jobs."""

    @abstractmethod
    def fill_in(self, child: Prefix, parent: Prefix) -> None:
        """Give a child that is kept its `state`."""

    @abstractmethod
    def schedule_of(self, prefix: Prefix) -> Schedule | None: ...

    @abstractmethod
    def take_work(self) -> i64: ...

    def offer(self, child: Prefix) -> None:
        self._children.append(child)
        if len(self._children) > 6 * self._width:
            self._children = sorted(self._children, key=_score)[: 3 * self._width]
            self.cutoff = self._children[-1].score

    def advance(self, budget: Budget, until: i64) -> bool:
        """Work on until the budget has counted `until`; return whether the plans are complete."""
        while not self.has_failed and len(self._layer[0].waiting):
            if budget.stopped or budget.work >= until:
                return False
            prefix = self._layer[self._expanded]
            self.expand(prefix, self._candidates(prefix.waiting))
            self._expanded += 1
            if self._expanded == len(self._layer):
                self._next_layer()
            budget.spend(1 + self.take_work())
        return True

    def best(self) -> Schedule | None:
        return None if self.has_failed else self.schedule_of(min(self._layer, key=_score))

    def _candidates(self, waiting: vec[i64]) -> vec[i64]:
        """A different run of them each time, or the awkward jobs would soon fill it."""
        if len(waiting) <= self._reach:
            return waiting
        first = _scrambled(len(waiting)) % (len(waiting) - self._reach + 1)
        return waiting[first : first + self._reach]

    def _next_layer(self) -> None:
        scores: dict[int, list[int]] = {}
        layer: list[Prefix] = []
        for child in sorted(self._children, key=_score):
            parent = child.parent
            assert parent is not None
            child.signature = parent.signature + _scrambled(child.job)
            rivals = scores.setdefault(child.signature, [])
            # The same jobs at the same score are nearly always the same schedule.
            is_new = len(rivals) == 0 or rivals[-1] != child.score
            if is_new and len(rivals) < 2 + self._width // BEAM.fewest_sets:
                rivals.append(child.score)
                self._keep(child, parent)
                layer.append(child)
            if len(layer) == self._width:
                break
        for child in layer:
            self.prices.note_waiting(child.waiting, len(layer))
        for parent in self._layer:
            # Its descendants keep it alive, but need only its job and fit.
            parent.state, parent.waiting = vec[vec[i64]](), vec[i64]()
        # Like prefixes stand together, so that it is quick to go from one to the next.
        layer.sort(key=_parent_position)
        for position in range(len(layer)):
            layer[position].position = position
        self._layer, self._children, self.has_failed = layer, [], len(layer) == 0
        self._expanded, self.cutoff = 0, UNLIMITED

    def _keep(self, child: Prefix, parent: Prefix) -> None:
        waiting = vec[i64](capacity=len(parent.waiting))
        for job in parent.waiting:
            if job != child.job:
                waiting = append(waiting, job)
        child.waiting, child.worth = waiting, parent.worth + self.prices.worth[child.job]
        self.fill_in(child, parent)


def _score(prefix: Prefix) -> int:
    return prefix.score


def _parent_position(prefix: Prefix) -> int:
    return 0 if prefix.parent is None else prefix.parent.position


def _scrambled(job: i64) -> i64:
    mixed = (job + 1) * 1_103_515_245 % 2_147_483_647
    return mixed * mixed % 1_000_000_000_039
