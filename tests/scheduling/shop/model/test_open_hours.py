"""Both calendars, the model's and the search's, against a list of open ticks."""

import random
from itertools import groupby

from scheduling.shop.model.open_hours import OpenHours
from scheduling.shop.model.pausing import allowed_starts
from scheduling.shop.search.problem.calendars import Calendar

WEEK, END = 12, 1500


def drawn(draw, changes):
    starts = draw.sample(range(WEEK), draw.randint(0, 3))
    turns = [(start, start + draw.randint(2, 6)) for start in starts]
    downtime = [(start, start + draw.randint(1, 15)) for start in draw.sample(range(-2, 30), 2)]
    downtime += [(start, start + 2) for start in draw.sample(range(30, 300), draw.randint(0, 2))]

    def is_open(tick):
        wall = tick + next((ahead for at, ahead in reversed(changes) if at <= tick), 0)
        in_shift = not turns or any((wall - start) % WEEK < end - start for start, end in turns)
        return in_shift and not any(start <= tick < end for start, end in downtime)

    hours = OpenHours.of(WEEK, turns, downtime, changes)
    return hours, {tick for tick in range(END) if is_open(tick)}


def calendars(count):
    """A third of them have clocks that change."""
    for seed in range(count):
        draw = random.Random(seed)
        changes = ()
        if seed % 3 == 0:
            first, second = sorted(draw.sample(range(1, 90), 2))
            changes = (-5, 0), (first, draw.choice([-1, 1, 2])), (second, 0)
        (hours, ticks), (other, other_ticks) = drawn(draw, changes), drawn(draw, changes)
        if seed % 2 and len(ticks & other_ticks) > END // 6:
            hours, ticks = hours & other, ticks & other_ticks
        turns, downtime = list(hours.turns or ()), list(hours.downtime)
        yield draw, hours, Calendar(WEEK, turns, downtime, list(hours.clock_changes)), ticks


def test_every_question_is_answered_as_by_counting():
    for draw, hours, calendar, ticks in calendars(200):
        for start in draw.sample(range(60), 6):
            work = draw.choice([1, 2, 3, draw.randint(4, 150)])
            later = sorted(tick for tick in ticks if tick >= start)
            end = later[work - 1] + 1
            assert hours.done_by(start, work) == calendar.done_by(start, work) == end
            assert calendar.begun_by(end, work) == later[0]
            assert hours.open_time(start, end) == work
            closed = {tick for a, b in hours.closed_periods(start, 90) for tick in range(a, b)}
            assert closed == set(range(start, 90)) - ticks
            if work <= min(3, hours.longest_shift):
                fit = next(tick for tick in later if ticks >= set(range(tick, tick + work)))
                assert hours.first_fit(start, work) == calendar.first_fit(start, work) == fit


def test_the_starts_that_leave_no_short_piece_are_those_found_by_counting():
    for draw, hours, calendar, ticks in calendars(200):
        work, in_order = draw.choice([2, 3, 5, 8, draw.randint(9, 90)]), sorted(ticks)
        piece = draw.randint(1, min(work, 4))
        allowed = []
        for first, last in zip(in_order[:100], in_order[work - 1 :], strict=False):
            runs = groupby(range(first, last + 1), ticks.__contains__)
            if all(len(list(run)) >= piece for is_open, run in runs if is_open):
                allowed.append(first)
        found = allowed_starts(hours, work, piece, 0, in_order[99])
        assert [tick for first, last in found for tick in range(first, last + 1)] == allowed
        for ready in range(0, max(allowed, default=0), 3):
            first = next(tick for tick in allowed if tick >= ready)
            assert calendar.first_fit_in_pieces(ready, work, piece) == first


def test_work_of_a_million_years_is_timed_without_walking_through_them():
    hours, calendar = OpenHours.of(WEEK, [(2, 7)], [(0, 30)]), Calendar(WEEK, [(2, 7)], [(0, 30)])
    weeks = 10**11
    end = 36 + WEEK * (weeks - 1) + 7
    assert hours.done_by(31, 5 * weeks) == calendar.done_by(31, 5 * weeks) == end
    assert calendar.begun_by(end, 5 * weeks) == 38
    assert calendar.first_fit_in_pieces(31, 5 * weeks + 1, 2) == 39
