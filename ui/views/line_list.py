"""A line list's result, and the ways on from its attack rates."""

import streamlit as st

from core.analyses.line_list import onward
from core.analyses.line_list.details import LineListResult
from core.prepare.loading import labels_of, load_sheet

from .. import handoff, results
from ..form import beside
from ..work import showing_errors


def show(result: LineListResult) -> None:
    results.show(result, actions=_onward)


def _onward(result: LineListResult) -> None:
    asked, exposures = result.analysis, result.details.exposures
    if not exposures or asked.matched_by:  # the calculators would drop the matching
        return
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        by_label = {one.contrast.label: one for one in exposures}
        chosen = by_label[
            st.selectbox("Exposure", list(by_label), help="Any row of the table.", width=220)
        ]
        handoff.button("Open in the 2×2 calculator", lambda: onward.as_fourfold(asked, chosen))
        names = [
            x
            for x in load_sheet(asked.source).frame
            if x not in (asked.outcome, chosen.contrast.column)
        ]
        labels = labels_of(asked.source)
        by = st.selectbox(
            "Stratify by",
            names,
            index=None,
            placeholder="Choose…",
            format_func=lambda x: beside(x, labels.column(x)),
            help="A possible confounder.",
            width=220,
        )
        with showing_errors():
            handoff.button(
                "Open stratified",
                lambda: onward.stratified(asked, chosen, str(by)),
                disabled=by is None,
            )
