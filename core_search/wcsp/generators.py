"""The random weighted CSPs of Levasseur, Boizumault and Loudni (2008)."""

from random import Random

from core_search.csp.generators import random_conflicts
from core_search.scalars import takes_numpy
from core_search.wcsp.model import Wcsp

SOFT_COSTS = (1000, 100, 10, 1)


@takes_numpy
def random_wcsp(
    variables: int, values: int, density: float, tightness: float, seed: int = 0
) -> Wcsp:
    """A random weighted CSP, on the constraints of `model_b`.

    A fifth of them are hard, and a fifth each cost 1000, 100, 10 and 1 when they are broken.
    """
    random = Random(seed)
    conflicts = list(random_conflicts(variables, values, density, tightness, random))
    random.shuffle(conflicts)
    hard = 1 + max(SOFT_COSTS) * len(conflicts)
    wcsp = Wcsp(hard)
    x = wcsp.array("x", variables, range(values))
    for number, ((first, second), forbidden) in enumerate(conflicts):
        wcsp.cost([x[first], x[second]], dict.fromkeys(forbidden, (hard, *SOFT_COSTS)[number % 5]))
    return wcsp
