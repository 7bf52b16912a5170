import os
import subprocess
import sys
from functools import partial
from pathlib import Path

import pytest

from core_search import InputError
from scheduling.benchmarks.own.method import given_method, is_own, spelt_method

ROOT = Path(__file__).parents[4]
SCRIPT = """
import functools
from dataclasses import dataclass
from scheduling.benchmarks.own.method import given_method

WORDS = {"a", "b", "c", "d"}

@dataclass
class Rule:
    weight: int = 1

@functools.cache
def fib(n):
    return n if n < 2 else fib(n - 1) + fib(n - 2)

def method(shop):
    return fib(5) * Rule().weight, shop in WORDS, shop in {"x", "y", "z"}

own = given_method(method)
del method, fib, Rule
print(own.version, *own.load()("a"))
"""


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_own_methods_are_told_from_options():
    own = ["m:f", "a.b:C.f", "m.py:f", r"C:\x\m.py:f", "m:f:tries=3,rule=a:b"]
    assert all(map(is_own, own))
    assert not any(map(is_own, ["auto", "cds:weights=B", "mac:variable-order=dom/wdeg", "lds:"]))
    Path("m.py").touch()
    assert spelt_method("m:f:tries=3,be-quick=yes").options == {"tries": 3, "be_quick": True}


def test_the_version_follows_the_code_that_is_imported_and_no_other():
    def version_after(name, text):
        Path(name).parent.mkdir(exist_ok=True)
        Path(name).write_text(text)
        return spelt_method("mine:f").version

    Path("mine.py").touch()
    version_after("tools/rules.py", "from . import weights")
    version_after("tools/weights.py", "W = 1")
    first = version_after("mine.py", "import numpy\ndef f(shop):\n    from tools import rules")
    assert set(spelt_method("mine:f").sources) == {"mine", "tools", "tools.rules", "tools.weights"}
    assert version_after("tools/unused.py", "W = 1") == first
    assert version_after("tools/weights.py", "# A comment\nW  =  1") == first
    assert version_after("tools/weights.py", "W = 2") != first


def test_a_scripts_function_keeps_its_version_from_one_session_to_the_next():
    def printed(script, hash_seed):
        environment = os.environ | {"PYTHONPATH": str(ROOT), "PYTHONHASHSEED": hash_seed}
        return subprocess.check_output([sys.executable, "-c", script], env=environment).split()

    first = printed(SCRIPT, "1")
    assert first[1:] == [b"5", b"True", b"False"]
    assert printed("\n\n" + SCRIPT, "2") == first
    assert printed(SCRIPT.replace("n < 2", "n < 3"), "1")[0] != first[0]


def test_what_a_function_closes_over_or_is_given_is_part_of_its_version():
    def with_weight(weight):
        return lambda shop, tries=1: weight

    methods = [with_weight(1), with_weight(1), with_weight(2), partial(with_weight(1), tries=2)]
    own = list(map(given_method, methods))
    assert [method.version == own[0].version for method in own] == [True, True, False, False]
    assert own[3].label == "lambda:tries=2"


@pytest.mark.parametrize(
    ("word", "message"),
    [
        ("absent:f", "there is no module absent"),
        ("cds:weights", "as in cds:weights=B"),
        ("absent.py:f", "there is no file"),
        ("random:f", "Rename random.py"),
    ],
)
def test_a_module_that_is_not_to_be_had(word, message):
    Path("random.py").touch()
    with pytest.raises(InputError, match=message):
        spelt_method(word)
