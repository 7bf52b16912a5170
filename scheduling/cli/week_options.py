"""Options that the commands on a shop's plans share."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

if TYPE_CHECKING:
    from scheduling.shop.model import Shop

PlanFile = Annotated[
    Path,
    typer.Argument(metavar="PLAN", help="plan.xlsx, or a CSV of job, step, machine, start, end."),
]
Now = Annotated[
    str | None,
    typer.Option(
        "--now",
        metavar="TIME",
        help="A number, an ISO date or now. What PLAN has begun by then is fact.",
    ),
]
Objective = Annotated[
    str | None,
    typer.Option(
        "--objective",
        metavar="LIST",
        help="What to minimise, by rank, with commas between: makespan, tardiness, late jobs, "
        "flow time, max tardiness, changeovers, moves, resequenced.  [default: the input's own]",
    ),
]


@dataclass(frozen=True, kw_only=True)
class PictureOptions:
    svg: Annotated[bool, typer.Option("--svg", help="Also write gantt.svg.")] = False
    pdf: Annotated[bool, typer.Option("--pdf", help="Also write gantt.pdf.")] = False

    @property
    def kinds(self) -> list[str]:
        return ["png", *["svg"] * self.svg, *["pdf"] * self.pdf]


@dataclass(frozen=True, kw_only=True)
class SteadyOptions:
    """How much of the earlier plan is to stay."""

    repair: Annotated[
        bool,
        typer.Option("--repair", help="Keep PLAN's machines and orders: only shift, and fit in."),
    ] = False
    frozen: Annotated[
        str | None,
        typer.Option(
            "--frozen",
            metavar="TIME",
            help='Do so for what was to start within this time of now, such as "8 h".',
        ),
    ] = None

    def keywords(self, shop: "Shop") -> dict[str, Any]:
        """As `solve` takes them."""
        from core_search.errors import Fault, InputError
        from scheduling.shop.reading.plan_times import length_named

        if shop.before is None and (self.repair or self.frozen):
            flag = "--repair" if self.repair else "--frozen"
            raise InputError(Fault(flag, "there is no earlier plan", "Give it with --from"))
        frozen = None if self.frozen is None else length_named(self.frozen, shop, "--frozen")
        return {"repair": self.repair, "frozen": frozen}
