"""A choropleth on paper."""

import math
from collections.abc import Sequence
from typing import Any, Literal

import numpy as np
import shapely
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PathCollection
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from .. import greyscale
from ..greyscale import BLACK, Fill
from ..marks import swatch
from ..plot import BLUE, GREY
from ..sheet import MARGIN, SMALLEST_TYPE, Sheet
from .canvas import lines, rings
from .choropleth import INSETS_NOTE, NO_DATA, Choropleth, SmallMaps
from .insets import squeeze_at
from .outlines import Outline
from .scale_bar import ScaleBar, scale_bar

_BADGE_POINTS = 6
_MOST_LISTED = 6
_GAP = 7


def _path(shape: shapely.Geometry) -> Path:
    return Path.make_compound_path(*(Path(ring, closed=True) for ring in rings(shape)))


def _proportions(bounds: Sequence[float]) -> float:
    west, south, east, north = bounds
    return (north - south) / (east - west) / squeeze_at((south + north) / 2)


def draw(figure: Choropleth, sheet: Sheet, *, is_bare: bool = False) -> None:
    axes, view = sheet.axes(), figure.view()
    _draw_regions(figure, [_path(x) for x in figure.canvas.shapes], slice(None), axes, sheet)
    color = BLACK if sheet.grey else BLUE
    width = 0.25 if sheet.is_narrow else 0.4
    axes.add_collection(LineCollection(list(figure.links), colors=color, linewidths=width))
    _draw_outlines(figure.outlines, axes, sheet)
    tallest = (0.46 if is_bare else 1.3 if sheet.is_narrow else 1) * sheet.room
    height, per_degree = _frame(view, axes, sheet, MARGIN, sheet.room, tallest)
    sheet.top += height
    numbered = _draw_insets(figure, axes, sheet, per_degree)
    if not is_bare:
        _draw_scale(scale_bar(figure.canvas, view), per_degree, sheet)
        _draw_legend(figure, sheet)
        if figure.canvas.insets:
            sheet.paragraph(" ".join([*numbered, INSETS_NOTE]), SMALLEST_TYPE)


def draw_small_maps(figure: SmallMaps, sheet: Sheet) -> None:
    west, _, east, _ = figure.bounds
    canvas, count = figure.maps[0].canvas, len(figure.maps)
    near = shapely.intersects(
        canvas.shapes, shapely.box(*figure.bounds).buffer(0.1 * (east - west))
    )
    paths = [_path(shape) for shape in canvas.shapes[near]]
    most = (3 if count > 4 else 2) if sheet.is_narrow else 3 if count in (5, 6, 9) else 4
    columns = min(max(count, 2), most)
    width = (sheet.room - _GAP * (columns - 1)) / columns
    for row in range(math.ceil(count / columns)):
        maps = figure.maps[row * columns : (row + 1) * columns]
        titles = [sheet.wrapped(one.title, width) for one in maps]
        sheet.top += sheet.height_of(*titles) + 1
        for column, (one, title) in enumerate(zip(maps, titles, strict=True)):
            axes, left = sheet.axes(), MARGIN + column * (width + _GAP)
            _draw_regions(one, paths, near, axes, sheet)
            _draw_outlines(one.outlines, axes, sheet)
            height, per_degree = _frame(figure.bounds, axes, sheet, left, width, 1.3 * width)
            sheet.text(left + width / 2, sheet.top - 1, title, ha="center", va="bottom")
        sheet.top += height + _GAP
    bar = scale_bar(canvas, figure.bounds)
    if not any(x.frame.intersects(shapely.box(*figure.bounds)) for x in canvas.insets):
        _draw_scale(bar, per_degree, sheet)
    else:
        sheet.paragraph(INSETS_NOTE, SMALLEST_TYPE)
    _draw_legend(figure.maps[0], sheet)


def _fills(figure: Choropleth, sheet: Sheet) -> list[Fill]:
    colors = figure.colors()
    return greyscale.scale(colors, NO_DATA) if sheet.grey else list(map(Fill, colors))


def _draw_regions(
    figure: Choropleth, paths: list[Path], drawn: np.ndarray | slice, axes: Axes, sheet: Sheet
) -> None:
    fills, classes = _fills(figure, sheet), figure.all_classes()[drawn]
    width = (0.25 if len(paths) < 1_000 else 0.12) * (0.7 if sheet.is_narrow else 1)
    for hatch in sorted({fill.hatch for fill in fills}):
        own = [index for index, x in enumerate(classes) if fills[x].hatch == hatch]
        regions = PathCollection(
            [paths[index] for index in own],
            facecolors=[fills[classes[index]].color for index in own],
            edgecolors="#444444",
            linewidths=width,
            hatch=hatch or None,
            hatchcolor=BLACK,
        )
        axes.add_collection(regions, autolim=False)


