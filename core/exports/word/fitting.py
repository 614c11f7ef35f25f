"""Fitting a table's columns on a page. Lengths are in points."""

import re
import unicodedata
from dataclasses import dataclass, replace

from ..printed import Column, Printed

PADDING = 4.0
"""On each side of a cell."""
_LONGEST_CELL = 500
_LONGEST_WORD = 9.0
"""In ems. A longer word may be broken."""
_READABLE = 13.0
"""In ems: the width that a column of sentences needs."""
_LINES = 3
"""Into which a heading or a label may wrap."""
_SLACK = 1.05
_STAND_IN = 1.3
"""How much wider DejaVu Serif is, which LibreOffice takes where Times New Roman is missing."""
_EMS = {
    **dict.fromkeys(" .,", 0.25),
    **dict.fromkeys("ijlt:;/'|", 0.28),
    **dict.fromkeys("frI()-[]", 0.34),
    **dict.fromkeys("acesz", 0.45),
    **dict.fromkeys("−<>+=", 0.57),
    **dict.fromkeys("ABCDEFGHKLNOPQRSTUVXYZw∞", 0.72),
    **dict.fromkeys("mMW%@&→←…", 0.9),
}
"""Times New Roman, roughly. Its digits and other small letters are half an em."""
_UNITS = re.compile(r"[<>]? ?[−-]?[\d,∞]*")


@dataclass(frozen=True)
class Part:
    """Columns that share a page's width."""

    columns: list[Column]
    widths: list[float]


@dataclass(frozen=True)
class Fitted:
    parts: list[Part]
    size: float
    is_landscape: bool


def ems(text: str) -> float:
    return sum(
        _EMS.get(x) or (1.0 if unicodedata.east_asian_width(x) in "WF" else 0.5) for x in text
    )


def aligned(cells: list[str]) -> tuple[list[float], float]:
    """In ems: each cell's indent that lines up the decimal points, and the width of them all."""
    leads = [ems(units[0]) if (units := _UNITS.match(cell)) else 0 for cell in cells]
    widest = max(leads, default=0)
    indents = [widest - lead for lead in leads]
    reach = max((x + ems(cell) for x, cell in zip(indents, cells, strict=True)), default=0)
    return indents, reach * _SLACK


def roomy(cells: list[str]) -> float:
    """In ems: the width of aligned cells in a wider font that stands in for ours."""
    indents, _ = aligned(cells)
    return max(
        (x + _STAND_IN * ems(cell) for x, cell in zip(indents, cells, strict=True)), default=0
    )


def shortened(table: Printed) -> Printed:
    """One cell, such as the names in a large cluster, could fill pages."""
    columns = [
        replace(one, cells=[x[:_LONGEST_CELL] + "…" * (len(x) > _LONGEST_CELL) for x in one.cells])
        for one in table.columns
    ]
    if columns == table.columns:
        return table
    note = f"Text is cut at {_LONGEST_CELL} characters (…). The CSV file has all."
    return replace(table, columns=columns, notes=(*table.notes, note))


def fitted(columns: list[Column], upright: float, sideways: float) -> Fitted:
    """Smaller type comes first, then a turned page, then parts that repeat the first column."""
    needs = [_need(column) for column in columns]

    def fits(chosen: list[int], size: float, room: float) -> bool:
        return sum(needs[i][0] * size + 2 * PADDING for i in chosen) <= room

    def part(chosen: list[int], size: float, room: float) -> Part:
        return Part([columns[i] for i in chosen], _widths([needs[i] for i in chosen], size, room))

    every = list(range(len(columns)))
    for size, room in ((9, upright), (8, upright), (9, sideways), (8, sideways)):
        if fits(every, size, room):
            return Fitted([part(every, size, room)], size, room == sideways)
    groups = [[0]]
    for index in every[1:]:
        if len(groups[-1]) > 1 and not fits([*groups[-1], index], 8, sideways):
            groups.append([0])
        groups[-1].append(index)
    return Fitted([part(group, 8, sideways) for group in groups], 8, True)


def _need(column: Column) -> tuple[float, float]:
    """In ems: the least width that reads well, and the width at which nothing wraps.

    In a wider font the least may wrap at a space, but never within a word or a number.
    """
    bold = 1.15 * _STAND_IN
    word = bold * max(map(ems, column.heading.split()), default=0)
    heading = bold * ems(column.heading)
    heading_least = max(min(word, _LONGEST_WORD), min(heading / _LINES, _READABLE))
    if column.kind == "text":
        whole = _SLACK * max(map(ems, column.cells), default=0)
        least = min(whole, max(_LONGEST_WORD, min(whole / _LINES, _READABLE)))
        word = max((ems(x) for cell in column.cells for x in cell.split()), default=0)
        least = max(least, _STAND_IN * min(word, _LONGEST_WORD))
        whole *= _STAND_IN / _SLACK
    else:
        estimates = [cell.partition(" (")[0] for cell in column.cells]
        least, whole = max(aligned(column.cells)[1], roomy(estimates)), roomy(column.cells)
    return max(least, heading_least, 1), max(whole, heading, 1)


def _widths(needs: list[tuple[float, float]], size: float, room: float) -> list[float]:
    least = [low * size + 2 * PADDING for low, _ in needs]
    whole = [high * size + 2 * PADDING for _, high in needs]
    if sum(whole) <= room:
        # A small table stays narrow, so that the eye can follow its rows.
        spare = min(room - sum(whole), max(0.6 * room - sum(whole), 28 * len(whole)))
        return [width + spare / len(whole) for width in whole]
    # The root favours columns that need little, so that labels stay whole beside long sentences.
    widths, wanting = least, range(len(needs))
    while (spare := room - sum(widths)) > 0.5:
        weights = [max(whole[i] - widths[i], 0) ** 0.5 for i in wanting]
        widths = [min(whole[i], widths[i] + spare * weights[i] / sum(weights)) for i in wanting]
    return [width * min(1, room / sum(widths)) for width in widths]
