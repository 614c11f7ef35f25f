"""A lesson laid out for a projector: the question, the guess, and only then the answer."""

from pathlib import Path
from typing import TYPE_CHECKING

import streamlit as st

from charts.catalog import figures
from charts.enlarge import enlarged
from charts.plot import Plot
from charts.to_plotly import to_plotly
from core.analyses.base import Result
from core.analyses.lessons.options import TOPICS
from core.analyses.registry import KINDS
from core.analyses.saving import to_link
from core.memo import derived

from .. import navigation, results, text
from ..form import Form
from ..forms.lessons import choices, controls
from ..work import answer

if TYPE_CHECKING:
    from charts.catalog import Figure

_STYLE = Path(__file__).with_suffix(".css")
_IN_A_ROW = 3


def board(form: Form) -> Result | None:
    """All on the answer's side, since the presentation view hides the other."""
    st.html(_STYLE)
    with st.container(gap="xsmall", key="lesson"):
        st.header(TOPICS[form["focus"]].question, anchor=False)
        result = answer(form)
        if result is None:
            controls(form)
        elif result.analysis.is_hidden:
            _question(form, result)
        else:
            _answer(form, result)
    return result


def _question(form: Form, result: Result) -> None:
    with st.container(gap="xsmall", key=f"lesson-scene-{form['focus']}"):
        _figures(result)
    choices(form, result.analysis)
    with st.container(key="lesson-waiting"):
        text.summary(result.summary)
    text.notes(*filter(None, [result.details.credit]))


def _answer(form: Form, result: Result) -> None:
    lesson, found = result.analysis, result.details
    text.summary(f"{result.reading} {result.summary}".strip())
    wide, narrow = st.columns([4.6, 1])
    with wide, st.container(gap="xsmall", key=f"lesson-figures-{lesson.focus}"):
        _figures(result)
    with narrow, st.container(gap="xsmall", key="lesson-controls"):
        controls(form)
        st.button("Hide the answer", on_click=form.update, args=(lesson.voting(None),))
    with st.container(key="lesson-moral"):
        text.paragraphs(TOPICS[lesson.focus].moral)
    address = KINDS[found.case.kind].page
    st.page_link(
        navigation.page(address),
        label=f"Open this case in {navigation.PAGES[address].title}",
        query_params={"a": to_link(found.case)},
    )
    results.tables(result.tables)
    text.notes(f"{found.method} {found.credit}".strip())


def _figures(result: Result) -> None:
    drawn = list(figures(result).items())
    for first in range(0, len(drawn), _IN_A_ROW):
        row = drawn[first : first + _IN_A_ROW]
        widths = [1.8 if isinstance(one, Plot) and one.right_ticks else 1 for _, one in row]
        for cell, (name, one) in zip(st.columns(widths), row, strict=True):
            with cell:
                _figure(name, one)
    if result.analysis.focus == "chance":
        from charts.maps.choropleth import legend_html

        with st.container(horizontal=True, vertical_alignment="center", key="lesson-legend"):
            st.html("Observed / expected deaths:", width="content")
            st.html(legend_html(drawn[0][1]))  # type: ignore[arg-type]


def _figure(name: str, figure: "Figure") -> None:
    if not isinstance(figure, Plot):
        results.plot(name, figure)
        return
    chart = derived(figure, "lesson", lambda: enlarged(to_plotly(figure)))
    text.caption(figure.title)
    with st.container(key=f"lesson-plot-{name}"):
        config = {"displayModeBar": False}
        st.plotly_chart(chart, key=name, height="stretch", config=config, alt=figure.title)
