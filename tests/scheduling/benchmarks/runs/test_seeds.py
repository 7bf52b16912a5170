import numpy as np
import pytest

from core_search import InputError
from scheduling.benchmarks.runs.seeds import seeds_in


def test_ranges_lists_and_plain_numbers():
    assert seeds_in(["1,2,5-7", "2", " 8..9"]) == [1, 2, 5, 6, 7, 8, 9]
    assert seeds_in(["-1", "+3", "1_000", "-3--2", np.int64(4)]) == [-1, 3, 1000, -3, -2, 4]


@pytest.mark.parametrize("seed", ["3-1", "1-", "a", "", "1,,2", "1-999999999999", 1.5, None, True])
def test_what_is_no_seed_is_refused(seed):
    with pytest.raises(InputError, match="seed"):
        seeds_in([seed])
