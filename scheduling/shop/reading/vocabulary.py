"""The meanings that a shop's sheets and columns can have, with their words from data/words.toml."""

import os
import re
import tomllib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from importlib.resources import files
from itertools import product
from pathlib import Path
from string import Template
from typing import Any

from core_search.errors import Fault, InputError
from scheduling.sheets.headers import TimeWords
from scheduling.sheets.words import Words, key

SHOP_FORMAT = "lagshop-shop/2"
THIRD_SHOP_FORMAT = "lagshop-shop/3"  # only for a shop that a reader of the second would misread
FIRST_SHOP_FORMAT = "lagshop-shop/1"  # all that it holds is within the plain reading
OWN_WORDS_VARIABLE = "LAGSHOP_WORDS"

_NOT_WORDS = ("kind", "help", "usual", "numbered", "columns", "needs", "unheaded")
_NUMBERED = (
    "{0}, {0} id, {0} name, {0} no, {0} nr, {0} number, {0} nummer, {0} code, n° {0}, id {0}"
)
_DATA = tomllib.loads((files("scheduling.data") / "words.toml").read_text(encoding="utf-8"))


def _spellings(listed: str) -> Iterator[str]:
    """Each word of a list, with {a|b} spelled out."""
    for entry in Template(listed).safe_substitute(_DATA["parts"]).split(","):
        pieces = (piece.split("|") for piece in re.split(r"[{}]", entry.strip()))
        yield from filter(None, map("".join, product(*pieces)))


def listed(name: str) -> tuple[str, ...]:
    return tuple(_spellings(_DATA["lists"][name]))


def words_of(name: str) -> Words:
    return Words(", ".join(listed(name)))


def _numbered(nouns: str) -> str:
    """Each noun alone, and as the heading of a column of its names or numbers."""
    return ", ".join(map(_NUMBERED.format, _spellings(nouns)))


def _usual(entry: dict[str, Any]) -> str:
    return _numbered(entry.get("numbered", "")) or ", ".join(_spellings(entry.get("usual", "")))


def further_words(section: str) -> Iterator[tuple[str, int, str]]:
    """Each column's or sheet's words beyond the usual, with their ranks in their own lists."""
    for data in _DATA, _own_words():
        for label, entry in data.get(section, {}).items():
            for words in (words for name, words in entry.items() if name not in _NOT_WORDS):
                yield from ((label, rank, word) for rank, word in enumerate(_spellings(words)))


def _own_words() -> dict[str, Any]:
    if not (path := os.environ.get(OWN_WORDS_VARIABLE)):
        return {}
    remedy = 'Write tables such as [columns.duration] with lines such as ours = "Tijd, Duur"'
    try:
        data = tomllib.loads(Path(path).read_text(encoding="utf-8-sig"))
        for section, entries in data.items():
            for label, entry in entries.items():
                if label not in _DATA[section] or not all(type(w) is str for w in entry.values()):
                    raise ValueError(f"[{section}.{label}] is unknown, or holds more than texts")
    except (OSError, ValueError, KeyError, AttributeError) as error:
        raise InputError(Fault(path, f"these words can't be read ({error})", remedy)) from None
    return data


class Meaning(Words):
    """What a column can be. As `Words` it has only the usual headings, if there are any."""

    def __init__(self, label: str, entry: dict[str, Any]) -> None:
        self.usual = _usual(entry)
        super().__init__(self.usual or label)
        self.label = label
        self.kind: str = entry["kind"]
        self.help: str = entry["help"]
        self.is_heading: bool = not entry.get("unheaded")

    @cached_property
    def every_word(self) -> Words:
        further = (word for label, _, word in further_words("columns") if label == self.label)
        return Words(", ".join([self.label, *self.spellings, *further]))


class _TimeMeaning(Meaning, TimeWords):
    pass


MEANINGS = {
    label: (_TimeMeaning if entry["kind"] in ("time", "date") else Meaning)(label, entry)
    for label, entry in _DATA["columns"].items()
}


@dataclass(frozen=True)
class Role:
    """What a table can be. It is of no use without the `needed` columns."""

    name: str
    usual: Words
    columns: tuple[Meaning, ...]
    needed: tuple[Meaning, ...]

    def needed_in(self, has: Callable[[Meaning], bool]) -> tuple[Meaning, ...]:
        """For a table that `has` some columns. Downtime may be a bare list of days."""
        is_of_days = self is DOWNTIME and has(DATE) and not has(TO)
        return (DATE,) if is_of_days else self.needed


def _role(name: str, entry: dict[str, Any]) -> Role:
    columns = tuple(MEANINGS[label] for label in entry.get("columns", ()))
    return Role(name, Words(_usual(entry) or name), columns, columns[: entry.get("needs", 0)])


