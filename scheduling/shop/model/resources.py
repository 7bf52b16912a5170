"""People, tools and floor space, which steps and jobs need beside a machine."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from numbers import Number

from core_search.errors import Fault
from scheduling.given import as_listed, as_name, make_names
from scheduling.shop.model.fields import make_exact, negative, no_cells
from scheduling.shop.model.times import Time, exact, plain

# Each resource's name, and how much of it. A mapping, or names alone, may be given in its place.
Needs = tuple[tuple[str, Time], ...]


@dataclass(frozen=True)
class Resource:
    """People, tools or floor space, which steps and jobs need beside a machine.

    At any time, what is held of it adds up to at most `capacity`. It is always there, unless
    shifts or downtime name it.
    """

    name: str
    capacity: Time = 1
    cells: Mapping[str, str] = no_cells()

    def __post_init__(self) -> None:
        make_names(self, "name")
        make_exact(self, "capacity")


def make_needs(item: object, *names: str) -> None:
    for name in names:
        given = getattr(item, name)
        if type(given) is not tuple or given:
            listed = as_listed(given)
            totals: dict[str, Time] = {}
            for need in listed.items() if isinstance(listed, Mapping) else listed:
                named, amount = (need, 1) if isinstance(need, str | Number) else need
                resource = as_name(named)
                totals[resource] = exact(totals.get(resource, 0) + exact(amount))
            object.__setattr__(item, name, tuple(need for need in totals.items() if need[1]))


def needs_text(needs: Needs) -> str:
    """As a sheet has them: `Fitter x2, Crane`."""
    return ", ".join(name if amount == 1 else f"{name} x{plain(amount)}" for name, amount in needs)


def resource_faults(
    resources: Sequence[Resource], machines: Collection[str], uses: Iterable[tuple[str, Needs]]
) -> Iterator[Fault]:
    """`uses` has the place and the needs of all that needs something."""
    counts = Counter(resource.name for resource in resources)
    for resource in resources:
        place = f"resource {resource.name}"
        yield from negative(place, "capacity", resource.capacity)
        if counts[resource.name] > 1 or resource.name in machines:
            yield Fault(place, "a machine or another resource has this name", "Give each its own")
    for place, needs in uses:
        for name, amount in needs:
            yield from negative(place, f"amount of {name}", amount)
            if name not in counts:
                remedy = "List it among the resources, with its capacity"
                yield Fault(place, f"it needs {name}, which is not a resource", remedy)
