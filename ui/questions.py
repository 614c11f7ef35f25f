"""A doubt on the page: its text, and a button for each answer."""

import hashlib

import streamlit as st

from core.analyses.suggestion import settling
from core.doubts import Doubt
from core.errors import InputError
from core.files.mentions import Mentions
from core.wording import counted

from . import text
from .form import Form


def ask(form: Form, doubt: Doubt) -> None:
    key = hashlib.sha256(doubt.key.encode()).hexdigest()[:12]
    with st.container(key=f"question-{key}", gap="xsmall"):
        text.question(doubt.text, is_urgent=not doubt.assumed)
        with st.container(horizontal=True, gap="xsmall"):
            for index, choice in enumerate(doubt.choices):
                st.button(
                    text.literal(choice.label),
                    key=form.key(f"answer-{key}-{index}"),
                    on_click=lambda one: form.choose(settling(form.values, doubt, one)),
                    args=(choice,),
                )


def refuse(form: Form | None, error: InputError) -> None:
    """An error, with its buttons if an answer would mend it."""
    if form:
        Mentions(form.column_labels).reword(error)
    if form and error.doubt:
        ask(form, error.doubt)
    else:
        text.error(error)


def answered(form: Form) -> None:
    if keys := form["settled"]:
        st.button(
            f"Ask {counted(len(keys), 'answered question')} again",
            icon=":material/undo:",
            type="tertiary",
            key=form.key("ask-again"),
            on_click=form.update,
            args=({"settled": ()},),
        )
