"""A plot's series, squares and labels on Matplotlib axes, in colour or in grey."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.patches import Patch, PathPatch
from matplotlib.path import Path

from . import greyscale
from .greyscale import BLACK, Fill, Inks
from .plot import MOST_EDGED_BARS, NO_DATA, Cells, Label, Plot, Series
from .sheet import SMALLEST_TYPE, Keys

POINTS_PER_PIXEL = 0.7
_MARKERS = {"circle": "o", "ring": "o", "square": "s", "diamond": "D", "tick": "|"}
_MARKERS |= {"left": "<", "right": ">"}


class _Pen(NamedTuple):
    inks: Inks | None
    """None in colour."""
    scale: float
    """Points to a pixel of the page."""
    edges_bars: bool


def draw(plot: Plot, axes: Axes) -> Keys:
    """Returns the legend's entries."""
    grey = plot.paper.grey
    pen = _Pen(
        Inks(plot.series) if grey else None,
        POINTS_PER_PIXEL * (0.75 if plot.paper.columns == 1 else 1),
        _bars_across(plot) <= MOST_EDGED_BARS * plot.paper.columns,
    )
    keys = _cells(plot.cells, axes, grey) if plot.cells else []
    for series in plot.series:
        if (
            grey
            and series.mark == "line"
            and (plot.cells or plot.right_ticks or _are_limits(series))
        ):
            # An outline has its number, and an interval its mark.
            is_casing = plot.cells and greyscale.is_neutral(series.color)
            series = replace(series, color="#ffffff" if is_casing else BLACK)
        keys.append((_DRAWERS[series.mark](series, axes, pen), series.name))
    for label in plot.labels:
        _label(label, axes, grey)
    return [(artist, name) for artist, name in keys if name]


def _bars_across(plot: Plot) -> float:
    """How many of its bars would fill the axis."""
    places = np.concatenate([[], *(np.asarray(x.x, float) for x in plot.series)])
    places = places[np.isfinite(places)]
    widths = [x.size or 0.8 for x in plot.series if x.mark == "bars"]
    return float(np.ptp(places)) / min(widths) if widths and len(places) else 0


def swatch(fill: Fill) -> Patch:
    return Patch(
        facecolor=fill.color, hatch=fill.hatch, hatchcolor=BLACK, edgecolor="#666666", lw=0.3
    )


def _cells(cells: Cells, axes: Axes, grey: bool) -> list[tuple[Any, str]]:
    colors = [color for color, _ in cells.legend]
    fills = greyscale.scale(colors, NO_DATA) if grey else list(map(Fill, colors))
    shades = ListedColormap([fill.color for fill in fills])
    scale: dict[str, Any] = {"cmap": shades, "vmin": -0.5, "vmax": shades.N - 0.5}
    axes.imshow(cells.classes, aspect="auto", interpolation="none", **scale)
    for hatch in sorted({fill.hatch for fill in fills} - {""}):
        hatched = np.array([fill.hatch == hatch for fill in fills])[cells.classes]
        corners = np.argwhere(hatched)[:, None, ::-1] + [[0, 0], [1, 0], [1, 1], [0, 1]] - 0.5
        squares = Path.make_compound_path_from_polys(corners)
        axes.add_artist(PathPatch(squares, fill=False, hatch=hatch, hatchcolor=BLACK, lw=0))
    return [(swatch(fill), words) for fill, (_, words) in zip(fills, cells.legend, strict=True)]


def _ink(color: str, inks: Inks | None) -> str:
    if inks is None:
        return color
    return greyscale.plain_grey(color) if greyscale.is_neutral(color) else BLACK


def _line(series: Series, axes: Axes, pen: _Pen) -> object:
    dashes = pen.inks.dashes(series) if pen.inks else (4, 2) * series.dashed
    return axes.plot(
        np.asarray(series.x, float),
        np.asarray(series.y, float),
        color=_ink(series.color, pen.inks),
        linewidth=(series.size or 2) * pen.scale * (0.8 if pen.inks else 1),
        linestyle=(0, dashes) if dashes else "-",
        # A projecting cap would carry an interval past its limit.
        solid_capstyle="projecting" if _has_corners(series) else "butt",
    )[0]


