"""Turns a dead end into a clause over edge literals, cut at the first unique implication point.

A bound is explained by the path of edges that pushed it, so no clause mentions a time (Siala,
Artigues and Hebrard's disjunctive learning).
"""

# lagshop: compile

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from core_search.temporal.arcs import NONE, Arc
from core_search.temporal.assignment import BY_BOUNDS, DECIDED
from core_search.temporal.clauses import NO_CONFLICT, ClauseStore
from core_search.temporal.network import Network
from core_search.temporal.objective import Objective
from core_search.temporal.stack import Stack

MOST_DETOURS: Final = 4  # literals outside a clause, through which one inside may be implied


@final
class Analysis:
    """After `learn`, `involved` lists every literal that took part in the failure."""

    def __init__(self, network: Network, store: ClauseStore) -> None:
        self.network = network
        self.store = store
        self.assignment = network.assignment
        self.root_changes: i64 = 0
        self.involved = Stack()
        self.steps: i64 = 0
        self._causes = Stack()
        self._earlier = Stack()  # involved literals from above the failure's depth
        self._unresolved: i64 = 0  # how many there are at its depth
        self._failure_depth: i64 = 0
        self._seen_in = vec[i64]()
        self._round: i64 = 0

    def learn(self, failed_clause: i64, exceeded: Objective | None) -> vec[i64]:
        """The clause's first literal is the one it asserts, its second the deepest of the rest.

        A lazy rule may notice a failure late, so it can lie higher up. At the root it leaves an
        empty clause.
        """
        while len(self._seen_in) <= self.assignment.count:
            self._seen_in = append(self._seen_in, 0)
        self._round += 1
        self.involved.size = 0
        self._earlier.size = 0
        self._unresolved = 0
        self._explain_failure(failed_clause, exceeded)
        self._failure_depth = 0
        for index in range(self._causes.size):
            cause = self.assignment.variables[self._causes.items[index] >> 1]
            self._failure_depth = max(self._failure_depth, cause.depth)
        if self._failure_depth == 0:
            self._causes.size = 0
            return vec[i64]()
        trail = self.assignment.trail
        position = trail.size
        while True:
            self._absorb_causes()
            position -= 1
            while self._seen_in[trail.items[position] >> 1] != self._round:
                position -= 1
            self._unresolved -= 1
            if self._unresolved == 0:
                return self._clause(trail.items[position])
            self._explain_literal(trail.items[position])

    def _absorb_causes(self) -> None:
        while self._causes.size:
            literal = self._causes.pop()
            depth = self.assignment.variables[literal >> 1].depth
            if depth == 0 or self._seen_in[literal >> 1] == self._round:
                continue
            self._seen_in[literal >> 1] = self._round
            self.involved.push(literal)
            if depth == self._failure_depth:
                self._unresolved += 1
            else:
                self._earlier.push(literal)

    def _clause(self, implication_point: i64) -> vec[i64]:
        variables = self.assignment.variables
        literals = append(vec[i64](capacity=self._earlier.size + 1), implication_point ^ 1)
        deepest: i64 = 0
        for index in range(self._earlier.size):
            literal = self._earlier.items[index]
            if self._is_redundant(literal):
                continue
            literals = append(literals, literal ^ 1)
            if variables[literal >> 1].depth > deepest:
                deepest = variables[literal >> 1].depth
                literals[len(literals) - 1] = literals[1]
                literals[1] = literal ^ 1
        return literals

    def _is_redundant(self, literal: i64) -> bool:
        """Whether the clause's other literals imply this one."""
        variables = self.assignment.variables
        if variables[literal >> 1].reason == DECIDED:
            return False
        self._explain_literal(literal)
        detours: i64 = 0
        while self._causes.size:
            cause = self._causes.pop()
            if self._seen_in[cause >> 1] == self._round or variables[cause >> 1].depth == 0:
                continue
            if detours == MOST_DETOURS or variables[cause >> 1].reason == DECIDED:
                self._causes.size = 0
                return False
            detours += 1
            self._explain_literal(cause)
        return True

    def _explain_failure(self, failed_clause: i64, exceeded: Objective | None) -> None:
        if failed_clause != NO_CONFLICT:
            self.store.explain(failed_clause, NONE, self._causes)
            return
        if exceeded is not None:
            self._explain_cost(exceeded)
            return
        network = self.network
        arc = network.failed_arc
        self._causes.push(arc.literal)
        change = network.bounds[arc.source].change
        if network.cycle_start == NONE:
            self._explain_misfit(arc, change, network.bounds[arc.target ^ 1].change)
            return
        while change >= network.cycle_start:
            self._causes.push(network.changes[change].literal)
            change = network.changes[change].cause

    def _explain_cost(self, objective: Objective) -> None:
        spare = objective.least_cost() - objective.limit - 1
        for term in objective.terms:
            time = self.network.earliest(term.point)
            cost = term.cost(time)
            if cost <= spare:
                spare -= cost
            else:
                spare_time = time - term.latest_within(cost - spare - 1) - 1
                unused = self._explain_bound(self.network.bounds[2 * term.point].change, spare_time)
                spare -= cost - term.cost(time - spare_time + unused)

    def _explain_literal(self, literal: i64) -> None:
        variable = self.assignment.variables[literal >> 1]
        if variable.reason == BY_BOUNDS:
            refuted = self.network.edges[literal ^ 1]
            changes = self.network.changes
            if changes[variable.source_change].bound == refuted.source:
                self._explain_misfit(refuted, variable.source_change, variable.target_change)
            else:
                self._explain_misfit(refuted, variable.target_change, variable.source_change)
        else:
            self.store.explain(variable.reason, literal, self._causes)

    def _explain_misfit(self, arc: Arc, source_change: i64, target_change: i64) -> None:
        changes = self.network.changes
        spare = changes[source_change].value + arc.gap + changes[target_change].value - 1
        self._explain_bound(target_change, self._explain_bound(source_change, spare))

    def _explain_bound(self, index: i64, spare: i64) -> i64:
        """Follow a bound's causes to the root, given that `spare` less would have done.

        Spare time lets an earlier change stand in for a later one, which gives a more general
        clause. Returns what is left of it.
        """
        changes = self.network.changes
        while index >= self.root_changes:
            self.steps += 3
            previous = changes[index].previous
            rise = changes[index].value - changes[previous].value
            if rise <= spare:
                spare -= rise
                index = previous
            else:
                if changes[index].literal:
                    self._causes.push(changes[index].literal)
                index = changes[index].cause
        return spare
