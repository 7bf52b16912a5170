"""One step of ruin and recreate (Schrimpf et al., 2000) on a partial schedule."""

# lagshop: compile

from typing import Final, final

from librt.random import Random
from librt.vecs import append, vec
from mypy_extensions import i64

from core_search.tree.budget import Budget
from scheduling.shop.search.improve.acceptance import tolerance
from scheduling.shop.search.improve.ruin_recreate.moves import MOVE_COUNT, Ruin, Segment
from scheduling.shop.search.params import RuinParams
from scheduling.shop.search.state.costs import least_cost_at
from scheduling.shop.search.state.job_insertion import JobInserter
from scheduling.shop.search.state.left_shift import LeftShift
from scheduling.shop.search.state.machines import shares_run
from scheduling.shop.search.state.nodes import JobNodes, Node, Option
from scheduling.shop.search.state.pushing import NO_CEILING

NO_OPTION: Final = -1
STEP_WORK: Final = 10  # that any step takes
IDLE_STEPS: Final = 1000  # that a move is charged when it finds nothing to take out


@final
class RuinAndRecreate:
    """Each step takes some nodes out, closes up behind them, and inserts them again.

    Only so many nodes may move, so a step takes the same time in a shop of any size. It is kept
    if it raises the total cost by less than a random amount, as in simulated annealing.
    """

    def __init__(
        self, inserter: JobInserter, params: RuinParams, task_length: float, random: Random
    ) -> None:
        schedule, insertion = inserter.schedule, inserter.insertion
        self.schedule = schedule
        self.params = params
        self.task_length = task_length
        self.guidance = 1.0  # it scales the weight of machine time
        self._inserter = inserter
        self._insertion = insertion
        self._pusher = inserter.pusher
        self._left_shift = LeftShift(schedule)
        self._ruin = Ruin(schedule, params, random)
        self._random = random
        self._shares = vec[float](params.shares)
        self._spent = vec[float]([0.0] * MOVE_COUNT)  # each move's work, divided by its share
        self._placeholders = vec[Option]()
        insertion.max_push = max(1, int(params.max_push * task_length))
        insertion.max_pushed, insertion.tries_per_node = params.max_pushed, params.tries_per_node
        insertion.least_gain = params.least_gain * task_length

    def admit(self, jobs: vec[JobNodes], first: i64, position: i64) -> bool:
        """Insert the job at this position, no sooner than about the front of those from `first`."""
        front = i64(0) if first == position else jobs[first].sink.end
        for earlier in range(first, position):
            front = min(front, jobs[earlier].sink.end)
        costs = self.schedule.costs
        costs.total, costs.machine_time_weight = 0.0, self.params.most_machine_weight
        return self._inserter.insert_at_best(
            jobs[position], self._ruin.look_back_from(jobs[position], front)
        )

    def work_on(
        self,
        jobs: vec[JobNodes],
        first: i64,
        stop: i64,
        temperature: float,
        budget: Budget,
        until: i64,
    ) -> None:
        """Take steps around the jobs at these positions, until the budget has counted `until`."""
        while budget.spend(STEP_WORK + self.schedule.take_work()) and budget.work < until:
            self.step(jobs, first, stop, temperature)

    def step(self, jobs: vec[JobNodes], first: i64, stop: i64, temperature: float) -> bool:
        """Return whether a change was kept. The temperature is in task lengths."""
        schedule, random, move = self.schedule, self._random, self._next_move()
        costs, steps, is_kept = schedule.costs, schedule.steps, False
        if self._ruin.choose(move, jobs, first, stop):
            least, most = self.params.least_machine_weight, self.params.most_machine_weight
            costs.machine_time_weight = self.guidance * (least + (most - least) * random.random())
            costs.total = 0.0
            mark = schedule.mark()
            is_kept = self._take_out() and self._put_back(
                tolerance(temperature * self.task_length, random)
            )
            if is_kept:
                schedule.commit()
            else:
                self._left_shift.run(0)
                schedule.undo(mark)
        else:
            steps -= IDLE_STEPS
        self._spent[move] += float(schedule.steps - steps + 3 * STEP_WORK) / self._shares[move]
        return is_kept

    def _next_move(self) -> i64:
        """The one that is furthest behind its share of the work."""
        move: i64 = 0
        for other in range(1, MOVE_COUNT):
            if self._spent[other] < self._spent[move]:
                move = other
        return move

    def _take_out(self) -> bool:
        """A part of a job leaves placeholders, so that the rest of the job stays in order."""
        schedule, pusher, used = self.schedule, self._pusher, i64(0)
        pusher.ceiling, pusher.max_push = NO_CEILING, self._insertion.max_push
        pusher.max_count, pusher.gaps_only = self._insertion.max_pushed, False
        for segment in self._ruin.segments:
            segment.reserve = self._least_cost(segment)
            for node in segment.nodes:
                before, after, was_in_run = node.previous, node.next, shares_run(node)
                self._left_shift.wake_successors(node)
                schedule.remove(node)
                if not segment.is_whole:
                    self._hold_place(node, used)
                    used += 1
                is_apart = before.is_plain and before.end + before.changeover <= after.start
                if not (is_apart or pusher.mend_gap(before, after, was_in_run)):
                    return False
        self._left_shift.run(self.params.max_shifted)
        return True

    def _hold_place(self, node: Node, position: i64) -> None:
        nowhere = self.schedule.graph.no_machine
        if position == len(self._placeholders):
            self._placeholders = append(self._placeholders, Option(node.timing, NO_OPTION, nowhere))
        option = self._placeholders[position]
        option.mode = node.timing
        self.schedule.place(node, option, nowhere.head, node.start, False)
        self._left_shift.wake(node)

    def _put_back(self, ceiling: float) -> bool:
        schedule, segments, reserved = self.schedule, self._ruin.segments, 0.0
        for segment in segments:
            reserved += segment.reserve
        for segment in segments:
            reserved -= segment.reserve
            if not segment.is_whole:
                for node in segment.nodes:
                    schedule.remove(node)
            if not self._insertion.insert(segment.nodes, self._ruin.not_before, ceiling - reserved):
                return False
            if not segment.is_whole:
                for node in segment.nodes:
                    self._left_shift.wake_successors(node)
        self._left_shift.run(self.params.max_shifted)
        return self._settle_resources(ceiling)

    def _settle_resources(self, ceiling: float) -> bool:
        pusher = self._pusher
        pusher.ceiling, pusher.max_push = ceiling, self._insertion.max_push
        pusher.max_count = self._insertion.max_pushed
        return pusher.settle_resources() and self.schedule.costs.total <= ceiling

    def _least_cost(self, segment: Segment) -> float:
        """What the segment would cost if it met no other node."""
        cost, first = 0.0, segment.nodes[0]
        for node in segment.nodes:
            cost += self.schedule.costs.machine_time_weight * node.least_machine_time
        if segment.is_whole:
            start = max(self._ruin.not_before, first.release)
            end = start + first.options[0].mode.duration + first.time_to_sink
            end += int(self.params.reserve * float(segment.job.sink.end - end))
            cost += least_cost_at(segment.job.sink, end)
        return cost
