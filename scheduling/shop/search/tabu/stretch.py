"""Neighbours on a machine, summed up so that a move past them is judged in constant time."""

# lagshop: compile

from typing import final

from mypy_extensions import i64

from scheduling.shop.search.tabu.graph import Graph


@final
class Stretch:
    """Its jobs' other tasks are taken to keep their times, as Balas and Vazacopoulos do."""

    def __init__(self) -> None:
        self._length: i64 = 0
        self._least_end: i64 = 0  # however soon the machine is free
        self._tail: i64 = 0  # from its start, along any of its jobs
        self._least_path: i64 = 0  # that comes in and goes out along jobs

    def clear(self) -> None:
        self._length = self._least_end = self._tail = self._least_path = 0

    def append(self, graph: Graph, node: i64) -> None:
        duration, job_tail = graph.durations[node], graph.job_tail(node)
        self._length += duration
        self._least_end = max(self._least_end, graph.ready(node)) + duration
        self._tail = max(self._tail, self._length + job_tail)
        self._least_path = max(self._least_path, self._least_end + job_tail)

    def prepend(self, graph: Graph, node: i64) -> None:
        duration, ready = graph.durations[node], graph.ready(node)
        self._length += duration
        self._least_end = max(self._least_end, ready + self._length)
        self._tail = duration + max(self._tail, graph.job_tail(node))
        self._least_path = max(self._least_path, ready + self._tail)

    def end(self, machine_free: i64) -> i64:
        return max(self._least_end, machine_free + self._length)

    def longest_path(self, machine_free: i64) -> i64:
        """Of those that leave it along a job."""
        return max(self._least_path, machine_free + self._tail)
