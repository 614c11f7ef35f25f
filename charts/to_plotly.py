"""A plot as a Plotly figure."""

import html
import json
import math
import textwrap
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from core.memo import derived

from .enlarge import zoomed
from .plot import GREY, MOST_EDGED_BARS, AtRisk, Axis, Cells, Label, Plot, Series

_SYMBOLS = {"ring": "circle-open", "left": "triangle-left", "right": "triangle-right"}
_SYMBOLS |= {"tick": "line-ns-open"}
_LINE, _LETTER = 15, 6.2
_ROW, _BELOW_AXIS = 20, 62
"""In pixels: a row of the table at risk, and the room for the x axis above it."""


def _plain(text: str) -> str:
    """Plotly reads tags in its text."""
    return html.escape(text, quote=False).replace("\n", "<br>")


def _all_plain(texts: Iterable[str]) -> list[str]:
    return [_plain(text) for text in texts]


class Drawn(go.Figure):
    """A figure that is JSON already, which Streamlit sends without checking or copying it again."""

    def __init__(self, spec: str) -> None:
        # Plotly's own constructor is the cost that this avoids; only `to_dict` is ever called.
        object.__setattr__(self, "_spec", spec)

    def to_dict(self) -> dict[str, Any]:
        return json.loads(self._spec)


def drawn(plot: Plot, *, stretches: bool = False, zoom: float = 1) -> tuple[Drawn, int]:
    """For `st.plotly_chart`, with its height. A plot is drawn once, whoever asks for it."""

    def draw() -> tuple[str, int]:
        figure = to_plotly(plot) if zoom == 1 else zoomed(to_plotly(plot), zoom)
        height = figure.layout.height
        return (figure.update_layout(height=None) if stretches else figure).to_json(), height

    spec, height = derived(plot, ("plotly", stretches, zoom), draw)
    return Drawn(spec), height


def to_plotly(plot: Plot) -> go.Figure:
    traces = [_trace(series) for series in plot.series]
    layout: dict[str, Any] = {
        "height": plot.height,
        "margin": {"l": 8, "r": 8, "t": 8, "b": 8},
        "xaxis": _axis(plot.x),
        "yaxis": _axis(plot.y),
        "legend": {"orientation": "h", "y": 1, "yanchor": "bottom", "traceorder": "normal"},
        "barmode": "overlay",
        "hovermode": "closest",
        "annotations": [_annotation(label) for label in plot.labels],
        "shapes": [
            {
                "type": "line",
                f"{along}0": axis.guide,
                f"{along}1": axis.guide,
                f"{across}ref": "paper",
                f"{across}0": 0,
                f"{across}1": 1,
                "line": {"color": GREY, "dash": "dash", "width": 1},
            }
            for along, across, axis in (("x", "y", plot.x), ("y", "x", plot.y))
            if axis.guide is not None
        ],
    }
    if any(len(series.base) for series in plot.series):
        # Hiding one layer would leave those above it in the air.
        layout["legend"] |= {"itemclick": False, "itemdoubleclick": False}
    if plot.cells:
        traces = [*_cell_traces(plot.cells), *traces]
        layout["legend"] |= {"itemclick": False, "itemdoubleclick": False}
        layout["yaxis"]["tickfont"] = {"size": 11}
        # The foot of a tall grid is out of view.
        layout["xaxis"]["side"], layout["margin"]["t"] = "top", 58
        layout["legend"] |= {"yref": "container", "yanchor": "top"}
    if plot.right_ticks:
        ticks = (plot.y.ticks or {}).values()
        names = [textwrap.fill(name, plot.longest_line, break_on_hyphens=False) for name in ticks]
        layout["yaxis"]["ticktext"] = _all_plain(names)
        lines = max((name.count("\n") + 1 for name in names), default=1)
        layout["height"] += len(names) * (_LINE + 1) * (lines - 1)
        right = Axis(limits=plot.y.limits, ticks=plot.right_ticks, grid=False)
        layout["yaxis2"] = {**_axis(right), "overlaying": "y", "side": "right", "matches": "y"}
        # On a phone a drag must scroll the plot sideways, not zoom it.
        layout["dragmode"] = False
        traces.append({"type": "scatter", "x": [], "y": [], "yaxis": "y2", "showlegend": False})
    if plot.counts and plot.right_ticks:
        cells, width = _count_columns(plot.counts, list(plot.right_ticks))
        layout["annotations"] += cells
        layout["yaxis"]["ticklabelstandoff"] = width
        layout["height"] += 2 * _LINE
        layout["margin"]["t"] += 2 * _LINE
    if plot.at_risk:
        table = _ROW * (len(plot.at_risk.rows) + 1)
        layout["height"] += table
        inner = layout["height"] - 40
        layout["yaxis"]["domain"] = [(table + _BELOW_AXIS) / inner, 1]
        layout["xaxis"]["title"]["standoff"] = _ROW
        traces.append(_at_risk_trace(plot.at_risk))
        layout["yaxis3"] = _at_risk_axis(plot.at_risk) | {"domain": [0, table / inner]}
    return go.Figure({"data": traces, "layout": layout})


def _count_columns(
    counts: Mapping[str, Sequence[str]], rows: list[float]
) -> tuple[list[dict[str, Any]], int]:
    """Annotations between a forest's names and its intervals, and their width in pixels."""
    found: list[dict[str, Any]] = []
    width = 4
    for heading, cells in reversed(list(counts.items())):
        lines = heading.rsplit(" ", 1) if len(heading) > max(map(len, cells)) else [heading]
        place = {"xref": "paper", "x": 0, "xanchor": "right", "xshift": -width, "align": "right"}
        place |= {"showarrow": False, "font": {"size": 12}}
        top = {"yref": "paper", "y": 1, "yanchor": "bottom", "text": _plain("\n".join(lines))}
        found.append(place | top)
        found += [
            place | {"y": y, "text": _plain(x)} for y, x in zip(rows, cells, strict=True) if x
        ]
        width += round(_LETTER * max(map(len, [*cells, *lines]))) + 10
    return found, width


