"""Variables, and integer expressions over them. A truth value is 0 or 1."""

import math
import operator
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from numbers import Integral
from typing import Union

from core_search.errors import Fault, InputError
from core_search.limits import MOST_EXPRESSION_DEPTH, refuse_above

Term = Union["Expression", int]


def _quotient(dividend: int, divisor: int) -> int:
    return abs(dividend) // abs(divisor) * (1 if (dividend < 0) == (divisor < 0) else -1)


def _power(base: int, exponent: int) -> int:
    if exponent < 0:
        raise ZeroDivisionError
    return int(base**exponent)


@dataclass(frozen=True)
class Meaning:
    """An operator. `most` is None if it takes any number of operands."""

    least: int
    most: int | None
    compute: Callable[..., int]
    is_test: bool = False


MEANINGS = {
    "neg": Meaning(1, 1, operator.neg),
    "abs": Meaning(1, 1, abs),
    "add": Meaning(1, None, lambda *terms: sum(terms)),
    "sub": Meaning(2, 2, operator.sub),
    "mul": Meaning(1, None, lambda *terms: math.prod(terms)),
    "div": Meaning(2, 2, _quotient),
    "mod": Meaning(2, 2, lambda a, b: a - b * _quotient(a, b)),
    "sqr": Meaning(1, 1, lambda a: a * a),
    "pow": Meaning(2, 2, _power),
    "min": Meaning(1, None, lambda *terms: min(terms)),
    "max": Meaning(1, None, lambda *terms: max(terms)),
    "dist": Meaning(2, 2, lambda a, b: abs(a - b)),
    "if": Meaning(3, 3, lambda test, a, b: a if test else b),
    "lt": Meaning(2, 2, operator.lt, True),
    "le": Meaning(2, 2, operator.le, True),
    "ge": Meaning(2, 2, operator.ge, True),
    "gt": Meaning(2, 2, operator.gt, True),
    "ne": Meaning(2, None, lambda *terms: len(set(terms)) == len(terms), True),
    "eq": Meaning(2, None, lambda *terms: len(set(terms)) == 1, True),
    "in": Meaning(1, None, lambda a, *members: a in members, True),
    "notin": Meaning(1, None, lambda a, *members: a not in members, True),
    "not": Meaning(1, 1, operator.not_, True),
    "and": Meaning(1, None, lambda *terms: all(terms), True),
    "or": Meaning(1, None, lambda *terms: any(terms), True),
    "xor": Meaning(1, None, lambda *terms: sum(map(bool, terms)) % 2, True),
    "iff": Meaning(2, None, lambda *terms: len(set(map(bool, terms))) == 1, True),
    "imp": Meaning(2, 2, lambda a, b: not a or bool(b), True),
}
XCSP3_OPERATORS = tuple(MEANINGS)
MEANINGS |= {
    "nvalues": Meaning(1, None, lambda *terms: len(set(terms))),
    # XCSP3 rounds a quotient towards zero, and Python downwards.
    "floordiv": Meaning(2, 2, operator.floordiv),
    "floormod": Meaning(2, 2, operator.mod),
}


def _infix(name: str) -> Callable[["Expression", Term], "Expression"]:
    return lambda left, right: apply(name, left, right)


def _reflected(name: str) -> Callable[["Expression", Term], "Expression"]:
    return lambda right, left: apply(name, left, right)


