"""A shop, with an account of how its input was understood."""

from dataclasses import dataclass, field
from pathlib import Path

from core_search.errors import Fault
from scheduling.sheets.accounts import account_lines
from scheduling.shop.model import Shop
from scheduling.shop.reading.doubts import Bearing, bearing_of
from scheduling.shop.reading.order_book import OrderBook
from scheduling.wording import counted

_MOST_GUESSES = 5


@dataclass(frozen=True)
class Reading:
    """`notes` tells of whatever was rounded, inferred or left out; `files` lists all files read.

    The shop has the `warnings` in short. `later_meanings` are worth a warning only if the shop
    turns out to have no plan, or to break an old one. Only tables have `orders`.
    """

    shop: Shop
    layout: str
    columns_used: tuple[str, ...] = ()
    columns_ignored: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    files: tuple[Path, ...] = ()
    warnings: tuple[Fault, ...] = ()
    later_meanings: tuple[Fault, ...] = ()
    orders: OrderBook | None = field(default=None, compare=False, repr=False)

    def describe(self) -> tuple[str, ...]:
        """Lines for the terminal: guesses, layout, columns, unit, counts and notes."""
        shop = self.shop
        steps = [operation for job in shop.jobs for operation in job.operations]
        waits = [job.operations[at] for job in shop.jobs for at in dict(job.route)]
        counts = [
            counted(len(shop.jobs), "job"),
            counted(len(shop.machines), "machine"),
            counted(len(steps), "operation"),
            counted(sum(wait.min_lag != 0 for wait in waits), "min lag"),
            counted(sum(wait.max_lag is not None for wait in waits), "max lag"),
        ]
        if choices := sum(bool(step.alternatives) for step in steps):
            counts.append(f"{counted(choices, 'operation')} with alternatives")
        extras = {
            "release date": sum(job.release != 0 for job in shop.jobs),
            "due date": sum(job.due is not None for job in shop.jobs),
            "deadline": sum(job.deadline is not None for job in shop.jobs),
            "changeover": len(shop.setups),
            "downtime": len(shop.downtime),
            "shift": len(shop.shifts),
            "overtime": len(shop.overtime),
            "progress report": len(shop.progress),
            "link": len(shop.links),
            "resource": len(shop.resources),
            "batch machine": len(shop.batch_machines),
            "blocking operation": sum(step.holds_machine for step in steps),
            "transport time": len(shop.transports),
        }
        counts += (counted(count, noun) for noun, count in extras.items() if count)
        facts = {
            "Unit": shop.unit or "not given",
            "Found": ", ".join(counts),
            "Time zero": f"{shop.start:%a %Y-%m-%d %H:%M}" if shop.start else "",
            "Objective": "" if shop.objective == "makespan" else shop.objective,
            "Job order": "the same on every machine" if shop.permutation else "",
        }
        used, ignored = self.columns_used, self.columns_ignored
        guesses = [w.problem for w in self.warnings if bearing_of(w) is Bearing.SHOP]
        return (
            *(f"Guessed: {problem}." for problem in guesses[:_MOST_GUESSES]),
            *account_lines(self.layout, used, ignored, facts, self.notes),
        )
