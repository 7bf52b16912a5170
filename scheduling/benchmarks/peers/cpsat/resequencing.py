"""The steps that get another machine, or another step before them, than the earlier plan had."""

from collections import defaultdict
from collections.abc import Iterator

from scheduling.benchmarks.peers.cpsat.frame import Frame
from scheduling.benchmarks.peers.cpsat.hinted import Expr, HintedModel
from scheduling.benchmarks.peers.cpsat.tasks import Task


def resequencing(model: HintedModel, frame: Frame, tasks: list[Task]) -> Iterator[Expr]:
    """For each step that is in both plans, 1 unless it keeps its place."""
    before = {} if frame.shop.before is None else frame.shop.before.by_step
    known = [(before[t.step.key], t) for t in tasks if t.step.key in before and not t.step.fact]
    known.sort(key=lambda pair: (pair[0].start, pair[0].end, pair[0].key))
    uses: dict[str | None, dict[int, Expr]] = defaultdict(dict)  # by machine and rank
    for rank, (_, task) in enumerate(known):
        for option in task.options:
            if option.way.machine is not None and option.way.duration:
                own = uses[option.way.machine]
                own[rank] = own.get(rank, 0) + option.is_used

    def lead(first: int, second: int) -> Expr:
        """It is 0 or more if the first comes first. Those that start together keep their ranks."""
        return known[second][1].start - known[first][1].start - (first > second)

    lasts: dict[str | None, int] = {}
    for rank, (entry, task) in enumerate(known):
        there, previous = uses[entry.machine], None
        if entry.machine is not None and entry.end > entry.start:
            previous, lasts[entry.machine] = lasts.get(entry.machine), rank
        # Each of these lists needs one member that is 0 or more.
        needs: list[list[Expr]] = [
            [sum(o.is_used for o in task.options if o.way.machine == entry.machine) - 1]
        ]
        if previous is not None:
            needs += [there.get(rank, 0) - 1], [there.get(previous, 0) - 1], [lead(previous, rank)]
        for other in there.keys() - {rank, previous} if rank in there else ():
            needs.append([-there[rank], -there[other], lead(rank, other)])
            needs[-1] += [] if previous is None else [lead(other, previous)]
        stays = model.flag(all(max(map(model.hint, choice)) >= 0 for choice in needs))
        for choice in needs:
            flags = [model.flag(model.hint(member) >= 0) for member in choice]
            for member, flag in zip(choice, flags, strict=True):
                model.require(member >= 0, flag)
            model.require(sum(flags) >= 1, stays)
        yield 1 - stays