class Expression:
    """Built with Python's operators; `&`, `|`, `^` and `~` are and, or, xor and not."""

    __slots__ = ("depth", "operands", "operator")

    def __init__(self, operator: str, operands: tuple[Term, ...], depth: int) -> None:
        self.operator = operator
        self.operands = operands
        self.depth = depth

    __add__, __radd__ = _infix("add"), _reflected("add")
    __mul__, __rmul__ = _infix("mul"), _reflected("mul")
    __pow__, __rpow__ = _infix("pow"), _reflected("pow")
    __and__, __rand__ = _infix("and"), _reflected("and")
    __or__, __ror__ = _infix("or"), _reflected("or")
    __xor__, __rxor__ = _infix("xor"), _reflected("xor")
    __mod__, __rmod__ = _infix("floormod"), _reflected("floormod")
    __floordiv__, __rfloordiv__ = _infix("floordiv"), _reflected("floordiv")
    __rsub__ = _reflected("sub")
    __lt__, __le__, __ge__, __gt__ = _infix("lt"), _infix("le"), _infix("ge"), _infix("gt")
    __hash__ = object.__hash__

    def __eq__(self, other: Term) -> "Expression":  # type: ignore[override]
        return apply("eq", self, other) if _is_term(other) else NotImplemented

    def __ne__(self, other: Term) -> "Expression":  # type: ignore[override]
        return apply("ne", self, other) if _is_term(other) else NotImplemented

    def __sub__(self, other: Term) -> "Expression":
        return self + -other

    def __neg__(self) -> "Expression":
        return apply("neg", self)

    def __abs__(self) -> "Expression":
        return apply("abs", self)

    def __invert__(self) -> "Expression":
        return apply("not", self)

    def __bool__(self) -> bool:
        remedy = "Combine tests with &, | and ~, and write a < b < c as (a < b) & (b < c)"
        raise InputError(Fault(repr(self), "an expression has no truth value yet", remedy))

    def __repr__(self) -> str:
        shown = [*map(repr, self.operands[:6]), *["..."] * (len(self.operands) > 6)]
        return f"{self.operator}({','.join(shown)})"


class Variable(Expression):
    """A variable with its `name` and its rising `values`. A model's `variable` makes one."""

    __slots__ = ("index", "name", "values")

    def __init__(self, name: str, index: int, values: Sequence[int]) -> None:
        super().__init__("", (), 0)
        self.name = name
        self.index = index
        self.values = values

    def __repr__(self) -> str:
        return self.name


def apply(name: str, *operands: Term) -> Expression:
    """An expression with one of XCSP3's operators, such as apply("min", x, y, 3)."""
    if (meaning := MEANINGS.get(name)) is None:
        raise InputError(
            Fault(name, "this operator is not supported", f"Use {', '.join(MEANINGS)}")
        )
    if not meaning.least <= len(operands) <= (meaning.most or len(operands)):
        wanted = f"{meaning.least}{'' if meaning.most else ' or more'}"
        raise InputError(Fault(name, f"it has {len(operands)} operands", f"Give it {wanted}"))
    terms = tuple(map(as_term, operands))
    first = terms[0]
    if name in ("add", "and", "or") and isinstance(first, Expression) and first.operator == name:
        # Python's sum() would otherwise nest as deep as it has terms.
        terms, depth = first.operands + terms[1:], max(first.depth, 1 + _depth(terms[1:]))
    else:
        depth = 1 + _depth(terms)
    refuse_above(name, depth, MOST_EXPRESSION_DEPTH, "levels of nesting")
    return Expression(name, terms, depth)


def weighted_sum(terms: Iterable[Term], coefficients: Iterable[Term] | None = None) -> Expression:
    if coefficients is not None:
        terms = [apply("mul", *pair) for pair in zip(terms, coefficients, strict=True)]
    return apply("add", 0, *terms)


def as_term(term: object) -> Term:
    if isinstance(term, Expression):
        return term
    if isinstance(term, Integral):
        return int(term)
    remedy = "Give a variable, an expression or a whole number"
    raise InputError(Fault(repr(term)[:60], "this can't stand in a constraint", remedy))


def evaluate(term: Term, values: Sequence[int]) -> int:
    """With the variables' values by index. Raises ZeroDivisionError if it has no value."""
    if isinstance(term, Variable):
        return values[term.index]
    if isinstance(term, int):
        return term
    if term.operator == "if":
        test, then, otherwise = term.operands
        return evaluate(then if evaluate(test, values) else otherwise, values)
    operands = [evaluate(operand, values) for operand in term.operands]
    return int(MEANINGS[term.operator].compute(*operands))


def variables_in(*terms: Term) -> tuple[Variable, ...]:
    """Each once, in order of appearance."""
    return tuple({variable.index: variable for variable in leaves(terms)}.values())


def leaves(terms: Sequence[Term]) -> Iterator[Variable]:
    for term in terms:
        if isinstance(term, Variable):
            yield term
        elif isinstance(term, Expression):
            yield from leaves(term.operands)


def _depth(terms: Sequence[Term]) -> int:
    return max((term.depth for term in terms if isinstance(term, Expression)), default=0)


def _is_term(other: object) -> bool:
    return isinstance(other, Expression | Integral)
