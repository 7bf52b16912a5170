"""Random binary CSPs."""

from collections.abc import Iterator
from itertools import combinations, product
from random import Random

from core_search.csp.model import Csp
from core_search.options import refuse, share, whole
from core_search.scalars import takes_numpy

Pair = tuple[int, int]


@takes_numpy
def model_b(variables: int, values: int, density: float, tightness: float, seed: int = 0) -> Csp:
    """A random binary CSP of model B.

    Exactly the share `density` of the pairs of variables is constrained, and each constraint
    forbids exactly the share `tightness` of its pairs of values.
    """
    csp = Csp()
    conflicts = list(random_conflicts(variables, values, density, tightness, Random(seed)))
    x = csp.array("x", variables, range(values))
    for (first, second), forbidden in conflicts:
        csp.table([x[first], x[second]], forbidden, allowed=False)
    return csp


def random_conflicts(
    variables: int, values: int, density: float, tightness: float, random: Random
) -> Iterator[tuple[Pair, list[Pair]]]:
    refuse(
        whole("variables", variables, 1),
        whole("values", values, 1),
        share("density", density),
        share("tightness", tightness),
    )
    scopes = list(combinations(range(variables), 2))
    pairs = [(a, b) for a, b in product(range(values), repeat=2)]
    for scope in sorted(random.sample(scopes, round(density * len(scopes)))):
        yield scope, random.sample(pairs, round(tightness * len(pairs)))
