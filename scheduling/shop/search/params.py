"""The tuned numbers of the shop search, each with its meaning.

Those of ruin and recreate on sums come from a regression on runs with random settings, over
generated factories of odd seeds and of seed 6. The others come from trials on a few shops of each
kind. Limits on memory, and the rates at which work is counted, stand beside their code.

A *task length* is the mean time that a task takes of its machine, with the changeover after it. A
*share* is a fraction of the search's limit, and *work* is what the budget counts.
"""

# lagshop: compile

from dataclasses import dataclass
from typing import Final


@dataclass(frozen=True)
class RankParams:
    """How the limits are shared among the ranked goals, beside a weight of 1 for the first."""

    listed_weight: float = 0.3  # of each further objective that the shop lists, and of the moves
    tie_weight: float = 0.06  # of the makespan, where it only breaks ties
    tidying_share: float = 0.02  # the most for each goal that the shop doesn't have
    least_share: float = 0.03  # with less than this left, no rank is begun again


@dataclass(frozen=True)
class TeamParams:
    """When a worker gives up its own schedule for another's."""

    lead_to_follow: float = 0.005  # the least relative lead that is worth it
    apart_share: float = 0.6  # until which each keeps to its own neighbourhood search on a sum
    # The shares of a cooling in ruin and recreate at which the workers compare their schedules.
    meetings: tuple[float, ...] = (0.03, 0.25, 0.5, 0.75)
    # A schedule is cut in halves only if at most this share of its jobs is under way at the cut.
    most_under_way: float = 0.6
    most_join_share: float = 0.025  # once joining the halves takes more, each has the whole again
    fewest_apart: int = 50  # jobs that are counted as under way besides


@dataclass(frozen=True)
class ConstructionParams:
    """First schedules. Times are in mean durations."""

    # With an answer in hand, no more rules are tried after this share, for a maximum and a sum.
    share_for_maxima: float = 0.15
    share_for_sums: float = 0.03
    drawn_orders_share: float = 0.4  # for random job orders, while no rule has given an answer
    most_tied_share: float = 0.1  # of the waits, for a method that leaves max lags and blocking out
    queue_foresight: float = 6.0  # the slack that quarters a queued task's apparent tardiness cost
    changeover_weight: int = 3  # that cost takes a changeover for this many times as long as it is
    deadline_margin: int = 2  # a task goes first once only this many times its job's work is left
    repair_reach: float = 20.0  # how far a task may go from a given place that breaks a rule


@dataclass(frozen=True)
class RepairParams:
    """Repairing an earlier plan."""

    share: float = 0.15  # the most, where a search follows the repair
    search_work: int = 6_000_000  # for less resequencing, where the earlier orders did not hold
    hurrying_work: int = 4_000_000  # for pushing others aside for new jobs that would be late
    tries_per_node: int = 40  # as in `RuinParams`
    max_pushed: int = 20_000


@dataclass(frozen=True)
class DispatchTuningParams:
    """Fitting the dispatcher's weights to a shop, and then a favour for each job."""

    first_slope_weight: float = 2.0
    weights_share: float = 0.25  # of the method's own share; the favours have the rest
    weights_patience: int = 60  # tries without a gain
    favours_patience: int = 12  # the same, for each job
    largest_favour: float = 0.4  # as a share of the range of the jobs' priorities


@dataclass(frozen=True)
class UrgencyParams:
    """The order in which whole jobs are inserted for their due dates. Times are mean durations."""

    foresight: float = 2.4  # the most by which a job's weight for its work brings it forward
    head_start: float = 3.5  # a job that is due so soon after the front counts as overdue
    least_work: float = 0.7  # for a job that spares the busiest machines, as a share of the mean
    steepness: int = 6  # a machine counts by its share of the busiest load to this power
    most_at_hand: int = 2000  # jobs among which the next is chosen


