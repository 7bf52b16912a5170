"""A shop's Settings sheet."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from functools import partial
from zoneinfo import available_timezones

from scheduling.sheets.cells import Cell, Findings, Sheet
from scheduling.sheets.durations import CommonUnit, Durations
from scheduling.sheets.numbers import looks_numeric
from scheduling.sheets.settings import setting_cells
from scheduling.sheets.units import time_unit
from scheduling.sheets.words import NO, YES, Words, key
from scheduling.shop.model.calendars import PAUSINGS
from scheduling.shop.model.changeovers import CHANGEOVER_TIMES
from scheduling.shop.model.clock import zone_named
from scheduling.shop.model.objectives import OBJECTIVES, TIMINGS
from scheduling.shop.model.times import Time
from scheduling.shop.reading.vocabulary import words_of

_UNIT = Words(
    "unit, units, time unit, unité, unité de temps, Einheit, Zeiteinheit, unidad, "
    "unità, unidade, jednostka, birim, 单位, 単位, 단위"
)
_PERMUTATION = Words("permutation, same order, one order, même ordre, permutación")
_OBJECTIVE = Words("objective, goal, objectif, Ziel, Zielfunktion, objetivo")
_START = Words(
    "start, start date, start time, début, Beginn, Startdatum, inicio, "
    "inizio, początek, baslangic, 开始, 开始时间, 開始, 시작"
)
_LATER_OBJECTIVE = Words("objectives, obiettivo, cel, amaç, 目标, 目的, 목표")
_TIMING = Words(
    "timing, calage, Terminierung, temporización, tempistica, temporização, terminowanie, "
    "zamanlama, 时间安排, タイミング, 타이밍"
)
_CHANGEOVER_TIME = Words(
    "changeover time, changeover times, temps de changement, Umrüstzeit, tiempo de cambio, "
    "tempo di cambio, tempo de troca, czas przezbrojenia, değişim süresi, "
    "换型时间, 切替時間, 교체시간"
)
_TIME_ZONE = Words(
    "time zone, timezone, tz, fuseau horaire, Zeitzone, zona horaria, fuso orario, fuso horário, "
    "strefa czasowa, saat dilimi, 时区, タイムゾーン, 시간대"
)
_PAUSING = Words("pausing, pauses, interruptions, Unterbrechungen, interrupciones")
_SHORTEST_PIECE = Words("shortest piece, min piece, kürzestes Teilstück")
_RESOLUTION = Words("resolution, rounding, résolution, Auflösung, resolución")
# A plain reading passes over these, so a value that can't be read is only warned of.
_BEYOND_PLAIN = (_LATER_OBJECTIVE, _TIMING, _CHANGEOVER_TIME)
_BETWEEN_RANKS = re.compile(r"[,;>、\uff0c]|\sthen\s")
_CHOICES = {
    _TIMING: tuple(map(words_of, TIMINGS)),
    _CHANGEOVER_TIME: tuple(map(words_of, CHANGEOVER_TIMES)),
    _PAUSING: tuple(map(Words, PAUSINGS)),
}
_OBJECTIVES = tuple(map(words_of, OBJECTIVES))


@dataclass
class Settings:
    unit: str = ""
    permutation: bool = False
    objective: str = "makespan"
    timing: str = "safe"
    changeover_time: str = "clock"
    time_zone: str = ""
    pausing: str = "sparing"
    lengths: dict[Words, Cell] = field(default_factory=dict)
    start: Cell | None = None
    cells: dict[str, str] = field(default_factory=dict)


def read_settings(
    sheets: Sequence[Sheet], given: Mapping[str, str], findings: Findings
) -> Settings:
    """Those that are `given` as options go before the sheet's."""
    values: dict[Words, Cell] = {}
    for sheet in sheets:
        if sheet is not sheets[0]:
            findings.faults.append(
                sheet.fault("this is a second sheet of settings", "Keep them on one sheet")
            )
        values = setting_cells(sheet, tuple(_READERS), findings, _BEYOND_PLAIN)
    for number, (name, text) in enumerate(given.items(), 1):
        cell = Cell("--setting", number, 0, text, text.strip())
        if (setting := next((words for words in _READERS if name in words), None)) and cell.text:
            values[setting] = cell
        else:
            remedy = f"Give a value to one of {', '.join(words.name for words in _READERS)}"
            findings.refuse(cell, f'"{name}={text}" is not a setting', remedy)
    settings = Settings()
    for setting, value in values.items():
        settings.cells[setting.name.replace(" ", "_")] = value.reference
        is_excused = setting in _BEYOND_PLAIN and value.sheet != "--setting"
        own = Findings() if is_excused else findings
        _READERS[setting](value, settings, own)
        if is_excused:
            findings.warnings += (
                replace(fault, problem=f"{fault.problem}, so it was left out")
                for fault in own.faults
            )
    return settings


