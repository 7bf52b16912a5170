"""The ways to choose what one step of ruin and recreate takes out of the schedule."""

# lagshop: compile

from typing import Final, final

from librt.random import Random
from librt.vecs import append, vec
from mypy_extensions import i64

from scheduling.shop.search.params import RuinParams
from scheduling.shop.search.state.costs import terms_at
from scheduling.shop.search.state.insertion import LONGEST_SEGMENT
from scheduling.shop.search.state.nodes import JobNodes, MachineSequence, Node
from scheduling.shop.search.state.partial import PartialSchedule

# The moves
COSTLY_JOB: Final = 0  # a job that costs something, and those that are where it would not
NEIGHBOURS: Final = 1  # a job, and some that are next to it on its machines
JOB_STRINGS: Final = 2  # the jobs of some neighbours on a machine
TASK_STRINGS: Final = 3  # those neighbours alone, while the rest of their jobs stays
MOVE_COUNT: Final = 4

MOST_DRAWS: Final = 20
COSTLY_ONES_COMPARED: Final = 2
NEAR: Final = 2  # places


@final
class Segment:
    """Some nodes of one job, which are taken out together."""

    def __init__(self, nodes: vec[Node], is_whole: bool) -> None:
        self.nodes = nodes
        self.job = nodes[0].job
        self.is_whole = is_whole
        self.reserve = 0.0


