"""How steady a re-plan is, after a one-hour stoppage or one rush order in each `week` shop.

Run it as: python -m scheduling.benchmarks.week [--time-limit S] [--peer-time-limit S] [--no-peer]
"""

from collections import Counter
from dataclasses import dataclass, replace
from functools import partial
from importlib.util import find_spec
from typing import Annotated

import typer

from core_search.processes import core_count
from scheduling.benchmarks.catalogue.suites import entries_for
from scheduling.shop.model import Downtime, Plan, Shop
from scheduling.shop.model.replanning import as_of
from scheduling.shop.model.times import Time, plain
from scheduling.shop.solver import solve

STOPPAGE = 60  # minutes
RUSH_WEIGHT = 10
_HEADINGS = ("shop", "event", "re-plan", "fresh", "moves", "CP-SAT's", "its bound")


@dataclass(frozen=True)
class Trial:
    """The first objective of the re-plan and of a fresh search; None where there is no plan."""

    shop: str
    event: str
    objective: Time | None
    fresh_objective: Time | None
    moves: Time | None
    peer_moves: Time | None = None
    peer_bound: Time | None = None

    @property
    def is_as_good(self) -> bool:
        fresh = self.fresh_objective
        return self.objective is not None and (fresh is None or self.objective <= fresh)

    @property
    def is_steady(self) -> bool:
        ours, fewest = self.moves, self.peer_moves
        return ours is not None and fewest is not None and ours <= 2 * fewest


def with_stoppage(shop: Shop, plan: Plan, now: Time) -> Shop:
    """It hits the machine with most work ahead, but no job that has begun, so a plan remains."""
    begun = {entry.job for entry in plan.operations if entry.start < now}
    ahead = sorted((e for e in plan.operations if e.end > now), key=lambda entry: entry.start)
    work = Counter[str | None]()
    for entry in ahead:
        work[entry.machine] += int(entry.end - entry.start)
    stoppages = (
        Downtime(machine, entry.start, entry.start + STOPPAGE)
        for machine, _ in work.most_common()
        for entry in ahead
        if entry.machine == machine
    )
    stoppage = next(
        down
        for down in stoppages
        if not any(
            e.job in begun
            and e.machine == down.machine
            and e.start < down.end
            and down.start < e.end
            for e in ahead
        )
    )
    return replace(shop, downtime=(*shop.downtime, stoppage))


def with_rush_order(shop: Shop, now: Time) -> Shop:
    """One more of the first order's product, due as soon as it could be made."""
    job = shop.jobs[0]
    due = shop.hours_of(shop.machines[0]).done_by(now, sum(op.duration for op in job.operations))
    rush = replace(job, name="Rush", release=now, due=due, weight=RUSH_WEIGHT)
    return replace(shop, jobs=(*shop.jobs, rush))


def trial(
    shop: Shop,
    is_stoppage: bool,
    time_limit: float | None,
    work_limit: int | None,
    peer_time_limit: float | None,
    seed: int,
    workers: int,
) -> Trial:
    """The event comes when a quarter of the plan's steps have begun."""
    search = partial(
        solve, time_limit=time_limit, work_limit=work_limit, seed=seed, workers=workers
    )
    event, plan = "stoppage" if is_stoppage else "rush order", search(shop).plan
    if plan is None:
        return Trial(shop.name, event, None, None, None)
    now = sorted(entry.start for entry in plan.operations)[len(plan.operations) // 4]
    changed = with_stoppage(shop, plan, now) if is_stoppage else with_rush_order(shop, now)
    standing = as_of(changed, plan, now)
    again, fresh = search(standing), search(replace(standing, before=None))
    found = Trial(shop.name, event, again.objective, fresh.objective, again.objectives.get("moves"))
    if peer_time_limit is None or again.objective is None:
        return found
    from scheduling.benchmarks.peers.cpsat import minimise_with_cpsat

    ceilings = {standing.objectives[0]: again.objective}
    peer = minimise_with_cpsat(
        standing, "moves", ceilings, again.plan, peer_time_limit, seed, workers
    )
    return replace(found, peer_moves=peer.objective, peer_bound=peer.lower_bound)


def main(
    names: Annotated[list[str] | None, typer.Argument(help="Such as week01-04.")] = None,
    time_limit: Annotated[float, typer.Option(min=0.01, help="Seconds for each search.")] = 10,
    work_limit: Annotated[int | None, typer.Option(min=1, help="In place of seconds.")] = None,
    peer_time_limit: Annotated[float, typer.Option(min=0, help="Seconds for CP-SAT.")] = 60,
    peer: Annotated[bool, typer.Option(help="Ask CP-SAT for the fewest moves.")] = True,
    seed: int = 0,
    workers: Annotated[int | None, typer.Option(min=1)] = None,
) -> None:
    """Re-plan each shop after an event: the odd ones a stoppage, the even ones a rush order."""
    if peer and find_spec("ortools") is None:
        raise typer.BadParameter("Install Lagshop with its `cpsat` extra, or give --no-peer.")
    family = entries_for("week")
    wanted = [entries_for(name) for name in names or ["week"]]
    if not all(entries and set(entries) <= set(family) for entries in wanted):
        raise typer.BadParameter(f"Name shops from {family[0].name} to {family[-1].name}.")
    limits = None if work_limit else time_limit, work_limit, peer_time_limit if peer else None
    trials = []
    print_row(*_HEADINGS)
    for entry in (entry for entries in wanted for entry in entries):
        is_stoppage = family.index(entry) % 2 == 0
        trials.append(trial(entry.load(), is_stoppage, *limits, seed, workers or core_count()))
        print_row(*vars(trials[-1]).values())
    print(f"No worse than a fresh search: {sum(t.is_as_good for t in trials)} of {len(trials)}")
    if peer:
        print(f"At most twice CP-SAT's moves: {sum(t.is_steady for t in trials)}")
        print(f"Both: {sum(t.is_as_good and t.is_steady for t in trials)}")


def print_row(*values: str | Time | None) -> None:
    texts = ("-" if v is None else v if isinstance(v, str) else str(plain(v)) for v in values)
    print("".join(f"{text:>12}" for text in texts), flush=True)


if __name__ == "__main__":
    typer.run(main)
