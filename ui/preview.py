"""What was read from a source, and the controls that correct the reading."""

import contextlib
from collections.abc import Callable
from typing import Any

import streamlit as st

from core.analyses.draft import expanded
from core.analyses.result_tables import Table
from core.errors import InputError
from core.files.datasets import edited
from core.files.delimited import SEPARATORS
from core.files.formats import holds_shapes
from core.files.sheet import Sheet
from core.files.source import Source
from core.files.tables import load_table
from core.files.text import ENCODINGS
from core.wording import counted

from . import copying, text
from .form import Form, controlled
from .grid import grid
from .sortable import sortable

_PREVIEW_ROWS = 200
_EDITABLE_ROWS = 2_000


def title(*, editable: bool) -> str:
    return "Edit" if editable else "View"


def button(
    form: Form, path: str, load: Callable[[Source], Sheet], *, editable: bool, is_map: bool
) -> None:
    panel = st.popover(
        title(editable=editable),
        type="tertiary",
        key=form.key(f"{path}-preview"),
        on_change="rerun",
    )
    if not panel.open:
        return
    with panel, st.container(width=640, gap="xsmall"):
        try:
            sheet = load(form[path])
        except InputError as error:
            text.error(error)
            _reading(form, path, (), is_map)
            return
        rows, columns = sheet.frame.shape
        facts = [f"{name}: {value}" for name, value in sheet.detected.items()]
        text.notes(" · ".join([counted(rows, "row"), counted(columns, "column"), *facts]))
        if editable and rows <= _EDITABLE_ROWS:
            _editor(form, path, load(form[path].as_read()))
        else:
            first_rows(sheet, f"preview-{path}", height=220)
        text.notes(*sheet.notes)
        if form[path].sample is None:
            _reading(form, path, sheet.sheets, is_map)


def first_rows(sheet: Sheet, key: str, *, height: int, new_first: Sheet | None = None) -> None:
    """The columns that `new_first` lacks come first, where they can be seen."""
    frame = sheet.frame.head(_PREVIEW_ROWS)
    if new_first is not None:
        frame = frame[sorted(frame, key=lambda name: name in new_first.frame)]
    sortable(frame, "The first rows", height=height, hide_index=False)
    copying.button(Table(key, "The first rows", frame), is_data=True)


def _editor(form: Form, path: str, sheet: Sheet) -> None:
    """Cells are edited as text, so that an entry such as 85+ or <5 fits any column."""
    cells = sheet.as_text().reset_index(drop=True)
    grid(
        form,
        path,
        cells,
        lambda changed: form.update({path: edited(form[path], changed, sheet)}),
        "The data",
        height=250,
        row_height=28,
        placeholder="",
    )


def _reading(form: Form, path: str, sheets: tuple[str, ...], is_map: bool) -> None:
    def store(name: str, value: Any) -> None:
        form.update({path: expanded(form.values, {f"{path}.reading.{name}": value})[path]})

    def option(name: str, label: str, choices: dict[Any, str], help: str) -> None:
        values, words = [None, *choices], ["Detect", *choices.values()]
        current = getattr(form[path].reading, name)
        if name == "keep_totals":
            values, words = values[1:], words[1:]
        controlled(
            st.selectbox,
            label,
            form.key(f"{path}-{name}"),
            values.index(current) if current in values else 0,
            lambda index: store(name, values[index]),
            options=range(len(values)),
            format_func=words.__getitem__,
            help=help,
            width=145,
        )

    with st.container(horizontal=True, gap="xsmall"):
        if len(sheets) > 1:
            option("sheet", "Sheet or layer", {name: name for name in sheets}, "Which one to read.")
        option("encoding", "Encoding", ENCODINGS, "Change it if letters look wrong.")
        if is_map:
            crs = form[path].reading.crs
            controlled(
                st.number_input,
                "Projection (EPSG)",
                form.key(f"{path}-crs"),
                0 if crs == "plane" else crs,
                lambda code: store("crs", "plane" if code == 0 else code),
                value=None,
                min_value=0,
                placeholder="Detect",
                help="4326 is longitude and latitude; 0 is a plane.",
                width=145,
            )
        if holds_shapes(form[path]):
            return
        if is_map:
            with contextlib.suppress(InputError):
                names = {name: name for name in load_table(form[path].as_read()).frame}
                option("x_column", "Longitude or x", names, "The column that runs west to east.")
                option("y_column", "Latitude or y", names, "The column that runs south to north.")
        option("separator", "Separator", SEPARATORS, "What stands between the cells of a row.")
        option("decimal", "Decimal mark", {".": "point: 1.5", ",": "comma: 1,5"}, "As in the file.")
        rows = {0: "none"} | {row: f"row {row}" for row in range(1, 31)}
        option("header_row", "Column names", rows, "The row that names the columns.")
        totals = {False: "leave out", True: "keep"}
        option("keep_totals", "Total rows", totals, "Rows that sum other rows would count twice.")
