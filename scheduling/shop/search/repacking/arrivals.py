"""What the search for one job's places has seen, so that it tries no worse way to a place."""

# lagshop: compile

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from scheduling.shop.search.tasks import Task

MOST_NOTED: Final = 32


@final
class Arrivals:
    """For one task: behind which node it was put, when it ended there, and at what score."""

    def __init__(self) -> None:
        self.count: i64 = 0
        self._befores, self._ends = vec[i64]([0] * MOST_NOTED), vec[i64]([0] * MOST_NOTED)
        self._scores = vec[float]([0.0] * MOST_NOTED)

    def note(self, before: i64, end: i64, score: float) -> None:
        at = self.count
        if at < MOST_NOTED:
            self._befores[at], self._ends[at], self._scores[at] = before, end, score
            self.count += 1

    def has_better(self, task: Task, before: i64, end: i64, score: float) -> bool:
        """Under a max lag, an earlier place may be too early, so only the same place counts."""
        for at in range(self.count):
            is_like = not task.has_max_lag or self._befores[at] == before
            if is_like and self._ends[at] <= end and self._scores[at] <= score:
                return True
        return False
