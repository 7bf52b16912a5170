"""A pytest plugin that runs the sources in place of their extensions: `-p tests.interpreted`.

The run fails unless it has entered a function of every module that is otherwise compiled.
"""

import importlib.machinery as machinery
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PACKAGES = [str(ROOT / name) for name in ("core_search", "scheduling")]

_sources_only = machinery.FileFinder.path_hook((machinery.SourceFileLoader, [".py"]))
_unentered = {
    str(path)
    for package in PACKAGES
    for path in Path(package).rglob("*.py")
    if "# lagshop: compile" in (text := path.read_text(encoding="utf-8")).splitlines()
    if "def " in text  # a module of constants has run once it is imported
}


def _finder(path):
    if not path.startswith(tuple(PACKAGES)):
        raise ImportError
    return _sources_only(path)


def _note_call(frame, _event, _argument):
    _unentered.discard(frame.f_code.co_filename)


sys.path_hooks.insert(0, _finder)
sys.path_importer_cache.clear()


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call():
    """Modules are imported by now, so what runs is one of their functions."""
    sys.settrace(_note_call if _unentered else None)
    try:
        return (yield)
    finally:
        sys.settrace(None)


def pytest_sessionfinish(session):
    if _unentered:
        names = sorted(str(Path(path).relative_to(ROOT)) for path in _unentered)
        print("\nNever entered:", *names, sep="\n  ")
        session.exitstatus = session.exitstatus or pytest.ExitCode.TESTS_FAILED
