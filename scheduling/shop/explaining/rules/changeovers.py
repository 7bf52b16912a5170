"""Changeovers, first setups and forbidden successions."""

from collections.abc import Collection
from dataclasses import replace

from scheduling.shop.explaining.rules.wording import Key, Listed, cells, length
from scheduling.shop.model import Shop
from scheduling.shop.model.result import Rule


def rules(shop: Shop) -> Listed:
    families = {None, *(job.family for job in shop.jobs)}
    clock = " of open time" if shop.changeover_time == "open" else ""
    for index, setup in enumerate(shop.setups):
        machine, first, second = setup.machine, setup.from_family, setup.to_family
        if first not in families or second not in families:
            continue
        if setup.forbidden:
            succession = "come first" if first is None else f"directly follow {first}"
            text = f"{second} may not {succession} on {machine or 'any machine'}"
        elif setup.duration:
            change = (
                f"before {second} comes first" if first is None else f"from {first} to {second}"
            )
            text = (
                f"{machine or 'Each machine'} needs {length(shop, setup.duration)}{clock} {change}"
            )
        else:
            continue
        yield ("setup", index), Rule(text, cells(setup.cells, "duration"))


def without(shop: Shop, lifted: Collection[Key]) -> Shop:
    setups = (
        replace(setup, duration=0, forbidden=False) if ("setup", index) in lifted else setup
        for index, setup in enumerate(shop.setups)
    )
    return replace(shop, setups=tuple(setups))
