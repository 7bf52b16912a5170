"""Tabu search on a graph: each step makes the most promising move on one critical path.

Within a critical block, the moves are Zhang's N7. A change of machine is Mastrolilli and
Gambardella's.
"""

# lagshop: compile

from typing import Final, final

from librt.random import Random
from librt.vecs import vec
from mypy_extensions import i64

from core_search.tree.budget import UNLIMITED, Budget
from scheduling.shop.search.tabu.graph import Graph, Way
from scheduling.shop.search.tabu.stretch import Stretch

# An undone order, or a machine that was left, stays tabu for one to two times this many steps.
ORDER_TENURE: Final = 7
MACHINE_TENURE: Final = 3
MEMORY_SLOTS: Final = 1 << 14  # pairs are hashed, and a rare clash does no harm
NODES_PER_WORK_UNIT: Final = 8


@final
class Choice:
    """The move with the least `score` so far; among `ties`, each is as likely."""

    def __init__(self, way: Way) -> None:
        self.score: i64 = UNLIMITED
        self.ties: i64 = 0
        self.node: i64 = 0
        self.way = way
        self.place: i64 = 0

    def forget(self) -> None:
        self.score, self.ties = UNLIMITED, 0

    def consider(self, score: i64, node: i64, way: Way, place: i64, random: Random) -> None:
        self.ties = self.ties + 1 if score == self.score else i64(1)
        if self.ties == 1 or random.randrange(self.ties) == 0:
            self.score, self.node, self.way, self.place = score, node, way, place


