"""Boolean variables and the trail of their values.

Variable v has the literals 2v and 2v + 1, so `literal ^ 1` negates and `literal >> 1` is v.
"""

# lagshop: compile

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from core_search.temporal.stack import Stack

OPEN: Final = 0
TRUE: Final = 1
FALSE: Final = 2

ALWAYS: Final = 0  # the literal that holds from the start
NEVER: Final = 1

# A reason is the address of a clause, or one of these.
DECIDED: Final = -1
BY_BOUNDS: Final = -2


@final
class Variable:
    """When and why a variable got its value."""

    def __init__(self) -> None:
        self.depth: i64 = 0
        self.position: i64 = 0
        self.reason: i64 = DECIDED
        # For BY_BOUNDS: the two bound changes that left the other literal's edge no room.
        self.source_change: i64 = 0
        self.target_change: i64 = 0


@final
class Assignment:
    """The truth of every literal; `trail` lists the true ones in the order they were set."""

    def __init__(self) -> None:
        self.truth = vec[i64]()
        self.variables = vec[Variable]()
        self.count: i64 = 0
        self.trail = Stack()
        self.depth: i64 = 0

    def reset(self) -> None:
        self.count = 0
        self.trail.size = 0
        self.depth = 0
        self.new_literal()
        self.assign(ALWAYS, DECIDED)

    def new_literal(self) -> i64:
        literal = 2 * self.count
        if self.count == len(self.variables):
            self.variables = append(self.variables, Variable())
            self.truth = append(append(self.truth, OPEN), OPEN)
        self.truth[literal] = OPEN
        self.truth[literal + 1] = OPEN
        self.count += 1
        return literal

    def assign(self, literal: i64, reason: i64) -> Variable:
        self.truth[literal] = TRUE
        self.truth[literal ^ 1] = FALSE
        variable = self.variables[literal >> 1]
        variable.depth = self.depth
        variable.position = self.trail.size
        variable.reason = reason
        self.trail.push(literal)
        return variable

    def retract_to(self, size: i64) -> None:
        truth, literals = self.truth, self.trail.items
        for position in range(size, self.trail.size):
            literal = literals[position]
            truth[literal] = OPEN
            truth[literal ^ 1] = OPEN
        self.trail.size = size
