"""A plot on paper: its axes, and their words fitted to the width."""

from collections.abc import Callable
from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator, NullLocator

from . import marks
from .plot import GREY, AtRisk, Axis, Plot
from .sheet import MARGIN, SMALLEST_TYPE, Sheet

Ticks = dict[float, str]
_TICK = 5
"""In points: a tick's stroke, and the gap to its words."""
_MOST_LINES = 3
_NAMES = 0.4
"""The share of the width that the names of rows may take."""


def draw(plot: Plot, sheet: Sheet) -> None:
    axes = sheet.axes()
    keys = marks.draw(plot, axes)
    height = _height(plot, sheet)
    y_ticks = _fitted_down(plot, scaled(axes, "y", plot.y, min(int(height / 18), 8)), sheet)
    y_title = sheet.wrapped(plot.y.title, height)
    axes.set_yticks(list(y_ticks), list(y_ticks.values()), size=_y_size(plot, sheet))
    beside = sheet.measure(*y_ticks.values(), size=_y_size(plot, sheet)) + _TICK
    left = MARGIN + beside + (sheet.height_of(y_title) + 3) * bool(y_title)
    title_at = left - beside - 3
    x_ticks = scaled(axes, "x", plot.x, 6 if sheet.is_narrow else 9)
    if plot.at_risk:
        names = _group_names(plot.at_risk, sheet)
        first = sheet.measure(*(cells[0] for _, cells in plot.at_risk.rows if cells))
        shift = max(MARGIN + sheet.measure(*names) + first / 2 + 5 - left, 0)
        left, title_at = left + shift, title_at + shift
    sheet.top += sheet.line / 2
    sheet.text(title_at, sheet.top + height / 2, y_title, rotation=90, ha="right", va="center",
               multialignment="center")  # fmt: skip
    finish_x(plot, axes, x_ticks, sheet, left, sheet.width - MARGIN - 2, height)
    sheet.legend(keys)


def _height(plot: Plot, sheet: Sheet) -> float:
    """Rows and upright names need their room at any width."""
    if plot.cells:
        return 0.76 * (plot.height - 40)
    height = (plot.height - 40) * (0.52 if sheet.is_narrow and not plot.labels else 0.76)
    names = [sheet.wrapped(x, _NAMES * sheet.width) for x in (plot.y.ticks or {}).values()]
    return max(height, len(names) * (sheet.height_of(*names) + 2))


def _y_size(plot: Plot, sheet: Sheet) -> float:
    return SMALLEST_TYPE if plot.cells else sheet.size


def scaled(axes: Axes, side: str, axis: Axis, most: int) -> Ticks:
    """Sets the scale, and returns the ticks within it: `most` or fewer, where none are given."""
    scale = getattr(axes, f"{side}axis")
    axes.set(**{f"{side}scale": "log" if axis.log else "linear"})
    scale.set_minor_locator(NullLocator())
    if axis.guide is not None:
        line = axes.axvline if side == "x" else axes.axhline
        line(axis.guide, color=GREY, linestyle="--", linewidth=0.7, zorder=1.5)
    limits = axis.limits or getattr(axes, f"get_{side}lim")()
    axes.set(**{f"{side}lim": limits})
    axes.set_axisbelow(True)
    axes.spines[["top", "right"]].set_visible(False)
    if axis.grid:
        scale.grid(color="#e6e6e6", linewidth=0.5)
    if axis.ticks == {} or (side == "y" and not axis.grid and not axis.title):
        axes.spines["bottom" if side == "x" else "left"].set_visible(False)
        scale.set_tick_params(length=0)
    low, high = sorted(limits)
    ticks = axis.ticks
    if ticks is None:
        spaced = MaxNLocator(max(most, 3), steps=[1, 2, 5, 10])
        places = (scale.get_major_locator() if axis.log else spaced).tick_values(low, high)
        ticks = _numbered(list(map(float, places)))
    slack = 1e-9 * (high - low)
    return {x: ticks[x] for x in sorted(ticks) if low - slack <= x <= high + slack}


def _numbered(places: list[float]) -> Ticks:
    """With as many decimals each, unless the numbers are extreme."""
    words = [f"{x + 0.0:,.12g}" for x in places]
    if not any("e" in x for x in words):
        decimals = max(len(x.partition(".")[2]) for x in words)
        words = [f"{x + 0.0:,.{decimals}f}" for x in places]
    return {x: text.replace("-", "−") for x, text in zip(places, words, strict=True)}


def _fitted_down(plot: Plot, ticks: Ticks, sheet: Sheet) -> Ticks:
    """A grid's rows have one line each."""
    width = _NAMES * sheet.width
    if not plot.cells:
        return {y: sheet.wrapped(words, width) for y, words in ticks.items()}

    def one_line(words: str) -> str:
        name, joint, more = (
            words.rpartition(" and ") if words.endswith(" more") else (words, "", "")
        )
        tail, size = joint + more, _y_size(plot, sheet)
        if sheet.measure(words, size=size) > width and tail:
            tail = f" +{more.removesuffix(' more')}"
        return sheet.cut(name, width - sheet.measure(tail, size=size), size) + tail

    return {y: one_line(words) for y, words in ticks.items()}


