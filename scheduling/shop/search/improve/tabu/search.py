"""Tabu search on a graph: each step makes the most promising move on one critical path.

Within a critical block, the moves are the N7 of Zhang et al. (2007). A change of machine or worker
is the k-insertion of Mastrolilli and Gambardella (2000).
"""

# lagshop: compile

from typing import Final, final

from librt.random import Random
from librt.vecs import vec
from mypy_extensions import i64

from core_search.tree.budget import UNLIMITED, Budget
from scheduling.shop.search.improve.tabu.graph import (
    SAME_PLACE,
    Assignment,
    Graph,
    Layer,
    TaskSequence,
)
from scheduling.shop.search.improve.tabu.stretch import Stretch
from scheduling.shop.search.params import TABU

MEMORY_SLOTS: Final = 1 << 14  # pairs are hashed, and a rare clash does no harm
NODES_PER_WORK_UNIT: Final = 8


@final
class BestMove:
    """The move with the least `score` so far; among `ties`, each is as likely."""

    def __init__(self, assignment: Assignment) -> None:
        self.score: i64 = UNLIMITED
        self.ties: i64 = 0
        self.node: i64 = 0
        self.assignment = assignment
        self.machine_place: i64 = 0
        self.worker_place: i64 = 0

    def forget(self) -> None:
        self.score, self.ties = UNLIMITED, 0

    def is_replaced_by(self, score: i64, random: Random) -> bool:
        self.ties = self.ties + 1 if score == self.score else i64(1)
        self.score = score
        return self.ties == 1 or random.randrange(self.ties) == 0


