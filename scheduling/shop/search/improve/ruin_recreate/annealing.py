"""Simulated annealing by ruin and recreate, which keeps the best schedule that it has seen."""

# lagshop: compile

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from core_search.tree.budget import Budget
from scheduling.shop.search.improve.ruin_recreate.step import STEP_WORK, RuinAndRecreate
from scheduling.shop.search.schedule import Schedule
from scheduling.shop.search.state.loading import Snapshot
from scheduling.shop.search.state.nodes import JobNodes
from scheduling.shop.search.state.pricing import Pricing, price_ends

TASKS_PER_STEP: Final = 200  # that may be copied, on average, to keep the best schedule


@final
class Annealing:
    """Sweeps in time order over the jobs that start between two times, with about this much `work`.

    A sweep is slow, so that the room which one step gains is passed on to the jobs behind it.
    It `has_news` from a better `best` until that is read.

    For a maximum, the threshold of the pricing follows the best value at a small margin.
    """

    def __init__(
        self, search: RuinAndRecreate, pricing: Pricing, since: i64, until: i64, work: i64
    ) -> None:
        self._best = Snapshot(search.schedule)
        self.has_news = False
        self._search = search
        jobs = search.schedule.graph.jobs
        self._pricing = pricing
        self._margin: i64 = 1 + int(search.params.peak_margin * search.task_length)
        self._jobs = vec[JobNodes](
            [job for job in jobs if since <= job.nodes[0].start < until] or list(jobs)
        )
        visits = search.params.sweeps * len(self._jobs)
        self._work_per_job: i64 = min(search.params.most_work_per_job, work // visits)
        self._position: i64 = -1
        self._leaves_at: i64 = 0
        self._steps: i64 = 0
        self._kept_at: i64 = 0
        self._least_objective = search.schedule.costs.objective
        self._least_peak = pricing.peak()
        pricing.set_threshold(self._least_peak - self._margin)

    def best(self) -> Schedule:
        self.has_news = False
        return self._best.schedule()

    def advance(self, progress: float, budget: Budget, until: i64) -> None:
        """It cools as `progress` goes from 0 to 1."""
        search, count, params = self._search, len(self._jobs), self._search.params
        left = (1.0 - progress) * (1.0 - progress)
        temperature = params.last_temperature + left * (
            params.first_temperature - params.last_temperature
        )
        search.guidance = params.last_guidance + left * (1.0 - params.last_guidance)
        price_ends(search.schedule, search.guidance * params.job_end_weight, 0.0)
        while budget.spend(STEP_WORK + search.schedule.take_work()) and budget.work < until:
            if budget.work >= self._leaves_at:
                self._position = (self._position + 1) % count
                self._leaves_at = budget.work + self._work_per_job
                if self._position == 0 and count > 2 * params.reach:
                    self._jobs = vec[JobNodes](sorted(self._jobs, key=_middle))
            self._steps += 1
            first = max(0, self._position - params.reach)
            stop = min(count, self._position + params.reach)
            if search.step(self._jobs, first, stop, temperature):
                self._keep_if_best()

    def _keep_if_best(self) -> None:
        schedule, pricing = self._search.schedule, self._pricing
        if pricing.is_maximum:
            if not pricing.is_peak_below(self._least_peak):
                return
            self._least_peak = pricing.peak()
            pricing.set_threshold(self._least_peak - self._margin)
        else:
            is_due = (self._steps - self._kept_at) * TASKS_PER_STEP >= len(schedule.nodes)
            if not (is_due and schedule.costs.objective < self._least_objective - 1e-6):
                return
            self._least_objective, self._kept_at = schedule.costs.objective, self._steps
        self._best.take()
        self.has_news = True


def _middle(job: JobNodes) -> int:
    return job.nodes[0].start + job.sink.end