def _frame(
    bounds: Sequence[float], axes: Axes, sheet: Sheet, left: float, room: float, tallest: float
) -> tuple[float, float]:
    """Centres the map in its room. Returns its height, and the width of one unit of its x."""
    west, south, east, north = bounds
    # Enough for a cluster's number at the edge.
    pad = 2 * _BADGE_POINTS if axes.texts else 2
    across = min(room - 2 * pad, (tallest - 2 * pad) / _proportions(bounds))
    down = across * _proportions(bounds)
    x, y = pad * (east - west) / across, pad * (north - south) / down
    axes.set(xlim=(west - x, east + x), ylim=(south - y, north + y))
    axes.set_axis_off()
    sheet.place(axes, left + (room - across) / 2 - pad, sheet.top, across + 2 * pad, down + 2 * pad)
    return down + 2 * pad, across / (east - west)


def _draw_scale(bar: ScaleBar, per_degree: float, sheet: Sheet) -> None:
    """Beneath the map, where it hides nothing."""
    start, y = MARGIN + 1, sheet.top + sheet.line / 2 + 2
    end = start + bar.length * per_degree
    ends = [start, start, end, end], [y - 2, y + 1.5, y + 1.5, y - 2]
    sheet.add(Line2D(*ends, color=BLACK, linewidth=0.8, gid="scale-bar"))
    sheet.text(end + 4, y, bar.words, va="center", size=SMALLEST_TYPE)
    sheet.top += sheet.line + 3


def _draw_legend(figure: Choropleth, sheet: Sheet) -> None:
    entries = zip(_fills(figure, sheet), figure.entries(), strict=False)
    keys: dict[Artist, str] = {swatch(fill): words for fill, (_, words) in entries}
    sheet.legend(list(keys.items()))
    listed = figure.outlines if figure.lists_outlines else ()
    named = {
        ("Cluster, by number" if sheet.grey else f"Cluster {x.label}")
        + " (not significant)" * x.dashed: Line2D(
            [], [], color=BLACK if sheet.grey else x.color, linestyle=_line_style(x)
        )
        for x in listed
    }
    if len(named) <= _MOST_LISTED:
        sheet.top -= 3 * bool(named)
        sheet.legend([(line, words) for words, line in named.items()])


def _line_style(outline: Outline) -> Literal["--", "-"]:
    return "--" if outline.dashed else "-"


def _draw_outlines(outlines: Sequence[Outline], axes: Axes, sheet: Sheet) -> None:
    """Each colour stays inside its own cluster, so that both show where two clusters touch."""

    def stroke(paths: list[np.ndarray], color: str, width: float, **style: Any) -> Artist:
        width *= 0.6 if sheet.is_narrow else 1
        return axes.add_collection(
            LineCollection(paths, colors=color, linewidths=width, joinstyle="round", **style)
        )

    for outline in outlines:
        border, style = rings(outline.shape), _line_style(outline)
        color = BLACK if sheet.grey else outline.color
        stroke(border, "white", 3, zorder=2)
        if not sheet.grey:
            band = stroke(border, color, 4, linestyles=style, zorder=3)
            band.set_clip_path(PathPatch(_path(outline.shape), transform=axes.transData))
        stroke(border, "#111111", 1.5 if sheet.grey else 0.6, linestyles=style, zorder=4)
        if outline.ellipse is not None:
            stroke(lines(outline.ellipse), "white", 2, zorder=5)
            stroke(lines(outline.ellipse), color, 0.7 if sheet.grey else 1.1, zorder=5)
        for badge in outline.badges:
            axes.annotate(
                outline.label,
                badge.at,
                (_BADGE_POINTS * badge.side[0], _BADGE_POINTS * badge.side[1]),
                textcoords="offset points",
                ha="center",
                va="center_baseline",
                size=SMALLEST_TYPE,
                zorder=6,
                bbox={"boxstyle": "circle,pad=0.2", "fc": "white", "ec": color, "lw": 1},
            )


def _draw_insets(figure: Choropleth, axes: Axes, sheet: Sheet, per_degree: float) -> list[str]:
    """A name too long for its frame gives way to a letter. Returns the key to those letters."""
    key: list[str] = []
    for inset, name in zip(figure.canvas.insets, figure.inset_names, strict=True):
        west, _, east, north = inset.frame.bounds
        axes.add_patch(PathPatch(_path(inset.frame), fill=False, edgecolor=GREY, linewidth=0.5))
        if sheet.measure(name, size=SMALLEST_TYPE) > (east - west) * per_degree - 3:
            letter = chr(ord("a") + len(key))
            key.append(f"{letter}: {name}.")
            name = letter
        style: dict[str, Any] = {"textcoords": "offset points", "va": "top", "size": SMALLEST_TYPE}
        axes.annotate(name, (west, north), (1.5, -1.5), **style)
    return key