@dataclass(frozen=True)
class PricingParams:
    """The weights of the ranked goals in a partial schedule, beside 1 for the goal in focus."""

    higher_rank_weight: float = 1000.0
    lower_rank_weight: float = 0.03
    late_job_durations: float = 10.0  # what a late job is worth, where late jobs are counted
    disorder_durations: float = 3.0  # what a task out of order is worth: it resequences three
    ban_durations: float = 4.0  # what a forbidden succession is worth


@dataclass(frozen=True)
class RuinParams:
    """Ruin and recreate. Times and costs are in task lengths."""

    # What a step takes out. The moves are: a costly job, neighbours, strings of jobs and of tasks.
    shares: tuple[float, ...] = (1.0, 0.045, 0.01, 0.7)  # of the work, for each move
    most_rivals: int = 2  # jobs that go with the first
    depth: int = 4  # places before the wanted time, among which a rival is drawn
    part_way_chance: float = 0.2  # that a late job aims only to be less late
    strings: int = 3  # the most strings of neighbours
    string_length: int = 4  # the most tasks in each
    max_shifted: int = 55  # how many tasks may close up behind those that were taken out
    # How it is put back
    look_back: int = 30  # places before the wanted time, from which insertion looks for room
    max_push: float = 1.55  # how far one insertion may push a task of another job
    max_pushed: int = 80  # how many tasks it may push
    tries_per_node: int = 32  # places that the branch and bound tries, on average
    least_gain: float = 0.21  # it does not look for a smaller gain
    reserve: float = 0.78  # a job that is still out is expected to keep this share of its delay
    scarce_share: float = 0.03  # of a resource's holds that fill it, from which it counts as scarce
    # The terms that guide the search, as all jobs gain from the room that is left. The weight of a
    # tick of machine time is drawn anew for each step, between the first two.
    least_machine_weight: float = 0.33
    most_machine_weight: float = 1.3
    job_end_weight: float = 0.15  # of each tick of a job's end, times the job's weight
    machine_end_weight: float = 0.012  # the same for each machine, while the future is empty
    # Annealing
    first_temperature: float = 0.6
    last_temperature: float = 0.2
    last_guidance: float = 0.7  # the share of the guiding terms that is left at the end
    reach: int = 12  # jobs to each side of the sweep, among which a step chooses
    sweeps: int = 4  # the fewest over the schedule
    most_work_per_job: int = 10_000  # in one sweep
    peak_margin: float = 0.3  # how far under the best maximum the jobs begin to pay
    mending_share: float = 0.3  # of the method's own share, for an earlier plan before any rebuild


@dataclass(frozen=True)
class RollingParams:
    """Building a schedule anew from its front. Temperatures are in task lengths."""

    # After each insertion, the search works among the newest jobs, and then among a wider window.
    new_jobs: int = 8
    new_temperature: float = 1.15
    new_share: float = 0.36  # of the work
    window: int = 25
    temperature: float = 0.48
    most_work_per_task: int = 60_000
    # By these shares a first round is through, which gives a good plan early, and then a second.
    first_round_share: float = 0.07
    second_round_share: float = 0.44
    overlap: float = 0.08  # the share of the jobs by which the earlier half is built past the cut


@dataclass(frozen=True)
class TabuParams:
    """Tabu search, and the windows in which it works."""

    # An undone order, or a machine that was left, stays tabu for one to two times so many steps.
    order_tenure: int = 7
    assignment_tenure: int = 3
    # With a choice of workers, a task could wander among them for ever at no cost. So there the
    # same holds for longer, and the task then keeps its new assignment for the second number.
    worker_tenure: int = 25
    settling_tenure: int = 45
    # The first window has this many tasks for each machine, within the next two limits.
    tasks_per_machine: int = 10
    narrowest: int = 200
    widest: int = 2000
    widening: float = 1.12  # after a sweep that gained nothing
    patience: int = 2  # steps without a gain, for each task of a window
    whole_patience: int = 25  # the same once the window is the whole shop
    kick_moves: int = 12
    tolerance: float = 0.004  # how far the draft that is kicked may fall behind the best
    # It gives up after this share without a gain, if the rules that it leaves out cost this much.
    futile_share: float = 0.05
    futile_gap: float = 0.03


