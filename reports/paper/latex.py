"""A LaTeX document of tables, each of which can be pasted into a paper.

Tables are split here to fit the page, as a longtable needs two passes and a single column.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from math import ceil
from pathlib import Path
from typing import TypeVar

from reports.files import replacing
from reports.paper.latex_text import escaped, set_length
from reports.paper.table import Entry, Figure, PaperTable

_PREAMBLE = r"""\documentclass[a4paper]{article}
\usepackage[margin=15mm,bottom=25mm]{geometry}
\usepackage{booktabs} % all that the tables need
\usepackage{graphicx}
% From TeX's own fonts, so that both can be searched for and need no other font.
\DeclareRobustCommand{\_}{\texttt{\char95}}
\DeclareRobustCommand{\$}{\char36\relax}
\setlength{\belowcaptionskip}{6pt}
\sloppy
\begin{document}"""
# In letters and lines of the tables' font.
_PAGE_WIDTH, _COLUMN_GAP, _WIDEST_TEXT, _LONGEST_UNBROKEN = 110, 2, 22, 12
_PAGE_LINES, _LINES_OF_RULES, _CAPTION_WIDTH = 74, 6, 75
_EM_PER_LETTER = 0.55
_LONGEST_CAPTION = 2000
_TABLES_BETWEEN_BREAKS = 12  # LaTeX holds back only so many

_Item = TypeVar("_Item")


def write_latex(parts: Sequence[PaperTable | Figure], path: Path, *, mark: str) -> None:
    floats: list[Iterable[str]] = []
    for part in parts:
        floats += [_figure(part)] if isinstance(part, Figure) else _tables(part)
    lines = [f"% {mark}", _PREAMBLE]
    for number, block in enumerate(floats, 1):
        lines += "", *block, *[r"\clearpage"] * (number % _TABLES_BETWEEN_BREAKS == 0)
    with replacing(path) as draft:
        draft.write_text("\n".join([*lines, "", r"\end{document}", ""]), encoding="ascii")


def _figure(figure: Figure) -> list[str]:
    return [
        rf"\IfFileExists{{{figure.file_name}}}{{\begin{{figure}}[!htp]\centering",
        rf"\includegraphics[width=0.9\textwidth]{{{figure.file_name}}}",
        _caption(f"{figure.name}. {figure.caption}"),
        r"\end{figure}}{}",
    ]


def _caption(text: str) -> str:
    return rf"\caption{{{escaped(text, _LONGEST_CAPTION, breaks_every=20)}}}"


def _tables(table: PaperTable) -> Iterator[Iterable[str]]:
    """As many groups as fit across a page, after the columns of no group; as many rows as fit."""
    rooms = {
        group: sum(_width(table, place) + _COLUMN_GAP for place in places)
        for group, places in table.groups.items()
    }
    across = _PAGE_WIDTH - rooms.pop("", 0)
    caption = f"{table.name}. {table.caption}"
    for groups in _packed(rooms, rooms.__getitem__, across):
        head = max((_lines(group, rooms[group] - _COLUMN_GAP) for group in groups), default=0)
        taken = head + _LINES_OF_RULES + ceil(len(caption) / _CAPTION_WIDTH)
        pages = _packed(table.rows, _row_lines, _PAGE_LINES - taken - len(table.totals))
        for rows in pages:
            totals = table.totals if rows is pages[-1] else ()
            page = replace(table, caption=caption, rows=rows, totals=totals)
            yield _table(page, {group: rooms[group] - _COLUMN_GAP for group in groups})
            caption = f"{table.name}, continued."


def _packed(items: Iterable[_Item], size: Callable[[_Item], int], room: int) -> list[list[_Item]]:
    packs: list[list[_Item]] = [[]]
    for item in items:
        if packs[-1] and sum(map(size, packs[-1])) + size(item) > room:
            packs.append([])
        packs[-1].append(item)
    return packs


def _width(table: PaperTable, place: int) -> int:
    texts = [table.columns[place].heading, *(r[place].text for r in (*table.rows, *table.totals))]
    return min(_WIDEST_TEXT, max(map(set_length, texts)))


def _lines(text: str, width: int) -> int:
    """Erring on the high side, as wrapped lines are seldom full."""
    length = set_length(text)
    return 1 if length <= width else ceil(1.5 * length / width)


def _row_lines(row: Sequence[Entry]) -> int:
    return max(_lines(entry.text, _WIDEST_TEXT) for entry in row)


def _table(table: PaperTable, rooms: dict[str, int]) -> Iterator[str]:
    """With the groups that have a room."""
    places = [place for group in ("", *rooms) for place in table.groups.get(group, ())]
    sides = "".join("l" if table.columns[place].is_text else "r" for place in places)
    yield r"\begin{table}[!htp]\centering\footnotesize\setlength{\tabcolsep}{4pt}"
    yield _caption(table.caption)
    yield rf"\begin{{tabular}}{{{sides}}}"
    yield r"\toprule"
    yield from _group_headings(table, rooms) if rooms else ()
    yield _row([escaped(table.columns[place].heading) for place in places])
    for rows in filter(None, (table.rows, table.totals)):
        yield r"\midrule"
        yield from (_row([_entry(row[place]) for place in places]) for row in rows)
    yield from (r"\bottomrule", r"\end{tabular}", r"\end{table}")


def _group_headings(table: PaperTable, rooms: dict[str, int]) -> list[str]:
    last = len(table.groups.get("", ()))
    cells, rules = [""] * last, []
    for group, room in rooms.items():
        count, name = len(table.groups[group]), _wrapped(group, room, "b", r"\centering")
        cells.append(rf"\multicolumn{{{count}}}{{c}}{{{name}}}")
        rules.append(rf"\cmidrule(lr){{{last + 1}-{last + count}}}")
        last += count
    return [_row(cells), " ".join(rules)]


def _wrapped(text: str, width: int, anchor: str, alignment: str) -> str:
    if set_length(text) <= width:
        return escaped(text)
    broken = escaped(text, breaks_every=min(width * 2 // 3, _LONGEST_UNBROKEN))
    return rf"\parbox[{anchor}]{{{_EM_PER_LETTER * width:.1f}em}}{{{alignment} {broken}\strut}}"


def _entry(entry: Entry) -> str:
    if isinstance(entry.value, str):
        text = _wrapped(entry.text, _WIDEST_TEXT, "t", r"\raggedright")
    else:
        # A star hangs outside the column, so that the digits stay in line.
        text = escaped(entry.text).replace("-", "$-$").replace("{*}", r"\rlap{*}")
    return rf"\textbf{{{text}}}" if entry.is_bold else text


def _row(cells: list[str]) -> str:
    return rf"{' & '.join(cells)} \\"
