"""A table with grouped columns and bold entries, before it takes any format."""

from collections.abc import Sequence
from dataclasses import dataclass

NOTHING = "–"


@dataclass(frozen=True)
class Entry:
    """A number is shown to `decimals` places, with its `mark` after it."""

    value: float | str
    decimals: int = 0
    mark: str = ""
    is_bold: bool = False

    @property
    def text(self) -> str:
        if isinstance(self.value, str):
            return self.value + self.mark
        return f"{self.value:z.{self.decimals}f}{self.mark}"


@dataclass(frozen=True)
class Column:
    """Neighbours of one `group` share a heading above their own. Those of none come first."""

    heading: str
    group: str = ""
    is_text: bool = False


@dataclass(frozen=True)
class PaperTable:
    """The `totals` are ruled off below the rows. The `caption` says how to read it."""

    name: str
    caption: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[Entry]]
    totals: Sequence[Sequence[Entry]] = ()

    @property
    def groups(self) -> dict[str, list[int]]:
        """The places of each group's columns."""
        places: dict[str, list[int]] = {}
        for place, column in enumerate(self.columns):
            places.setdefault(column.group, []).append(place)
        return places

    def width(self, place: int) -> int:
        """The characters of a column's longest entry, or of its heading's longest word."""
        texts = [row[place].text for row in (*self.rows, *self.totals)]
        return max(map(len, [*texts, *self.columns[place].heading.split(), ""]))


@dataclass(frozen=True)
class Figure:
    """A picture that lies beside the document."""

    name: str
    caption: str
    file_name: str
