"""How a result shows: on one line, as a few lines, or as a table in a notebook."""

from base64 import b64encode
from collections.abc import Iterable
from html import escape
from itertools import islice

_LONGEST_FACT = 160
_MOST_LISTED = 10
_CELL = 'style="text-align: left"'


class Summarised:
    """A dataclass that inherits this must be declared with `repr=False`."""

    def _facts(self) -> dict[str, object]:
        """What a person wants to know first, by label. None and blanks are left out."""
        raise NotImplementedError

    def _chart(self) -> bytes | None:
        """As a PNG file."""
        return None

    def __repr__(self) -> str:
        names = "objective", "lower_bound"
        figures = "".join(f", {name}={getattr(self, name)}" for name in names)
        return f"<{type(self).__name__}: {self._facts()['Status']}{figures}>"

    def __str__(self) -> str:
        return "\n".join(f"{label}: {fact}" for label, fact in self._lines().items())

    def _repr_html_(self) -> str:
        rows = "".join(
            # A notebook would set the text between two dollar signs as a formula.
            f"<tr><th {_CELL}>{escape(label)}</th><td {_CELL}>"
            f"{escape(fact).replace('$', '<span>$</span>')}</td></tr>"
            for label, fact in self._lines().items()
        )
        table = f'<table class="tex2jax_ignore mathjax_ignore">{rows}</table>'
        if (chart := self._chart()) is None:
            return table
        source = f"data:image/png;base64,{b64encode(chart).decode()}"
        return f'{table}<img alt="Chart" style="max-width: 100%" src="{source}">'

    def _lines(self) -> dict[str, str]:
        facts = self._facts().items()
        return {label: _one_line(str(fact)) for label, fact in facts if fact not in (None, "")}


def first_few(items: Iterable[object], count: int, most: int = _MOST_LISTED) -> str:
    """The first of `count` items, and how many more there are."""
    shown = ", ".join(map(str, islice(items, most)))
    return f"{shown} (and {count - most:,} more)" if count > most else shown


def _one_line(text: str) -> str:
    if len(text) > _LONGEST_FACT:
        text = f"{text[: _LONGEST_FACT * 3 // 4]}…{text[-_LONGEST_FACT // 4 :]}"
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)
