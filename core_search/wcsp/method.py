"""The ways to search a weighted CSP, as options and by name."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from core_search.errors import Fault
from core_search.options import flag, one_of, refuse, share, whole
from core_search.spelling import chosen, is_auto, spelt, split_method, take_traversal
from core_search.tree.traversals import Dbdfs, Dfs, Idfs, Traversal

CONSISTENCIES = ("pfc-dac", "mfdac", "edac")


@dataclass(frozen=True, kw_only=True)
class BranchAndBound:
    """Branch and bound for a weighted CSP: a soft consistency, two orders and a traversal.

    The descents of "hqonce" and "hqall" lower the upper bound only if `descents_count`.
    """

    consistency: str = "mfdac"
    variable_order: str = "dom/futdeg"
    value_order: str = "minac"
    descents_count: bool = False
    branching: str = "d-way"
    traversal: Traversal = field(default_factory=Dfs)

    def __post_init__(self) -> None:
        refuse(self._faults())

    def _faults(self) -> Iterator[Fault]:
        yield from one_of("consistency", self.consistency, CONSISTENCIES)
        yield from one_of("variable order", self.variable_order, ("dom/futdeg", "dom/wdeg"))
        yield from one_of("value order", self.value_order, ("minac", "hqonce", "hqall"))
        yield from one_of("branching", self.branching, ("d-way", "two-way"))
        yield from flag("descents count", self.descents_count)
        if self.descents_count and self.value_order == "minac":
            yield Fault(
                "descents count", "minac makes no descents", "Order values by hqonce or hqall"
            )
        if not isinstance(self.traversal, Traversal) or isinstance(self.traversal, Idfs):
            problem = (
                "it must be one that doesn't return to nodes by their ranks, which bounds change"
            )
            yield Fault("traversal", problem, "Choose any but IDFS")


@dataclass(frozen=True, kw_only=True)
class Lrgls:
    """Local search for a binary weighted CSP, guided by a Lagrangian relaxation.

    It makes `n2` initialisations, each with `n1` noisings, each after `k` subgradient steps of a
    length up to `step`.
    """

    n1: int = 10
    n2: int = 20
    k: int = 2
    step: float = 1.0

    def __post_init__(self) -> None:
        counts = (whole(name, getattr(self, name), 1) for name in ("n1", "n2", "k"))
        refuse(*counts, share("step", self.step))


@dataclass(frozen=True, kw_only=True)
class MinConflicts:
    """Local search for a binary weighted CSP, which repairs one variable at a time.

    It makes so many `steps`, of which the share `walk` takes a random value.
    """

    walk: float = 0.0
    steps: int = 20_000

    def __post_init__(self) -> None:
        refuse(share("walk", self.walk), whole("steps", self.steps, 1))


WcspMethod = BranchAndBound | Lrgls | MinConflicts

_ALL_COUNTS = 1_000_000
PRESETS: dict[str, WcspMethod] = {
    "dfbb": BranchAndBound(),
    # The paper makes only the last pass of LDS, which takes in all the earlier ones.
    "lds": BranchAndBound(
        traversal=Dbdfs(counting="non-binary", max_discrepancies=4, width=_ALL_COUNTS)
    ),
    "lrgls": Lrgls(),
    "min-conflicts": MinConflicts(),
    "random-walk": MinConflicts(walk=0.05),
}


def wcsp_method(method: str | WcspMethod) -> WcspMethod | None:
    """None stands for "auto"."""
    if isinstance(method, WcspMethod):
        return method
    if is_auto(method):
        return None
    name, words = split_method(method)
    preset = chosen(name, PRESETS)
    if isinstance(preset, BranchAndBound):
        traversal = take_traversal(preset.traversal, words)
        return spelt(name, preset, words, traversal=traversal)
    return spelt(name, preset, words)
