"""Each order gets its route's steps, at its own quantity and on the machines' copies."""

from collections.abc import Sequence
from dataclasses import replace

from core_search.errors import InputError
from core_search.limits import refuse_above
from scheduling.shop.model import Alternative, Job, Operation
from scheduling.shop.model.resources import Needs
from scheduling.shop.model.sizes import MOST_MACHINE_CHOICES, MOST_OPERATIONS
from scheduling.shop.model.times import Time
from scheduling.shop.reading.jobs.machines import Copies
from scheduling.shop.reading.jobs.orders import Order
from scheduling.shop.reading.jobs.quantities import Quantities
from scheduling.shop.reading.jobs.scaling import Routes, Scaling
from scheduling.shop.reading.jobs.steps import Choice, Step
from scheduling.shop.reading.vocabulary import QUANTITY


class OversizedError(InputError):
    """The orders would expand past a limit."""


def expand(
    orders: Sequence[Order],
    routes: Routes,
    copies: Copies,
    quantities: Quantities,
    scaling: Scaling,
) -> tuple[Job, ...]:
    _refuse_oversized(orders, routes, copies)
    jobs = []
    for order in orders:
        stated = [quantities.read(entry) for entry in order.facts.get(QUANTITY, {}).values()]
        steps = routes[order.route]
        quantity = order.quantity or scaling.quantity_of(order, stated)
        if order.quantity:
            steps = [_without_own_quantities(step) for step in steps]
        is_numbered = any(len(s.choices[0].machines) > 1 or s.choices[1:] for s in steps)
        operations = tuple(
            _operation(step, at if is_numbered else None, quantity, copies, scaling)
            for at, step in enumerate(steps, 1)
        )
        jobs.append(Job(order.name, operations, quantity=quantity))
    return tuple(jobs)


def _without_own_quantities(step: Step) -> Step:
    return replace(step, choices=[choice._replace(quantity=None) for choice in step.choices])


def _refuse_oversized(orders: Sequence[Order], routes: Routes, copies: Copies) -> None:
    choices = {
        name: sum(len(_copies(c, copies)) for step in steps for c in step.choices)
        for name, steps in routes.items()
    }
    try:
        steps = sum(len(routes[order.route]) for order in orders)
        refuse_above("the shop", steps, MOST_OPERATIONS, "operations")
        count = sum(choices[order.route] for order in orders)
        refuse_above("the shop", count, MOST_MACHINE_CHOICES, "choices of a machine")
    except InputError as error:
        raise OversizedError(*error.faults) from None


def _copies(choice: Choice, copies: Copies) -> list[str | None]:
    return [m for name in choice.machines for m in ([None] if name is None else copies[name])]


def _operation(
    step: Step, position: int | None, quantity: Time | None, copies: Copies, scaling: Scaling
) -> Operation:
    times: dict[tuple[str | None, Needs, Needs], tuple[Time, Time]] = {}
    for choice in step.choices:
        _, setup, duration, per_piece, own_quantity, needs, setup_needs = choice
        pieces = quantity if own_quantity is None or scaling.is_by_product else own_quantity
        run = scaling.run_time(step, duration, per_piece, pieces)
        times |= {(m, needs, setup_needs): (setup + run, setup) for m in _copies(choice, copies)}
    ((machine, needs, setup_needs), (duration, setup)), *others = times.items()
    return Operation(
        machine,
        duration,
        step.min_lag,
        step.max_lag,
        position if step.number is None else step.number,
        alternatives=tuple(
            Alternative(name, time, setup=part, needs=held, setup_needs=setters)
            for (name, held, setters), (time, part) in others
        ),
        may_pause=step.may_pause,
        after=step.after,
        setup=setup,
        needs=needs,
        setup_needs=setup_needs,
        name=step.name,
        notes=step.notes,
        cells=step.cells,
    )
