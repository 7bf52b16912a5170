"""The shop that a command's INPUT names, with the command's changes applied."""

import re
import shlex
import sys
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from core_search.errors import Fault, InputError
from scheduling.benchmarks.catalogue.best_known import BestKnown, best_known
from scheduling.benchmarks.catalogue.shops import is_benchmark, load_benchmark
from scheduling.benchmarks.catalogue.variants import Variant
from scheduling.cli.folders import default_folder
from scheduling.cli.terminal import say
from scheduling.sheets.books import WORKBOOK_SUFFIXES
from scheduling.shop.reading import Reading, ShopMapping, survey_input

_OUTPUT_STEMS = ("plan", "gantt")


@dataclass(frozen=True)
class ShopInput:
    """`folder` is where output goes by default."""

    reading: Reading
    folder: Path
    best_known: BestKnown | None


def shop_input(
    word: str, case: str | None, mapping: ShopMapping, variant: Variant, *, strict: bool = False
) -> ShopInput:
    path, known = Path(word), None
    if is_benchmark(word) and not _holds_a_shop(path):
        if case is not None:
            raise InputError(Fault("--case", f"{word} is one case already", "Leave it out"))
        if mapping.columns or mapping.sheets or mapping.settings:
            problem = "a case of the catalogue has no columns, sheets or settings"
            raise InputError(Fault(word, problem, "Leave out --column, --sheet and --setting"))
        reading = Reading(load_benchmark(word), "a case of the catalogue")
        known = best_known(word, variant.on(reading.shop))
        folder = Path(reading.shop.name)
    else:
        survey = survey_input(path, case=case, mapping=mapping, strict=strict)
        if survey.reading is None:
            error = InputError(*survey.faults)
            if survey.guess is not None:
                error.next_step = _command(word, case, mapping | survey.guess)
            raise error
        reading = survey.reading
        folder = default_folder(path, "plan")
    return ShopInput(replace(reading, shop=variant.applied_to(reading.shop)), folder, known)


def say_warnings(warnings: Sequence[str], *, aside: bool = False) -> None:
    say(*(f"Warning: {warning}" for warning in warnings), aside=aside)


def _command(word: str, case: str | None, mapping: ShopMapping) -> str:
    options = [*([("--case", case)] if case else []), *mapping.options()]
    return " ".join(
        ["lagshop plan", _quoted(word), *(f"{flag} {_quoted(v)}" for flag, v in options)]
    )


def _quoted(word: str) -> str:
    """Double quotes serve in every shell, unless the word holds what they don't protect."""
    if re.fullmatch(r"[\w./=:-]+", word):
        return word
    return (
        shlex.quote(word)
        if re.search(r'["$`!\\]', word) and sys.platform != "win32"
        else f'"{word}"'
    )


def _holds_a_shop(path: Path) -> bool:
    """A folder named like a benchmark is most often the output of an earlier run."""
    if path.is_dir():
        files = (file for file in path.iterdir() if file.suffix in (".csv", *WORKBOOK_SUFFIXES))
        return any(not file.stem.startswith((*_OUTPUT_STEMS, "~$")) for file in files)
    return path.exists()
