"""The editor of a source's labels."""

from collections.abc import Callable, Mapping

import pandas as pd
import streamlit as st

from core.errors import InputError
from core.files.categories import natural
from core.files.labels import levels_by_spelling, own_labels, with_columns, with_values
from core.files.sheet import Sheet
from core.files.source import Labels
from core.options import MAX_NAME
from core.prepare.loading import load_sheet

from . import text
from .form import Form, controlled
from .grid import grid

_MOST_VALUES = 200
_ROW_HEIGHT, _MOST_ROWS_IN_VIEW = 28, 10


def button(form: Form, path: str) -> None:
    panel = st.popover(
        "Labels",
        type="tertiary",
        key=form.key(f"{path}-labels"),
        on_change="rerun",
        help="The words that sentences, tables and figures use for columns and values.",
    )
    if not panel.open:
        return
    with panel, st.container(width=640, gap="xsmall"):
        try:
            sheet = load_sheet(form[path])
        except InputError as error:
            text.error(error)
            return
        text.notes("Double-click a label to change it, or paste several. Empty means the name.")
        left, right = st.columns([1.3, 1])
        with left.container(gap="xsmall"):
            _columns(form, path, sheet)
        with right.container(gap="xsmall"):
            _values(form, path, sheet)


def _store(form: Form, path: str, labels: Labels) -> None:
    """No guess depends on a label, so none is made afresh."""
    form.update({path: form[path].model_copy(update={"labels": labels})})


def _columns(form: Form, path: str, sheet: Sheet) -> None:
    labels = form[path].labels
    given = {**(own_labels(sheet) if labels.from_data else {}), **labels.columns}
    _pairs(
        form,
        f"{path}-column-labels",
        "Column",
        {name: given.get(name, "") for name in sheet.frame},
        lambda edited: _store(form, path, with_columns(form[path].labels, sheet, edited)),
    )
    if sheet.titles or sheet.value_titles:
        controlled(
            st.checkbox,
            "Use the labels that came with the data",
            form.key(f"{path}-own-labels"),
            labels.from_data,
            lambda on: _store(form, path, form[path].labels.model_copy(update={"from_data": on})),
            help="Your own stay either way.",
        )


def _values(form: Form, path: str, sheet: Sheet) -> None:
    remembered = f"labelled column:{path}"
    name = form.memory.get(remembered)
    name = name if name in sheet.frame else None
    controlled(
        st.selectbox,
        "Values of",
        form.key(f"{path}-labelled-column"),
        name,
        lambda chosen: form.memory.update({remembered: chosen}),
        options=list(sheet.frame),
        index=None,
        placeholder="Choose…",
        help="Two values with one label stay apart. To merge them, recode them under “Prepare”.",
    )
    if name is None:
        return
    if sheet.frame[name].nunique() > _MOST_VALUES:
        text.notes(f"Column {name} has over {_MOST_VALUES} values, which is too many to label.")
        return
    labels, levels = form[path].labels, levels_by_spelling(sheet, name)
    own = sheet.value_titles.get(name, {}) if labels.from_data else {}
    given = {levels.get(x, x): y for x, y in {**own, **labels.values.get(name, {})}.items()}
    _pairs(
        form,
        f"{path}-value-labels-{list(sheet.frame).index(name)}",
        "Value",
        {level: given.get(level, "") for level in sorted(set(levels.values()), key=natural)},
        lambda edited: _store(form, path, with_values(form[path].labels, sheet, name, edited)),
    )


def _pairs(
    form: Form,
    key: str,
    heading: str,
    labels: Mapping[str, str],
    store: Callable[[dict[str, str]], None],
) -> None:
    def changed(cells: pd.DataFrame) -> None:
        store(dict(zip(cells[heading], cells["Label"].fillna(""), strict=True)))

    grid(
        form,
        key,
        pd.DataFrame({heading: list(labels), "Label": list(labels.values())}, dtype="str"),
        changed,
        f"{heading} labels",
        num_rows="fixed",
        disabled=[heading],
        column_config={"Label": st.column_config.TextColumn(max_chars=MAX_NAME)},
        row_height=_ROW_HEIGHT,
        height=38 + _ROW_HEIGHT * min(len(labels), _MOST_ROWS_IN_VIEW),
        placeholder="",
    )
