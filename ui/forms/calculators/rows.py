"""An analysis's rows, typed or pasted into a grid."""

import re
from collections.abc import Mapping
from typing import Any

import pandas as pd
import streamlit as st
from pydantic import BaseModel

from core.errors import InputError
from core.options import MAX_NAME

from ... import text
from ...form import Form
from ...grid import grid

_COUNT = re.compile(r"(\d{1,15}|[1-9]\d{0,2}(,\d{3}){1,4})(\.00?)?")
_NUMBER = re.compile(r"[-+]?(\d{1,20}\.?\d*|\.\d+)([eE][-+]?\d{1,2})?")
_ROW_HEIGHT, _VISIBLE_ROWS = 28, 10


def edit(form: Form, path: str, row_type: type[BaseModel], titles: Mapping[str, str]) -> None:
    """`titles` are the headings, by field. Raises while a cell cannot be read.

    Cells are text, since a number column would itself round or blank what it cannot read. The
    draft keeps the last readable rows, and the page's memory what was typed.
    """
    typed = f"typed:{path}"
    cells = [[_shown(getattr(row, field)) for field in titles] for row in form[path]]
    frame = pd.DataFrame(cells, columns=list(titles.values()), dtype="string")
    frame = form.memory.get(typed, frame)
    first, *numbers = titles.values()
    grid(
        form,
        path,
        frame,
        lambda edited: form.memory.update({typed: edited.astype("string")}),
        "The counts",
        column_config={first: st.column_config.TextColumn()}
        | {title: st.column_config.TextColumn(alignment="right") for title in numbers},
        row_height=_ROW_HEIGHT,
        height="content" if len(frame) <= _VISIBLE_ROWS else _ROW_HEIGHT * (_VISIBLE_ROWS + 2),
        placeholder="",
    )
    if typed in form.memory:
        form.update({path: parsed(frame, row_type, titles)})


def parsed(
    frame: pd.DataFrame, row_type: type[BaseModel], titles: Mapping[str, str]
) -> tuple[BaseModel, ...]:
    types = {field: row_type.model_fields[field].annotation for field in titles}
    rows = frame.to_dict("records")
    # A paste from a spreadsheet ends in a line break, which the grid turns into a blank row.
    while rows and not any(map(_typed, rows[-1].values())):
        rows.pop()
    return tuple(
        row_type(
            **{
                field: _read(cells[title], types[field], f"Row {row}, “{title}”")
                for field, title in titles.items()
            }
        )
        for row, cells in enumerate(rows, 1)
    )


def _shown(value: object) -> str:
    return str(value).removesuffix(".0") if isinstance(value, float) else str(value)


def _typed(cell: Any) -> str:
    return "" if pd.isna(cell) else str(cell).strip()


def _read(cell: Any, wanted: Any, where: str) -> str | float:
    typed = _typed(cell)
    if not typed:
        raise InputError(f"{where} is empty. Fill it in, or delete the row.")
    if wanted is int:
        # "1.000" is refused: it is one in some countries and a thousand in others.
        if not _COUNT.fullmatch(typed):
            raise InputError(f"{where} must be a whole number, 0 or more, not {typed}.")
        return int(typed.replace(",", "").partition(".")[0])
    if wanted is float:
        if not _NUMBER.fullmatch(typed):
            raise InputError(f"{where} must be a number like 1234.5, with no comma, not {typed}.")
        return float(typed)
    if len(typed) > MAX_NAME:
        raise InputError(f"{where} is over {MAX_NAME} characters long. Shorten it.")
    return typed


def hint() -> None:
    text.notes(
        "Type in the table, or click a cell and paste from a spreadsheet. Its last line adds a "
        "row; to delete one, tick its left edge and press Delete."
    )
