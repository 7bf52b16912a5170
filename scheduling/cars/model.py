"""A car line in the planner's own names."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import KW_ONLY, dataclass, field

from core_search.errors import Fault
from core_search.limits import refuse_above
from core_search.options import one_of, refuse, whole
from scheduling.given import as_listed, as_name, make_names, make_whole, shown_if_set, steady_repr

MOST_CARS = 20_000
MOST_OPTIONS = 200
WINDOWS, EXCESS, WEIGHTED = MEASURES = "violated windows", "summed excess", "weighted score"
HIGH, LOW, COLOUR = OBJECTIVES = "high priority", "low priority", "colour changes"
RANK_WEIGHTS = (1_000_000, 1_000, 1)


@dataclass(frozen=True)
class Option:
    """A feature, such as a sunroof, that at most `at_most` of any `in_any` cars should have."""

    name: str
    at_most: int
    in_any: int
    high_priority: bool = True

    def __post_init__(self) -> None:
        make_names(self, "name")
        make_whole(self, "at_most", "in_any", "high_priority")


@dataclass(frozen=True)
class Car:
    """One vehicle, or a class of `count` that are alike.

    Each must stand within the two positions, which count from 1. `level_value` is what it has
    of the attribute that the line's `level` names.
    """

    name: str
    options: Sequence[str] = ()
    colour: str = ""
    count: int = 1
    earliest_position: int | None = shown_if_set(None)
    latest_position: int | None = shown_if_set(None)
    level_value: str = shown_if_set("")

    __repr__ = steady_repr

    def __post_init__(self) -> None:
        make_names(self, "name")
        make_names(self, "colour", "level_value", optional=True)
        make_whole(self, "count", "earliest_position", "latest_position")
        object.__setattr__(self, "options", tuple(map(as_name, as_listed(self.options))))

    @property
    def has_positions(self) -> bool:
        """Whether it may stand only in some part of the line."""
        return self.earliest_position is not None or self.latest_position is not None


@dataclass(frozen=True)
class Line:
    """Today's cars, to be put in order after `yesterday`'s, which are listed first to last.

    No more than `batch_limit` of today's cars in a row may have one colour, and no fewer than
    `shortest_batch`, but for the day's last batch. The `measure` is "violated windows",
    "summed excess", or ROADEF's "weighted score" of the `objectives`.

    The first `frozen` cars of the `previous` sequence stay. Among equal scores, the fewest of its
    other cars move; and then, if `level` names an attribute, its values are spread evenly.

    `warnings` are the reader's doubts that this is the line that was meant.
    """

    options: Sequence[Option]
    cars: Sequence[Car]
    name: str = "line"
    _: KW_ONLY
    yesterday: Sequence[Car] = ()
    batch_limit: int | None = None
    measure: str = WINDOWS
    objectives: Sequence[str] = OBJECTIVES
    shortest_batch: int | None = shown_if_set(None)
    level: str = shown_if_set("")
    previous: Sequence[str] = shown_if_set(())
    frozen: int = shown_if_set(0)
    warnings: Sequence[Fault] = field(default=(), compare=False, repr=False)

    __repr__ = steady_repr

    def __post_init__(self) -> None:
        for name in "options", "cars", "yesterday", "objectives", "warnings":
            object.__setattr__(self, name, tuple(getattr(self, name)))
        object.__setattr__(self, "previous", tuple(map(as_name, self.previous)))
        make_names(self, "name", optional=True)
        make_whole(self, "batch_limit", "shortest_batch", "frozen")
        refuse(self._faults())
        refuse(self._contradictions())
        refuse_above(self.name, len(self.options), MOST_OPTIONS, "options")
        refuse_above(self.name, sum(car.count for car in self.yesterday), MOST_CARS, "earlier cars")
        refuse_above(self.name, self.length, MOST_CARS, "cars")
        for option in self.options:
            refuse_above(f'option "{option.name}"', option.in_any, MOST_CARS, "cars in its window")
        if self.length == 0:
            refuse([Fault(self.name, "it has no cars", "Add at least one")])

    @property
    def length(self) -> int:
        """The number of today's cars."""
        return sum(car.count for car in self.cars)

    @property
    def earlier_cars(self) -> list[Car]:
        """Yesterday's, one for each position."""
        return [car for car in self.yesterday for _ in range(car.count)]

    @property
    def head(self) -> Sequence[str]:
        """The names of the frozen cars."""
        return self.previous[: self.frozen]

    def weight_of(self, objective: str) -> int:
        """In the weighted score; 0 for an objective that is not listed."""
        return dict(zip(self.objectives, RANK_WEIGHTS, strict=False)).get(objective, 0)

    def _faults(self) -> Iterator[Fault]:
        yield from one_of("measure", self.measure, MEASURES)
        yield from whole("batch limit", self.batch_limit, 1, optional=True)
        yield from whole("shortest batch", self.shortest_batch, 1, optional=True)
        yield from whole("frozen", self.frozen, 0)
        for objective in self.objectives:
            yield from one_of("objectives", objective, OBJECTIVES)
        options = [option.name for option in self.options]
        cars = [car.name for car in self.cars]
        for what, names in ("objective", self.objectives), ("option", options), ("car", cars):
            for name in (name for name, uses in Counter(names).items() if uses > 1):
                yield Fault(f'{what} "{name}"', "it is listed twice", "Keep one, or rename it")
        for option in self.options:
            yield from whole(f'option "{option.name}", at most', option.at_most, 0)
            yield from whole(f'option "{option.name}", in any', option.in_any, 1)
        has_colours = any(car.colour for car in self.cars)
        for car in (*self.cars, *self.yesterday):
            place = f'car "{car.name}"'
            yield from whole(f"{place}, count", car.count, 0)
            for unknown in sorted(set(car.options).difference(options)):
                yield Fault(place, f'there is no option "{unknown}"', "Add it to the options")
        needs_colours = has_colours or (self.batch_limit, self.shortest_batch) != (None, None)
        for car in self.cars:
            place = f'car "{car.name}"'
            yield from whole(f"{place}, earliest position", car.earliest_position, 1, optional=True)
            yield from whole(f"{place}, latest position", car.latest_position, 1, optional=True)
            if needs_colours and not car.colour:
                remedy = "Give every car one, or leave out colours and the limits on batches"
                yield Fault(place, "it has no colour", remedy)

    def _contradictions(self) -> Iterator[Fault]:
        if self.batch_limit and self.shortest_batch and self.shortest_batch > self.batch_limit:
            problem = f"{self.shortest_batch} is above the batch limit of {self.batch_limit}"
            yield Fault("shortest batch", problem, "Lower it, or raise the limit")
        if not self.level and any(car.level_value for car in self.cars):
            yield Fault("level", "cars have values for it, but it is not set", "Name the attribute")
        if self.frozen > len(self.previous):
            problem = (
                f"{self.frozen} is more than the previous sequence's {len(self.previous)} cars"
            )
            yield Fault("frozen", problem, "Give the sequence to start from, or freeze fewer")
        counts = {car.name: car.count for car in self.cars}
        for name, times in Counter(self.head).items():
            if times > (count := counts.get(name, 0)):
                problem = f"the frozen cars hold {times} of it, but the line has {count}"
                yield Fault(f'car "{name}"', problem, "Keep frozen cars in the line's list")
