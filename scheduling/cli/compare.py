"""`lagshop compare`: two plans for one shop, side by side."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

from scheduling.cli import options, week_options
from scheduling.cli.option_groups import with_option_groups
from scheduling.cli.shop_options import ShopOptions
from scheduling.cli.terminal import print_json, say
from scheduling.wording import counted

if TYPE_CHECKING:
    from scheduling.shop.model import Shop

_MOST_ROWS = 30


@with_option_groups
def compare(
    sources: options.ShopInputs,
    first: week_options.PlanFile,
    second: week_options.PlanFile,
    objective: week_options.Objective = None,
    *,
    shop_options: ShopOptions,
    as_json: options.AsJson = False,
) -> None:
    """Set two plans side by side: objectives, jobs' ends and moved steps."""
    from scheduling.cli.plan_input import with_objective
    from scheduling.cli.shop_input import say_warnings
    from scheduling.shop.explaining import comparison

    given = shop_options.read(sources, plans=[first, second])
    shop, old = shop_options.read_plan(first, with_objective(given.reading.shop, objective))
    shop, new = shop_options.read_plan(second, shop)
    answer = comparison.compare(shop, old, new)
    say(f"First: {first}", f"Second: {second}", *_lines(shop, answer), aside=as_json)
    say_warnings(shop.warnings, aside=as_json)
    if as_json:
        print_json(answer | {"warnings": shop_options.all_warnings(given.reading, shop)})


def _lines(shop: "Shop", answer: dict[str, Any]) -> Iterator[str]:
    from scheduling.shop.model.phrases import moment, objective_amount, objective_title, span
    from scheduling.shop.model.times import exact

    def end(time: float | None, late: float | None) -> str:
        lateness = f" ({span(shop, exact(late))} late)" if late else ""
        return "not planned" if time is None else moment(shop, exact(time)) + lateness

    def place(entry: dict[str, Any] | None) -> str:
        if entry is None:
            return ""
        needs = [f"{name} x{n}" if n != 1 else name for name, n in entry.get("needs", {}).items()]
        where = [entry["machine"], *needs, moment(shop, exact(entry["start"]))]
        return ", ".join(filter(None, where))

    def places(step: dict[str, Any]) -> list[str]:
        """Where a step starts in each plan or, if that is the same, when it ends."""
        entries = step["first"], step["second"]
        if place(entries[0]) == place(entries[1]):
            return [f"ends {moment(shop, exact(entry['end']))}" for entry in entries]
        return [place(entry) for entry in entries]

    objectives = [
        [objective_title(shop, name), *(objective_amount(shop, name, value) for value in values)]
        for name, values in answer["objectives"].items()
    ]
    broken = ["Broken rules", *(f"{len(rules):,}" for rules in answer["violations"])]
    yield from _table(["", "first", "second"], objectives + [broken] * any(answer["violations"]))
    jobs = [job for job in answer["jobs"] if job["ends"][0] != job["ends"][1]]
    jobs.sort(key=lambda job: -abs(job["later_by"] or float("inf")))
    yield f"Jobs that end at another time: {len(jobs):,} of {len(answer['jobs']):,}"
    rows = [
        [
            job["job"],
            *map(end, job["ends"], job["late_by"]),
            "+" * (job["later_by"] > 0) + span(shop, exact(job["later_by"]))
            if job["later_by"]
            else "",
        ]
        for job in jobs
    ]
    yield from _table(["job", "first", "second", "change"], rows)
    steps = sorted(answer["steps"], key=lambda step: step["change"] == "as it ran")
    counts = f"{answer['moves']:,} of them moved; {answer['resequenced']:,} resequenced"
    yield f"{counted(len(steps), 'step')} changed, {counts}"
    rows = [
        [
            f"{s['job']} step {s['step']}",
            *places(s),
            s["change"] + ", resequenced" * s["resequenced"],
        ]
        for s in steps
    ]
    yield from _table(["step", "first", "second", "change"], rows)


def _table(headings: Sequence[str], rows: Sequence[Sequence[str]]) -> Iterator[str]:
    shown = [headings, *rows[:_MOST_ROWS]] if rows else []
    widths = [max(map(len, column)) for column in zip(*shown, strict=True)]
    yield from (f"  {'  '.join(map(str.ljust, row, widths))}".rstrip() for row in shown)
    if len(rows) > _MOST_ROWS:
        yield f"  ... and {len(rows) - _MOST_ROWS:,} more; --json has them all"
