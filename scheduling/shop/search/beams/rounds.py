"""Beams of growing width, each of which learns from the last, and is followed by a descent."""

from collections.abc import Iterator

from librt.random import Random

from core_search.tree.budget import Budget
from scheduling.shop.search.beams.prices import Prices
from scheduling.shop.search.beams.pushing import PushingBeam
from scheduling.shop.search.beams.rigid import RigidBeam
from scheduling.shop.search.features import Features
from scheduling.shop.search.incumbent import Incumbent
from scheduling.shop.search.moves.local_search import LocalSearch
from scheduling.shop.search.openings import slice_end
from scheduling.shop.search.schedule import Schedule, schedule_of
from scheduling.shop.search.starts.mirror import mirrored, reflected
from scheduling.shop.search.tasks import NO_MACHINE

FIRST_EFFORT = 12
WIDENING = 1.3
HASTY_WIDENING = 2  # until every job is tried at each place
LEARNING_RATE = 0.5
DESCENT_WORK = 0.5  # at most, for each unit of its beam's
LEAST_DESCENT = 3000  # work for each task, below which none is begun
MOST_NUMBERS = 4_000_000  # that a beam may hold
MOST_TASKS_TO_PUSH = 20_000
MOST_STEPS_TO_PUSH = 60  # in a job
LEAST_PLAY_TO_PUSH = 0.1


def widen_beams(
    incumbent: Incumbent, features: Features, budget: Budget, random: Random, backwards: bool
) -> Iterator[None]:
    """On a plain shop. Yields after every slice of work."""
    shop, share = incumbent.shop, features.beam_share
    built = mirrored(shop) if backwards else shop
    kind = PushingBeam if _suits_pushing(incumbent, features) else RigidBeam
    prices, effort, last_share = Prices(built), float(FIRST_EFFORT), 0.0
    job_count: int = len(shop.jobs)
    most_effort = job_count * max(1.0, MOST_NUMBERS / int(2 * len(shop.tasks)))
    while (began := budget.share_used()) + WIDENING * last_share < share:
        beam, work = kind(built, prices, int(effort)), int(budget.work)
        while not beam.advance(budget, slice_end(budget)):
            yield
            if budget.share_used() > 1.25 * share:
                return
        starts = reflected(built, beam.best_starts()) if backwards else beam.best_starts()
        found = schedule_of(shop, list(starts), lenient=False)
        incumbent.offer(found)
        yield
        descent = int(DESCENT_WORK * (int(budget.work) - work))
        yield from _descend(incumbent, found, budget, descent, random)
        prices.learn(LEARNING_RATE * min(1, effort / job_count))
        effort = min(most_effort, effort * (WIDENING if effort >= job_count else HASTY_WIDENING))
        last_share = budget.share_used() - began


def _suits_pushing(incumbent: Incumbent, features: Features) -> bool:
    shop = incumbent.shop
    longest_job = max(map(len, shop.jobs))
    is_small = len(shop.tasks) <= MOST_TASKS_TO_PUSH and longest_job <= MOST_STEPS_TO_PUSH
    has_machines = all(task.machine != NO_MACHINE for task in shop.tasks)
    return is_small and has_machines and features.play >= LEAST_PLAY_TO_PUSH


def _descend(
    incumbent: Incumbent, start: Schedule, budget: Budget, work: int, random: Random
) -> Iterator[None]:
    if work < LEAST_DESCENT * len(start.modes):
        return
    search, until = LocalSearch(start, incumbent.aim, random), budget.work + work
    while budget.work < until:
        search.advance(budget, min(until, slice_end(budget)))
        incumbent.offer(search.best)
        yield
