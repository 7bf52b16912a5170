from dataclasses import replace

from scheduling.shop.explaining.chain import critical_chain
from scheduling.shop.explaining.loads import bottleneck, machine_loads, resource_loads
from scheduling.shop.explaining.verdict import judge
from scheduling.shop.model import (
    BatchMachine,
    Downtime,
    Job,
    Operation,
    Plan,
    PlannedOperation,
    Resource,
    Setup,
    Shop,
)
from scheduling.shop.solver import solve
from tests.scheduling.shop.small_shops import small_shop

SHOP = Shop(
    [
        Job("A", [Operation("Oven", 6)]),
        Job("B", [Operation("Mix", 2, max_lag=1), Operation("Oven", 3)]),
    ],
    setups=[Setup("Oven", "A", "B", 1)],
    downtime=[Downtime("Oven", 0, 2)],
)


def plan_of(*rows):
    return Plan([PlannedOperation(*row) for row in rows])


PLAN = plan_of(("A", 1, "Oven", 2, 8), ("B", 1, "Mix", 6, 8), ("B", 2, "Oven", 9, 12))


def reasons(shop, plan, **options):
    return [str(holdup.reason) for holdup in critical_chain(judge(shop, plan, **options))]


def test_loads_count_open_time_and_name_the_bottleneck():
    placement = judge(SHOP, PLAN).placement
    oven, mix = machine_loads(placement)
    assert (oven.steps, oven.busy, oven.changeovers, oven.utilisation) == (2, 9, 1, 0.9)
    assert mix.open_time == 12
    assert bottleneck(placement) == "Oven"


def test_a_run_counts_once_and_a_resource_can_be_the_bottleneck():
    steps = [Operation("Oven", 2, needs="Ann"), Operation(None, 2, needs="Ann")]
    jobs = [Job(name, steps, family="f") for name in "AB"]
    shop = Shop(jobs, resources=[Resource("Ann", 2)], batch_machines=[BatchMachine("Oven", 2)])
    placement = judge(shop, solve(shop, work_limit=5000, workers=1).plan).placement
    assert [(load.steps, load.busy) for load in machine_loads(placement)] == [(2, 2)]
    assert [(load.busy, load.open_time) for load in resource_loads(placement)] == [(8, 8)]
    assert bottleneck(placement) == "Ann"


def test_the_chain_says_why_each_step_waits():
    assert reasons(SHOP, PLAN) == [
        "waits out the downtime of Oven (0 – 2)",
        "waits for Oven to finish A step 1, and for a changeover of 1",
    ]


def test_closed_time_is_not_blamed_for_a_step_that_nothing_holds():
    shop, plan = replace(SHOP, jobs=SHOP.jobs[:1]), plan_of(("A", 1, "Oven", 5, 11))
    assert reasons(shop, plan) == ["could start earlier: no rule holds it"]
    assert "stays where the earlier plan had it" in reasons(shop, plan, before=plan)[0]


def test_a_step_waits_for_the_one_that_shares_its_run():
    jobs = [
        Job(name, [Operation("Oven", 2)], family="f", release=at) for at, name in enumerate("AB")
    ]
    shop = Shop(jobs, batch_machines=[BatchMachine("Oven", 2)])
    plan = plan_of(("A", 1, "Oven", 1, 3), ("B", 1, "Oven", 1, 3))
    assert reasons(shop, plan) == ["waits for its release at 1", "shares its run with B step 1"]


def test_a_no_wait_job_that_floats_is_a_circle():
    shop = Shop([Job("A", [Operation("X", 1, max_lag=0), Operation("Y", 1)])])
    plan = plan_of(("A", 1, "X", 5, 6), ("A", 2, "Y", 6, 7))
    assert reasons(shop, plan) == [
        "is held only by steps that it holds in turn",
        "follows A step 1",
    ]


def test_the_chain_of_an_early_plan_runs_from_zero_to_the_makespan():
    for seed in range(40):
        shop = replace(small_shop(seed, 6), timing="earliest")
        plan = solve(shop, work_limit=500, workers=1).plan
        first, *_, last = 2 * critical_chain(judge(shop, plan))
        assert (first.placed.entry.start, last.placed.entry.end) == (0, plan.makespan)
