"""The list of a source's steps, beside the table that they give."""

from typing import Any

import streamlit as st

from core.errors import InputError
from core.prepare.chain import Chain, chain_of
from core.prepare.labelling import labelled_steps
from core.wording import counted

from .. import preview, text
from ..form import Form
from .editor import Editor


def button(form: Form, path: str) -> None:
    count, key = len(form[path].steps), form.key(f"{path}-prepare")
    panel = st.popover(
        "Prepare",
        type="tertiary",
        key=key,
        on_change="rerun",
        help="Filter, recode, derive, reshape or join, in steps that are saved with the analysis.",
    )
    if not panel.open:
        return
    with panel, st.container(key="prepare", gap="xsmall"):
        try:
            chain = chain_of(form[path])
        except InputError as error:
            text.error(error)
            return
        left, right = st.columns([1.1, 1], gap="medium")
        editor = Editor(form, path)
        with left.container(gap="xsmall"):
            for index in range(count):
                _row(editor, chain, index)
                if editor.index == index:
                    editor.show()
            if editor.index is None or editor.index >= count:
                editor.show()
        with right.container(gap="xsmall"):
            rows, columns = chain.sheet.frame.shape
            after = f"After step {len(chain.stages)}" if chain.stages else "As read"
            text.caption(f"{after}: {counted(rows, 'row')}, {counted(columns, 'column')}")
            preview.first_rows(
                chain.sheet,
                f"prepared-{path}",
                height=330,
                new_first=chain_of(form[path].as_read()).sheet,
            )
            with st.container(horizontal=True, horizontal_alignment="right"):
                st.button("Done", on_click=st.session_state.update, args=({key: False},))


def _row(editor: Editor, chain: Chain, index: int) -> None:
    form, path = editor.form, editor.path
    steps = form[path].steps

    def action(name: str, icon: str, does: Any, *arguments: Any, disabled: bool = False) -> None:
        st.button(
            f"{name} step {index + 1}",
            icon=f":material/{icon}:",
            type="tertiary",
            key=form.key(f"{path}-step-{icon}-{index}"),
            on_click=does,
            args=arguments,
            disabled=disabled,
        )

    with st.container(
        horizontal=True, vertical_alignment="center", gap=None, wrap=False, key=f"step-{index}"
    ):
        with st.container(gap=None):
            text.paragraphs(f"{index + 1}. {labelled_steps(form[path])[index]}.")
            if index < len(chain.stages):
                stage = chain.stages[index]
                text.reading(f"{stage.before:,} → {counted(stage.after, 'row')}{stage.outcome}")
            elif index == len(chain.stages):
                text.error(f"This step cannot run. {chain.fault}")
        action("Edit", "edit", editor.edit, index)
        action("Raise", "arrow_upward", editor.move, index, index - 1, disabled=index == 0)
        action(
            "Lower",
            "arrow_downward",
            editor.move,
            index,
            index + 1,
            disabled=index == len(steps) - 1,
        )
        action("Remove", "close", editor.move, index, None)


def brief(form: Form, path: str) -> None:
    """Under the picker, so that nobody forgets that the data have been changed."""
    for index, words in enumerate(labelled_steps(form[path])):
        with st.container(horizontal=True, vertical_alignment="center", gap=None, wrap=False):
            text.notes(f"{index + 1}. {words}.")
            st.button(
                "Remove",
                type="tertiary",
                key=form.key(f"{path}-remove-{index}"),
                on_click=Editor(form, path).move,
                args=(index, None),
            )
