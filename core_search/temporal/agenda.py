"""What is left to decide, and which decision comes next.

The earliest times of the points are a candidate solution. Only requirements that it breaks are
branched on, so most of a problem's literals never need a value.
"""

# lagshop: compile

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from core_search.temporal.arcs import NONE
from core_search.temporal.assignment import FALSE, OPEN, TRUE
from core_search.temporal.network import Network
from core_search.temporal.stack import Stack

BUMP_GROWTH: Final = 1.03
BUMP_CEILING: Final = 1e50
# How much a literal's own failures count beside those of its two points.
OWN_FAILURES: Final = 30.0
# A search that has failed this often is after a proof. It then remembers its failures for longer,
# and room counts for more, measured against the lengths of what is to be kept apart.
LONG_SEARCH: Final = 1000
LONG_BUMP_GROWTH: Final = 1.002
LONG_OWN_FAILURES: Final = 5.0


@final
class Pair:
    """`first_end` + `gap` ≤ `second` if `literal`, else `second_end` + `back_gap` ≤ `first`."""

    def __init__(self) -> None:
        self.first: i64 = 0
        self.first_end: i64 = 0
        self.second: i64 = 0
        self.second_end: i64 = 0
        self.gap: i64 = 0
        self.back_gap: i64 = 0
        self.literal: i64 = 0

    def length(self) -> i64:
        """That of its two sides together, or 0 if a side ends at a point of its own."""
        is_set = self.first == self.first_end and self.second == self.second_end
        return self.gap + self.back_gap if is_set else i64(0)


@final
class Choice:
    """If all the `guards` hold, one of the `options` must. It bears on the points given.

    A guard has no edge, and counts as false while it is open. An option with an edge counts as
    true while the earliest times meet that edge.
    """

    def __init__(self, guards: vec[i64], options: vec[i64], first: i64, second: i64) -> None:
        self.guards = guards
        self.options = options
        self.first = first
        self.second = second


