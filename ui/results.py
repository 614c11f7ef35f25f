"""A result on the page: the sentence, the pictures, the tables, the method."""

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any

import streamlit as st

from charts.catalog import figures
from charts.plot import Plot
from charts.tables import as_html
from charts.to_plotly import drawn
from core.analyses.base import Result
from core.analyses.result_tables import Table
from core.memo import derived

from . import copying, presentation, text
from .form import Form
from .questions import ask
from .sortable import sortable

if TYPE_CHECKING:
    from charts.catalog import Figure

_HTML_ROWS = 300


def show(result: Result, beside: int = 1, actions: Callable[[Result], None] | None = None) -> None:
    """The first `beside` figures share a row; the rest follow the first table, in pairs."""
    headline(result)
    plots = list(figures(result).items())
    plot_row(plots[:beside])
    if actions and not presentation.is_on():
        actions(result)
    tables(result.tables[:1])
    for first in range(beside, len(plots), 2):
        plot_row(plots[first : first + 2])
    tables(result.tables[1:])
    method(result)


def headline(result: Result) -> None:
    # One container whatever the warnings, so that what follows keeps its place and its state.
    with st.container(gap="xsmall", key="headline"):
        questions(result)
        text.summary(result.summary)
        remarks(result)


def questions(result: Result) -> None:
    for doubt in result.doubts:
        ask(Form(result.analysis.kind), doubt)


def remarks(result: Result) -> None:
    """What goes under the sentence. A doubt is not repeated there."""
    asked = {doubt.text for doubt in result.doubts}
    text.reading(result.reading)
    text.warnings(*(line for line in result.warnings if line not in asked))


def _is_forest(figure: "Figure") -> bool:
    return isinstance(figure, Plot) and bool(figure.right_ticks)


def plot_row(plots: list[tuple[str, Any]]) -> None:
    """A forest with columns of counts has no room beside another figure."""
    if plots[1:] and any(_is_forest(one) and one.counts for _, one in plots):
        for name, one in plots:
            plot(name, one)
        return
    widths = [1.7 if _is_forest(one) else 1 for _, one in plots]
    for cell, (name, one) in zip(st.columns(widths) if plots else [], plots, strict=True):
        with cell:
            plot(name, one)


def plot(name: str, figure: "Figure", **options: Any) -> None:
    """A map or a diagram is shown as a still picture."""
    with st.container(gap=None, key=f"forest-{name}" if _is_forest(figure) else None):
        text.caption(figure.title)
        if not isinstance(figure, Plot):
            from charts.images import png

            picture = derived(figure, "thumbnail", lambda: png(figure, thumbnail=True))
            st.image(picture, width="stretch", alt=figure.title)
            return
        chart, height = drawn(figure, zoom=presentation.zoom())
        st.plotly_chart(
            chart,
            key=name,
            height=height,
            config={"displayModeBar": False},
            alt=figure.title,
            **options,
        )


def tables(shown: Iterable[Table]) -> None:
    for table in shown:
        if len(table.frame) <= _HTML_ROWS:
            st.html(_markup(table))
        else:
            text.caption(table.title)
            sortable(table.for_readers, table.title, digits=5)
            copying.button(table)


def _markup(table: Table) -> str:
    return derived(table, "html", lambda: as_html(table, copying.inline_button(table)))


def named_tables(result: Result, *names: str) -> None:
    tables(table for table in result.tables if table.name in names)


def method(result: Result) -> None:
    with st.container(gap="xsmall"):
        if result.notes:
            text.caption("Notes")
            text.notes(*result.notes)
        text.caption("Method")
        text.notes(
            result.method,
            *result.references,
            *(f"Data: {source.attribution()}" for source in result.analysis.sources()),
        )