def finish_x(
    plot: Plot, axes: Axes, ticks: Ticks, sheet: Sheet, left: float, right: float, height: float
) -> None:
    """Places the axes, and writes what goes beneath them."""
    to_share = axes.transScale + axes.transLimits

    def share(x: float) -> float:
        return float(to_share.transform((x, 1))[0])

    def at(x: float) -> float:
        return left + share(x) * (right - left)

    cells = _columns(plot.at_risk)
    ticks, is_upright = _fitted_across(ticks, cells, at, plot.x, sheet)
    for x, words in ticks.items():
        half = (sheet.line if is_upright else sheet.measure(words, *cells.get(x, ()))) / 2
        if at(x) + half > sheet.width - MARGIN:
            right = left + (sheet.width - MARGIN - half - left) / share(x)
        if at(x) - half < MARGIN:
            left = (MARGIN + half - share(x) * right) / (1 - share(x))
    axes.set_xticks(list(ticks), list(ticks.values()), rotation=90 * is_upright)
    sheet.place(axes, left, sheet.top, right - left, height)
    words_height = (sheet.measure if is_upright else sheet.height_of)(*ticks.values())
    sheet.top += height + _TICK + words_height
    if plot.x.title:
        title = sheet.wrapped(plot.x.title, sheet.room)
        half = sheet.measure(title) / 2
        middle = np.clip((left + right) / 2, MARGIN + half, sheet.width - MARGIN - half)
        sheet.text(float(middle), sheet.top + 1, title, ha="center", va="top")
        sheet.top += sheet.height_of(title) + 2
    if plot.at_risk:
        shown = {x: column for x, column in cells.items() if x in ticks} or cells
        _draw_at_risk(plot.at_risk, {at(x): column for x, column in shown.items()}, sheet)


def _columns(table: AtRisk | None) -> dict[float, list[str]]:
    if table is None:
        return {}
    return {float(x): [cells[i] for _, cells in table.rows] for i, x in enumerate(table.x)}


def _fitted_across(
    ticks: Ticks, cells: dict[float, list[str]], at: Callable[[float], float], axis: Axis,
    sheet: Sheet,
) -> tuple[Ticks, bool]:  # fmt: skip
    """The ticks, and whether their words stand upright. Only numbers and dates are thinned out."""

    def is_clear(some: Ticks) -> bool:
        widths = {x: sheet.measure(words, *cells.get(x, ())) for x, words in some.items()}
        return all(abs(at(b) - at(a)) >= (widths[a] + widths[b]) / 2 + 4 for a, b in pairwise(some))

    if is_clear(ticks):
        return ticks, False
    slot = min(abs(at(b) - at(a)) for a, b in pairwise(ticks)) - 4
    whole_words = sheet.measure(*(word for words in ticks.values() for word in words.split()))
    wrapped = {x: sheet.wrapped(words, max(slot, whole_words)) for x, words in ticks.items()}
    if is_clear(wrapped) and sheet.height_of(*wrapped.values()) <= _MOST_LINES * sheet.line:
        return wrapped, False
    if not all(any(map(str.isdigit, words)) for words in ticks.values()):
        return {x: sheet.cut(words, 80) for x, words in ticks.items()}, True
    places = list(ticks)
    kept = places.index(axis.guide) if axis.guide in places else 0
    if axis.log:
        # Its ticks are uneven, so every second one would leave gaps where there is room.
        some = {places[kept]: ticks[places[kept]]}
        for x in sorted(places, key=lambda x: len(ticks[x].replace(",", "").strip("0."))):
            more = dict(sorted((some | {x: ticks[x]}).items()))
            some = more if is_clear(more) else some
        return some, False
    thinned = ({x: ticks[x] for x in places[kept % n :: n]} for n in range(2, len(places) + 1))
    return next(filter(is_clear, thinned)), False


def _group_names(table: AtRisk, sheet: Sheet) -> list[str]:
    word = sheet.measure(*(word for name, _ in table.rows for word in name.split()))
    width = float(np.clip(word, 0.2 * sheet.width, 0.33 * sheet.width))
    return [sheet.wrapped(name, width) for name, _ in table.rows]


def _draw_at_risk(table: AtRisk, columns: dict[float, list[str]], sheet: Sheet) -> None:
    sheet.top += 2
    sheet.paragraph(table.title, gap=1)
    for row, name in enumerate(_group_names(table, sheet)):
        sheet.text(MARGIN, sheet.top, name, va="top")
        for x, column in columns.items():
            sheet.text(x, sheet.top, column[row], ha="center", va="top")
        sheet.top += max(sheet.height_of(name), sheet.line) + 1
    sheet.top += 3
