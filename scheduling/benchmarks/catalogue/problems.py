"""Turns the words of a `bench` command into lines, CSPs and weighted CSPs."""

import csv
import logging
import os
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

from core_search.csp.generators import model_b
from core_search.errors import Fault, InputError
from core_search.formats.models import CSP, WCSP, kind_of
from core_search.wcsp.generators import random_wcsp
from core_search.wcsp.max_csp import max_csp
from core_search.wcsp.model import Wcsp
from scheduling.benchmarks.catalogue.bundled import bundled_text
from scheduling.benchmarks.catalogue.lines import line_entries_for
from scheduling.benchmarks.catalogue.model_files import ModelFile
from scheduling.benchmarks.catalogue.routing import CROWDED_MATRICES, MATRICES
from scheduling.benchmarks.digests import digest
from scheduling.cars.reading import is_line, read_line

LINE, SEQUENCE = "car line", "sequence of CSPs"
# Variables, values and density, with the tightnesses that are drawn.
_MODEL_B = (((30, 25, 0.28), (0.52, 0.54, 0.56)), ((40, 20, 0.2), (0.52, 0.54, 0.56)))
_LOOSE_MODEL_B = (((30, 25, 0.28), (0.52,)), ((40, 20, 0.2), (0.51,)))
_TIGHT_MODEL_B = (((25, 15, 0.3), (0.54,)),)
_LEVASSEUR = (((40, 8, 0.48), (0.6,)), ((50, 10, 0.2), (0.6,)), ((50, 10, 0.48), (0.3,)))
_KHEMMOUDJ = tuple(
    (shape, (0.4, 0.6, 0.8, 0.92))
    for shape in (
        (10, 10, 1),
        (15, 5, 1),
        (15, 10, 50 / 105),
        (20, 5, 100 / 190),
        (25, 10, 37 / 300),
        (40, 5, 55 / 780),
    )
)
_SEQUENCES = {"routing": MATRICES, "routing-crowded": CROWDED_MATRICES}
_NOT_BURLATS = ("Binary", "CarSequencing")

_log = logging.getLogger("lagshop")


@dataclass(frozen=True)
class Problem:
    """`identity` changes when its content does. `known` is the best-known value with its source."""

    name: str
    family: str
    kind: str
    load: Callable[[], Any]
    identity: str
    known: tuple[int, str] | None = None
    file: ModelFile | None = None


def _max_csp_b(variables: int, values: int, density: float, tightness: float, seed: int) -> Wcsp:
    return max_csp(model_b(variables, values, density, tightness, seed))


_RANDOM: dict[str, tuple[str, Callable[..., object], Any, int]] = {
    "model-b": (CSP, model_b, _MODEL_B, 5),
    "model-b-loose": (CSP, model_b, _LOOSE_MODEL_B, 60),
    "model-b-tight": (CSP, model_b, _TIGHT_MODEL_B, 100),
    "levasseur": (WCSP, random_wcsp, _LEVASSEUR, 3),
    "khemmoudj": (WCSP, _max_csp_b, _KHEMMOUDJ, 10),
}


def problems_for(word: str) -> list[Problem]:
    """None if the word is not of these kinds."""
    name = word.lower()
    if name in _RANDOM:
        return list(_generated(*_RANDOM[name]))
    if matrices := _SEQUENCES.get(name):
        return [Problem(str(m), name, SEQUENCE, partial(replace, m), digest(m)) for m in matrices]
    if name == "xcsp3-core":
        return _files(_in_data_folder("xcsp3_core"))
    if name in ("xcsp3", "xcsp3-burlats"):
        found = _files(_in_data_folder("xcsp3"))
        return [p for p in found if name == "xcsp3" or p.family not in _NOT_BURLATS]
    return list(_known_lines(name)) or list(_known_wcsps(name)) or _own(Path(word))


def _generated(
    kind: str, generate: Callable[..., object], classes: Any, draws: int
) -> Iterator[Problem]:
    for shape, tightnesses in classes:
        family = "<{}, {}, {:.2f}>".format(*shape)
        for tightness in tightnesses:
            for seed in range(draws):
                name = f"{family[:-1]}, {tightness}> {seed}"
                load = partial(generate, *shape, tightness, seed)
                yield Problem(name, family, kind, load, digest((name, generate.__name__)))


def _known_lines(word: str) -> Iterator[Problem]:
    for entry in line_entries_for(word):
        line = entry.load()
        known = None if entry.best_known is None else (entry.best_known, entry.credit)
        yield Problem(entry.name, entry.family, LINE, partial(replace, line), digest(line), known)


def _known_wcsps(word: str) -> Iterator[Problem]:
    rows = csv.reader(bundled_text("best_known", "wcsp.csv").splitlines()[1:])
    for name, family, path, best, source in rows:
        if word in (name.lower(), family):
            yield replace(_file(_in_data_folder(path)), family=family, known=(int(best), source))


def _own(path: Path) -> list[Problem]:
    if not path.exists():
        return []
    if models := _files(path):
        return models
    items = [path] if is_line(path) or path.is_file() else sorted(path.iterdir())
    lines = [read_line(item) for item in items if is_line(item)]
    for warning in (warning for line in lines for warning in line.warnings):
        _log.warning("%s", warning)
    family = path.resolve().stem
    return [
        Problem(line.name, family, LINE, partial(replace, line), digest(line)) for line in lines
    ]


def _files(path: Path) -> list[Problem]:
    paths = sorted(path.rglob("*")) if path.is_dir() else [path]
    return [_file(found) for found in paths if found.is_file() and kind_of(found)]


def _file(path: Path) -> Problem:
    path = path.resolve()
    name, file = path.name.partition(".xml")[0].partition(".wcsp")[0], ModelFile.at(path)
    return Problem(name, path.parent.name, kind_of(path), file.read, file.identity, file=file)


def _in_data_folder(name: str) -> Path:
    path = Path(os.environ.get("LAGSHOP_DATA", "."), name)
    if not path.exists():
        remedy = f"Set LAGSHOP_DATA to a folder that holds {name}"
        raise InputError(Fault(name, "this is not bundled", remedy))
    return path
