"""A disjunctive temporal problem, to be built and then searched as a learning space."""

# lagshop: compile

from abc import ABC, abstractmethod
from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from core_search.temporal.agenda import Agenda, Choice
from core_search.temporal.analysis import Analysis
from core_search.temporal.arcs import NONE
from core_search.temporal.assignment import ALWAYS, DECIDED, FALSE, NEVER, OPEN, TRUE, Assignment
from core_search.temporal.clauses import GIVEN, NO_CONFLICT, ClauseStore
from core_search.temporal.edge_index import EdgeIndex
from core_search.temporal.exchange import Exchange
from core_search.temporal.network import Network
from core_search.temporal.objective import Objective
from core_search.temporal.stack import Stack
from core_search.tree.learning import LearningSpace

STEPS_PER_WORK_UNIT: Final = 8
FIRST_CLAUSE_LIMIT: Final = 6000
CLAUSE_LIMIT_GROWTH: Final = 500
DEMAND_WEIGHT: Final = 12  # a demand can be made again, so it may be forgotten


class LazyRule(ABC):
    """A rule with too many cases to list. It states each one when the earliest times break it."""

    @abstractmethod
    def inspect(self) -> None:
        """Call the problem's `demand` for at least one breach, if there is any."""


@final
class TemporalProblem(LearningSpace):
    """Find times for the points that meet every edge, pair and choice, at the least cost.

    Add the points and plain edges and call `network.settle`; the windows then spare most of the
    pairs and choices that are added next. Lazy `rules` come before the pairs whose literals they
    share. Call `start` last. `ceilings` are other costs, which must stay within their limits.
    """

    def __init__(self) -> None:
        self.assignment = Assignment()
        self.network = Network(self.assignment)
        self.store = ClauseStore(self.assignment)
        self.objective = Objective(self.network)
        self.ceilings = vec[Objective]()
        self.rules = vec[LazyRule]()
        self.analysis = Analysis(self.network, self.store)
        self.agenda = Agenda(self.network)
        self.exchange = Exchange()
        self.solved = False
        self.best_times = vec[i64]()
        self.best_truth = vec[i64]()
        self._contradicted = False
        self._marks = Stack()
        self._propagated: i64 = 0
        self._decision: i64 = NONE
        self._failed_clause: i64 = NO_CONFLICT
        self._exceeded: Objective | None = None
        self._edge_index = EdgeIndex(self.network)
        self._root_values = vec[i64]()
        self._is_started = False
        self._is_forced = False  # a demand has left no choice, so the times are out of date
        self._lesson = vec[i64]()
        self._has_lesson = False
        self._clause_limit: i64 = 0

    def reset(self, cost_limit: i64) -> None:
        self.assignment.reset()
        self.network.reset()
        self.store.reset()
        self.agenda.reset()
        self.objective.reset(cost_limit)
        self.ceilings = vec[Objective]()
        self.rules = vec[LazyRule]()
        self._edge_index.clear()
        self._is_started = False
        self.solved = False
        self._contradicted = False
        self._propagated = 1
        self._has_lesson = False

    def add_ceiling(self, limit: i64) -> Objective:
        ceiling = Objective(self.network)
        ceiling.reset(limit)
        self.ceilings = append(self.ceilings, ceiling)
        return ceiling

    def add_rule(self, rule: LazyRule) -> None:
        self.rules = append(self.rules, rule)

    def add_edge(self, earlier: i64, later: i64, gap: i64) -> None:
        if earlier != later:
            self.network.add_edge(earlier, later, gap, ALWAYS)
        elif gap > 0:
            self._contradicted = True

    def edge_literal(self, earlier: i64, later: i64, gap: i64) -> i64:
        """A literal that implies the edge; ALWAYS or NEVER if the root's windows settle it."""
        network = self.network
        network.steps += 8
        if earlier == later:
            return ALWAYS if gap <= 0 else NEVER
        values = self._root_values if self.assignment.depth else network.values
        if gap - values[2 * earlier + 1] <= values[2 * later]:
            return ALWAYS
        if values[2 * earlier] + gap > -values[2 * later + 1]:
            return NEVER
        literal = self._edge_index.find(earlier, later, gap) if len(self.rules) else NONE
        if literal == NONE:
            literal = network.new_literal()
            self._attach_edge(earlier, later, gap, literal)
            if self._is_started:
                self.store.make_room()
                self.agenda.admit(literal)
        return literal

    def add_pair(self, first: i64, second: i64, gap: i64, back_gap: i64) -> None:
        """Require `first` + `gap` ≤ `second` or `second` + `back_gap` ≤ `first`."""
        self.add_spans(first, first, second, second, gap, back_gap)

    def add_spans(
        self, first: i64, first_end: i64, second: i64, second_end: i64, gap: i64, back_gap: i64
    ) -> None:
        """Require `first_end` + `gap` ≤ `second` or `second_end` + `back_gap` ≤ `first`."""
        network = self.network
        network.steps += 8
        if network.latest(first_end) + gap <= network.earliest(second):
            return
        if network.latest(second_end) + back_gap <= network.earliest(first):
            return
        pair = self.agenda.add_pair()
        pair.first = first
        pair.first_end = first_end
        pair.second = second
        pair.second_end = second_end
        pair.gap = gap
        pair.back_gap = back_gap
        pair.literal = network.new_literal()
        self._attach_edge(first_end, second, gap, pair.literal)
        self._attach_edge(second_end, first, back_gap, pair.literal ^ 1)

    def add_choice(self, guards: vec[i64], options: vec[i64], first: i64, second: i64) -> None:
        """Require one of the options if all the guards hold; see `Choice`."""
        literals = options[:]
        for guard in guards:
            literals = append(literals, guard ^ 1)
        if self.add_clause(literals):
            self.agenda.add_choice(Choice(guards, options, first, second))

    def add_decision(self, literal: i64, point: i64) -> None:
        """Have the search decide a literal that has no edge, and try it before its negation."""
        if self.assignment.truth[literal] == OPEN:
            self.agenda.add_choice(
                Choice(vec[i64](), vec[i64]([literal, literal ^ 1]), point, point)
            )

    def add_clause(self, literals: vec[i64], weight: i64 = GIVEN) -> bool:
        """Require one of the literals; return False if that is already settled.

        Nothing branches on a bare clause, so it must hold with its open literals left false.
        """
        truth = self.assignment.truth
        self.network.steps += 40
        undecided = vec[i64](capacity=len(literals))
        for literal in literals:
            if truth[literal] == TRUE:
                return False
            if truth[literal] == OPEN and literal not in undecided:
                undecided = append(undecided, literal)
        if len(undecided) > 1:
            self.store.add(undecided, weight)
        elif len(undecided) == 1:
            self.assignment.assign(undecided[0], DECIDED)
        else:
            self._contradicted = True
        return len(undecided) > 1

    def narrow_windows(self) -> bool:
        """At the root, close the windows that any cost's limit rules out."""
        for ceiling in self.ceilings:
            if not ceiling.narrow_windows():
                return False
        return self.objective.narrow_windows()

    def start(self) -> bool:
        """End the modelling; return False if the problem is plainly infeasible."""
        self.store.make_room()
        self.agenda.start()
        self._is_started = True
        self._clause_limit = self.store.addresses.size + FIRST_CLAUSE_LIMIT
        return not self._contradicted and self.network.settle() and self._propagate()

    def demand(self, options: vec[i64], first: i64, second: i64, in_order: bool = False) -> None:
        """Every solution meets one of the options, and the earliest times meet none.

        If one is left, it is forced. If several are, the search may branch on them: on the one
        with the most slack or, if they are `in_order`, on the first. See `Choice` for the points.
        """
        if self._is_forced:
            return
        viable = vec[i64]()
        for option in options:
            if self.assignment.truth[option] != FALSE and self.network.has_room_for(option):
                viable = append(viable, option)
        self.network.steps += 3 * len(options)
        if len(viable) > 1:
            self.agenda.propose(viable, first, second, in_order)
        else:
            self._force(options)

    def choices(self) -> i64:
        self._decision = self.agenda.next_decision()
        return 0 if self._decision == NONE else 2

    def take(self, rank: i64) -> bool:
        assignment, marks = self.assignment, self._marks
        if assignment.depth == 0:
            self.analysis.root_changes = self.network.change_count
            if len(self.rules):
                self._root_values = self.network.values[: 2 * self.network.point_count]
        marks.push(self._decision)
        marks.push(assignment.trail.size)
        marks.push(self.network.enforced.size)
        marks.push(self.network.change_count)
        marks.push(self.agenda.open_pairs.size)
        marks.push(self.agenda.open_choices.size)
        assignment.depth += 1
        assignment.assign(self._decision ^ rank, DECIDED)
        return self._propagate()

    def undo(self) -> None:
        marks = self._marks
        self.agenda.open_choices.size = marks.pop()
        self.agenda.open_pairs.size = marks.pop()
        self.network.retract_to(marks.pop(), marks.pop())
        self._propagated = marks.pop()
        self._decision = marks.pop()
        self.assignment.retract_to(self._propagated)
        self.assignment.depth -= 1

    def cost(self) -> i64:
        return self.objective.least_cost()

    def tighten(self, upper: i64) -> None:
        self.objective.limit = min(self.objective.limit, upper - 1)

    def learn(self) -> i64:
        lesson = self._lesson = self.analysis.learn(self._failed_clause, self._exceeded)
        self._has_lesson = True
        self.agenda.blame(self.analysis.involved)
        self.exchange.note(lesson)
        return self.assignment.variables[lesson[1] >> 1].depth if len(lesson) > 1 else i64(0)

    def resume(self) -> bool:
        if not self._has_lesson:
            return not self._contradicted and self.narrow_windows() and self._propagate()
        lesson = self._lesson
        if len(lesson) == 0:
            return False
        self._has_lesson = False
        reason = self.store.add(lesson, len(lesson)) if len(lesson) > 1 else i64(DECIDED)
        self.assignment.assign(lesson[0], reason)
        return self._propagate()

    def keep(self) -> None:
        network = self.network
        self.solved = True
        self.best_times = vec[i64]([network.earliest(p) for p in range(network.point_count)])
        self.best_truth = self.assignment.truth[: 2 * self.assignment.count]
        self.agenda.favour_times(self.best_times)
        for literal in range(len(self.best_truth)):
            if self.best_truth[literal] == TRUE:
                self.agenda.favour(literal)

    def restart(self) -> None:
        if self.store.addresses.size > self._clause_limit:
            self._clause_limit += CLAUSE_LIMIT_GROWTH
            self.store.forget_half()

    def take_work(self) -> i64:
        steps = self.agenda.steps + self.network.steps + self.store.steps + self.analysis.steps
        self.agenda.steps = self.network.steps = self.store.steps = self.analysis.steps = 0
        return 1 + steps // STEPS_PER_WORK_UNIT

    def _attach_edge(self, earlier: i64, later: i64, gap: i64, literal: i64) -> None:
        self.network.add_edge(earlier, later, gap, literal)
        if len(self.rules):
            self._edge_index.add(literal)

    def _force(self, options: vec[i64]) -> None:
        """Keep a demand as a clause: the reason for its last option, or for a dead end."""
        truth = self.assignment.truth
        literals = vec[i64]([NEVER, NEVER])
        for option in options:
            if truth[option] == OPEN and not self.network.has_room_for(option):
                self.network.refute(option)
            if option not in literals:
                literals = append(literals, option)
        for watched in range(2):
            for position in range(2, len(literals)):
                if self._recency(literals[position]) > self._recency(literals[watched]):
                    literals[watched], literals[position] = literals[position], literals[watched]
        reason = self.store.add(literals, DEMAND_WEIGHT)
        self._is_forced = True
        if truth[literals[0]] == OPEN:
            self.assignment.assign(literals[0], reason)
        elif truth[literals[0]] == FALSE:
            self._failed_clause = reason

    def _recency(self, literal: i64) -> i64:
        if self.assignment.truth[literal] != FALSE:
            return self.assignment.count
        return self.assignment.variables[literal >> 1].position

    def _propagate(self) -> bool:
        while self._follow_trail() and self._is_within_limits():
            self._is_forced = False
            self.agenda.drop_proposal()
            for rule in self.rules:
                if not self._is_forced:
                    rule.inspect()
            if not self._is_forced or self._failed_clause != NO_CONFLICT:
                return not self._is_forced
        return False

    def _is_within_limits(self) -> bool:
        for ceiling in self.ceilings:
            if not ceiling.holds():
                self._exceeded = ceiling
                return False
        if not self.objective.holds():
            self._exceeded = self.objective
        return self._exceeded is None

    def _follow_trail(self) -> bool:
        trail = self.assignment.trail
        self._failed_clause = NO_CONFLICT
        self._exceeded = None
        while True:
            if self._propagated == trail.size:
                self.network.refute_misfits()
                if self._propagated == trail.size:
                    return True
            literal = trail.items[self._propagated]
            self._propagated += 1
            self._failed_clause = self.store.propagate(literal ^ 1)
            if self._failed_clause != NO_CONFLICT or not self.network.enforce(literal):
                return False
