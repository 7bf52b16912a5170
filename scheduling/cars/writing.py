"""Writes a sequence's workbook and chart, both or neither."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby, zip_longest
from pathlib import Path

import pandas as pd

from core_search.errors import Fault, InputError, abridged
from reports.files import replacing_all
from reports.loads import Lane, loads_picture
from reports.workbook import Sheet, write_workbook
from scheduling.cars.checking import Score, figures, score_sequence, window_loads
from scheduling.cars.model import Car, Line, Option
from scheduling.cars.reading.vocabulary import SEQUENCE_FORMAT
from scheduling.cars.result import LineResult

FILE_NAMES = ("sequence.xlsx", "sequence.png")


def write_sequence(line: Line, result: LineResult, folder: Path | str) -> tuple[Path, ...]:
    """Check the result's sequence and write its files. After a failure, earlier ones are whole."""
    if result.sequence is None:
        problem = f"the result is {result.status} and has no sequence"
        raise InputError(Fault(line.name, problem, "Write only a result that has one"))
    score = score_sequence(line, result.sequence)
    if score.faults:
        remedy = "Write a sequence with the line that it was made for"
        raise InputError(*(Fault(line.name, fault, remedy) for fault in score.faults))
    cars = _cars_in(line, result.sequence)
    with replacing_all(folder, FILE_NAMES) as drafts:
        workbook, picture = (drafts / name for name in FILE_NAMES)
        picture.write_bytes(result_chart(line, result))
        sheets = [
            _summary_sheet(line, result, score),
            _sequence_sheet(line, cars, score),
            *_detail_sheets(line, cars, score),
            Sheet("Chart", pictures=[picture]),
        ]
        write_workbook(workbook, sheets, mark=SEQUENCE_FORMAT)
    return drafts.written


def result_chart(line: Line, result: LineResult) -> bytes:
    """The loads along the result's sequence, as a PNG file."""
    names = result.sequence or ()
    objective, cars = score_sequence(line, names).objective, _cars_in(line, names)
    title = f"{line.name}: {line.measure} {objective:,} ({result.status})"
    lanes = [_lane(line, option, cars) for option in line.options]
    return loads_picture(lanes, [car.colour for car in cars], title)


def _cars_in(line: Line, sequence: Sequence[str]) -> list[Car]:
    by_name = {car.name: car for car in line.cars}
    return [by_name[name] for name in sequence]


def _lane(line: Line, option: Option, cars: Sequence[Car]) -> Lane:
    loads = {last: count for first, last, count in reversed(list(window_loads(line, option, cars)))}
    caption = f"at most {option.at_most} in {option.in_any}"
    return Lane(option.name, caption, option.at_most, dict(sorted(loads.items())))


def _summary_sheet(line: Line, result: LineResult, score: Score) -> Sheet:
    warnings = abridged(line.warnings)
    rows: dict[str, object] = {
        **{f"Warning {number}": text for number, text in enumerate(warnings, 1)},
        "Line": line.name,
        "Status": str(result.status),
        "Cars": line.length,
        **({"Frozen": line.frozen} if line.frozen else {}),
        "Measure": line.measure,
        **figures(line, score),
        "Lower bound": result.lower_bound,
        **({"Note": result.reason} if result.reason else {}),
        "Seed": result.seed,
        "Seconds": round(result.seconds, 1),
    }
    table = pd.DataFrame({"figure": list(rows), "value": list(rows.values())}, dtype=object)
    warned = [row < len(warnings) for row in range(len(rows))]
    return Sheet("Summary", table, title=f"Summary · {line.name}", highlight=warned, filters=False)


def _sequence_sheet(line: Line, cars: Sequence[Car], score: Score) -> Sheet:
    overloaded: list[dict[str, None]] = [{} for _ in cars]
    for overload in score.overloads:
        for position in range(max(1, overload.first), overload.last + 1):
            overloaded[position - 1][overload.option] = None
    has_colours = any(car.colour for car in cars)
    columns: dict[str, Sequence[object]] = {
        "position": range(1, len(cars) + 1),
        "car": [car.name for car in cars],
    }
    if has_colours:
        columns["colour"] = [car.colour for car in cars]
    for option in line.options:
        # The ratio keeps an option's heading apart from "car" and "position", whatever its name.
        heading = f"{option.name} {option.at_most}/{option.in_any}"
        columns[heading] = ["x" if option.name in car.options else None for car in cars]
    if line.level:
        columns[f"level: {line.level}"] = [car.level_value or None for car in cars]
    if any(car.has_positions for car in cars):
        columns["earliest position"] = [car.earliest_position for car in cars]
        columns["latest position"] = [car.latest_position for car in cars]
    if line.previous:
        columns["change"] = list(_changes(line, [car.name for car in cars]))
    if line.options:
        columns["in an overloaded window of"] = [", ".join(names) or None for names in overloaded]
    return Sheet(
        "Sequence",
        pd.DataFrame(list(zip(*columns.values(), strict=True)), None, list(columns), dtype=object),
        title=f"Sequence · {line.name}",
        group_by="colour" if has_colours else None,
        highlight=list(map(bool, overloaded)),
    )


def _changes(line: Line, names: Sequence[str]) -> Iterator[str | None]:
    """What has become of each car since the previous sequence."""
    pairs = list(enumerate(zip_longest(line.previous, names), 1))
    vacated = defaultdict[str, list[int]](list)
    for position, (before, now) in reversed(pairs):
        if before != now:
            vacated[before].append(position)
    for position, (before, now) in pairs[: len(names)]:
        if before == now:
            yield "frozen" if position <= line.frozen else None
        else:
            yield f"moved from {vacated[now].pop()}" if vacated[now] else "new"


def _detail_sheets(line: Line, cars: Sequence[Car], score: Score) -> Iterator[Sheet]:
    overloads = [(o.option, o.first, o.last, o.count, o.at_most) for o in score.overloads]
    columns = ["option", "from position", "to position", "cars with it", "at most"]
    yield Sheet("Overloads", pd.DataFrame(overloads, columns=columns), group_by="option")
    if any(car.colour for car in cars):
        placed = groupby(enumerate(cars, 1), key=lambda entry: entry[1].colour)
        batches = [(colour, [position for position, _ in batch]) for colour, batch in placed]
        rows = [(colour, places[0], places[-1], len(places)) for colour, places in batches]
        yield Sheet("Batches", pd.DataFrame(rows, columns=["colour", *columns[1:3], "cars"]))
