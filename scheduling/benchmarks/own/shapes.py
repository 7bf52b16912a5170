"""Brings NumPy's and pandas's containers to plain lists and dicts."""

import sys
from collections.abc import Iterable, Mapping
from typing import Any

from core_search.errors import LagshopError


class WrongAnswerError(LagshopError):
    """What a method returned can't be read as an answer, or fails its check."""


def plain_data(answer: Any) -> Any:
    """A frame becomes a list of rows, each a dict by its headings in lower case."""
    pandas = sys.modules.get("pandas")
    if pandas and isinstance(answer, pandas.DataFrame):
        named = [name for name in answer.index.names if name and name not in answer.columns]
        table = answer.reset_index(named) if named else answer
        table = table.rename(columns=lambda heading: str(heading).strip().lower())
        return table.astype(object).where(table.notna(), None).to_dict("records")
    if pandas and isinstance(answer, pandas.Series):
        return answer.tolist() if answer.index.dtype.kind == "i" else answer.to_dict()
    if isinstance(answer, Mapping):
        return dict(answer)
    if isinstance(answer, set | frozenset | str | bytes) or not isinstance(answer, Iterable):
        return answer
    return answer.tolist() if hasattr(answer, "tolist") else list(answer)


def are_rows(data: object, *headings: str) -> bool:
    """Whether it is a list of dicts that all have these headings."""
    return isinstance(data, list) and all(
        isinstance(row, Mapping) and all(heading in row for heading in headings) for row in data
    )


def unreadable(answer: object, wanted: str) -> WrongAnswerError:
    shown = " ".join(repr(answer).split())
    shown = shown if len(shown) <= 60 else f"{shown[:57]}..."
    return WrongAnswerError(f"it returned {shown} ({type(answer).__name__}). Return {wanted}")
