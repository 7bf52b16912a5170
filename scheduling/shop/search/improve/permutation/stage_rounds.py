"""Runs the annealing over the job order of a flow line with a choice of machines."""

import math
from collections.abc import Iterator

from scheduling.shop.search.context import Context, slice_end
from scheduling.shop.search.improve.permutation.ordering import (
    WORK_PER_TASK,
    keeping_links,
    order_in,
)
from scheduling.shop.search.improve.permutation.stages import (
    StageAnnealing,
    StageDecoder,
    stages_of,
)
from scheduling.shop.search.improve.permutation.tariffs import tariff_of
from scheduling.shop.search.params import STAGES
from scheduling.shop.search.problem.goals import FIRST_OBJECTIVE


def anneal_stages(context: Context, share: float) -> Iterator[None]:
    shop, budget, start = context.shop, context.budget, context.incumbent.best
    stages, goal = stages_of(shop), shop.goals[FIRST_OBJECTIVE]
    if len(stages) < 2 or start is None:
        return
    decoder, tariff = StageDecoder(shop, stages), tariff_of(shop, goal)
    unit = shop.mean_duration * (1 if goal.is_maximum else math.sqrt(sum(map(int, tariff.weights))))
    annealing = StageAnnealing(
        decoder, tariff.eased(shop.mean_duration), order_in(start), context.random
    )
    began, next_offer, offered = budget.share_used(), 0, None
    while (left := 1 - (budget.share_used() - began) / (share - began)) > 0 and not budget.stopped:
        annealing.advance(budget, slice_end(budget), STAGES.first_temperature * unit * left)
        is_due = budget.work >= next_offer or budget.share_used() >= share
        if is_due and annealing.best_cost != offered:
            offered, next_offer = annealing.best_cost, budget.work + WORK_PER_TASK * len(shop.tasks)
            decoder.decode(keeping_links(shop, annealing.best_order))
            context.incumbent.offer(context.retimed(list(decoder.starts), list(decoder.positions)))
        yield
