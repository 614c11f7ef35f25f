"""The answer of a public data source: narrowing it and seeing it."""

import re

import streamlit as st

from charts.catalog import figures
from core.analyses.base import Result
from core.sources.selection import Choice, Selection
from core.wording import capitalized

from ... import copying, results, text
from ...form import NO_CHOICE, Form, controlled
from ...forms.public_data import state, upload
from ...sortable import sortable
from ...work import computed, showing_errors
from . import sending as sending

_WIDTH = 200
_LITERATURE = {
    "link": st.column_config.LinkColumn(display_text="Open", width="small"),
    "title": st.column_config.TextColumn(width="large"),
}


def board(form: Form) -> Result | None:
    result = None
    with st.container(key="work", gap="xsmall"):
        with showing_errors() as faults:
            if form.memory.pop("fetch", False):
                state.fetch(form, form.analysis())
        upload.offer(form, faults)
        if not faults:
            with showing_errors():
                result = computed(form.analysis())
    if result is None:
        return None
    if result.details is None:
        results.headline(result)
        text.notes(result.method)
        return result
    results.headline(result)
    _narrowing(form, result.details)
    if result.tables:
        is_literature = result.details.snapshot.is_literature
        if not is_literature:
            sending.buttons(form, result.details)
        results.plot_row(list(figures(result).items()))
        (table,) = result.tables
        sortable(table.frame, table.title, columns=_LITERATURE if is_literature else None)
        copying.button(table, is_data=True)
    results.method(result)
    return result


def _narrowing(form: Form, shown: Selection) -> None:
    choices = [one for one in shown.choices if len(one.options) > 1]
    # A table with many columns would push its own result off the screen.
    with st.expander("Narrow the rows") if len(choices) > 7 else st.container():
        row = st.container(horizontal=True, gap="xsmall")
    with row:
        if len(shown.snapshot.measures) > 1:
            controlled(
                st.selectbox,
                "Show",
                form.key("view.measure"),
                shown.measure,
                lambda name: form.update({"view.measure": name}),
                options=shown.snapshot.measures,
                help="The column of numbers to draw and to send on.",
                width=350,
            )
        for choice in choices:
            _choice(form, choice, choice.column in shown.snapshot.splits)
        if shown.all_places:
            explained = "Keeps only these places, and draws their course over the years if known."
            form.several(
                "view.places",
                "Only these places",
                shown.all_places,
                explained,
                placeholder="All places",
                width=300,
            )


def _choice(form: Form, choice: Choice, is_split: bool) -> None:
    def store(value: str) -> None:
        narrowed = dict(form["view.narrowed"]) | {choice.column: value}
        form.update({"view.narrowed": tuple(x for x in narrowed.items() if x[1] != NO_CHOICE)})

    # The column's name is the service's text and a label is Markdown, so only letters pass.
    label = capitalized(" ".join(re.findall(r"[^\W_]+", choice.column)))
    controlled(
        st.selectbox,
        label if len(label) <= 26 else f"{label[:25]}…",
        form.key(f"narrow-{choice.column.encode().hex()}"),
        NO_CHOICE if choice.value is None else choice.value,
        store,
        options=choice.options if is_split else [NO_CHOICE, *choice.options],
        format_func=lambda value: "All" if value == NO_CHOICE else value or "Not stated",
        help="Keeps the rows with this value. Nothing is fetched again.",
        width=_WIDTH,
    )