@dataclass(frozen=True)
class BeamParams:
    """Beam search over job insertions. Its first three numbers are as in `RuinParams`."""

    max_push: float = 2.0
    max_pushed: int = 130
    tries_per_node: int = 30
    least_play_to_push: float = 0.1  # with less room in the waits, jobs only take the first gaps
    look_back: float = 1.0  # how long before the last job the next may begin, in mean durations
    deadline_margin: float = 2.2  # a job goes in once only this many times its length is left
    busiest_price: int = 32  # of the busiest machine's idle time, beside 1 for an empty machine's
    fewest_sets: int = 16  # of jobs, over which a full layer is spread
    first_effort: int = 12  # insertions for each layer
    widening: float = 1.3  # of the effort, from one beam to the next
    hasty_widening: float = 2.0  # the same until every job is tried at each place
    learning_rate: float = 0.5  # at which the jobs that were put off gain favour
    scatter: float = 0.1  # the most favour that a further worker gives a job at random
    descent_work: float = 0.5  # of the neighbourhood search after a beam, for each unit of its work
    patience: float = 0.4  # of its own share, for beams of which none finds a schedule
    least_descent: int = 3000  # work for each task, below which that search is not begun


@dataclass(frozen=True)
class JobOrderParams:
    """The searches over one job order.

    Times are in the *time scale*: a mean duration, plus the longest changeover up to a limit.
    """

    changeover_scale: float = 1.5  # that limit, in mean durations
    most_linked_share: float = 0.02  # of the jobs, where links are left out
    # Iterated greedy
    fewest_removed: int = 4
    most_removed: int = 8
    removed_run_chance: float = 0.5  # that they are neighbours, where there are changeovers
    tolerance: float = 0.4  # the most by which a worse order is accepted
    # The moves of annealing
    swap_chance: float = 0.6
    run_chance: float = 0.6  # that a job takes its neighbours along, where there are changeovers
    longest_run: int = 14  # of jobs that share no family
    three_opt_chance: float = 0.5  # of a move that is drawn by the changeovers
    three_opt_draws: int = 6  # the most for one such move
    nearest_share: float = 0.3  # of the jobs, among which its new successors are drawn
    allowance: float = 0.5  # the most that it may add, in mean changeovers
    # An order of more jobs than this is mostly worked on a stretch at a time.
    long_order: int = 400
    stretch: int = 80
    stretch_chance: float = 0.6
    # The rounds of annealing
    first_temperature: float = 0.08
    least_steepness: float = 4.0  # what a tick of delay is taken to cost at least, in mean weights
    first_moves_per_job: int = 20
    ample_moves_per_job: int = 300  # a round with fewer stays cooler
    round_growth: int = 8
    most_moves_per_pair: int = 600  # of jobs; past that, several rounds do better than one
    # Where late jobs are counted, each pays a fee and its lateness up to a cap instead.
    late_fee: float = 2.0
    lateness_cap: float = 4.0


@dataclass(frozen=True)
class StageParams:
    """Annealing over the job order of a line with a choice of machines."""

    first_temperature: float = 0.06  # in mean durations; it falls evenly to 0
    swap_chance: float = 0.3
    end_chance: float = 0.3  # that a job goes to about either end; as many go to a place nearby


@dataclass(frozen=True)
class EvolutionParams:
    """The genetic search of a project."""

    population: int = 200
    shifts: int = 2  # of single tasks, in each child


