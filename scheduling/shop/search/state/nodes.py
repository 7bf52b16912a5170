"""The parts of a partial schedule: a node for each task, and what ties it to the others."""

# lagshop: compile

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from core_search.tree.budget import UNLIMITED
from scheduling.shop.search.problem.changeovers import Changeovers
from scheduling.shop.search.problem.links import Link
from scheduling.shop.search.problem.tasks import NO_RANK, NO_TIME, Mode
from scheduling.shop.search.state.profiles import Hold

# The kinds of cost term
LATE_END: Final = 0  # the weight for each tick by which the node ends after the date
LATE_START: Final = 1  # the same for its start
LATE_AT_ALL: Final = 2  # the weight once, if it ends after the date
MOVED: Final = 3  # the weight once, unless it starts at the date on its earlier machine

NOT_INSERTING: Final = -1


@final
class CostTerm:
    def __init__(self, kind: i64, date: i64, weight: float) -> None:
        self.kind = kind
        self.date = date
        self.weight = weight


@final
class Edge:
    """A link between two nodes. It binds only while both are placed.

    `gap` differs from the link's own where a trip takes longer, and where the schedule breaks the
    link by `excess` ticks. An edge `is_backward` if it leads against the flow, as a max lag does.
    """

    def __init__(self, link: Link, source: "Node", target: "Node", is_backward: bool) -> None:
        self.link = link
        self.source = source
        self.target = target
        self.from_end = link.earlier & 1 == 1
        self.to_end = link.later & 1 == 1
        self.is_backward = is_backward
        self.gap = link.gap
        self.excess: i64 = 0

    def least_time(self) -> i64:
        """The earliest time that it allows for the target's event."""
        return (self.source.end if self.from_end else self.source.start) + self.gap


@final
class MachineSequence:
    """The placed nodes of one machine, linked in order between a `head` and a `tail`.

    The head stands for the past. The tasks that hold no machine share one sequence that
    `is_virtual`, into which nothing is ever linked. A machine `is_plain` if it is free again as
    soon as a task and the changeover after it are over.
    """

    head: "Node"
    tail: "Node"
    finger: "Node"  # the node that was last looked at

    def __init__(self, changeovers: Changeovers, is_virtual: bool) -> None:
        self.changeovers = changeovers
        self.has_changeovers = changeovers.longest > 0 or changeovers.has_bans
        self.is_virtual = is_virtual
        self.is_plain = changeovers.calendar is None


@final
class Option:
    """The mode at this `position` among a task's, with the machine and resources that it takes."""

    def __init__(self, mode: Mode, position: i64, machine: MachineSequence) -> None:
        self.mode = mode
        self.position = position
        self.machine = machine
        self.holds = vec[Hold]()
        self.machine_time = i64(0) if machine.is_virtual else mode.duration


@final
class JobNodes:
    """The movable `nodes` of a job, each after those that its route puts before it.

    The job ends when its `sink` does. Where all machines keep one job order, that is by `rank`.
    """

    sink: "Node"

    def __init__(self, index: i64) -> None:
        self.index = index
        self.nodes = vec[Node]()
        self.rank = 0.0
        self.placed_count: i64 = 0
        self.has_begun = False
        self.due: i64 = UNLIMITED
        self.weight = 0.0


@final
class Node:
    """A task's place in the schedule, or the head or tail of a machine's sequence."""

    def __init__(self, index: i64, job: JobNodes, options: vec[Option]) -> None:
        # What changes with the schedule
        self.start: i64 = 0
        self.end: i64 = 0
        self.changeover: i64 = 0  # to the next node
        self.is_placed = False
        self.is_plain = True  # its machine is, and no other machine waits for its start
        self.joins_previous = False  # in one run of a batch machine
        self.bans_next = False
        self.option = options[0]
        self.timing = options[0].mode  # the longest mode of its run
        # What the shop fixes
        self.index = index
        self.job = job
        self.options = options
        self.family: i64 = 0
        self.release: i64 = 0
        self.is_fixed = False
        self.has_holds = False
        self.has_calendar = False
        self.edges_in = vec[Edge]()
        self.edges_out = vec[Edge]()
        self.leaves_with = vec[Node]()  # it stays on its machine until these have started
        self.releases = vec[Node]()  # these stay on their machines until it has started
        self.ended_holds = vec[Hold]()  # of its job, which last until it ends
        self.least_machine_time = 0.0  # a member of a run may add none
        self.time_to_sink: i64 = 0  # at least, from its end to the end of its job
        self.cycle_first = index  # the range of the job's nodes that max lags tie to it
        self.cycle_last = index
        # What the cost function sets
        self.terms = vec[CostTerm]()
        self.end_weight = 0.0  # the cost of each tick of its end
        self.tail_weight = 0.0  # on a tail: the same for the end of the machine's last node
        self.is_priced = False
        self.was_rank: i64 = NO_RANK  # in the earlier plan, if resequencing is priced
        self.anchor: i64 = NO_TIME  # the start that it should keep if it can
        # Scratch values of insertion and of closing up
        self.depth: i64 = NOT_INSERTING
        self.is_queued = False
        self.early_start: i64 = 0
        self.early_end: i64 = 0
        self.next: Node = self
        self.previous: Node = self

    def first_start(self, ready: i64) -> i64:
        """Of a placed node."""
        return self.timing.first_start(ready, 0) if self.has_calendar else ready

    def end_from(self, start: i64) -> i64:
        return self.timing.end(start) if self.has_calendar else start + self.timing.duration
