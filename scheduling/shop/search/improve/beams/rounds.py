"""Beams of growing width, each of which learns from the last, and is followed by a descent."""

from collections.abc import Iterator

from scheduling.shop.search.context import Context, slice_end
from scheduling.shop.search.improve.beams.beam import Beam
from scheduling.shop.search.improve.beams.inserting import InsertingBeam
from scheduling.shop.search.improve.beams.mirror import mirrored, reflected
from scheduling.shop.search.improve.beams.prices import Prices
from scheduling.shop.search.improve.beams.rigid import RigidBeam
from scheduling.shop.search.improve.lns.local_search import LocalSearch
from scheduling.shop.search.params import BEAM
from scheduling.shop.search.schedule import Schedule, schedule_of
from scheduling.shop.search.state.job_insertion import JobInserter

MOST_NUMBERS = 4_000_000  # that a beam may hold
MOST_TASKS_TO_PUSH = 20_000
MOST_STEPS_TO_PUSH = 60  # in a job


def widen_beams(context: Context, share: float) -> Iterator[None]:
    """Every other worker builds a plain shop from its end, and any other from drawn favours.

    Links can lead a narrow beam into a dead end, which a wider one avoids.
    """
    shop, budget = context.shop, context.budget
    backwards = context.worker % 2 == 1 and shop.is_plain
    built = mirrored(shop) if backwards else shop
    pushes = (
        len(shop.tasks) <= MOST_TASKS_TO_PUSH
        and max(map(len, shop.jobs)) <= MOST_STEPS_TO_PUSH
        and context.features.play >= BEAM.least_play_to_push
    )
    inserter = JobInserter(built) if pushes or not shop.is_plain else None
    prices, effort, last_share = Prices(built), float(BEAM.first_effort), 0.0
    if context.worker > backwards:
        prices.scatter(context.random)
    job_count: int = len(shop.jobs)
    has_found = False
    most_effort = job_count * max(1.0, MOST_NUMBERS / int(2 * len(shop.tasks)))
    while (began := budget.share_used()) + BEAM.widening * last_share < share:
        work = int(budget.work)
        beam: Beam = (
            RigidBeam(built, prices, int(effort))
            if inserter is None
            else InsertingBeam(inserter, prices, int(effort), pushes)
        )
        while not beam.advance(budget, slice_end(budget)):
            yield
            if budget.share_used() > 1.25 * share:
                return
        budget.spend(25 * len(shop.tasks))
        if (found := beam.best()) is not None:
            if backwards:
                found = schedule_of(shop, list(reflected(built, found.starts())), lenient=False)
            context.incumbent.offer(found)
            has_found, work = True, int(budget.work) - work
            yield from _descend(context, found, int(BEAM.descent_work * work))
        elif budget.stopped or (not has_found and budget.share_used() > BEAM.patience * share):
            return
        yield
        prices.learn(BEAM.learning_rate * min(1, effort / job_count))
        widening = BEAM.widening if effort >= job_count else BEAM.hasty_widening
        effort, last_share = min(most_effort, effort * widening), budget.share_used() - began


def _descend(context: Context, start: Schedule, work: int) -> Iterator[None]:
    if work < BEAM.least_descent * len(start.modes):
        return
    budget = context.budget
    search, until = LocalSearch(start, context.incumbent.aim, context.random), budget.work + work
    while budget.work < until and not budget.stopped:
        search.advance(budget, min(until, slice_end(budget)))
        context.incumbent.offer(search.best)
        yield
