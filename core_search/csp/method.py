"""The ways to search a CSP, as options and by name."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

from core_search.csp.belief.options import Belief
from core_search.errors import Fault
from core_search.options import flag, one_of, refuse
from core_search.spelling import chosen, spelt, split_method, take_options, take_traversal
from core_search.tree.traversals import Dfs, Idfs, Lds, Traversal

FILTERINGS = ("backtracking", "fc", "fc-cbj", "mac")
TWO_WAY_FILTERINGS = ("fc", "mac")
BRANCHINGS = ("d-way", "two-way", "two-way-by-variable")
FIXED_ORDERS = ("lexico", "dom", "deg", "ddeg", "dom/deg", "dom/ddeg")
LEARNING_ORDERS = (
    "wdeg",
    "dom/wdeg",
    "dom/wdeg-cbj",
    "dom/wdeg-jumps",
    "dom/wdeg-cacd",
    "wvar",
    "dom+wvar",
    "dom/wvar",
)
BELIEF_ORDERS = (
    "max-marginal",
    "max-marginal-strength",
    "min-entropy",
    "impact-entropy",
    "impact-min-entropy",
)
LEARNING_VALUE_ORDERS = ("nogood-min-conflict", "wval1", "wval2", "wval3")
VALUE_ORDERS = ("lexico", "min-conflict", *LEARNING_VALUE_ORDERS, "marginal")


@dataclass(frozen=True, kw_only=True)
class CspMethod:
    """A way to search a CSP: a filtering, orders of variables and values, and a traversal.

    Without a `value_order`, the orders of belief propagation take "marginal" and the others
    "lexico". Values with a higher `value_priority` go first; the order then breaks ties.
    """

    filtering: str = "mac"
    variable_order: str = "dom/wdeg"
    value_order: str | None = None
    traversal: Traversal = field(default_factory=Dfs)
    branching: str = "d-way"
    last_conflict: bool = False
    belief: Belief = field(default_factory=Belief)
    value_priority: Mapping[int, float] | None = None

    def __post_init__(self) -> None:
        for name in "variable_order", "value_order":
            if isinstance(spelling := getattr(self, name), str):
                object.__setattr__(self, name, spelling.lower().replace("⊕", "+"))
        refuse(self._faults())
        refuse(self._clashes())

    def _faults(self) -> Iterator[Fault]:
        yield from one_of("filtering", self.filtering, FILTERINGS)
        orders = (*FIXED_ORDERS, *LEARNING_ORDERS, *BELIEF_ORDERS)
        yield from one_of("variable order", self.variable_order, orders)
        if self.value_order is not None:
            yield from one_of("value order", self.value_order, VALUE_ORDERS)
        yield from one_of("branching", self.branching, BRANCHINGS)
        yield from flag("last conflict", self.last_conflict)
        for name, kind in ("traversal", Traversal), ("belief", Belief), ("value_priority", Mapping):
            value = getattr(self, name)
            if not isinstance(value, kind) and (value is not None or kind is not Mapping):
                yield Fault(name, f"{value!r} can't be used", f"Give a {kind.__name__}, in Python")

    def _clashes(self) -> Iterator[Fault]:
        order, filtering = self.variable_order, self.filtering
        believes = order in BELIEF_ORDERS
        for name, is_asked, needed in (
            (order, believes, "mac"),
            (order, order in ("dom/wdeg-cbj", "dom/wdeg-jumps"), "fc-cbj"),
        ):
            if is_asked and filtering != needed:
                yield Fault(name, f"it doesn't combine with {filtering}", f"Filter by {needed}")
        if self.branching != "d-way" and filtering not in TWO_WAY_FILTERINGS:
            problem = f"it doesn't combine with {filtering}"
            yield Fault("two-way branching", problem, "Filter by fc or mac")
        if self.branching == "two-way-by-variable" and not _is_restricted_lds(self.traversal):
            problem = "it counts the discrepancies of LDS with DRestrict, without restarts"
            yield Fault(self.branching, problem, "Branch two-way or d-way")
        if self.value_order in ("wval2", "wval3") and filtering == "backtracking":
            problem = "it weighs removed values, and backtracking removes none"
            yield Fault(self.value_order, problem, "Filter by fc or mac")
        if not believes and (self.value_order == "marginal" or self.belief != Belief()):
            problem = f"{order} propagates no beliefs"
            yield Fault("belief", problem, f"Order the variables by {', '.join(BELIEF_ORDERS)}")
        if isinstance(self.traversal, Idfs):
            for name, learns in (
                (order, order not in FIXED_ORDERS),
                (str(self.value_order), self.value_order in LEARNING_VALUE_ORDERS),
                ("last conflict", self.last_conflict),
                (filtering, filtering == "fc-cbj"),
            ):
                if learns:
                    problem = "IDFS returns to nodes by their ranks, which this would change"
                    yield Fault(
                        name, problem, "Choose another traversal, or one that doesn't learn"
                    )


def _is_restricted_lds(traversal: Traversal) -> bool:
    return isinstance(traversal, Lds) and traversal.restrict


_YIELDS = CspMethod(
    variable_order="dom/wvar",
    value_order="min-conflict",
    traversal=Lds(placement="bottom-first"),
    branching="two-way-by-variable",
)
PRESETS = {
    "backtracking": CspMethod(filtering="backtracking", variable_order="lexico"),
    "fc": CspMethod(filtering="fc"),
    "fc-cbj": CspMethod(filtering="fc-cbj", variable_order="dom/wdeg-cbj"),
    "mac": CspMethod(),
    "yields": _YIELDS,
    "ng-yields": replace(_YIELDS, value_order="nogood-min-conflict"),
    "bp": CspMethod(variable_order="min-entropy", branching="two-way", traversal=Lds()),
}


def csp_method(spelling: str, presets: Mapping[str, CspMethod] = PRESETS) -> CspMethod:
    """A preset with any of its options, its traversal's or its beliefs' changed."""
    name, words = split_method(spelling)
    preset = chosen(name, presets)
    traversal = take_traversal(preset.traversal, words)
    belief = take_options(preset.belief, words)
    filtering = words.get("filtering", preset.filtering)
    fits_by_variable = _is_restricted_lds(traversal) and filtering in TWO_WAY_FILTERINGS
    if preset.branching == "two-way-by-variable" and not fits_by_variable:
        # A branch for each value counts discrepancies alike, and suits any search.
        words.setdefault("branching", "d-way")
    return spelt(name, preset, words, traversal=traversal, belief=belief)
