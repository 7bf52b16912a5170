"""The first decisions of the conflict-driven search, on cases small enough to see."""

from librt.vecs import vec
from mypy_extensions import i64

from core_search.temporal.agenda import LONG_SEARCH
from core_search.temporal.problem import TemporalProblem
from core_search.temporal.stack import Stack
from core_search.tree.budget import UNLIMITED


def two_clashes(first_length=5):
    """Points 0 and 1 clash in wide windows, and 2 and 3 in narrow ones, where 3 is the tighter."""
    problem = TemporalProblem()
    problem.reset(UNLIMITED)
    for latest in 90, 80, 20, 10:
        problem.network.add_point(0, latest)
    problem.add_pair(0, 1, first_length, first_length)
    problem.add_pair(2, 3, 5, 5)
    assert problem.start()
    return problem


def next_edge(problem):
    problem.agenda.drop_proposal()
    arc = problem.network.edges[problem.agenda.next_decision()]
    return arc.source >> 1, arc.target >> 1


def test_the_clash_with_least_room_comes_first_in_the_order_that_leaves_more():
    assert next_edge(two_clashes()) == (3, 2)


def test_failures_draw_the_search_to_a_clash():
    problem, blamed = two_clashes(), Stack()
    blamed.push(2)
    for _ in range(3):
        problem.agenda.blame(blamed)
    assert next_edge(problem) == (1, 0)


def test_a_long_search_measures_room_against_length():
    problem = two_clashes(60)
    assert next_edge(problem) == (3, 2)
    for _ in range(LONG_SEARCH + 1):
        problem.agenda.blame(Stack())
    assert next_edge(problem) == (1, 0)


def test_a_favourite_order_beats_the_slack():
    problem = two_clashes()
    problem.agenda.favour_times(vec[i64]([0, 5, 0, 5]))
    assert next_edge(problem) == (2, 3)


def test_a_demand_is_met_by_slack_or_in_order():
    for in_order, expected in (False, (1, 0)), (True, (0, 1)):
        problem = TemporalProblem()
        problem.reset(UNLIMITED)
        problem.network.add_point(0, 90)
        problem.network.add_point(0, 10)
        assert problem.start()
        options = vec[i64]([problem.edge_literal(0, 1, 5), problem.edge_literal(1, 0, 5)])
        problem.demand(options, 0, 1, in_order)
        arc = problem.network.edges[problem.agenda.next_decision()]
        assert (arc.source >> 1, arc.target >> 1) == expected