@final
class Ruin:
    """After `choose`, the `segments` are to be taken out and put back in that order.

    None of them is to start before `not_before`.
    """

    def __init__(self, schedule: PartialSchedule, params: RuinParams, random: Random) -> None:
        self.segments = vec[Segment]()
        self.not_before: i64 = 0
        self._schedule = schedule
        self._random = random
        self._params = params

    def choose(self, move: i64, jobs: vec[JobNodes], first: i64, stop: i64) -> bool:
        """Choose around one of the jobs at these positions. False if the move finds nothing."""
        self.segments = vec[Segment](capacity=8)
        if move == COSTLY_JOB:
            position = self._draw_costly(jobs, first, stop)
            if position < 0:
                return False
            self._choose_in_the_way(jobs[position])
            return True
        job = jobs[first + self._random.randrange(stop - first)]
        if move == NEIGHBOURS:
            self._choose_neighbours(job)
        else:
            self._choose_strings(job, move == JOB_STRINGS)
        return len(self.segments) > 0

    def look_back_from(self, job: JobNodes, end: i64) -> i64:
        """From when to look for places at which the job would end about then."""
        first, floor = job.nodes[0], i64(0)
        start = end - first.time_to_sink - first.options[0].mode.duration
        for member in job.nodes:
            machine = member.option.machine
            node, places = self._schedule.last_starting_by(machine, start), i64(0)
            while places < self._params.look_back and node.start > max(floor, first.release):
                node, places = node.previous, places + 1
            floor = max(floor, node.start if places == self._params.look_back else i64(0))
            self._schedule.steps += places // 4
        return floor

    def _draw_costly(self, jobs: vec[JobNodes], first: i64, stop: i64) -> i64:
        costliest, most, found = i64(-1), 0.0, i64(0)
        for _ in range(min(MOST_DRAWS, 2 * (stop - first))):
            position = first + self._random.randrange(stop - first)
            cost = self._cost_of(jobs[position])
            found += i64(cost > 0.0)
            if cost > most:
                costliest, most = position, cost
            if found == COSTLY_ONES_COMPARED:
                break
        return costliest

    def _cost_of(self, job: JobNodes) -> float:
        cost = 0.0
        for node in job.nodes:
            if node.is_priced:
                cost += terms_at(node, node.start, node.end)
            if node.bans_next or node.previous.bans_next:
                cost += self._schedule.costs.ban_weight
            if self._schedule.relaxed_count:
                for edge in node.edges_out:
                    cost += float(edge.excess)
        return cost

    def _choose_in_the_way(self, job: JobNodes) -> None:
        random, end = self._random, job.sink.end
        aim = min(job.due, end)
        if aim < end and random.random() < self._params.part_way_chance:
            aim += random.randrange(end - aim)
        self._begin(job, aim)
        for _ in range(random.randrange(self._params.most_rivals + 1)):
            member = self._draw_node(job)
            node = self._schedule.last_starting_by(
                self._draw_machine(member), aim - member.time_to_sink
            )
            for _ in range(random.randrange(self._params.depth)):
                if node.start > member.release:
                    node = node.previous
            self._add_job(self._either_rival(member, node))

    def _choose_neighbours(self, job: JobNodes) -> None:
        random = self._random
        self._begin(job, job.sink.end)
        for _ in range(random.randrange(self._params.most_rivals + 1)):
            member = self._draw_node(job)
            node = self._schedule.last_starting_by(self._draw_machine(member), member.start)
            is_forward = random.randrange(2) == 0
            for _ in range(1 + random.randrange(NEAR)):
                node = node.next if is_forward else node.previous
            self._add_job(self._either_rival(member, node))

    def _choose_strings(self, job: JobNodes, takes_jobs: bool) -> None:
        """Strings of neighbours, as in Christiaens and Vanden Berghe's SISR."""
        random, schedule = self._random, self._schedule
        seed = self._draw_node(job)
        self.not_before = self.look_back_from(job, job.sink.end)
        node = seed
        for _ in range(1 + random.randrange(self._params.strings)):
            length = 1 + random.randrange(self._params.string_length)
            for _ in range(random.randrange(length)):
                node = node if node.previous.is_fixed else node.previous
            while length > 0 and not node.is_fixed:
                if takes_jobs:
                    self._add_job(node)
                else:
                    self._add_node(node)
                node, length = node.next, length - 1
            if seed.has_holds and random.randrange(2):
                node = self._rival(seed)
            elif len(seed.options) > 1:
                machine = self._draw_machine(seed)
                node = schedule.last_starting_by(
                    machine, seed.end + random.randrange(1 + 2 * (seed.end - seed.start))
                )
            else:
                node = self._draw_node(job)
        self._shuffle()

    def _either_rival(self, member: Node, on_machine: Node) -> Node:
        """The rival for its machine or, half of the time, one for a resource that it needs."""
        if on_machine.is_fixed or (member.has_holds and self._random.randrange(2)):
            return self._rival(member)
        return on_machine

    def _rival(self, node: Node) -> Node:
        """One that takes a resource of this node's at about its time, or else the node itself."""
        holds = node.option.holds
        if len(holds) == 0:
            return node
        hold = holds[self._random.randrange(len(holds))]
        if not (hold.is_booked and hold.profile.is_scarce):
            return node
        point, is_forward = hold.take, self._random.randrange(3) == 0
        for _ in range(1 + self._random.randrange(self._params.depth)):
            point = point.next if is_forward else point.previous
        rival = self._schedule.nodes[point.node] if point.change else node
        return rival if rival.is_placed else node

    def _begin(self, job: JobNodes, end: i64) -> None:
        self.not_before = self.look_back_from(job, end)
        self._add_job(job.nodes[0])

    def _add_job(self, node: Node) -> None:
        """With some of the jobs that it waits for, since it can't come earlier without them."""
        job = node.job
        if node.is_fixed or self._has_job(job):
            return
        self.not_before = min(self.not_before, job.nodes[0].start)
        if len(job.nodes) > LONGEST_SEGMENT:
            first = self._random.randrange(len(job.nodes) - LONGEST_SEGMENT + 1)
            segment = Segment(job.nodes[first : first + LONGEST_SEGMENT], False)
        else:
            segment = Segment(job.nodes, True)
        at = len(self.segments)
        self.segments = append(self.segments, segment)
        if self._schedule.shop.has_cross_links and at < 2 * self._params.most_rivals:
            self._add_feeders(job)
            for position in range(at, len(self.segments) - 1):
                self.segments[position] = self.segments[position + 1]
            self.segments[len(self.segments) - 1] = segment

    def _add_feeders(self, job: JobNodes) -> None:
        for member in job.nodes:
            for edge in member.edges_in:
                source = edge.source
                is_feeder = source.job is not job and source.is_placed
                if is_feeder and self._random.randrange(3) and len(self.segments) < 8:
                    self._add_job(source)

    def _add_node(self, node: Node) -> None:
        for segment in self.segments:
            if segment.nodes[0] is node:
                return
        self.not_before = min(self.not_before, node.start)
        self.segments = append(self.segments, Segment(vec[Node]([node]), len(node.job.nodes) == 1))

    def _has_job(self, job: JobNodes) -> bool:
        for segment in self.segments:  # noqa: SIM110 (a generator is slow when compiled)
            if segment.job is job:
                return True
        return False

    def _shuffle(self) -> None:
        segments = self.segments
        for position in range(1, len(segments)):
            other = self._random.randrange(position + 1)
            segments[position], segments[other] = segments[other], segments[position]

    def _draw_node(self, job: JobNodes) -> Node:
        return job.nodes[self._random.randrange(len(job.nodes))]

    def _draw_machine(self, node: Node) -> MachineSequence:
        return node.options[self._random.randrange(len(node.options))].machine
