"""A forest plot on paper: names, counts, intervals and estimates, side by side.

Where the four do not fit across, a row's name and counts get a line above its interval.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from matplotlib.lines import Line2D

from . import marks
from .plot import Plot
from .sheet import MARGIN, Sheet
from .to_matplotlib import finish_x, scaled

_GAP = 7
_MANY_ROWS = 12
_OVER_LINES = {"fc": "white", "ec": "none", "pad": 0.3}


class _Layout(NamedTuple):
    for_names: float
    counts_end: float
    plot_start: float
    is_stacked: bool


def draw(plot: Plot, sheet: Sheet) -> None:
    assert plot.right_ticks
    estimates, given = list(plot.right_ticks.values()), plot.y.ticks or {}
    names = [given.get(y, "") for y in plot.right_ticks]
    indents = [_GAP * (y in plot.indented) for y in plot.right_ticks]
    columns = {_heading(x, cells, sheet): cells for x, cells in (plot.counts or {}).items()}
    widths = np.array([sheet.measure(x, *cells) + _GAP for x, cells in columns.items()])
    for_estimates = sheet.measure(*estimates, *plot.right_title.split()) + _GAP
    layout = _layout([*names, plot.y.title], [*indents, 0], widths.sum(), for_estimates, sheet)
    ends = layout.counts_end - widths.sum() + widths.cumsum()
    right = sheet.width - MARGIN

    def write(name: str, cells: Sequence[str], y: float, align: str, indent: float = 0) -> None:
        sheet.text(MARGIN + indent, y, name, va=align, bbox=_OVER_LINES)
        for cell, end in zip(cells, ends, strict=True):
            sheet.text(end, y, cell, ha="right", va=align, bbox=_OVER_LINES)

    def rule(y: float, color: str) -> None:
        sheet.add(Line2D([MARGIN, right], [y, y], color=color, linewidth=0.5))

    first = sheet.wrapped(plot.y.title, layout.for_names)
    # Stacked estimates stand beneath the counts, whose headings have the place.
    last = "" if layout.is_stacked else sheet.wrapped(plot.right_title, for_estimates - 2)
    if tall := sheet.height_of(first, last, *columns):
        write(first, list(columns), sheet.top + tall, "bottom")
        sheet.text(right, sheet.top + tall, last, ha="right", va="bottom")
        sheet.top += tall + 3
        rule(sheet.top - 1, "black")
    down, middles = sheet.top, []
    pad = 1 if layout.is_stacked or len(names) > _MANY_ROWS else 2.5
    for row, indent in enumerate(indents):
        name = sheet.wrapped(names[row], layout.for_names - indent)
        tall = max(sheet.height_of(name), sheet.line)
        cells = [cells[row] for cells in columns.values()]
        write(name, cells, down + pad + tall / 2, "center", indent)
        if layout.is_stacked and row:
            rule(down, "#cccccc")
        down += tall + 2 * pad + sheet.line * (layout.is_stacked and bool(estimates[row]))
        middles.append(down - pad - (sheet.line if layout.is_stacked else tall) / 2)
        sheet.text(right, middles[-1], estimates[row], ha="right", va="center")

    places = np.array([*plot.right_ticks], float)
    order, edges = np.argsort(places), [down, sheet.top]
    rows = np.r_[places.min() - 0.5, places[order], places.max() + 0.5]
    downs = np.r_[edges[0], np.array(middles)[order], edges[1]]
    series = [
        replace(one, y=np.interp(one.y, rows, downs), upper=np.interp(one.upper, rows, downs))
        for one in plot.series
    ]
    axes = sheet.axes()
    keys = marks.draw(replace(plot, series=series), axes)
    scaled(axes, "y", replace(plot.y, title="", limits=(down, sheet.top), ticks={}), 0)
    axes.set_yticks([])
    ticks = scaled(axes, "x", plot.x, 5 if sheet.is_narrow else 7)
    finish_x(plot, axes, ticks, sheet, layout.plot_start, right - for_estimates, down - sheet.top)
    sheet.legend(keys)


def _layout(
    names: list[str], indents: list[int], for_counts: float, for_estimates: float, sheet: Sheet
) -> _Layout:
    longest = max(sheet.measure(name) + x for name, x in zip(names, indents, strict=True))
    word = sheet.measure(*" ".join(names).split())
    for_names = min(longest, 0.7 * sheet.room - for_counts - for_estimates - _GAP)
    if for_names >= max(min(longest / 2, 0.25 * sheet.room), word):
        counts_end = MARGIN + for_names + for_counts
        return _Layout(for_names, counts_end, counts_end + _GAP, is_stacked=False)
    return _Layout(sheet.room - for_counts, sheet.width - MARGIN, MARGIN + 4, is_stacked=True)


def _heading(words: str, cells: Sequence[str], sheet: Sheet) -> str:
    """No wider than its cells, if it can break between words into two lines."""
    parts = words.split()
    halves = (sheet.measure(" ".join(parts[:i]), " ".join(parts[i:])) for i in range(len(parts)))
    return sheet.wrapped(words, max(sheet.measure(*cells), min(halves)))