@final
class Agenda:
    """Picks the broken requirement with the least room per failure (Grimes and Hebrard).

    Settled requirements are moved past the `size` of their stack, so restoring that size on the
    way back up reopens them.
    """

    def __init__(self, network: Network) -> None:
        self.network = network
        self.open_pairs = Stack()
        self.open_choices = Stack()
        self.steps: i64 = 0
        self._pairs = vec[Pair]()
        self._pair_count: i64 = 0
        self._choices = vec[Choice]()
        self._point_failures = vec[float]()
        self._variable_failures = vec[float]()
        self._favoured = vec[bool]()
        self._bump = 1.0
        self._failure_count: i64 = 0
        self._mean_length = 1.0
        self._best_room = 0.0
        self._best_failures = 0.0
        self._favoured_times = vec[i64]()
        self._proposal: i64 = NONE

    def reset(self) -> None:
        self.open_pairs.size = 0
        self.open_choices.size = 0
        self._choices = vec[Choice]()

    def add_pair(self) -> Pair:
        index = self.open_pairs.size
        if index == len(self._pairs):
            self._pairs = append(self._pairs, Pair())
        self.open_pairs.push(index)
        return self._pairs[index]

    def add_choice(self, choice: Choice) -> None:
        self.open_choices.push(len(self._choices))
        self._choices = append(self._choices, choice)

    def start(self) -> None:
        """Begin with no failures and no favourites."""
        variable_count = self.network.assignment.count
        self._point_failures = vec[float]([1.0] * self.network.point_count)
        self._variable_failures = vec[float]([0.0] * variable_count)
        self._favoured = vec[bool]([False] * (2 * variable_count))
        self._favoured_times = vec[i64]()
        self._bump = 1.0
        self._failure_count = 0
        self._pair_count = self.open_pairs.size

    def admit(self, literal: i64) -> None:
        """Make room for the newest literal, which came after `start`."""
        self._variable_failures = append(self._variable_failures, 0.0)
        is_favoured = len(self._favoured_times) > 0 and self._is_met(literal)
        self._favoured = append(append(self._favoured, is_favoured), False)

    def favour(self, literal: i64) -> None:
        self._favoured[literal] = True

    def favour_times(self, times: vec[i64]) -> None:
        """Favour the edges that these times of the points meet, and no other literal."""
        self._favoured_times = times
        for literal in range(2, len(self._favoured)):
            self._favoured[literal] = self._is_met(literal)

    def drop_proposal(self) -> None:
        self._proposal = NONE
        self._best_room, self._best_failures = 1.0, 0.0

    def propose(self, options: vec[i64], first: i64, second: i64, in_order: bool) -> None:
        """Have a lazy rule's open options compete for the next decision."""
        if self._is_most_pressing(first, second, options[0]):
            self._proposal = self._best_option(options, in_order)

    def pressure(self, point: i64) -> float:
        """Failures for each tick of room, by which a lazy rule can pick among its breaches."""
        values = self.network.values
        return self._point_failures[point] / float(1 - values[2 * point] - values[2 * point + 1])

    def blame(self, literals: Stack) -> None:
        """Count a failure against these literals; recent failures count most."""
        network, bump = self.network, self._bump
        for index in range(literals.size):
            literal = literals.items[index]
            self._variable_failures[literal >> 1] += bump
            arc = network.edges[literal]
            if arc is not network.no_edge:
                self._point_failures[arc.source >> 1] += bump
                self._point_failures[arc.target >> 1] += bump
        self._failure_count += 1
        if self._failure_count == LONG_SEARCH:
            self._measure_pairs()
        self._bump *= LONG_BUMP_GROWTH if self._failure_count > LONG_SEARCH else BUMP_GROWTH
        if self._bump > BUMP_CEILING:
            _scale_down(self._point_failures)
            _scale_down(self._variable_failures)
            self._bump /= BUMP_CEILING

    def next_decision(self) -> i64:
        """The literal to try next, or NONE if the earliest times are a solution."""
        pair = self._most_pressing_pair()
        choice = self._more_pressing_choice()
        if choice != NONE:
            return self._best_option(self._choices[choice].options, False)
        if pair == NONE:
            return self._proposal
        literal = self._pairs[pair].literal
        return literal ^ 1 if self._is_better(literal ^ 1, literal, False) else literal

    def _measure_pairs(self) -> None:
        total, count = 0.0, 0.0
        for pair in self._pairs[: self._pair_count]:
            if pair.length() > 0:
                total, count = total + float(pair.length()), count + 1.0
        self._mean_length = total / count if count else 1.0

    def _most_pressing_pair(self) -> i64:
        values, truth = self.network.values, self.network.assignment.truth
        indices, pairs, count = self.open_pairs.items, self._pairs, self.open_pairs.size
        self.steps += 2 * count
        chosen: i64 = NONE
        position: i64 = 0
        while position < count:
            index = indices[position]
            pair = pairs[index]
            if truth[pair.literal] != OPEN:
                count -= 1
                indices[position] = indices[count]
                indices[count] = index
                continue
            position += 1
            broken = (
                values[2 * pair.first_end] + pair.gap > values[2 * pair.second]
                and values[2 * pair.second_end] + pair.back_gap > values[2 * pair.first]
            )
            if broken and self._is_most_pressing(
                pair.first, pair.second, pair.literal, pair.length()
            ):
                chosen = index
        self.open_pairs.size = count
        return chosen

    def _more_pressing_choice(self) -> i64:
        indices, count = self.open_choices.items, self.open_choices.size
        self.steps += 5 * count
        chosen: i64 = NONE
        position: i64 = 0
        while position < count:
            index = indices[position]
            choice = self._choices[index]
            state = self._state(choice)
            if state == TRUE:
                count -= 1
                indices[position] = indices[count]
                indices[count] = index
                continue
            position += 1
            broken = state == FALSE
            if broken and self._is_most_pressing(choice.first, choice.second, choice.options[0]):
                chosen = index
        self.open_choices.size = count
        return chosen

    def _state(self, choice: Choice) -> i64:
        """TRUE if the choice is settled, FALSE if the candidate solution breaks it, else OPEN."""
        network = self.network
        truth, values = network.assignment.truth, network.values
        state: i64 = FALSE
        for guard in choice.guards:
            if truth[guard] == FALSE:
                return TRUE
            if truth[guard] == OPEN:
                state = OPEN
        if state == OPEN:
            return OPEN
        for option in choice.options:
            if truth[option] == TRUE:
                return TRUE
            arc = network.edges[option]
            if arc is not network.no_edge and values[arc.source] + arc.gap <= values[arc.target]:
                state = OPEN
        return state

    def _is_most_pressing(self, first: i64, second: i64, literal: i64, length: i64 = 0) -> bool:
        values = self.network.values
        first_width = -values[2 * first] - values[2 * first + 1]
        second_width = -values[2 * second] - values[2 * second + 1]
        room = float(first_width + second_width + 2)
        own_weight = OWN_FAILURES
        if self._failure_count > LONG_SEARCH:
            room /= float(length) if length > 0 else self._mean_length
            room, own_weight = room * room * room, LONG_OWN_FAILURES
        failures = self._point_failures[first] + self._point_failures[second]
        failures += own_weight * self._variable_failures[literal >> 1]
        if room * self._best_failures >= self._best_room * failures:
            return False
        self._best_room, self._best_failures = room, failures
        return True

    def _best_option(self, options: vec[i64], in_order: bool) -> i64:
        truth = self.network.assignment.truth
        best: i64 = NONE
        for option in options:
            if truth[option] == OPEN and (best == NONE or self._is_better(option, best, in_order)):
                best = option
        return best

    def _is_better(self, literal: i64, rival: i64, in_order: bool) -> bool:
        """Favourites come first, then the edge that leaves more slack, then the order given."""
        if self._favoured[literal] != self._favoured[rival]:
            return self._favoured[literal]
        network = self.network
        arc, rival_arc = network.edges[literal], network.edges[rival]
        if in_order or arc is network.no_edge or rival_arc is network.no_edge:
            return False
        return network.slack(arc) > network.slack(rival_arc)

    def _is_met(self, literal: i64) -> bool:
        arc, times = self.network.edges[literal], self._favoured_times
        if arc is self.network.no_edge:
            return False
        return times[arc.source >> 1] + arc.gap <= times[arc.target >> 1]


def _scale_down(failures: vec[float]) -> None:
    # The floor keeps every requirement eligible.
    for index in range(len(failures)):
        failures[index] = failures[index] / BUMP_CEILING + 1e-30
