import re
import signal
from pathlib import Path

import pytest

from core_search import CddsTraversal, CdsTraversal, Dbdfs, Idfs, InputError, Lds, Restarts, search
from core_search.tree.budget import Budget
from core_search.tree.policy import Policy
from core_search.tree.tally import Tally
from core_search.tree.walk import Walk
from core_search.tree.watch import Watch
from tests.core_search.tree.trees import Irregular, Regular


class FewestZeros(Regular):
    def cost(self):
        return self.path.count(0)


def test_one_solution_ends_the_search():
    result = search(FewestZeros(2, 3), upper_bound=2)
    assert (result.solution, result.cost, result.status) == ("011", 1, "feasible")
    assert (result.exhausted, result.stop_reason) == (False, "finished")


def test_a_count_keeps_no_list():
    result = search(FewestZeros(2, 4), Lds(), goal="count", upper_bound=2)
    assert (result.count, result.solutions, result.exhausted) == (5, (), True)


def test_reaching_the_roots_bound_is_a_proof():
    class Bounded(FewestZeros):
        def bound(self):
            return 38

    result = search(Bounded(2, 40), goal="best")
    assert (result.status, result.cost) == ("optimal", 38)


def test_a_time_limit_is_not_infeasibility():
    result = search(Regular(2, 60), upper_bound=0, time_limit=0.01)
    assert (result.status, result.stop_reason) == ("unknown", "time limit")


def test_ctrl_c_keeps_the_best_answer():
    class Interrupted(FewestZeros):
        def tighten(self, upper):
            if upper == 58:
                signal.raise_signal(signal.SIGINT)

    result = search(Interrupted(2, 60), goal="best", work_limit=5_000_000)
    assert (result.status, result.stop_reason) == ("feasible", "interrupted")
    assert result.solution.count("0") == result.cost <= 58


def test_the_seed_reaches_the_space_and_progress_the_caller():
    class Seeded(Regular):
        def reseed(self, seed):
            self.seed = seed

    space, reports = Seeded(2, 3), []
    search(space, seed=7, on_progress=reports.append)
    assert (space.seed, reports[0].work) == (7, 1)


def test_a_walk_keeps_to_the_limits_of_each_run():
    walk = Walk(Regular(2, 3), Budget(Watch()))
    tally = Tally("best", 0)
    assert not walk.run(Policy(), tally, max_failures=7)
    assert tally.failures == 7
    assert not walk.run(Policy(), tally, max_work=13)
    assert walk.run(Policy(), tally, max_failures=8, max_work=14)
    assert tally.count == 0


@pytest.mark.parametrize(
    ("attempt", "words"),
    [
        (lambda: Lds(placement="top"), "top-first, bottom-first"),
        (lambda: Lds(split_depth=2), "binary counting has no split"),
        (lambda: Lds(counting="binary-then-non-binary"), "split depth: .* needs one"),
        (lambda: Dbdfs(width=0), "width: 0"),
        (lambda: CddsTraversal(depth=0.5), "depth: 0.5"),
        (lambda: Restarts(growth=1), "above 1"),
        (lambda: Restarts(traversal=Idfs()), "can't be restarted"),
        (lambda: search(Regular(2, 2), Lds), "not a traversal"),
        (lambda: search(Regular), "not a Space"),
        (lambda: search(Regular(2, 2), goal="any"), "goal: 'any'"),
        (lambda: search(Regular(2, 2), CdsTraversal()), 'goal="best"'),
        (lambda: search(Regular(2, 2), CdsTraversal(), goal="best"), "Define adopt"),
        (lambda: search(Irregular(1, restless=True), Idfs()), "static space"),
        (lambda: search(Irregular(1, told=False), Lds(restrict=False)), "Define depth_left"),
    ],
)
def test_misuse_is_refused_with_a_remedy(attempt, words):
    with pytest.raises(InputError, match=words):
        attempt()


def test_the_documented_example_prints_what_the_page_says(capsys):
    page = (Path(__file__).parents[3] / "docs" / "search-core.md").read_text(encoding="utf-8")
    code, output = re.search(r"```python\n(.*?)```\s+```text\n(.*?)```", page, re.S).groups()
    exec(code, {"__name__": "example"})
    assert capsys.readouterr().out == output