@final
class TabuSearch:
    """Ends after `most_steps`, or `patience` without a gain."""

    def __init__(self, graph: Graph, random: Random, patience: i64, most_steps: i64) -> None:
        self._graph, self._random = graph, random
        self._patience, self._most_steps = patience, most_steps
        self._settled_until = vec[i64]([0] * graph.count)  # when it may change its assignment
        self._step: i64 = 0
        self._last_gain: i64 = 0
        self._work: i64 = 0
        self._tabu_until = vec[i64]([0] * MEMORY_SLOTS)
        self._stretch = Stretch(graph)
        self._allowed, self._forbidden = BestMove(graph.chosen[0]), BestMove(graph.chosen[0])
        self._least_makespan = graph.makespan
        self._best_order, self._best_assignments = graph.order[:], graph.chosen[:]

    def advance(self, budget: Budget, until: i64) -> bool:
        """Work on until the budget has counted `until`; return whether the search has ended."""
        graph = self._graph
        while self._step < min(self._most_steps, self._last_gain + self._patience):
            if budget.stopped or budget.work >= until:
                return False
            self._work = 2 + graph.count // NODES_PER_WORK_UNIT * (2 - i64(graph.is_plain))
            has_moved = self._take_step()
            budget.spend(self._work)
            if not has_moved:
                break
            if graph.makespan < self._least_makespan:
                self._least_makespan, self._last_gain = graph.makespan, self._step
            if graph.makespan == self._least_makespan:
                self._best_order, self._best_assignments = graph.order[:], graph.chosen[:]
        return True

    def return_to_best(self) -> None:
        self._graph.arrange(self._best_order, self._best_assignments)

    def _take_step(self) -> bool:
        """Follow a critical path, and try the moves of each of its nodes and blocks."""
        graph, entries = self._graph, self._graph.critical_entries
        self._step += 1
        self._allowed.forget()
        self._forbidden.forget()
        first = node = entries.items[self._random.randrange(entries.size)]
        layer = graph.machines
        while node < graph.count:
            if len(graph.assignments[node]) > 1 and self._settled_until[node] <= self._step:
                self._try_assignments(node)
            following = self._critical_successor(node)
            if following >= graph.count or following != layer.after[node]:
                self._try_block(layer, first, node)
                first = following
                if following < graph.count and following == layer.other_after[node]:
                    first, layer = node, graph.workers if layer.is_machines else graph.machines
            node = following
        move = self._allowed if self._allowed.ties else self._forbidden
        if move.ties:
            self._make(move)
        return move.ties > 0

    def _critical_successor(self, node: i64) -> i64:
        """One of those through which a longest path goes on, drawn at random."""
        graph, tails = self._graph, self._graph.tails
        rest, chosen = tails[node] - graph.durations[node], graph.job_after[node]
        ties = i64(tails[chosen] + graph.lags_after[node] == rest)
        after = graph.machines.after[node]
        if tails[after] + graph.machines.setups_after[node] == rest:
            ties += 1
            chosen = after if ties == 1 or self._random.randrange(ties) == 0 else chosen
        if graph.is_plain:
            return chosen
        after, links = graph.workers.after[node], graph.links_after[node]
        if tails[after] == rest:
            ties += 1
            chosen = after if self._random.randrange(ties) == 0 else chosen
        for position in range(0, len(links), 2):
            if tails[links[position]] + links[position + 1] == rest:
                ties += 1
                chosen = links[position] if self._random.randrange(ties) == 0 else chosen
        return chosen

    def _try_block(self, layer: Layer, first: i64, last: i64) -> None:
        """Either end goes anywhere in the block, and any other node to either end."""
        if first == last:
            return
        stretch, sequence = self._stretch, layer.sequence(self._graph.chosen[first])
        nodes, low, high = sequence.nodes, layer.places[first], layer.places[last]
        self._work += 1 + high - low
        stretch.begin(layer, nodes[low + 1])
        self._try_later(layer, sequence, first)
        if high - low < 2:
            return
        for place in range(low + 2, high + 1):
            stretch.append(layer, nodes[place])
            self._try_later(layer, sequence, first)
        stretch.begin(layer, first)
        for place in range(low + 2, high + 1):
            stretch.append(layer, nodes[place - 1])
            self._try_earlier(layer, sequence, nodes[place])
        stretch.begin(layer, last)
        for place in range(high - 1, low, -1):
            self._try_later(layer, sequence, nodes[place])
            stretch.prepend(layer, nodes[place])
        stretch.begin(layer, nodes[high - 1])
        for place in range(high - 2, low, -1):
            stretch.prepend(layer, nodes[place])
            self._try_earlier(layer, sequence, last)

    def _try_later(self, layer: Layer, sequence: TaskSequence, node: i64) -> None:
        graph, last = self._graph, self._stretch.last
        path = self._stretch.path_with_node_behind(layer, sequence, node)
        if path <= self._allowed.score and self._keeps_acyclic(
            layer, node, last, sequence.boundary
        ):
            self._offer_in(layer, path, path, node, graph.chosen[node], layer.places[last])

    def _try_earlier(self, layer: Layer, sequence: TaskSequence, node: i64) -> None:
        graph, first = self._graph, self._stretch.first
        path = self._stretch.path_with_node_ahead(layer, sequence, node)
        if path <= self._allowed.score and self._keeps_acyclic(
            layer, node, sequence.boundary, first
        ):
            self._offer_in(layer, path, path, node, graph.chosen[node], layer.places[first])

    def _keeps_acyclic(self, layer: Layer, node: i64, before: i64, after: i64) -> bool:
        """Whether the node can surely come between these two, and stay put in the other layer."""
        graph = self._graph
        return (
            graph.may_follow(node, before)
            and graph.may_precede(node, after)
            and graph.cannot_reach(layer.other_after[node], before)
            and graph.cannot_reach(after, layer.other_before[node])
        )

    def _try_assignments(self, node: i64) -> None:
        graph, present = self._graph, self._graph.chosen[node]
        along_job = graph.job_ready[node] + graph.job_rest[node]
        for assignment in graph.assignments[node]:
            # A slower machine takes time from all the other jobs too.
            waste = (assignment.duration - present.duration) >> 1
            if (
                along_job + assignment.duration + waste > self._allowed.score
                and not graph.has_trips
            ):
                break
            if assignment.worker is present.worker:
                if assignment.machine is not present.machine:
                    self._try_sequence(graph.machines, node, assignment, waste)
            elif assignment.machine is present.machine:
                self._try_sequence(graph.workers, node, assignment, waste)
            else:
                self._try_both_sequences(node, assignment, waste)

    def _try_sequence(self, layer: Layer, node: i64, assignment: Assignment, waste: i64) -> None:
        """The best place lies between the last that delays it, and the first that it delays."""
        graph, sequence = self._graph, layer.sequence(assignment)
        ends, tails, ready, rest = graph.ends, graph.tails, layer.ready[node], layer.rest[node]
        if graph.has_trips:
            ready += self._longer_trip_to(node, assignment)
            rest += self._longer_trip_from(node, assignment)
        if ready + assignment.duration + rest + waste > self._allowed.score:
            return
        has_setups = sequence.has_changeovers
        place = i64(0) if has_setups else self._first_place(sequence, ready, rest)
        while place <= sequence.size:
            before, after = sequence.at(place - 1), sequence.at(place)
            lead, trail = (
                graph.changeover(sequence, before, node),
                graph.changeover(sequence, node, after),
            )
            path = max(ready, ends[before] + lead) + assignment.duration
            path += max(rest, trail + tails[after])
            score = path + waste
            if has_setups:
                self._work += 1
                score += (
                    self._added_setups(
                        node, lead + trail - graph.changeover(sequence, before, after)
                    )
                    >> 1
                )
            if score <= self._allowed.score and self._keeps_acyclic(layer, node, before, after):
                self._offer_in(layer, score, path, node, assignment, place)
            if tails[after] <= rest and (
                not has_setups or ends[before] > ready + assignment.duration
            ):
                break
            place += 1

    def _added_setups(self, node: i64, added: i64) -> i64:
        """Less those that the node's leaving its machine saves."""
        graph, layer = self._graph, self._graph.machines
        bridge = graph.changeover(graph.chosen[node].machine, layer.before[node], layer.after[node])
        return added + bridge - layer.setups[node] - layer.setups_after[node]

    def _try_both_sequences(self, node: i64, assignment: Assignment, waste: i64) -> None:
        """Step past whichever of the two next tasks has the longer tail."""
        graph, machine, worker = self._graph, assignment.machine, assignment.worker
        ends, tails, ready, rest = (
            graph.ends,
            graph.tails,
            graph.job_ready[node],
            graph.job_rest[node],
        )
        place, turn = (
            self._first_place(machine, ready, rest),
            self._first_place(worker, ready, rest),
        )
        while True:
            before, after = machine.at(place - 1), machine.at(place)
            last_turn, next_turn = worker.at(turn - 1), worker.at(turn)
            free = max(ends[before] + graph.changeover(machine, before, node), ends[last_turn])
            tail = max(tails[after] + graph.changeover(machine, node, after), tails[next_turn])
            path = max(ready, free) + assignment.duration + max(rest, tail)
            if (
                path + waste <= self._allowed.score
                and graph.may_follow(node, before)
                and graph.may_follow(node, last_turn)
                and graph.may_precede(node, after)
                and graph.may_precede(node, next_turn)
                and graph.cannot_reach(after, last_turn)
                and graph.cannot_reach(next_turn, before)
            ):
                self._offer(path + waste, path, node, assignment, place, turn)
            if tail <= rest or free + assignment.duration + rest > self._allowed.score:
                return
            if tails[after] >= tails[next_turn] and place < machine.size:
                place += 1
            elif tails[after] < tails[next_turn] and turn < worker.size:
                turn += 1
            else:
                return

    def _first_place(self, sequence: TaskSequence, ready: i64, rest: i64) -> i64:
        """The tasks before it end by `ready` and have longer tails than `rest`."""
        ends, tails, nodes = self._graph.ends, self._graph.tails, sequence.nodes
        place, high = i64(0), sequence.size
        while place < high:
            middle = (place + high) >> 1
            if ends[nodes[middle]] > ready or tails[nodes[middle]] <= rest:
                high = middle
            else:
                place = middle + 1
        self._work += 2
        return place

    def _longer_trip_to(self, node: i64, assignment: Assignment) -> i64:
        graph, earlier = self._graph, self._graph.job_before[node]
        if earlier >= graph.count:
            return 0
        lag = graph.lag_before(node, graph.chosen[earlier].mode, assignment.mode)
        return lag - graph.lags_before[node]

    def _longer_trip_from(self, node: i64, assignment: Assignment) -> i64:
        graph, later = self._graph, self._graph.job_after[node]
        if later >= graph.count:
            return 0
        lag = graph.lag_before(later, assignment.mode, graph.chosen[later].mode)
        return lag - graph.lags_after[node]

    def _offer_in(
        self, layer: Layer, score: i64, path: i64, node: i64, assignment: Assignment, place: i64
    ) -> None:
        if layer.is_machines:
            self._offer(score, path, node, assignment, place, SAME_PLACE)
        else:
            self._offer(score, path, node, assignment, SAME_PLACE, place)

    def _offer(
        self, score: i64, path: i64, node: i64, assignment: Assignment, place: i64, turn: i64
    ) -> None:
        """A tabu move is allowed if it promises a new best. Otherwise it is the last resort."""
        graph, move = self._graph, self._allowed
        if path >= self._least_makespan and (
            self._is_tabu(graph.machines, node, assignment, place)
            or self._is_tabu(graph.workers, node, assignment, turn)
        ):
            if self._allowed.ties:
                return
            move, score = self._forbidden, 0
        if move.is_replaced_by(score, self._random):
            move.node, move.assignment = node, assignment
            move.machine_place, move.worker_place = place, turn

    def _is_tabu(self, layer: Layer, node: i64, assignment: Assignment, place: i64) -> bool:
        if place == SAME_PLACE:
            return False
        sequence, former, until = layer.sequence(assignment), layer.places[node], self._tabu_until
        if sequence is not layer.sequence(self._graph.chosen[node]):
            return until[_slot(node, sequence.boundary)] > self._step
        for passed in range(former + 1, place + 1):
            if until[_slot(sequence.nodes[passed], node)] > self._step:
                return True
        for passed in range(place, former):
            if until[_slot(node, sequence.nodes[passed])] > self._step:
                return True
        return False

    def _make(self, move: BestMove) -> None:
        graph = self._graph
        if not (move.assignment is graph.chosen[move.node] or move.assignment.worker.is_virtual):
            self._settled_until[move.node] = self._expiry(TABU.settling_tenure)
        self._forbid_undoing(graph.machines, move.node, move.assignment, move.machine_place)
        self._forbid_undoing(graph.workers, move.node, move.assignment, move.worker_place)
        graph.move(move.node, move.assignment, move.machine_place, move.worker_place)

    def _forbid_undoing(self, layer: Layer, node: i64, assignment: Assignment, place: i64) -> None:
        if place == SAME_PLACE:
            return
        sequence, former = layer.sequence(self._graph.chosen[node]), layer.places[node]
        if sequence is not layer.sequence(assignment):
            tenure = TABU.assignment_tenure if assignment.worker.is_virtual else TABU.worker_tenure
            self._tabu_until[_slot(node, sequence.boundary)] = self._expiry(tenure)
            return
        expiry = self._expiry(TABU.order_tenure)
        for passed in range(former + 1, place + 1):
            self._tabu_until[_slot(node, sequence.nodes[passed])] = expiry
        for passed in range(place, former):
            self._tabu_until[_slot(sequence.nodes[passed], node)] = expiry

    def _expiry(self, tenure: i64) -> i64:
        return self._step + tenure + self._random.randrange(tenure + 1)


def _slot(earlier: i64, later: i64) -> i64:
    return (earlier * 1031 + later) & (MEMORY_SLOTS - 1)


def kick(graph: Graph, moves: i64, random: Random) -> None:
    """Try some random moves: swaps of neighbours on a machine, and changes of assignment."""
    for _ in range(moves):
        node = random.randrange(graph.count)
        assignments, after = graph.assignments[node], graph.machines.after[node]
        assignment = assignments[random.randrange(min(3, len(assignments)))]
        if assignment is not graph.chosen[node]:
            place = _place_by_rank(graph, assignment.machine, node)
            graph.move(node, assignment, place, _place_by_rank(graph, assignment.worker, node))
        elif (
            after < graph.count
            and graph.may_follow(node, after)
            and graph.cannot_reach(graph.workers.after[node], after)
        ):
            graph.move(node, assignment, graph.machines.places[after], SAME_PLACE)


def _place_by_rank(graph: Graph, sequence: TaskSequence, node: i64) -> i64:
    place: i64 = 0
    while place < sequence.size and graph.ranks[sequence.at(place)] < graph.ranks[node]:
        place += 1
    return place
