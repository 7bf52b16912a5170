"""The grid and the horizon of a model, and what they leave of a proof."""

import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction

from scheduling.shop.model import Job, Plan, Shop
from scheduling.shop.model.objectives import COUNTS, WEIGHTED_OBJECTIVES
from scheduling.shop.model.open_hours import OpenHours
from scheduling.shop.model.times import Time, exact
from scheduling.shop.search.indexing.grid import Grid, exact_grid, fits, whole_grid, working_grid

# Each week of shifts puts holes in each start's domain.
FULL_STEP_WEEKS = 1_000
MOST_STEP_WEEKS = 100_000
MOST_FINE_STEPS = 30  # a finer grid serves only proofs, which a larger shop seldom gets


class Frame(Grid):
    """For minimising `objective` under `ceilings`, from a `first` plan if there is one.

    The `horizon` is in ticks. With shifts it may be shorter than some best plan needs, and a very
    long calendar keeps each step within `reach` of its start in the first plan.
    """

    def __init__(
        self, shop: Shop, objective: str, ceilings: Mapping[str, Time], first: Plan | None
    ) -> None:
        self.shop, self.objective, self.ceilings, self.first = shop, objective, ceilings, first
        aimed = shop if objective == shop.objectives[0] else replace(shop, objective=objective)
        whole, fine = whole_grid(aimed), exact_grid(aimed)
        self._rounding: Time = 0
        if fine > 2 * whole and len(shop.steps) > MOST_FINE_STEPS:
            # Half a tick keeps every rule, and makes each job at most that much later.
            fine, self._rounding = 2 * whole, Fraction(sum(j.weight for j in shop.jobs), 2 * whole)
        entries = first.operations if first else ()
        needed = math.lcm(working_grid(shop), *{entry.start.denominator for entry in entries})
        best = math.lcm(needed, fine)
        super().__init__(best if best == needed or fits(shop, best) else needed)
        # The grid's argument about slivers of time covers one objective alone.
        self._is_exact = self.ticks_per_unit == best and not (ceilings and fine != whole)
        self._whole = working_grid(shop) if ceilings else whole
        ample = _ample_horizon(shop)
        horizon = min(ample, self._practical_horizon(ample)) if shop.shifts else ample
        self._cut_at = horizon if horizon < ample else None
        self.horizon = math.ceil(max([horizon, *(e.end for e in entries)]) * self.ticks_per_unit)
        is_long = shop.shifts and horizon * len(shop.steps) > MOST_STEP_WEEKS * shop.week
        self.reach = self.ticks(shop.week) if is_long and first else None

    def scale(self, objective: str, ticks_per_unit: int | None = None) -> int:
        """The model's cost for one unit of an objective."""
        scale = 1 if objective in COUNTS else ticks_per_unit or self.ticks_per_unit
        return scale * (self.shop.weight_scale if objective in WEIGHTED_OBJECTIVES else 1)

    def value(self, cost: int) -> Time:
        return exact(Fraction(cost, self.scale(self.objective)))

    def real_bound(self, cost: int | None) -> Time | None:
        """What a bound on the model's cost says of real time. None stands for no plan at all."""
        if not self._is_exact:
            return 0
        bounds = []
        if cost is not None:
            whole = self.scale(self.objective, self._whole)
            least = max(0, self.value(cost) - self._rounding)
            bounds.append(exact(Fraction(math.floor(least * whole), whole)))
        if self._cut_at is not None and all(
            self._least_beyond(name, self._cut_at) <= most for name, most in self.ceilings.items()
        ):
            bounds.append(self._least_beyond(self.objective, self._cut_at))
        return min(bounds, default=None)

    def _practical_horizon(self, ample: Time) -> Time:
        shop, first = self.shop, self.first
        if first is not None and self.objective == "makespan":
            return first.makespan
        if ample * len(shop.steps) <= FULL_STEP_WEEKS * shop.week:
            return ample
        loads = Counter[str | None]()
        for step in () if first else shop.steps:
            loads[step.operation.machine] += math.ceil(step.operation.duration)
        # One shift on weekdays is open for about a quarter of the time.
        usual = first.makespan if first else 4 * max(loads.values())
        return math.ceil(max(_last_date(shop), usual) * Fraction(5, 4) + shop.week)

    def _least_beyond(self, objective: str, horizon: Time) -> Time:
        """The least that a plan costs if some job ends after the horizon."""

        def cost(job: Job) -> Time:
            late = 0 if job.due is None else max(0, horizon - job.due)
            costs = {
                "makespan": horizon,
                "tardiness": job.weight * late,
                "max tardiness": late,
                "late jobs": job.weight * (late > 0),
                "flow time": job.weight * max(0, horizon - job.release),
            }
            return costs.get(objective, 0)

        return min(map(cost, self.shop.jobs))


def _last_date(shop: Shop) -> Time:
    entries = (*shop.past, *shop.pins, *(shop.before.operations if shop.before else ()))
    dates = [shop.now, *(s.release for s in shop.steps), *(p.end for p in shop.dated_periods)]
    dates += (max(entry.start, entry.end) for entry in entries)
    return max(dates + [step.operation.begun or 0 for step in shop.steps])


def _ample_horizon(shop: Shop) -> Time:
    """Some best plan ends by then: past the last date, a week that nothing spans can be cut out."""
    changeover = max((setup.duration for setup in shop.setups), default=0)
    if shop.changeover_time == "open":
        changeover = max((_elapsed(shop.hours_of(m), changeover) for m in shop.machines), default=0)
    trip = max((trip.duration for trip in shop.transports), default=0)
    changes = shop.clock.changes if shop.clock and shop.shifts else ()
    total = max([_last_date(shop), *(at for at, _ in changes)])
    total += len(shop.steps) * (changeover + (shop.week if shop.shifts else 0))
    for step in shop.steps:
        pauses = step.operation.may_pause and shop.shifts
        total += max(
            _elapsed(shop.hours_for(step.job, way), way.duration) if pauses else way.duration
            for way in step.operation.ways
        )
    return total + sum(max(trip, wait.min_lag, -(wait.max_lag or 0)) for wait in shop.waits)


def _elapsed(hours: OpenHours, work: Time) -> Time:
    """At most how long this much open time takes to pass, downtime aside."""
    weekly = sum(closes - opens for opens, closes in hours.turns or ())
    return (work // weekly + 1) * hours.week if weekly else work