def meaning_named(label: str, role: Role) -> Meaning | None:
    """The column of this kind of table that a mapping means, as by "from" or "duration"."""
    exact = (m for m in role.columns if key(label) == key(m.label))
    usual = (m for m in role.columns if label in m)
    further = (m for m in role.columns if label in m.every_word)
    return next(exact, None) or next(usual, None) or next(further, None)


ROLES = {name: _role(name, entry) for name, entry in _DATA["sheets"].items()}
OPERATIONS, JOBS, MACHINES = ROLES["operations"], ROLES["jobs"], ROLES["machines"]
SETUPS, SETTINGS, PRODUCTS = ROLES["setups"], ROLES["settings"], ROLES["products"]
MATRIX_KINDS = ("times", "routes", "min lag", "max lag")
LINKS, RESOURCES, TRANSPORT = ROLES["links"], ROLES["resources"], ROLES["transport"]
DOWNTIME, OVERTIME, PROGRESS = ROLES["downtime"], ROLES["overtime"], ROLES["progress"]

JOB, PRODUCT, FAMILY = MEANINGS["job"], MEANINGS["product"], MEANINGS["family"]
STEP, STEP_NAME, NOTES = MEANINGS["step"], MEANINGS["step name"], MEANINGS["notes"]
MACHINE, OTHER_MACHINES = MEANINGS["machine"], MEANINGS["other machines"]
COUNT, GROUP = MEANINGS["count"], MEANINGS["group"]
DURATION, PER_PIECE, SETUP = MEANINGS["duration"], MEANINGS["time per piece"], MEANINGS["setup"]
QUANTITY, BASE_QUANTITY = MEANINGS["quantity"], MEANINGS["base quantity"]
TIME_UNIT, MAY_PAUSE = MEANINGS["time unit"], MEANINGS["may pause"]
MIN_LAG, MAX_LAG, MOVE = MEANINGS["min lag"], MEANINGS["max lag"], MEANINGS["move time"]
RELEASE, DUE, DEADLINE = MEANINGS["release"], MEANINGS["due"], MEANINGS["deadline"]
WEIGHT, ROUTE, ROUTING = MEANINGS["weight"], MEANINGS["route"], MEANINGS["routing"]
FROM_FAMILY, TO_FAMILY = MEANINGS["from family"], MEANINGS["to family"]
CHANGEOVER = MEANINGS["changeover"]
NEEDS, SETUP_NEEDS, AFTER = MEANINGS["needs"], MEANINGS["setup needs"], MEANINGS["after"]
HOLDS, SIZE, BATCH_SIZE = MEANINGS["holds machine"], MEANINGS["size"], MEANINGS["batch size"]
RESOURCE, CAPACITY = MEANINGS["resource"], MEANINGS["capacity"]
FROM_JOB, TO_JOB, LINK_KIND = MEANINGS["from job"], MEANINGS["to job"], MEANINGS["kind"]
FROM_STEP, TO_STEP = MEANINGS["from step"], MEANINGS["to step"]
FROM_MACHINE, TO_MACHINE = MEANINGS["from machine"], MEANINGS["to machine"]
FROM, TO, DATE = MEANINGS["from"], MEANINGS["to"], MEANINGS["date"]
STATUS, QUANTITY_DONE = MEANINGS["status"], MEANINGS["quantity done"]
ACTUAL_START, ACTUAL_END = MEANINGS["actual start"], MEANINGS["actual end"]
REMAINING = MEANINGS["remaining"]

# What the floor reports, on a sheet of its own or beside the steps or the jobs.
OF_PROGRESS = (STATUS, QUANTITY_DONE, ACTUAL_START, ACTUAL_END, REMAINING)
# These speak of a step where a row is a step, and of a whole job where it is a job.
OF_STEP_OR_JOB = (NEEDS, AFTER, SIZE)
# What is said of a whole job, on whichever sheet.
JOB_FACTS = tuple(m for m in JOBS.columns if m not in (JOB, NOTES, *OF_STEP_OR_JOB, *OF_PROGRESS))
# A table may have several columns of these, which add up.
LISTS = (NEEDS, SETUP_NEEDS, AFTER, OTHER_MACHINES)

MAYBE_STEP = Words(_numbered(_DATA["lists"]["maybe step"]))
ORDER = words_of("order")
UNBOUNDED_LAG = TimeWords(", ".join(listed("lag")))
ROUTE_HEADINGS = words_of("route")
NOT_A_MACHINE = words_of("not a machine")

NO_MACHINE, NOTHING, FIRST = words_of("no machine"), words_of("nothing"), words_of("first")
NOT_GIVEN = Words("n/a, none, null, aucun, aucune, keine, ninguno, ninguna")
NO_LIMIT = Words("no limit, unlimited, inf, infinity, illimité, unbegrenzt, sin límite")
NO_WAIT = Words("no wait, sans attente, sin espera")
