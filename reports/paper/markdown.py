"""Tables in Markdown, in which text is only ever text."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from reports.files import replacing
from reports.look import printable
from reports.paper.table import Entry, Figure, PaperTable

_SIGNS = re.compile(r"[\\`*_\[\]|#~$]")
_ENTITIES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;"})
_LONGEST_CAPTION = 10_000


def write_markdown(parts: Sequence[PaperTable | Figure], path: Path, *, mark: str) -> None:
    lines = [f"<!-- {mark} -->"]
    for part in parts:
        lines += "", f"## {_escaped(part.name)}", "", _escaped(part.caption, _LONGEST_CAPTION), ""
        if isinstance(part, Figure):
            lines.append(f"![{_escaped(part.name)}]({part.file_name})")
        else:
            lines += _table(part)
    with replacing(path) as draft:
        draft.write_text("\n".join([*lines, ""]), encoding="utf-8")


def _table(table: PaperTable) -> Iterator[str]:
    """Padded, so that it reads as plain text too."""
    headings = [_escaped(f"{column.group} {column.heading}") for column in table.columns]
    rows = [headings, *([_entry(entry) for entry in row] for row in (*table.rows, *table.totals))]
    widths = [max(3, *map(len, texts)) for texts in zip(*rows, strict=True)]
    shapes = [(column.is_text, width) for column, width in zip(table.columns, widths, strict=True)]
    rows.insert(1, ["-" * width if left else ":".rjust(width, "-") for left, width in shapes])
    for row in rows:
        cells = zip(row, shapes, strict=True)
        padded = (text.ljust(width) if left else text.rjust(width) for text, (left, width) in cells)
        yield f"| {' | '.join(padded)} |"


def _entry(entry: Entry) -> str:
    return f"**{_escaped(entry.text)}**" if entry.is_bold else _escaped(entry.text)


def _escaped(text: str, longest: int = 200) -> str:
    return _SIGNS.sub(r"\\\g<0>", printable(text, longest)).translate(_ENTITIES)
