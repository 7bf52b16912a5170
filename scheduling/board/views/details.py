"""What the page asks for when a step is chosen or picked up, or two plans are compared."""

from dataclasses import replace
from typing import Any

from scheduling.board.draft import Draft, Situation
from scheduling.board.edits import Move
from scheduling.board.moving import Grip, Limit, end_of
from scheduling.board.trial import broken_by
from scheduling.board.views.rules import broken_rules
from scheduling.board.views.scene import wait_data
from scheduling.shop.explaining.answers import number
from scheduling.shop.explaining.chain import critical_chain
from scheduling.shop.explaining.comparison import compare
from scheduling.shop.model.jobs import Way
from scheduling.shop.model.phrases import objective_title, objective_unit
from scheduling.shop.model.resources import needs_text
from scheduling.shop.model.times import plain
from scheduling.shop.writing.entries import Entries, who_does


def step_details(situation: Situation, job: str, step: int) -> dict[str, Any]:
    """The step's ways and its record; and its job's waits, and the chain that holds that up."""
    verdict, placed = situation.verdict, situation.placed(job, step)
    shop, entry = verdict.shop, situation.plan.by_step[job, step]
    waits = (w for w in Entries(verdict).waits if job in (w.earlier.entry.job, w.later.entry.job))
    return {
        "id": shop.places[job, step],
        "needs": who_does(placed),
        "notes": " ".join(filter(None, (placed.step.operation.notes, placed.step.job.notes))),
        "ways": [
            {"label": _way_label(way), "isPresent": way is placed.way}
            for way in placed.step.operation.ways
        ],
        "actualStart": number(entry.actual_start),
        "actualEnd": number(entry.actual_end),
        "remaining": number(entry.remaining),
        "waits": [wait_data(wait) for wait in waits],
        "chain": [
            {
                "id": shop.places[holdup.placed.entry.key],
                "step": str(holdup.placed),
                "because": str(holdup.reason),
            }
            for holdup in reversed(critical_chain(verdict, job))
        ],
    }


def windows(situation: Situation, job: str, step: int, whole_job: bool) -> dict[str, Any]:
    """One for each way to do the step. Of those on a machine, the likest to its own is first."""
    grip = Grip.on(situation, job, step, None, whole_job)

    def window(index: int, way: Way) -> dict[str, Any]:
        there = replace(grip, way=way)
        earliest, latest = there.window()
        return {
            "way": index,
            "label": _way_label(way),
            "machine": way.machine,
            "duration": plain(way.duration),
            "earliest": _limit_data(earliest),
            "latest": latest and _limit_data(latest),
            "lastEnd": latest and plain(end_of(situation.shop, grip.held.step, way, latest.time)),
            "stops": list(map(plain, there.stops())),
        }

    ways = sorted(
        enumerate(grip.held.step.operation.ways),
        key=lambda pair: (pair[1] is not grip.way, pair[1].all_needs != grip.way.all_needs),
    )
    return {
        "windows": [window(*pair) for pair in ways],
        "carried": [situation.shop.places[mate.entry.key] for mate in grip.carried],
    }


def trial(situation: Situation, move: Move) -> dict[str, Any]:
    """Where a move would put the step, and what the checker would say. It is not made."""
    entries, verdict = move.entries(situation), situation.verdict
    broken = broken_rules(verdict, broken_by(verdict, entries))
    return {"start": plain(entries[0].start), "end": plain(entries[0].end), "broken": broken}


def comparison(situation: Situation, earlier: Draft) -> dict[str, Any] | None:
    """None if there was no plan then."""
    if earlier.plan is None:
        return None
    shop = situation.shop
    found = compare(shop, situation.with_draft(earlier).verdict.plan, situation.verdict.plan)
    return {
        "figures": [
            {
                "title": objective_title(shop, name),
                "values": values,
                "isTime": bool(objective_unit(shop, name)),
            }
            for name, values in found["objectives"].items()
        ],
        "moves": found["moves"],
        "jobs": [job for job in found["jobs"] if job["later_by"]],
        "steps": [
            change | {"id": shop.places.get((change["job"], change["step"]))}
            for change in found["steps"]
        ],
    }


def _way_label(way: Way) -> str:
    return " with ".join(filter(None, (way.machine, needs_text(way.all_needs)))) or "No machine"


def _limit_data(limit: Limit) -> dict[str, Any]:
    return {"time": plain(limit.time), "rule": limit.rule}
