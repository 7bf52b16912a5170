"""Draws changes to a job order that keep its changeovers short, as for a travelling salesman."""

# lagshop: compile

from typing import final

from librt.random import Random
from librt.vecs import vec
from mypy_extensions import i64

from scheduling.shop.search.improve.permutation.routes import Routes
from scheduling.shop.search.params import JOB_ORDER


@final
class ThreeOpt:
    """After a `draw`, the jobs from `first` until `cut` are to go behind those until `stop`.

    That is the one 3-opt move that reverses nothing. Two of its three new successions come from
    lists of nearest neighbours. One more job, with no changeovers, closes the order to a tour.
    """

    def __init__(self, routes: Routes) -> None:
        count = len(routes.of_job)
        self.first: i64 = 0
        self.cut: i64 = 0
        self.stop: i64 = 0
        self._routes = routes
        self._size: i64 = count + 1
        times = [[routes.changeover(a, b) for b in range(count)] + [0] for a in range(count)]
        times.append([0] * (count + 1))
        self._times = vec[i64]([time for row in times for time in row])
        self._nearest = vec[i64](
            [job for row in times for job in sorted(range(count + 1), key=row.__getitem__)]
        )
        self._rows = vec[i64](range(count + 1))
        self._allowance = JOB_ORDER.allowance * float(sum(self._times)) / float(count * count)

    def draw(self, jobs: vec[i64], random: Random) -> bool:
        """False if each of some draws would add too much to the changeovers."""
        size, times = self._size, self._times
        allowance = int(self._allowance * random.random() * random.random())
        for _ in range(JOB_ORDER.three_opt_draws):
            self._routes.steps += 20
            one = random.randrange(size)
            before_one = self._job_before(jobs, one)
            two = self._row_of_successor(jobs, before_one, random)
            before_two = self._job_before(jobs, two)
            three = self._row_of_successor(jobs, before_two, random)
            if i64(one < two) + i64(two < three) + i64(three < one) < 2:
                continue
            before_three = self._job_before(jobs, three)
            at_one, at_two = self._job_at(jobs, one), self._job_at(jobs, two)
            at_three = self._job_at(jobs, three)
            rise = times[before_one * size + at_two] - times[before_one * size + at_one]
            rise += times[before_two * size + at_three] - times[before_two * size + at_two]
            rise += times[before_three * size + at_one] - times[before_three * size + at_three]
            if rise <= allowance:
                self.first, self.stop = min(one, min(two, three)), max(one, max(two, three))
                self.cut = one + two + three - self.first - self.stop
                return True
        return False

    def _job_at(self, jobs: vec[i64], row: i64) -> i64:
        return jobs[row] if row < len(jobs) else row

    def _job_before(self, jobs: vec[i64], row: i64) -> i64:
        return jobs[row - 1] if row else len(jobs)

    def _row_of_successor(self, jobs: vec[i64], job: i64, random: Random) -> i64:
        """The row of a job that could follow this one soon. Any job can come first."""
        if job == len(jobs):
            return random.randrange(self._size)
        draw = random.random()
        rank = int(JOB_ORDER.nearest_share * float(self._size) * draw * draw)
        successor = self._nearest[job * self._size + rank]
        if self._job_at(jobs, self._rows[successor]) != successor:
            for row in range(len(jobs)):
                self._rows[jobs[row]] = row
        return self._rows[successor]
