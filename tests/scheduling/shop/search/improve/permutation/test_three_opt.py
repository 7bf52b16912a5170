from itertools import pairwise
from random import Random as Lots

from librt.random import Random

from scheduling.shop.model import Job, Operation, Setup, Shop
from scheduling.shop.search.improve.permutation.routes import Routes
from scheduling.shop.search.improve.permutation.three_opt import ThreeOpt
from scheduling.shop.search.indexing import Indexing
from tests.scheduling.shop.search.improve.permutation.ordered_shops import shuffled

COUNT = 20


def test_its_moves_lie_within_the_order_and_shorten_the_changeovers_of_a_random_one():
    lots, pairs = Lots(1), [(a, b) for a in range(COUNT) for b in range(COUNT) if a != b]
    times = {pair: lots.randrange(100) for pair in pairs}
    jobs = [Job(f"J{n}", [Operation("M", 50)], family=f"F{n}") for n in range(COUNT)]
    setups = [Setup("M", f"F{a}", f"F{b}", time) for (a, b), time in times.items()]
    moves, random = ThreeOpt(Routes(Indexing(Shop(jobs, setups=setups)).indexed)), Random(1)
    rises = []
    for seed in range(300):
        if moves.draw(drawn := shuffled(seed, COUNT), random):
            order, first, cut, stop = list(drawn), moves.first, moves.cut, moves.stop
            assert 0 <= first < cut < stop <= COUNT
            moved = order[:first] + order[cut:stop] + order[first:cut] + order[stop:]
            rises.append(
                sum(map(times.get, pairwise(moved))) - sum(map(times.get, pairwise(order)))
            )
    assert len(rises) > 200
    assert max(rises) < 30
    assert sum(rises) / len(rises) < -50