def _at_risk_trace(table: AtRisk) -> dict[str, Any]:
    """On the curves' own x axis, so that it stays in line when they are zoomed."""
    return {
        "type": "scatter",
        "mode": "text",
        "yaxis": "y3",
        "x": np.tile(np.asarray(table.x, float), len(table.rows)),
        "y": np.repeat(-1.0 - np.arange(len(table.rows)), len(table.x)),
        "text": _all_plain(cell for _, cells in table.rows for cell in cells),
        "textfont": {"size": 13},
        "cliponaxis": False,
        "hoverinfo": "skip",
        "showlegend": False,
    }


def _at_risk_axis(table: AtRisk) -> dict[str, Any]:
    names = [f"<b>{_plain(table.title)}</b>", *_all_plain(name for name, _ in table.rows)]
    return _axis(Axis(limits=(0.5 - len(names), 0.5), grid=False)) | {
        "tickvals": [-row for row in range(len(names))],
        "ticktext": names,
        "ticklabelstandoff": 10,
        "fixedrange": True,
    }


def _cell_traces(cells: Cells) -> list[dict[str, Any]]:
    """The squares, and an empty trace for each entry of the legend."""
    count = len(cells.legend)
    squares = {
        "type": "heatmap",
        "z": cells.classes.astype(np.int8),
        "zmin": -0.5,
        "zmax": count - 0.5,
        "colorscale": [
            [(index + edge) / count, color]
            for index, (color, _) in enumerate(cells.legend)
            for edge in (0, 1)
        ],
        "showscale": False,
        "hoverinfo": "text",
        "hovertext": np.array([_all_plain(row) for row in cells.text], object),
    }
    edge = {"color": GREY, "width": 0.5}
    keys = [
        {"type": "bar", "x": [None], "name": _plain(words), "marker": {"color": x, "line": edge}}
        for x, words in cells.legend
    ]
    return [squares, *keys]


def _annotation(label: Label) -> dict[str, Any]:
    across, up = label.offset
    place: dict[str, Any] = {
        "x": label.x,
        "y": label.y,
        "xshift": across,
        "yshift": up,
        "showarrow": False,
    }
    place |= {"text": _plain(label.text), "xanchor": "center", "borderpad": 0}
    if label.badge is None:
        return place | {"textangle": -90, "yanchor": "bottom", "font": {"size": 12}}
    ring = {"bgcolor": "#fff", "bordercolor": label.badge, "borderwidth": 2}
    font = {"size": 11, "color": "#000", "weight": "bold"}
    return place | ring | {"yanchor": "middle", "width": 13, "height": 13, "font": font}


def _axis(axis: Axis) -> dict[str, Any]:
    settings: dict[str, Any] = {
        "title": {"text": _plain(axis.title), "standoff": 6},
        "type": "log" if axis.log else "linear",
        "showgrid": axis.grid and axis.ticks != {},
        "showticklabels": axis.ticks != {},
        "tickfont": {"size": 13},
        "zeroline": False,
        "automargin": True,
    }
    if axis.limits:
        settings["range"] = [math.log10(x) if axis.log else x for x in axis.limits]
    if axis.ticks:
        settings |= {"tickvals": list(axis.ticks), "ticktext": _all_plain(axis.ticks.values())}
    return settings


def _trace(series: Series) -> dict[str, Any]:
    x, y = np.asarray(series.x, float), np.asarray(series.y, float)
    trace: dict[str, Any] = {
        "type": "scatter",
        "x": x,
        "y": y,
        "name": _plain(series.name),
        "showlegend": bool(series.name),
        "hoverinfo": "text" if series.text else "skip",
        "hovertext": _all_plain(series.text),
    }
    if series.mark == "bars":
        if len(series.base):
            trace["base"] = np.asarray(series.base, float)
        # Bars that touch are parted by a line, which is no gap.
        is_edged = series.size == 1 and len(x) <= MOST_EDGED_BARS
        look = {"color": series.color, "line": {"color": "#222", "width": 0.5 * is_edged}}
        return trace | {"type": "bar", "width": series.size, "marker": look}
    if series.mark == "line":
        dash = "dash" if series.dashed else "solid"
        line = {"color": series.color, "width": series.size or 2, "dash": dash}
        return trace | {"mode": "lines", "line": line}
    if series.mark == "text":
        return trace | {
            "mode": "text",
            "text": trace["hovertext"],
            "textfont": {"size": series.size or 13},
            "hoverinfo": "skip",
        }
    if series.mark == "band":
        outline = {"x": np.r_[x, x[::-1]], "y": np.r_[y, np.asarray(series.upper, float)[::-1]]}
        fill = {"fill": "toself", "fillcolor": series.color, "opacity": 0.18}
        return trace | outline | fill | {"mode": "none"}
    marker = {
        "color": series.color,
        "size": series.size or 7,
        "symbol": _SYMBOLS.get(series.symbol, series.symbol),
        "line": {"width": {"ring": 2, "tick": 1.2}.get(series.symbol, 0)},
    }
    return trace | {
        "mode": "markers",
        "marker": marker,
        "customdata": list(series.ids),
        "unselected": {"marker": {"opacity": 1}},
    }
