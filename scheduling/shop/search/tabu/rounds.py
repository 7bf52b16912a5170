"""Sweeps of tabu search with ever wider windows, and then kicks of the whole."""

from collections.abc import Generator, Iterator

from librt.random import Random

from core_search.tree.budget import Budget
from scheduling.shop.search.goals import FIRST_OBJECTIVE
from scheduling.shop.search.incumbent import Incumbent
from scheduling.shop.search.indexed import IndexedShop
from scheduling.shop.search.openings import slice_end
from scheduling.shop.search.schedule import schedule_of
from scheduling.shop.search.starts.dispatching import flows_freely
from scheduling.shop.search.tabu.search import TabuSearch, kick
from scheduling.shop.search.tabu.sweep import MOST_LEAN, Draft, Sweep, draft_of

# The first window has this many tasks for each machine, within these limits.
TASKS_PER_MACHINE = 10
NARROWEST, WIDEST = 200, 2000
WIDENING = 1.12  # after a sweep that gained nothing
PATIENCE = 2  # steps without a gain, for each task of a window
WHOLE_PATIENCE = 25  # the same once the window is the whole shop
KICK_MOVES = 12
TOLERANCE = 0.004  # how far the draft that is kicked may fall behind the best


def suits_tabu(shop: IndexedShop) -> bool:
    """The graph knows of machines, releases and min lags within jobs, and of nothing else."""
    has_changeovers = any(changeovers.longest for changeovers in shop.changeovers)
    is_makespan = shop.goals[FIRST_OBJECTIVE].is_makespan
    return is_makespan and flows_freely(shop) and not (shop.has_calendars or has_changeovers)


class Rounds:
    """Each sweep sets out from the last one's draft, unless that has fallen too far behind."""

    def __init__(self, incumbent: Incumbent, budget: Budget, share: float, random: Random) -> None:
        self._incumbent, self._shop = incumbent, incumbent.shop
        self._budget, self._share, self._random = budget, share, random
        wanted = TASKS_PER_MACHINE * int(self._shop.machine_count)
        self._width = float(max(NARROWEST, min(WIDEST, wanted)))

    def steps(self) -> Iterator[None]:
        """Yields after every slice of work, until the budget's share is used."""
        incumbent = self._incumbent
        assert incumbent.best is not None
        current = draft_of(incumbent.best)
        while not self._is_over():
            found = yield from self._sweep(current)
            if found.makespan < incumbent.best.cost:
                starts, positions = list(found.starts), list(found.positions)
                incumbent.offer(schedule_of(self._shop, starts, positions, True, lenient=False))
                self._budget.spend(5 * len(starts))
            yield
            if found.makespan >= current.makespan:
                self._width = min(float(len(found.order)), self._width * WIDENING)
            limit = int((1 + TOLERANCE) * int(incumbent.best.cost))
            if found.makespan <= limit:
                current = found
            elif current.makespan > limit:
                current = draft_of(incumbent.best)

    def _is_over(self) -> bool:
        return self._budget.stopped or self._budget.share_used() >= self._share

    def _sweep(self, draft: Draft) -> Generator[None, None, Draft]:
        budget, random = self._budget, self._random
        sweep = Sweep(self._shop, draft, random.randrange(MOST_LEAN + 1))
        is_whole = self._width >= float(len(draft.order))
        while not (sweep.is_through or self._is_over()):
            share = 1 if is_whole else 0.75 + random.random() / 2
            graph = sweep.open(int(share * self._width))
            budget.spend(20 * graph.count)
            if is_whole:
                kick(graph, KICK_MOVES, random)
            patience = (WHOLE_PATIENCE if is_whole else PATIENCE) * graph.count
            search = TabuSearch(graph, random, patience, 3 * patience)
            while not (search.advance(budget, slice_end(budget)) or self._is_over()):
                yield
            search.return_to_best()
            sweep.close(graph)
        return sweep.finish()
