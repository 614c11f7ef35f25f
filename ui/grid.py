"""An editable table whose contents are kept elsewhere."""

from collections.abc import Callable
from typing import Any

import pandas as pd
import streamlit as st

from core.analyses.result_tables import Table

from . import copying
from .form import Form


def grid(
    form: Form,
    name: str,
    frame: pd.DataFrame,
    store: Callable[[pd.DataFrame], None],
    title: str,
    **options: Any,
) -> None:
    """The editor holds edits as changes to the frame that it began with, so that frame is kept.

    It starts afresh when `frame` changes for any reason other than its own edits.
    """
    state = form.memory.setdefault(f"grid:{name}", {})
    fresh = state.get("key") not in st.session_state
    if fresh or not (state.pop("edited", False) or frame.equals(state["shown"])):
        st.session_state["grids"] = count = st.session_state.get("grids", 0) + 1
        state.update(start=frame, key=form.key(f"{name}-grid-{count}"))
    state["shown"] = frame

    def changed() -> None:
        edits, rows = st.session_state[state["key"]], state["start"].to_dict("records")
        for row, cells in edits["edited_rows"].items():
            rows[int(row)].update(cells)
        rows = [cells for row, cells in enumerate(rows) if row not in edits["deleted_rows"]]
        state["edited"] = True
        store(pd.DataFrame(rows + edits["added_rows"], columns=state["start"].columns))

    options.setdefault("num_rows", "dynamic")
    st.data_editor(
        state["start"],
        key=state["key"],
        on_change=changed,
        hide_index=True,
        alt=title,
        **options,
    )
    copying.button(Table(form.key(f"{name}-grid"), title, frame), is_data=True)
