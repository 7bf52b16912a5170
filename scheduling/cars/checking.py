"""Scores a sequence from the model alone. It shares no code with the search."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate, groupby, pairwise
from math import ceil

from scheduling.cars.model import COLOUR, EXCESS, HIGH, LOW, WEIGHTED, WINDOWS, Car, Line, Option
from scheduling.given import as_name


@dataclass(frozen=True)
class Overload:
    """A window that holds too many. Today's positions count from 1, so yesterday ends at 0."""

    option: str
    first: int
    last: int
    count: int
    at_most: int

    @property
    def excess(self) -> int:
        return self.count - self.at_most

    def __str__(self) -> str:
        cars = f"cars {self.first} to {self.last}"
        return f"{self.option}: {self.count} among {cars}, where {self.at_most} fit"


@dataclass(frozen=True)
class Score:
    """`faults` make a sequence invalid. Overloads only cost: `objective` is the line's measure.

    `moves` and then `unevenness` break its ties, where the line has a previous sequence or a level.
    """

    faults: tuple[str, ...]
    overloads: tuple[Overload, ...]
    colour_changes: int
    objective: int
    moves: int | None = None
    unevenness: int | None = None

    @property
    def violated_windows(self) -> int:
        return len(self.overloads)

    @property
    def summed_excess(self) -> int:
        return sum(overload.excess for overload in self.overloads)


def score_sequence(line: Line, sequence: Sequence[str]) -> Score:
    """Score a sequence, which has the name of a car or of its class for each position.

    The score has the `faults` that make it invalid, the `objective` by the line's measure, the
    `overloads`, and the counts `violated_windows`, `summed_excess` and `colour_changes`.
    """
    sequence = [as_name(name) for name in sequence]
    by_name = {car.name: car for car in line.cars}
    cars = [by_name.get(name) or Car(name) for name in sequence]
    overloads = [
        Overload(option.name, first, last, count, option.at_most)
        for option in line.options
        for first, last, count in window_loads(line, option, cars)
        if count > option.at_most
    ]
    colours = [car.colour for car in (*line.earlier_cars[-1:], *cars) if car.colour]
    changes = sum(before != after for before, after in pairwise(colours))
    weights = {o.name: line.weight_of(HIGH if o.high_priority else LOW) for o in line.options}
    objectives = {
        WINDOWS: len(overloads),
        EXCESS: sum(overload.excess for overload in overloads),
        WEIGHTED: sum(weights[overload.option] * overload.excess for overload in overloads)
        + line.weight_of(COLOUR) * changes,
    }
    faults = (
        *_wrong_counts(line, sequence),
        *_wrong_batches(line, cars),
        *_wrong_positions(cars),
        *_thawed(line, sequence),
    )
    moves = _moves(line.previous, sequence) if line.previous else None
    unevenness = _unevenness(cars) if line.level else None
    return Score(faults, tuple(overloads), changes, objectives[line.measure], moves, unevenness)


def figures(line: Line, score: Score) -> dict[str, int]:
    """Both measures by name, with those that only some lines have."""
    named = {"Violated windows": score.violated_windows, "Summed excess": score.summed_excess}
    if any(car.colour for car in line.cars):
        named["Colour changes"] = score.colour_changes
    if line.measure == WEIGHTED:
        named["Weighted score"] = score.objective
    if score.moves is not None:
        named["Cars moved"] = score.moves
    if score.unevenness is not None:
        named[f"Unevenness of {line.level}"] = score.unevenness
    return named


def window_loads(line: Line, option: Option, cars: Sequence[Car]) -> Iterator[tuple[int, int, int]]:
    """The first and last position and the load of each window that holds one of today's cars.

    Only the weighted score also counts the windows that an end of the line cuts short.
    """
    earlier = line.earlier_cars
    known = [*earlier, *cars]
    totals = [0, *accumulate(option.name in car.options for car in known)]
    for start in range(len(earlier) - option.in_any + 1, len(known)):
        first, end = max(0, start), min(len(known), start + option.in_any)
        if cars and (end - first == option.in_any or line.measure == WEIGHTED):
            yield first - len(earlier) + 1, end - len(earlier), totals[end] - totals[first]


def _wrong_counts(line: Line, sequence: Sequence[str]) -> Iterator[str]:
    found = Counter(sequence)
    for car in line.cars:
        if (times := found.pop(car.name, 0)) != car.count:
            yield f"{car.name} stands {times} times in the sequence, not {car.count}"
    yield from (f"{name} is not one of the line's cars" for name in found)


def _wrong_batches(line: Line, cars: Sequence[Car]) -> Iterator[str]:
    last = 0
    for colour, batch in groupby(car.colour for car in cars):
        length = len(list(batch))
        first, last = last + 1, last + length
        where = f"cars {first} to {last} are all" if length > 1 else f"car {first} alone is"
        if colour and length > (line.batch_limit or length):
            yield f"{where} {colour}, past the batch limit of {line.batch_limit}"
        if colour and length < (line.shortest_batch or 1) and last < len(cars):
            yield f"{where} {colour}, short of the shortest batch of {line.shortest_batch}"


def _wrong_positions(cars: Sequence[Car]) -> Iterator[str]:
    for position, car in enumerate(cars, 1):
        stands = f"{car.name} stands at {position}"
        if position < (car.earliest_position or position):
            yield f"{stands}, before its earliest position of {car.earliest_position}"
        if position > (car.latest_position or position):
            yield f"{stands}, after its latest position of {car.latest_position}"


def _thawed(line: Line, sequence: Sequence[str]) -> Iterator[str]:
    for position, (frozen, name) in enumerate(zip(line.head, sequence, strict=False), 1):
        if name != frozen:
            yield f"{name} stands at {position}, where {frozen} is frozen"


def _moves(previous: Sequence[str], sequence: Sequence[str]) -> int:
    """The cars of both sequences that stand at another position in the second."""
    kept = sum(before == now for before, now in zip(previous, sequence, strict=False))
    return (Counter(previous) & Counter(sequence)).total() - kept


def _unevenness(cars: Sequence[Car]) -> int:
    """The squared distances from where the cars of each value would stand, evenly spread."""
    totals, seen = Counter(car.level_value for car in cars), Counter[str]()
    unevenness = 0
    for position, car in enumerate(cars, 1):
        seen[car.level_value] += 1
        share = Fraction(2 * seen[car.level_value] - 1, 2 * totals[car.level_value])
        unevenness += (position - ceil(share * len(cars))) ** 2
    return unevenness