@dataclass(frozen=True)
class LnsParams:
    """The large neighbourhood search."""

    first_size: float = 20.0  # tasks that a move frees
    # These two settle the size where three searches in ten run to their end.
    growth: float = 1.021
    shrinkage: float = 1.009
    margin: int = 40  # tasks on each side that may slide, to make room for the free ones
    region: int = 300  # tasks, over which scattered jobs are drawn
    quicker_mode_chance: float = 0.6  # that a free task may take another mode that is no slower
    slower_mode_chance: float = 0.35
    loosening_chance: float = 0.15  # that a move may break links that now hold
    mending_chance: float = 0.6  # of a move around a job that breaks a rule
    targeting_chance: float = 0.3  # of one around a job that an objective charges
    failures_per_move: int = 70
    most_failures_per_move: int = 600  # where each stall makes the moves larger
    patience_per_task: float = 0.4  # moves without a gain before a kick
    kick_moves: int = 5
    kick_durations: float = 1.5  # how much worse a kick may make things, in mean durations
    kick_moved_tasks: int = 3  # the same where moved tasks are counted


@dataclass(frozen=True)
class ProofParams:
    """Shares of a worker's work for bounds and proofs. Sizes are pairs of tasks that may meet."""

    small_model: int = 600  # about ten jobs on ten machines, where proofs come within seconds
    middling_model: int = 1100
    near_gap: float = 0.08  # from which the prover may close that of a middling shop
    work_until_stalled: int = 200_000_000  # by when the other methods seldom gain on such a shop
    largest_sum_model: int = 8_000  # for goals other than the makespan, whose bounds are weaker
    largest_shaved_model: int = 8_000
    largest_ladder_model: int = 30_000  # it is built again for each trial value
    largest_model: int = 150_000  # a larger one takes too long to build
    most_jobs_to_enumerate: int = 14  # under one job order
    work_before_proving: int = 200  # for each pair: a good schedule makes a tighter problem
    work_per_instalment: int = 400  # for each pair
    work_before_relaxing: int = 1000  # for each task
    relaxing_share: float = 0.05
    shaving_share: float = 0.12
    first_rise: float = 0.01  # of the makespan that shaving tries, as a share of the bound
    finest_cut: float = 0.1  # that shaving tries, in mean durations
    most_share: float = 0.94  # of the destructive bound and the prover together
    # The second worker joins in a proof once the first has spent this much work on it.
    work_before_help: int = 12_000_000
    helping_share: float = 0.94
    least_gap_for_help: float = 0.04  # a smaller one is sooner closed by a better plan
    longest_shared_clause: int = 14  # literals; a longer one costs the other more than it spares


@dataclass(frozen=True)
class LadderParams:
    """The destructive lower bound, which refutes ever higher trial values."""

    stuck_share: float = 0.02
    least_share: float = 0.08
    most_share: float = 0.25
    shortest_step: float = 1 / 16  # from one trial value to the next, as a share of the gap
    longest_step: float = 1 / 16  # as a share of the best answer's cost
    easy_work: int = 300_000  # how much less than this a trial takes says nothing of the next
    patience: int = 6  # times the work of the trial before
    least_patience: int = 7000  # work for each pair or task


RANKS: Final = RankParams()
TEAM: Final = TeamParams()
CONSTRUCTION: Final = ConstructionParams()
REPAIR: Final = RepairParams()
DISPATCH_TUNING: Final = DispatchTuningParams()
URGENCY: Final = UrgencyParams()
PRICING: Final = PricingParams()
SUMS: Final = RuinParams()
MAXIMA: Final = RuinParams(
    shares=(0.3, 0.2, 0.1, 1.0),
    most_rivals=3,
    depth=5,
    strings=2,
    max_shifted=400,
    max_push=2.5,
    max_pushed=200,
    tries_per_node=15,
    least_gain=0.02,
    reserve=0.7,
    least_machine_weight=0.0,
    most_machine_weight=0.5,
    job_end_weight=0.01,
    machine_end_weight=0.0,
    first_temperature=0.3,
    last_temperature=0.03,
    last_guidance=1.0,
)
ROLLING: Final = RollingParams()
TABU: Final = TabuParams()
BEAM: Final = BeamParams()
JOB_ORDER: Final = JobOrderParams()
STAGES: Final = StageParams()
EVOLUTION: Final = EvolutionParams()
LNS: Final = LnsParams()
PROOFS: Final = ProofParams()
LADDER: Final = LadderParams()