@final
class TabuSearch:
    """Ends after `most_steps`, or `patience` without a gain, with the graph at its best."""

    def __init__(self, graph: Graph, random: Random, patience: i64, most_steps: i64) -> None:
        self._graph, self._random = graph, random
        self._patience, self._most_steps = patience, most_steps
        self._step: i64 = 0
        self._last_gain: i64 = 0
        self._work: i64 = 0
        self._tabu_until = vec[i64]([0] * MEMORY_SLOTS)
        self._stretch = Stretch()
        self._allowed, self._forbidden = Choice(graph.chosen[0]), Choice(graph.chosen[0])
        self._least_makespan = graph.makespan
        self._best_order, self._best_ways = graph.order[:], graph.chosen[:]

    def advance(self, budget: Budget, until: i64) -> bool:
        """Work on until the budget has counted `until`; return whether the search has ended."""
        graph = self._graph
        while self._step < min(self._most_steps, self._last_gain + self._patience):
            if budget.stopped or budget.work >= until:
                return False
            self._work = 2 + graph.count // NODES_PER_WORK_UNIT
            has_moved = self._take_step()
            budget.spend(self._work)
            if not has_moved:
                break
            if graph.makespan < self._least_makespan:
                self._least_makespan, self._last_gain = graph.makespan, self._step
            if graph.makespan == self._least_makespan:
                self._best_order, self._best_ways = graph.order[:], graph.chosen[:]
        return True

    def return_to_best(self) -> None:
        self._graph.arrange(self._best_order, self._best_ways)

    def _take_step(self) -> bool:
        graph, random = self._graph, self._random
        self._step += 1
        self._allowed.forget()
        self._forbidden.forget()
        entries = graph.critical_entries
        first = node = entries.items[random.randrange(entries.size)]
        while node < graph.count:
            if len(graph.ways[node]) > 1:
                self._try_machines(node)
            rest, after = graph.tails[node] - graph.durations[node], graph.machine_after[node]
            stays = graph.tails[after] == rest
            if stays and graph.job_tail(node) == rest:
                stays = random.randrange(2) == 0
            following = after if stays else graph.job_after[node]
            if not stays or following >= graph.count:
                self._try_block(first, node)
                first = following
            node = following
        choice = self._allowed if self._allowed.ties else self._forbidden
        if choice.ties:
            self._make(choice.node, choice.way, choice.place)
        return choice.ties > 0

    def _try_block(self, first: i64, last: i64) -> None:
        """Either end goes anywhere in the block, and any other node to either end."""
        graph, stretch = self._graph, self._stretch
        nodes = graph.chosen[first].machine.nodes
        low = graph.places[first]
        high = graph.places[last]
        self._work += 1 + high - low
        stretch.clear()
        for place in range(low + 1, high + 1):
            stretch.append(graph, nodes[place])
            self._try_later(first, nodes[place])
        if high - low < 2:
            return
        stretch.clear()
        stretch.append(graph, first)
        for place in range(low + 2, high + 1):
            stretch.append(graph, nodes[place - 1])
            self._try_earlier(nodes[place], first)
        stretch.clear()
        for place in range(high - 1, low, -1):
            stretch.prepend(graph, nodes[place + 1])
            self._try_later(nodes[place], last)
        stretch.clear()
        stretch.prepend(graph, nodes[high - 1])
        for place in range(high - 2, low, -1):
            stretch.prepend(graph, nodes[place])
            self._try_earlier(last, nodes[place])

    def _try_later(self, node: i64, last: i64) -> None:
        """Behind the stretch that ends with `last`."""
        graph, stretch = self._graph, self._stretch
        free = graph.ends[graph.machine_before[node]]
        end = max(stretch.end(free), graph.ready(node)) + graph.durations[node]
        rest = max(graph.job_tail(node), graph.tails[graph.machine_after[last]])
        path = max(end + rest, stretch.longest_path(free))
        if path <= self._allowed.score and graph.cannot_reach(graph.job_after[node], last):
            self._offer(path, path, node, graph.chosen[node], graph.places[last])

    def _try_earlier(self, node: i64, first: i64) -> None:
        """Ahead of the stretch that begins with `first`."""
        graph, stretch = self._graph, self._stretch
        free = graph.ends[graph.machine_before[first]]
        end = max(free, graph.ready(node)) + graph.durations[node]
        path = max(end + graph.job_tail(node), stretch.longest_path(end))
        path = max(path, stretch.end(end) + graph.tails[graph.machine_after[node]])
        if path <= self._allowed.score and graph.cannot_reach(first, graph.job_before[node]):
            self._offer(path, path, node, graph.chosen[node], graph.places[first])

    def _try_machines(self, node: i64) -> None:
        graph = self._graph
        along_job = graph.ready(node) + graph.job_tail(node)
        for way in graph.ways[node]:
            # A slower machine takes time from all the other jobs too.
            waste = (way.duration - graph.durations[node]) >> 1
            if along_job + way.duration + waste > self._allowed.score:
                break
            if way.machine is not graph.chosen[node].machine:
                self._try_machine(node, way, waste)

    def _try_machine(self, node: i64, way: Way, waste: i64) -> None:
        """The best place lies between the last that delays it, and the first that it delays."""
        graph, machine = self._graph, way.machine
        ends = graph.ends
        tails = graph.tails
        ready = graph.ready(node)
        job_tail = graph.job_tail(node)
        place, high = i64(0), machine.size
        while place < high:
            middle = (place + high) >> 1
            if ends[machine.nodes[middle]] > ready or tails[machine.nodes[middle]] <= job_tail:
                high = middle
            else:
                place = middle + 1
        self._work += 2
        while place <= machine.size:
            before, after = machine.at(place - 1), machine.at(place)
            path = max(ready, ends[before]) + way.duration + max(job_tail, tails[after])
            if (
                path + waste <= self._allowed.score
                and graph.cannot_reach(graph.job_after[node], before)
                and graph.cannot_reach(after, graph.job_before[node])
            ):
                self._offer(path + waste, path, node, way, place)
            if tails[after] <= job_tail:
                break
            place += 1

    def _offer(self, score: i64, path: i64, node: i64, way: Way, place: i64) -> None:
        if path < self._least_makespan or not self._is_tabu(node, way, place):
            self._allowed.consider(score, node, way, place, self._random)
        elif self._allowed.ties == 0:
            self._forbidden.consider(0, node, way, place, self._random)

    def _is_tabu(self, node: i64, way: Way, place: i64) -> bool:
        machine, former, until = way.machine, self._graph.places[node], self._tabu_until
        if machine is not self._graph.chosen[node].machine:
            return until[_slot(node, machine.edge)] > self._step
        for passed in range(former + 1, place + 1):
            if until[_slot(machine.nodes[passed], node)] > self._step:
                return True
        for passed in range(place, former):
            if until[_slot(node, machine.nodes[passed])] > self._step:
                return True
        return False

    def _make(self, node: i64, way: Way, place: i64) -> None:
        graph, until = self._graph, self._tabu_until
        machine, former = graph.chosen[node].machine, graph.places[node]
        if machine is way.machine:
            expiry = self._expiry(ORDER_TENURE)
            for passed in range(former + 1, place + 1):
                until[_slot(node, machine.nodes[passed])] = expiry
            for passed in range(place, former):
                until[_slot(machine.nodes[passed], node)] = expiry
        else:
            until[_slot(node, machine.edge)] = self._expiry(MACHINE_TENURE)
        graph.move(node, way, place)

    def _expiry(self, tenure: i64) -> i64:
        return self._step + tenure + self._random.randrange(tenure + 1)


def _slot(earlier: i64, later: i64) -> i64:
    return (earlier * 1031 + later) & (MEMORY_SLOTS - 1)


def kick(graph: Graph, moves: i64, random: Random) -> None:
    """Try some random moves: swaps of neighbours on a machine, and changes of machine."""
    for _ in range(moves):
        node = random.randrange(graph.count)
        ways, after = graph.ways[node], graph.machine_after[node]
        way = ways[random.randrange(min(3, len(ways)))]
        if way.machine is not graph.chosen[node].machine:
            place: i64 = 0
            while (
                place < way.machine.size and graph.ranks[way.machine.at(place)] < graph.ranks[node]
            ):
                place += 1
            graph.move(node, way, place)
        elif after < graph.count and graph.cannot_reach(graph.job_after[node], after):
            graph.move(node, graph.chosen[node], graph.places[after])
