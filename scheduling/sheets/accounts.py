"""What readers tell the user: how an input was understood, and which of its cases is meant."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from core_search.errors import Fault, InputError
from scheduling.given import as_name

_MOST_NAMES = 24


def account_lines(
    layout: str,
    used: Iterable[str],
    ignored: Iterable[str],
    facts: Mapping[str, str],
    notes: Iterable[str],
) -> tuple[str, ...]:
    columns = {"Columns used": _abridged(used), "Columns ignored": _abridged(ignored)}
    return (
        *(
            f"{label}: {fact}"
            for label, fact in {"Layout": layout, **columns, **facts}.items()
            if fact
        ),
        *(f"Note: {note}" for note in notes),
    )


def picked_case(names: Sequence[str], case: str | None, path: Path | str) -> str:
    """The name of the case that is asked for by name or by number, or of the only one."""
    if case is None and len(names) == 1:
        return names[0]
    if case is not None:
        case = as_name(case)
        by_number = {str(number): name for number, name in enumerate(names, 1)}
        by_name = {name.casefold(): name for name in names}
        if name := case if case in names else (by_number | by_name).get(case.casefold()):
            return name
    problem = f"it holds {len(names)} cases" if case is None else f'it has no case "{case}"'
    remedy = f"Choose with --case, by number (1 to {len(names)}) or by name: {', '.join(names)}"
    raise InputError(Fault(str(path), problem, remedy))


def _abridged(given: Iterable[str]) -> str:
    names = list(dict.fromkeys(given))
    shown = ", ".join(names[:_MOST_NAMES])
    return shown if len(names) <= _MOST_NAMES else f"{shown} and {len(names) - _MOST_NAMES} more"
