"""Downtime and shifts."""

from collections.abc import Collection
from dataclasses import replace

from scheduling.shop.explaining.rules.wording import Key, Listed, cells, listed
from scheduling.shop.model import Shift, Shop
from scheduling.shop.model.phrases import moment
from scheduling.shop.model.result import Rule

DAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")


def rules(shop: Shop) -> Listed:
    for index, down in enumerate(shop.downtime):
        period = f"from {moment(shop, down.start)} to {moment(shop, down.end)}"
        text = f"{down.machine or 'Every machine'} is down {period}"
        yield ("downtime", index), Rule(text, cells(down.cells, "start", "end"))
    for name in (*shop.machines, *shop.capacities):
        if shop.shifts_of(name):
            yield ("shifts", name), shift_rule(shop, name)


def without(shop: Shop, lifted: Collection[Key]) -> Shop:
    downtime = (down for at, down in enumerate(shop.downtime) if ("downtime", at) not in lifted)
    shifts = (
        replace(shift, machine=name)
        for name in (*shop.machines, *shop.capacities)
        if ("shifts", name) not in lifted
        for shift in shop.shifts_of(name)
    )
    return replace(shop, downtime=tuple(downtime), shifts=tuple(shifts))


def shift_rule(shop: Shop, name: str) -> Rule:
    def described(shift: Shift) -> str:
        days = ", ".join(DAYS[day] for day in shift.days)
        return f"{days} {shift.start:%H:%M}–{shift.end:%H:%M}"

    shifts = shop.shifts_of(name)
    places = tuple(cell for shift in shifts for cell in cells(shift.cells, "days"))
    text = f"{name} is open only {listed(list(map(described, shifts)), ' and ')}"
    return Rule(text + ", and in its overtime" * bool(shop.overtime_of(name)), places)
