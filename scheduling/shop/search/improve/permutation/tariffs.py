"""Goals as what each job pays for its end."""

# lagshop: compile

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from scheduling.shop.search.params import JOB_ORDER
from scheduling.shop.search.problem.goals import Goal
from scheduling.shop.search.problem.indexed import IndexedShop

NEVER: Final = 1 << 60


@final
class Tariff:
    """A late job pays its weight times the `fee` and its lateness, of which at most `cap` counts.

    The cost is the sum of what the jobs pay, or the most that one does.
    """

    def __init__(self, dues: vec[i64], weights: vec[i64], is_maximum: bool) -> None:
        self.dues = dues
        self.weights = weights
        self.is_maximum = is_maximum
        self.fee: i64 = 0
        self.cap: i64 = NEVER

    def add(self, paid: i64, job: i64, end: i64) -> i64:
        """The cost once this job has paid too."""
        late = end - self.dues[job]
        if late <= 0:
            return paid
        charge = self.weights[job] * (self.fee + min(late, self.cap))
        return max(paid, charge) if self.is_maximum else paid + charge

    def total(self, jobs: vec[i64], ends: vec[i64]) -> i64:
        paid: i64 = 0
        for place in range(len(jobs)):
            paid = self.add(paid, jobs[place], ends[place])
        return paid

    def slope(self, job: i64, end: i64) -> i64:
        """What the job's last tick cost."""
        late = end - self.dues[job]
        return self.weights[job] if 0 < late <= self.cap else i64(0)

    def latest_end(self, job: i64, most: i64) -> i64:
        """Past this time, the job alone costs more than `most`."""
        if self.dues[job] == NEVER:
            return NEVER
        late = most // self.weights[job] - self.fee
        return NEVER if late >= self.cap else self.dues[job] + max(0, late)

    def eased(self, time_scale: float) -> "Tariff":
        """A count of late jobs gives a search no lead. This one rewards being nearly on time."""
        if self.cap > 0:
            return self
        eased = Tariff(self.dues, self.weights, self.is_maximum)
        eased.fee = 1 + int(JOB_ORDER.late_fee * time_scale)
        eased.cap = 1 + int(JOB_ORDER.lateness_cap * time_scale)
        return eased


def tariff_of(shop: IndexedShop, goal: Goal) -> Tariff:
    count = len(shop.jobs)
    tariff = Tariff(vec[i64]([NEVER] * count), vec[i64]([0] * count), goal.is_maximum)
    for charge in goal.charges:
        for position in range(len(charge.events)):
            job = shop.tasks[charge.events[position] >> 1].job
            tariff.dues[job], tariff.weights[job] = charge.dues[position], charge.weight
        if charge.flat:
            tariff.fee, tariff.cap = 1, 0
    return tariff


@final
class Ceilings:
    """The most that some goals may cost.

    No job may end after its time in `latest`, and only the `sums` ask for more than that.
    """

    def __init__(self, job_count: i64) -> None:
        self.latest = vec[i64]([NEVER] * job_count)
        self.is_empty = True
        self.sums: list[tuple[Tariff, int]] = []

    def add(self, tariff: Tariff, most: i64) -> None:
        for job in range(len(self.latest)):
            self.latest[job] = min(self.latest[job], tariff.latest_end(job, most))
        self.is_empty = self.is_empty and not any(tariff.weights)
        if most > 0 and not tariff.is_maximum:
            self.sums.append((tariff, most))
