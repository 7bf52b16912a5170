"""The Operations, Jobs, Machines and Progress sheets."""

import datetime as dt

from scheduling.shop.model import Job, Operation, Shop
from scheduling.shop.model.resources import needs_text
from scheduling.shop.model.times import Time, plain
from scheduling.shop.writing.converting.values import Listing, Row, length, moment, timed


def operations(shop: Shop) -> Listing:
    steps = [op for job in shop.jobs for op in job.operations]
    is_numbered = any(op.step is not None or op.alternatives or op.after for op in steps)
    rows: list[Row] = [
        {
            "job": job.name,
            "step": step if is_numbered else None,
            "step name": op.name or None,
            "machine": choice.machine or ("" if choice.needs else "no machine"),
            timed("setup", shop): length(choice.setup or None, shop),
            timed("duration", shop): length(choice.duration - choice.setup, shop),
            timed("min lag", shop): length(op.min_lag or None, shop),
            timed("max lag", shop): length(op.max_lag, shop),
            "may pause": "yes" if op.may_pause else None,
            "needs": needs_text(choice.needs) or None,
            "setup needs": needs_text(choice.setup_needs) or None,
            "after": _after(job, op),
            "holds machine": "yes" if op.holds_machine else None,
            "size": None if op.size is None else plain(op.size),
            "notes": op.notes or None,
        }
        for job in shop.jobs
        for step, op in zip(job.steps, job.operations, strict=True)
        for choice in op.ways
    ]
    return Listing("Operations", rows)


def _after(job: Job, op: Operation) -> str | None:
    if op.after:
        return ", ".join(map(str, op.after))
    # A column that is blank for a whole job leaves it a chain.
    return None if job.is_chain or any(other.after for other in job.operations) else "nothing"


def jobs(shop: Shop) -> Listing:
    # Without a family of its own, a job would take that of its product.
    changing = {family for setup in shop.setups for family in (setup.from_family, setup.to_family)}
    rows: list[Row] = [
        {
            "job": job.name,
            "product": job.product or None,
            "quantity": None if job.quantity is None else plain(job.quantity),
            "release": moment(job.release or None, shop, is_end=False),
            "due": moment(job.due, shop, is_end=True),
            "deadline": moment(job.deadline, shop, is_end=True),
            "weight": None if job.weight == 1 else plain(job.weight),
            "family": job.family if job.family != job.name or job.product in changing else None,
            "needs": needs_text(job.needs) or None,
            "size": None if job.size == 1 else plain(job.size),
            "notes": job.notes or None,
        }
        for job in shop.jobs
    ]
    says_more = any(value is not None for row in rows for value in list(row.values())[1:])
    return Listing("Jobs", rows if says_more else [])


def progress(shop: Shop) -> Listing:
    def actual(time: Time | None) -> object:
        """A bare day would say only that it happened."""
        date = moment(time, shop, is_end=False)
        return length(time, shop) if type(date) is dt.date else date

    rows: list[Row] = [
        {
            "job": report.job,
            "step": report.step,
            "status": report.status or None,
            "quantity done": None if report.quantity_done is None else plain(report.quantity_done),
            "actual start": actual(report.actual_start),
            "actual end": actual(report.actual_end),
            timed("remaining", shop): length(report.remaining, shop),
            "machine": report.machine,
        }
        for report in shop.progress
    ]
    return Listing("Progress", rows)


def machines(shop: Shop) -> Listing:
    """Listed, a name with a comma is one machine, and an idle machine may have hours."""
    named = [setup.machine for setup in shop.setups] + [shift.machine for shift in shop.shifts]
    named += (period.machine for period in shop.dated_periods)
    named += (name for trip in shop.transports for name in (trip.from_machine, trip.to_machine))
    sizes = {name: plain(size) for name, size in shop.batch_sizes.items()}
    rows: list[Row] = [
        {"machine": name, "count": 1, "batch size": sizes.get(name)}
        for name in dict.fromkeys((*sizes, *shop.machines, *named))
        if name and name not in shop.capacities
    ]
    return Listing("Machines", rows)
