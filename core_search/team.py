"""Runs one searcher a process, and passes the best answer around.

Under a time limit alone, news is read whenever it has come. Under a work limit the workers meet
at fixed amounts of work, so that the answer depends on neither the machine nor its load.
"""

from collections.abc import Callable, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from typing import Any, Protocol, runtime_checkable

from core_search.errors import Fault, InputError
from core_search.garbage import without_cycle_collection
from core_search.processes import Channel, core_count, started_process
from core_search.tree.budget import Budget
from core_search.tree.watch import StopReason, Watch

WORK_BETWEEN_MEETINGS = 1_000_000


class Searcher(Protocol):
    """Once `is_settled`, its best answer is final, or it is proved that there is none."""

    is_settled: bool

    @property
    def best(self) -> object:
        """None, or an object that is replaced at each improvement."""

    def advance(self) -> None:
        """Search on for some milliseconds."""

    def exported(self) -> Any:
        """The best answer, in a form that can be pickled."""

    def adopt(self, exported: Any) -> None:
        """Take another worker's answer, if it is better."""


@runtime_checkable
class Learner(Protocol):
    """A searcher that also passes on what it has learnt, between the first worker and the rest."""

    def take_lessons(self) -> Any:
        """What it has learnt since it was last asked, in a form that can be pickled; or None."""

    def study(self, lessons: Any) -> None:
        """Take in another worker's lessons, after that worker's answer."""


# Makes a worker's searcher from its budget and its rank. It is pickled to that worker.
Recruit = Callable[[Budget, int], Searcher]


@dataclass(frozen=True)
class Briefing:
    recruit: Recruit
    rank: int
    seconds_left: float | None
    work_limit: int | None


@dataclass(frozen=True)
class News:
    """A worker's best answer, if it has changed; whether it is final; and any lessons."""

    answer: object
    is_settled: bool
    lessons: object = None


def worker_count(workers: int | None) -> int:
    if workers is None:
        return core_count()
    if workers < 1:
        raise InputError(Fault("workers", f"{workers} can't do any work", "Give 1 or more"))
    return workers


def search_together(
    leader: Searcher, recruit: Recruit, budget: Budget, size: int, head_start: int = 0
) -> None:
    """Search with `size` workers, of which this process is the first.

    No other is started if the leader settles the matter within `head_start` units of work.
    """
    watch = budget.watch
    _advance(leader, budget, head_start)
    with ExitStack() as stack:
        channels = []
        for rank in range(1, 1 if leader.is_settled or budget.stopped else size):
            limit = watch.time_limit
            left = None if limit is None else max(1e-3, limit - watch.seconds())
            channels.append(stack.enter_context(started_process(__name__, follow.__name__)))
            channels[-1].send(Briefing(recruit, rank, left, watch.work_limit))
        _work(leader, budget, channels, is_leader=True)


def follow(channel: Channel) -> None:
    """What each of the other processes does."""
    for briefing in channel.receive(wait=True):
        assert isinstance(briefing, Briefing)
        budget = Budget(Watch(briefing.seconds_left, briefing.work_limit))
        _work(briefing.recruit(budget, briefing.rank), budget, [channel], is_leader=False)


def _advance(searcher: Searcher, budget: Budget, until: int) -> None:
    while budget.work < until and not (searcher.is_settled or budget.stopped):
        searcher.advance()


@without_cycle_collection()
def _work(searcher: Searcher, budget: Budget, channels: Sequence[Channel], is_leader: bool) -> None:
    work_limit = budget.watch.work_limit
    learner = searcher if channels and isinstance(searcher, Learner) else None
    told: object = None
    meeting = 0
    while True:
        if work_limit is None:
            meeting = budget.work + 1
        else:
            meeting = min(meeting + WORK_BETWEEN_MEETINGS, work_limit)
        _advance(searcher, budget, meeting)
        is_cut_short = budget.reason in (StopReason.TIME_LIMIT, StopReason.INTERRUPTED)
        in_step = work_limit is not None and not is_cut_short
        if is_leader:
            _listen(searcher, learner, channels, in_step)
        best = searcher.best
        lessons = None if learner is None else learner.take_lessons()
        if channels and (in_step or searcher.is_settled or best is not told or lessons):
            fresh = None if best is told else searcher.exported()
            told = best
            for channel in channels:
                if not channel.is_closed:
                    channel.send(News(fresh, searcher.is_settled, lessons))
        if not is_leader:
            _listen(searcher, learner, channels, in_step)
            told = told if searcher.best is best else searcher.best
            if channels[0].is_closed:
                return
        if searcher.is_settled or is_cut_short or meeting == work_limit:
            return


def _listen(
    searcher: Searcher, learner: Learner | None, channels: Sequence[Channel], wait: bool
) -> None:
    for channel in channels:
        for news in channel.receive(wait):
            assert isinstance(news, News)
            if news.answer is not None:
                searcher.adopt(news.answer)
            if learner is not None and news.lessons is not None:
                learner.study(news.lessons)
            searcher.is_settled = searcher.is_settled or news.is_settled
