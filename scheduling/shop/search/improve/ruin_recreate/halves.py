"""Two workers share a long schedule: each betters one half of it, and the halves are joined."""

from librt.vecs import vec
from mypy_extensions import i64

from core_search.tree.budget import Budget
from scheduling.shop.search.params import TEAM
from scheduling.shop.search.problem.tasks import end_of, start_of
from scheduling.shop.search.schedule import Schedule
from scheduling.shop.search.state.job_insertion import JobInserter
from scheduling.shop.search.state.loading import load

LOOK_BACK = 10  # mean durations before the cut, from which a job that does not fit looks for room


def halfway(schedule: Schedule) -> int | None:
    """When half of the jobs have started, if few of them are under way then."""
    times, jobs = list(schedule.times), schedule.shop.jobs
    spans = sorted((times[start_of(job[0].index)], times[end_of(job[-1].index)]) for job in jobs)
    middle = spans[len(spans) // 2][0]
    under_way = sum(first < middle < last for first, last in spans)
    return int(middle) if under_way + TEAM.fewest_apart < TEAM.most_under_way * len(spans) else None


def joined(
    inserter: JobInserter, early: Schedule, late: Schedule, cut: int, budget: Budget
) -> Schedule | None:
    """The jobs that `early` starts before the cut as they are there, and the rest as in `late`.

    Those that no longer fit are inserted at their best places, by the inserter's present prices.
    """
    load(inserter.schedule, early)
    jobs = [job for job in inserter.schedule.graph.jobs if job.nodes[0].start >= cut]
    if not all(map(inserter.remove, jobs)):
        return None
    starts = inserter.first_fit.given_starts = late.starts()
    inserter.first_fit.given_positions = vec[i64](late.mode_positions())
    jobs.sort(key=lambda job: starts[job.nodes[0].index])
    look_back = int(LOOK_BACK * early.shop.mean_duration)
    for job in [job for job in jobs if not inserter.keep(job)]:
        not_before = min(cut, starts[job.nodes[0].index]) - look_back
        if not (
            budget.spend(inserter.schedule.take_work()) and inserter.insert_at_best(job, not_before)
        ):
            return None
    return inserter.finish()
