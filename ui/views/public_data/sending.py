"""Sending the rows on show to another page."""

from functools import partial

import streamlit as st

from core.analyses.base import Analysis
from core.analyses.public_data import onward
from core.analyses.public_data.options import PublicData
from core.sources.errors import ServiceError
from core.sources.selection import Selection, select

from ... import handoff, loaded, text
from ...form import Form, controlled
from ...forms.public_data import state
from ...work import showing_errors


def buttons(form: Form, shown: Selection) -> None:
    layout = shown.snapshot.layout
    obstacle = "" if layout == "ages" else onward.obstacle(shown)
    row = st.container(horizontal=True, gap="xsmall", vertical_alignment="center")
    with st.container(gap="xsmall"), showing_errors():
        by = None
        with row:
            if layout == "ages":
                make = partial(onward.to_standardization, shown)
                handoff.button("Open in Standardization", make, type="primary")
            elif not obstacle:
                handoff.button("Open in Disease map", partial(onward.to_map, shown), type="primary")
                if layout != "rows" and shown.snapshot.key == "fips":
                    by = _ranking(form)
        if obstacle:
            text.notes(obstacle)
        elif layout == "rows":
            text.notes(
                "The map takes these numbers as rates or means. If they are counts, change Kind "
                "of data there."
            )
        explained = "Puts these rows in the list of data on the other pages."
        if row.button("Keep for other pages", help=explained):
            loaded.keep(source := onward.table(shown))
            text.notes(f"The other pages now list “Loaded: {source.title}”.")
        if by:
            handoff.open_in_tool(_inequality(form, shown, by))


def _ranking(form: Form) -> onward.Deprivation | None:
    """What to rank by, once the button is pressed."""
    is_ranking = form["focus"] == "svi"
    explained = (
        "Ranks the outcome shown under CDC PLACES, or else under County Health Rankings, by "
        "overall vulnerability. If neither has one, the PLACES query is fetched."
        if is_ranking
        else "The table to rank by is fetched if needed."
    )
    pressed = st.button("Open in Inequality", icon=":material/arrow_forward:", help=explained)
    if is_ranking:
        return onward.DEPRIVATIONS["svi"] if pressed else None
    chosen = form.memory.setdefault("rank by", "svi")
    controlled(
        st.selectbox,
        "Rank counties by",
        form.key("rank-by"),
        chosen,
        lambda name: form.memory.update({"rank by": name}),
        options=list(onward.DEPRIVATIONS),
        format_func=lambda name: f"by {onward.DEPRIVATIONS[name].title}",
        help="The measure of deprivation that orders the counties.",
        label_visibility="collapsed",
        width=270,
    )
    return onward.DEPRIVATIONS[chosen] if pressed else None


def _inequality(form: Form, shown: Selection, by: onward.Deprivation) -> Analysis:
    def answered(analysis: PublicData) -> PublicData:
        return analysis if analysis.is_answered else state.fetch(form, analysis)

    try:
        ranking = answered(state.analysis_of(form, by.focus)).snapshot
    except ServiceError as error:
        raise ServiceError(
            f"{error} You can also upload the file to rank by, on its own tab."
        ) from None
    if form["focus"] != "svi":
        return onward.to_inequality(shown, ranking, by)
    outcomes = [state.analysis_of(form, focus) for focus in ("places", "rankings")]
    outcome = answered(next((one for one in outcomes if one.is_answered), outcomes[0]))
    return onward.to_inequality(select(outcome.snapshot, outcome.view), ranking, by)
