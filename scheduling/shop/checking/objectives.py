"""What a plan costs, worked out from the plan alone."""

from scheduling.shop.checking.changeovers import changeover_before
from scheduling.shop.checking.placement import Placement
from scheduling.shop.model import Job, Plan, PlannedOperation, Shop
from scheduling.shop.model.objectives import WEIGHTED_OBJECTIVES
from scheduling.shop.model.times import Time, exact


def job_ends(plan: Plan) -> dict[str, Time]:
    """When each job's last-ending step ends."""
    ends: dict[str, Time] = {}
    for op in plan.operations:
        ends[op.job] = max(op.end, ends.get(op.job, op.end))
    return ends


def tardiness(job: Job, end: Time) -> Time:
    return 0 if job.due is None else max(0, end - job.due)


def job_costs(shop: Shop, plan: Plan, objective: str) -> dict[str, Time]:
    """What each planned job costs by an objective; by one that charges no job, when it ends."""
    ends = job_ends(plan)

    def cost(job: Job, end: Time) -> Time:
        match objective:
            case "tardiness":
                return job.weight * tardiness(job, end)
            case "late jobs":
                return job.weight * (tardiness(job, end) > 0)
            case "flow time":
                return job.weight * max(0, end - job.release)
            case "max tardiness":
                return tardiness(job, end)
        return end

    return {job.name: cost(job, ends[job.name]) for job in shop.jobs if job.name in ends}


def has_moved(before: PlannedOperation, after: PlannedOperation) -> bool:
    return not after.begun and (before.machine, before.start) != (after.machine, after.start)


def resequenced_steps(before: Plan, after: Plan) -> list[tuple[str, int]]:
    """Those with another machine, or another step before them there.

    Only the steps that are in both plans and have not begun count. Those that start together are
    taken to be in their earlier order.
    """
    earlier, later = before.by_step, after.by_step
    keys = [key for key, entry in later.items() if key in earlier and not entry.begun]
    keys.sort(key=lambda key: (earlier[key].start, earlier[key].end, key))

    def places(entries: list[PlannedOperation]) -> dict[tuple[str, int], object]:
        lasts: dict[str | None, tuple[str, int]] = {}
        found: dict[tuple[str, int], object] = {}
        for entry in sorted(entries, key=lambda entry: entry.start):
            found[entry.key] = entry.machine, None
            if entry.machine is not None and entry.end > entry.start:
                found[entry.key] = entry.machine, lasts.get(entry.machine)
                lasts[entry.machine] = entry.key
        return found

    old, new = (places([plan[key] for key in keys]) for plan in (earlier, later))
    return [key for key in keys if old[key] != new[key]]


def objective_value(shop: Shop, plan: Plan, objective: str | None = None) -> Time:
    """One of the plan's objectives, by default the shop's first."""
    objective = objective or shop.objectives[0]
    if objective == "makespan":
        return plan.makespan
    if objective == "changeovers":
        return exact(sum(changeover_before(shop, turn) for turn in Placement(shop, plan).turns))
    if objective == "moves":
        earlier = {} if shop.before is None else shop.before.by_step
        return sum(has_moved(earlier.get(entry.key, entry), entry) for entry in plan.operations)
    if objective == "resequenced":
        return 0 if shop.before is None else len(resequenced_steps(shop.before, plan))
    costs = job_costs(shop, plan, objective).values()
    return exact(sum(costs)) if objective in WEIGHTED_OBJECTIVES else max(costs, default=0)


def objective_values(shop: Shop, plan: Plan) -> dict[str, Time]:
    return {name: objective_value(shop, plan, name) for name in shop.objectives}
