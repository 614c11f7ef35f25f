"""A Plotly figure in type and strokes that read from the back of a room."""

import plotly.graph_objects as go

TYPE_PX = 20
_USUAL_PX = 12
_STROKES = 1.5


def enlarged(chart: go.Figure, size: int = TYPE_PX) -> go.Figure:
    """A copy, as tall as before, with no text under `size` pixels."""
    large = _in_larger_type(chart, size)
    if any(note.xref == "paper" for note in large.layout.annotations):  # columns of counts
        _spread(large, size / _USUAL_PX)
    return large


def _in_larger_type(chart: go.Figure, size: int) -> go.Figure:
    large, font = go.Figure(chart), {"size": size}
    large.update_layout(font=font, legend_font=font, hoverlabel_font=font)
    large.update_xaxes(tickfont=font, title_font=font)
    large.update_yaxes(tickfont=font, title_font=font)
    large.update_shapes(line_width=2)
    for note in large.layout.annotations:
        if note.width:  # a badge, whose ring grows with its number
            note.width = note.height = size + 2
        note.font.size = size
    for trace in large.select_traces({"type": "scatter"}):
        if trace.mode == "text":
            trace.textfont.size = max(size, _STROKES * (trace.textfont.size or 0))
        elif trace.mode == "lines":
            trace.line.width = _STROKES * (trace.line.width or 2)
        elif trace.mode == "markers":
            trace.marker.size = _STROKES * (trace.marker.size or 7)
    return large


def zoomed(chart: go.Figure, factor: float) -> go.Figure:
    """A copy whose height and spacing grow with its type, so that a crowded one stays clear."""
    large = _in_larger_type(chart, round(_USUAL_PX * factor))
    large.layout.height = round(large.layout.height * factor)
    _spread(large, factor)
    return large


def _spread(large: go.Figure, factor: float) -> None:
    layout = large.layout
    layout.margin.t *= factor
    for note in layout.annotations:
        note.xshift, note.yshift = (factor * (shift or 0) for shift in (note.xshift, note.yshift))
    for axis in (*large.select_xaxes(), *large.select_yaxes()):
        if axis.ticklabelstandoff:
            axis.ticklabelstandoff = round(axis.ticklabelstandoff * factor)
        if axis.title.standoff:
            axis.title.standoff *= factor
