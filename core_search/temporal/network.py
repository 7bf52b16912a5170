"""Time points with windows, joined by edges `later ≥ earlier + gap` that literals switch on.

Point p has two bounds, both of which only rise: bound 2p is its earliest time, and bound 2p + 1
is minus its latest. An edge is then two arcs of one kind, one forwards and one in the mirror.
"""

# lagshop: compile

from typing import final

from librt.vecs import append, vec
from mypy_extensions import i64

from core_search.temporal.arcs import ARC_WORDS, NONE, Arc, Bound, Change
from core_search.temporal.assignment import ALWAYS, BY_BOUNDS, TRUE, Assignment
from core_search.temporal.stack import Stack


@final
class Network:
    """Keeps the windows consistent with the true edges, and refutes the edges that don't fit.

    After a failure, `failed_arc` either leaves its target no time or, if `cycle_start` names a
    change, closes a cycle of positive length that began there. Storage outlives `reset`, because
    a neighbourhood search builds thousands of networks a second.
    """

    def __init__(self, assignment: Assignment) -> None:
        self.assignment = assignment
        self.values = vec[i64]()
        self.bounds = vec[Bound]()
        self.point_count: i64 = 0
        self.no_edge = Arc()
        self.edges = vec[Arc]([self.no_edge, self.no_edge])  # each literal's forward arc
        self.changes = vec[Change]()
        self.change_count: i64 = 0
        self.failed_arc = Arc()
        self.cycle_start: i64 = NONE
        self.steps: i64 = 0
        self.enforced = Stack()  # the literals whose edges were put in force
        self._spare_arcs = vec[Arc]([Arc(), Arc()])
        self._examined: i64 = 0  # the changes that `refute_misfits` has seen
        self._queue = Stack()

    def reset(self) -> None:
        self.point_count = 0
        self.change_count = self._examined = 0
        self.enforced.size = 0
        self._queue.size = 0

    def earliest(self, point: i64) -> i64:
        return self.values[2 * point]

    def latest(self, point: i64) -> i64:
        return -self.values[2 * point + 1]

    def add_point(self, earliest: i64, latest: i64) -> i64:
        point = self.point_count
        self.point_count += 1
        self._add_bound(2 * point, earliest)
        self._add_bound(2 * point + 1, -latest)
        return point

    def add_edge(self, earlier: i64, later: i64, gap: i64, literal: i64) -> None:
        """Add an edge; it takes effect at the next `settle`."""
        forwards, backwards = self.bounds[2 * earlier], self.bounds[2 * later + 1]
        if literal == ALWAYS:
            forwards.in_force.add(2 * later, gap, literal)
            backwards.in_force.add(2 * earlier + 1, gap, literal)
            return
        forwards.conditional.add(2 * later, gap, literal)
        backwards.conditional.add(2 * earlier + 1, gap, literal)
        self.edges[literal] = self._spare_arcs[literal].set(2 * earlier, 2 * later, gap, literal)

    def new_literal(self) -> i64:
        """A new literal. It and its negation may each be given one edge."""
        literal = self.assignment.new_literal()
        if literal == len(self.edges):
            self.edges = append(append(self.edges, self.no_edge), self.no_edge)
            self._spare_arcs = append(append(self._spare_arcs, Arc()), Arc())
        self.edges[literal] = self.no_edge
        self.edges[literal + 1] = self.no_edge
        return literal

    def slack(self, arc: Arc) -> i64:
        """The time to spare if an edge were to hold."""
        return -(self.values[arc.source] + arc.gap + self.values[arc.target ^ 1])

    def has_room_for(self, literal: i64) -> bool:
        arc = self.edges[literal]
        return arc is self.no_edge or self.slack(arc) >= 0

    def refute(self, literal: i64) -> None:
        """Make false an open literal whose edge has no room."""
        arc = self.edges[literal]
        self._refute(literal, self.bounds[arc.source].change, self.bounds[arc.target ^ 1].change)

    def settle(self) -> bool:
        """Propagate from every bound; quickest if the points were added in time order."""
        self._examined = 0
        for point in range(self.point_count):
            self._enqueue(2 * point)
        for point in range(self.point_count - 1, -1, -1):
            self._enqueue(2 * point + 1)
        return self._spread(NONE)

    def lower_latest(self, point: i64, latest: i64) -> bool:
        """Tighten a window at the root."""
        if latest >= self.latest(point):
            return True
        if latest < self.earliest(point):
            return False
        self._raise(2 * point + 1, -latest, NONE, ALWAYS)
        return self._spread(NONE)

    def enforce(self, literal: i64) -> bool:
        """Put the edge of a true literal in force, and propagate it."""
        arc = self.edges[literal]
        if arc is self.no_edge:
            return True
        values, source, target, gap = self.values, arc.source, arc.target, arc.gap
        self.steps += 6
        if gap - values[source ^ 1] <= values[target]:
            return True  # the windows keep it, however they narrow
        reach = values[source] + gap
        if reach + values[target ^ 1] > 0:
            self.failed_arc.set(source, target, gap, literal)
            self.cycle_start = NONE
            return False
        self.enforced.push(literal)
        self.bounds[source].in_force.add(target, gap, literal)
        self.bounds[target ^ 1].in_force.add(source ^ 1, gap, literal)
        if reach > values[target]:
            self._raise(target, reach, self.bounds[source].change, literal)
            if not self._spread(source):
                return False
        reach = values[target ^ 1] + gap
        if reach > values[source ^ 1]:
            self._raise(source ^ 1, reach, self.bounds[target ^ 1].change, literal)
            return self._spread(target ^ 1)
        return True

    def refute_misfits(self) -> None:
        """Make false the open literals whose edges have lost their room since the last call."""
        values, truth, bounds = self.values, self.assignment.truth, self.bounds
        for change in range(self._examined, self.change_count):
            source = self.changes[change].bound
            if bounds[source].change != change:
                continue
            value, size = values[source], bounds[source].conditional.size
            words = bounds[source].conditional.words
            self.steps += size >> 2
            for at in range(i64(0), size, ARC_WORDS):
                slack = -(value + words[at + 1] + values[words[at] ^ 1])
                # Both are negative only for an open misfit. Two tests would be mispredicted.
                if slack & (truth[words[at + 2]] - TRUE) < 0:
                    self._refute(words[at + 2], change, bounds[words[at] ^ 1].change)
        self._examined = self.change_count

    def retract_to(self, change_count: i64, enforced_count: i64) -> None:
        changes, values, bounds = self.changes, self.values, self.bounds
        for index in range(self.change_count - 1, change_count - 1, -1):
            bound, previous = changes[index].bound, changes[index].previous
            bounds[bound].change = previous
            values[bound] = changes[previous].value
        self.change_count = self._examined = change_count
        while self.enforced.size > enforced_count:
            literal = self.enforced.pop()
            bounds[self.edges[literal].source].in_force.size -= ARC_WORDS
            bounds[self.edges[literal].target ^ 1].in_force.size -= ARC_WORDS

    def _spread(self, origin: i64) -> bool:
        """Bellman-Ford from the queued bounds, along the edges in force.

        Edges come one at a time, so any positive cycle runs through the newest, and shows as
        soon as the bound `origin` that it leaves from would rise.
        """
        values, queue = self.values, self._queue
        first_change = self.change_count - 1
        head: i64 = 0
        while head < queue.size:
            source = queue.items[head]
            head += 1
            bound = self.bounds[source]
            bound.queued = False
            value, words, size = values[source], bound.in_force.words, bound.in_force.size
            self.steps += (size >> 2) + 6
            for at in range(i64(0), size, ARC_WORDS):
                target, reach = words[at], value + words[at + 1]
                if reach <= values[target]:
                    continue
                if reach + values[target ^ 1] > 0 or target == origin:
                    self.failed_arc.set(source, target, words[at + 1], words[at + 2])
                    self.cycle_start = first_change if target == origin else NONE
                    self._drop_queue()
                    return False
                self._raise(target, reach, bound.change, words[at + 2])
        queue.size = 0
        return True

    def _refute(self, literal: i64, source_change: i64, target_change: i64) -> None:
        variable = self.assignment.assign(literal ^ 1, BY_BOUNDS)
        variable.source_change = source_change
        variable.target_change = target_change

    def _raise(self, index: i64, value: i64, cause: i64, literal: i64) -> None:
        self._record(index, value, cause, literal)
        self._enqueue(index)

    def _record(self, index: i64, value: i64, cause: i64, literal: i64) -> None:
        if self.change_count == len(self.changes):
            self.changes = append(self.changes, Change())
        bound = self.bounds[index]
        change = self.changes[self.change_count]
        change.bound = index
        change.value = value
        change.previous = bound.change
        change.cause = cause
        change.literal = literal
        bound.change = self.change_count
        self.change_count += 1
        self.values[index] = value

    def _enqueue(self, index: i64) -> None:
        bound = self.bounds[index]
        if not bound.queued:
            bound.queued = True
            self._queue.push(index)

    def _drop_queue(self) -> None:
        while self._queue.size:
            self.bounds[self._queue.pop()].queued = False

    def _add_bound(self, index: i64, value: i64) -> None:
        if index == len(self.bounds):
            self.bounds = append(self.bounds, Bound())
            self.values = append(self.values, value)
        bound = self.bounds[index]
        bound.in_force.size = bound.conditional.size = 0
        bound.change = NONE
        self._record(index, value, NONE, ALWAYS)
