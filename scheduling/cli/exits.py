"""Exit statuses, and the one place where errors become messages."""

from enum import IntEnum
from typing import Any

import typer
from typer.core import TyperGroup

from scheduling.cli.terminal import warn
from scheduling.wording import counted


class ExitStatus(IntEnum):
    ANSWER = 0
    RULES_BROKEN = 1
    BAD_INPUT = 2
    NO_ANSWER = 3
    INTERNAL_ERROR = 70


def exit_for(status: str) -> typer.Exit:
    """The exit that a search's status calls for."""
    failures = {"infeasible": ExitStatus.RULES_BROKEN, "unknown": ExitStatus.NO_ANSWER}
    return typer.Exit(int(failures.get(status, ExitStatus.ANSWER)))


class FaultReportingGroup(TyperGroup):
    """Commands just raise InputError; this prints its faults, without a traceback."""

    def invoke(self, ctx: Any) -> Any:
        try:
            return super().invoke(ctx)
        except Exception as error:
            if (status := _report(error)) is None:
                raise
            raise typer.Exit(int(status)) from None


def _report(error: Exception) -> ExitStatus | None:
    """Print an error that Lagshop or the system raised on purpose; None for any other."""
    if isinstance(error, typer.Exit | BrokenPipeError):
        return None
    from core_search.errors import InputError, LagshopError, abridged

    if isinstance(error, InputError):
        warn(f"Error: {counted(len(error.faults), 'fault')} to put right.")
        warn(*(f"  {fault}" for fault in abridged(error.faults)))
        if error.next_step:
            warn("The best guess, to check and then run:", f"  {error.next_step}")
        return ExitStatus.BAD_INPUT
    if isinstance(error, OSError) and error.filename is not None:
        remedy = "Check the path and its permissions"
        if isinstance(error, PermissionError):
            remedy += ", and close any program that has it open"
        warn(f"Error: {error.filename}: {error.strerror}. {remedy}.")
        return ExitStatus.BAD_INPUT
    if isinstance(error, LagshopError):
        warn(*f"Error: {error}".splitlines())
        return ExitStatus.INTERNAL_ERROR
    return None
