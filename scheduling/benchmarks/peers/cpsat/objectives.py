"""Each objective as an expression, on the frame's scale."""

from collections.abc import Iterator
from itertools import pairwise

from ortools.sat.python.cp_model import LinearExpr

from scheduling.benchmarks.peers.cpsat.frame import Frame
from scheduling.benchmarks.peers.cpsat.hinted import Expr, HintedModel
from scheduling.benchmarks.peers.cpsat.resequencing import resequencing
from scheduling.benchmarks.peers.cpsat.tasks import Task
from scheduling.shop.model import Job
from scheduling.shop.model.past import past_runs


class Costs:
    """None is more than the plan's own value at an optimum, and none is ever less."""

    def __init__(
        self, model: HintedModel, frame: Frame, tasks: list[Task], changeovers: list[Expr]
    ) -> None:
        self._model, self._frame, self._tasks, self._changeovers = model, frame, tasks, changeovers

    def of(self, objective: str) -> Expr:
        jobs = self._frame.shop.jobs
        match objective:
            case "makespan":
                return self._excess([(job, 0) for job in jobs])
            case "max tardiness":
                dated = (job for job in jobs if job.due is not None)
                return self._excess([(job, self._frame.ticks(job.due or 0)) for job in dated])
            case "changeovers":
                return LinearExpr.sum([*self._changeovers, *self._past_changeovers()])
            case "moves":
                return LinearExpr.sum(list(self._moves()))
            case "resequenced":
                return LinearExpr.sum(list(resequencing(self._model, self._frame, self._tasks)))
        return LinearExpr.sum(list(self._weighted(objective)))

    def _overruns(self, dated: list[tuple[Job, int]]) -> Iterator[Expr]:
        """Of each step that may be its job's last to end."""
        shop = self._frame.shop
        for job, date in dated:
            steps = shop.steps_of(job)
            followed = {
                earlier
                for earlier, later in job.route
                if job.operations[earlier].min_lag >= 0 and steps[later].fact is None
            }
            for position, step in enumerate(steps):
                if position not in followed:
                    yield self._tasks[shop.places[step.key]].end - date

    def _excess(self, dated: list[tuple[Job, int]]) -> Expr:
        most = self._model.horizon - min((date for _, date in dated), default=0)
        return self._model.latest([0, *self._overruns(dated)], max(0, most))

    def _weighted(self, objective: str) -> Iterator[Expr]:
        model, frame = self._model, self._frame
        for job in frame.shop.jobs:
            date = job.release if objective == "flow time" else job.due
            if date is None or not job.weight:
                continue
            weight, dated = int(job.weight * frame.shop.weight_scale), [(job, frame.ticks(date))]
            if objective == "late jobs":
                overruns = list(self._overruns(dated))
                is_late = model.flag(max(map(model.hint, overruns)) > 0)
                for overrun in overruns:
                    model.require(overrun <= 0, ~is_late)
                yield weight * is_late
            else:
                yield weight * self._excess(dated)

    def _past_changeovers(self) -> Iterator[int]:
        shop = self._frame.shop
        families = {job.name: job.family for job in shop.jobs}
        for machine, runs in past_runs(shop).items():
            for run, following in pairwise([[], *runs]):
                pair = families[run[-1].job] if run else None, families[following[0].job]
                yield self._frame.ticks(shop.setup_time(machine, *pair))

    def _moves(self) -> Iterator[Expr]:
        model, frame = self._model, self._frame
        before = {} if frame.shop.before is None else frame.shop.before.by_step
        for task in self._tasks:
            entry = before.get(task.step.key)
            if entry is None or task.step.fact is not None:
                continue
            start = frame.ticks(entry.start)
            same = sum(o.is_used for o in task.options if o.way.machine == entry.machine)
            if frame.time(start) != entry.start:
                yield 1
                continue
            stays = model.flag(model.hint(task.start) == start and model.hint(same) == 1)
            model.require(task.start == start, stays)
            model.require(same == 1, stays)
            yield 1 - stays