def _read_unit(value: Cell, settings: Settings, findings: Findings) -> None:
    if looks_numeric(value):
        findings.refuse(value, f"{value.quoted} is not a unit", "Give s, min, h, d or wk")
    else:
        settings.unit = time_unit(value.text) or value.text


def _read_permutation(value: Cell, settings: Settings, findings: Findings) -> None:
    settings.permutation = value.text in YES
    if not settings.permutation and value.text not in NO:
        findings.refuse(value, f"permutation can't be {value.quoted}", "Give yes or no")


def _read_objective(value: Cell, settings: Settings, findings: Findings) -> None:
    is_one = _named(value.text, _OBJECTIVES)
    parts = [value.text] if is_one else filter(str.strip, _BETWEEN_RANKS.split(value.text))
    ranked = {part.strip(): _named(part, _OBJECTIVES) for part in parts} or {value.text: ""}
    remedy = f"Give one of {', '.join(OBJECTIVES)}, or several by rank with commas between"
    for part in (part for part, name in ranked.items() if not name):
        findings.refuse(value, f"{replace(value, text=part).quoted} is not an objective", remedy)
    if all(ranked.values()):
        settings.objective = ", ".join(dict.fromkeys(ranked.values()))


def _read_timing(value: Cell, settings: Settings, findings: Findings) -> None:
    settings.timing = _choice(_TIMING, value, findings)


def _read_changeover_time(value: Cell, settings: Settings, findings: Findings) -> None:
    settings.changeover_time = _choice(_CHANGEOVER_TIME, value, findings)


def _read_pausing(value: Cell, settings: Settings, findings: Findings) -> None:
    settings.pausing = _choice(_PAUSING, value, findings)


def _read_length(setting: Words, value: Cell, settings: Settings, _: Findings) -> None:
    # The shop's unit may be that of the durations, which are read later.
    settings.lengths[setting] = value


def lengths_in(settings: Settings, unit: CommonUnit, findings: Findings) -> dict[str, Time | None]:
    """The lengths of time, by the shop's fields. A bare number is in the shop's unit."""
    lengths = {}
    for setting, cell in settings.lengths.items():
        written = Durations([cell], "", findings).read(cell, setting.name, unit.unit)
        length = None if written is None else unit.convert(written)
        if length is not None and length < 0:
            findings.refuse(cell, f"the {setting.name} {cell.quoted} is negative", "Give 0 or more")
        is_none = setting is _RESOLUTION and length == 0
        lengths[setting.name.replace(" ", "_")] = None if is_none else length
    return lengths


def _read_time_zone(value: Cell, settings: Settings, findings: Findings) -> None:
    # Only some systems find a zone in any capitals, so its name is taken from the list.
    names = {name.casefold(): name for name in sorted(available_timezones() - {"localtime"})}
    spelt = "_".join(value.text.casefold().split())
    if spelt in names or (spelt.startswith("utc") and zone_named(spelt.upper())):
        settings.time_zone = names.get(spelt, spelt.upper())
    else:
        cities = {key(name.rpartition("/")[2]): name for name in names.values()}
        near = get_close_matches(key(value.text.rpartition("/")[2]), cities, n=1, cutoff=0.8)
        remedy = f"Give an IANA name such as {cities[near[0]] if near else 'Europe/Berlin'}"
        if not names:
            remedy = "Install the Python package tzdata, as this computer has no list of zones"
        findings.refuse(value, f"{value.quoted} is not a time zone", remedy)


def _choice(setting: Words, value: Cell, findings: Findings) -> str:
    """The first of the choices is the default."""
    names = [words.name for words in _CHOICES[setting]]
    if not (name := _named(value.text, _CHOICES[setting])):
        problem = f"the {setting.name} can't be {value.quoted}"
        findings.refuse(value, problem, f"Give {' or '.join(names)}")
    return name or names[0]


def _named(text: str, choices: Sequence[Words]) -> str:
    return next((words.name for words in choices if text in words), "")


def _read_start(value: Cell, settings: Settings, _: Findings) -> None:
    # Which of its figures is the day may depend on the other sheets' dates.
    settings.start = value


_READERS: dict[Words, Callable[[Cell, Settings, Findings], None]] = {
    _UNIT: _read_unit,
    _PERMUTATION: _read_permutation,
    _OBJECTIVE: _read_objective,
    _START: _read_start,
    _TIMING: _read_timing,
    _CHANGEOVER_TIME: _read_changeover_time,
    _TIME_ZONE: _read_time_zone,
    _PAUSING: _read_pausing,
    _SHORTEST_PIECE: partial(_read_length, _SHORTEST_PIECE),
    _RESOLUTION: partial(_read_length, _RESOLUTION),
    _LATER_OBJECTIVE: _read_objective,
}
SETTING_NAMES = tuple(words.name for words in _READERS if words is not _LATER_OBJECTIVE)