def _are_limits(line: Series) -> bool:
    """Several intervals with no key of their own, whose ends dashes would hide."""
    is_plain = bool(line.name) or greyscale.is_neutral(line.color)
    return not is_plain and len(line.x) > 2 and not _has_corners(line)


def _has_corners(line: Series) -> bool:
    drawn = np.isfinite(np.asarray(line.x, float) + np.asarray(line.y, float))
    return bool((drawn[:-2] & drawn[1:-1] & drawn[2:]).any())


def _points(series: Series, axes: Axes, pen: _Pen) -> object:
    own = _MARKERS[series.symbol], series.symbol == "ring"
    marker, is_hollow = (pen.inks.marker(series) if pen.inks else None) or own
    color = _ink(series.color, pen.inks)
    return axes.plot(
        np.asarray(series.x, float),
        np.asarray(series.y, float),
        marker,
        color=color,
        markersize=(series.size or 7) * pen.scale,
        markeredgewidth=0.7,
        markerfacecolor="none" if series.symbol == "ring" else "white" if is_hollow else color,
    )[0]


def _bars(series: Series, axes: Axes, pen: _Pen) -> object:
    fill = pen.inks.bars(series) if pen.inks else Fill(series.color)
    bars = axes.bar(
        np.asarray(series.x, float),
        np.asarray(series.y, float),
        series.size or 0.8,
        np.asarray(series.base, float) if len(series.base) else 0,
        color=fill.color,
        hatch=fill.hatch,
        hatchcolor=BLACK,
        # A white edge would read as a gap between bars that touch.
        edgecolor="#222222",
        linewidth=0.3 if pen.edges_bars or fill.hatch else 0,
    )
    for bar in bars:
        # Or an empty top layer would take away the margin above the highest bar.
        bar.sticky_edges.y[:] = [0]
        bar.set_visible(bool(bar.get_height()))
    return swatch(fill)


def _band(series: Series, axes: Axes, pen: _Pen) -> object:
    x, edges = np.asarray(series.x, float), np.array([series.y, series.upper], float)
    if pen.inks and pen.inks.has_several_bands():
        # Where grey bands overlap, only an edge says whose each is.
        dashes = pen.inks.dashes(series)
        style = (0, tuple(2 * length for length in dashes)) if dashes else "-"
        axes.plot(x, edges.T, color="#777777", linewidth=0.3, linestyle=style)
    color, alpha = series.color, 0.18
    if pen.inks:
        color, alpha = BLACK, 0.06 if pen.inks.has_several_bands() else 0.12
    return axes.fill_between(x, edges[0], edges[1], color=color, alpha=alpha, linewidth=0)


def _text(series: Series, axes: Axes, pen: _Pen) -> None:
    for across, up, words in zip(series.x, series.y, series.text, strict=True):
        axes.text(across, up, words, ha="center", va="center")


_DRAWERS = {"line": _line, "points": _points, "bars": _bars, "band": _band, "text": _text}


def _label(label: Label, axes: Axes, grey: bool) -> None:
    style: dict[str, Any] = {"rotation": 90, "va": "bottom"}
    if label.badge:
        edge = BLACK if grey else label.badge
        ring = {"boxstyle": "circle,pad=0.2", "fc": "white", "ec": edge, "lw": 1}
        style = {"va": "center_baseline", "bbox": ring}
    offset = label.offset[0] * POINTS_PER_PIXEL, label.offset[1] * POINTS_PER_PIXEL
    style |= {"textcoords": "offset points", "ha": "center", "size": SMALLEST_TYPE}
    axes.annotate(label.text, (label.x, label.y), offset, **style)
