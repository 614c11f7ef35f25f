"""The result of a scan over time, one tab at a time."""

from dataclasses import replace
from datetime import date

import streamlit as st

from charts.over_time import curves, heat_map, maps
from charts.over_time.marked import marked
from core.analyses.over_time.details import TimeResult
from core.analyses.over_time.options import FOCUSES
from core.analyses.over_time.periods import iso, unit_number, unit_start
from core.analyses.result_tables import Table
from core.memo import derived
from core.wording import listing

from .. import results, text
from ..form import Form, controlled, tabs
from ..map_widget import show_map

_FEWEST_ROWS = 5


def show(result: TimeResult) -> None:
    form, focus = Form("over_time"), result.analysis.view.focus
    results.headline(result)
    with st.container(gap="xsmall", key="time-views"):
        if result.analysis.scan.prospective:
            _as_of(form, result)
        if result.details.shapes is None:
            results.plot("cases_over_time", curves.overall(result.details, height=340))
            if not result.analysis.data.has_place:
                text.notes("To find where as well as when, choose a map or coordinates.")
        else:
            tab = tabs("time-focus", FOCUSES, focus, lambda to: form.update({"view.focus": to}))
            with tab.container(gap="xsmall"):
                _VIEWS[focus](result)
    _clusters(result)
    _further_tables(result)
    results.method(result)


def _as_of(form: Form, result: TimeResult) -> None:
    periods, latest = result.details.periods, result.details.last_day
    end = int(periods.last_days[-1])
    following = unit_number(end + 1, periods.unit, periods.weeks) + periods.length
    later = iso(unit_start(following, periods.unit, periods.weeks) - 1)

    def go_to(day: str) -> None:
        form.choose({"time.as_of": day if day < latest else None})

    with st.container(
        horizontal=True, vertical_alignment="center", gap="xsmall", key="as-of", width="content"
    ):
        st.markdown("As of", width="content")
        controlled(
            st.date_input,
            "As of",
            form.key("as-of"),
            date.fromisoformat(min(result.analysis.time.as_of or latest, latest)),
            lambda day: go_to(day.isoformat() if day else latest),
            min_value=periods.starts[0],
            max_value=date.fromisoformat(latest),
            format="YYYY-MM-DD",
            label_visibility="collapsed",
            width=130,
        )
        explained = "Scans again, with only the cases up to that day."
        earlier = iso(periods.first_days[-1] - 1)
        for label, day, is_possible in (
            ("Earlier", earlier, len(periods) > 2),
            ("Later", later, (result.analysis.time.as_of or latest) < latest),
        ):
            st.button(label, on_click=go_to, args=(day,), disabled=not is_possible, help=explained)


def _map(result: TimeResult) -> None:
    left, right = st.columns([1.45, 1])
    with left:
        figure = derived(result.details, "slider map", lambda: maps.with_slider(result))
        show_map(figure, "time-map", tiles=result.analysis.view.tiles)
    with right:
        for one in marked(result.details)[:1]:
            results.plot("main_cluster", curves.of_cluster(result.details, one, height=220))
        whole = curves.overall(result.details, height=180)
        if result.details.outlined:  # the legend above serves both
            whole = replace(whole, series=[replace(one, name="") for one in whole.series])
        results.plot("cases_over_time", whole)
    _unmarked(result)


def _heat_map(result: TimeResult) -> None:
    results.plot("heat_map", heat_map.heat_map(result.details))
    _unmarked(result)


def _series(result: TimeResult) -> None:
    plots = list(curves.all_curves(result.details).items())
    for first in range(0, len(plots), 2):
        results.plot_row(plots[first : first + 2])
    _unmarked(result)


def _unmarked(result: TimeResult) -> None:
    drawn, significant = len(marked(result.details)), len(result.details.outlined)
    if drawn < significant:
        text.notes(f"The pictures mark the first {drawn} of {significant:,} significant clusters.")


def _clusters(result: TimeResult) -> None:
    """The first few, with few names. The whole table follows, folded."""
    details, table = result.details, result.tables[0]
    frame = table.frame.head(max(len(marked(details)), _FEWEST_ROWS))
    shown = details.clusters[: len(frame)]
    spans = [details.periods.span(one.first, one.last) for one in shown]
    frame = frame.assign(From=spans).rename(columns={"From": "When"}).drop(columns="To")
    if "Names" in frame:
        frame = frame.assign(Names=[listing(details.places(one), 2) for one in shown])
    if result.analysis.scan.direction != "both":
        frame = frame.drop(columns="Kind")
    if "p (Gumbel)" in frame and frame["p (Gumbel)"].isna().all():
        frame = frame.drop(columns="p (Gumbel)")
    part = f" ({len(frame)} of {len(table.frame):,})" * (len(frame) < len(table.frame))
    if len(frame):
        results.tables([Table("first_clusters", table.title + part, frame)])


def _further_tables(result: TimeResult) -> None:
    """Only an open one is made, since some have a row for every region."""
    for place, table in enumerate(result.tables):
        if len(table.frame):
            title = text.literal(table.title if place else "All clusters, in full")
            panel = st.expander(title, key=f"time-table-{table.name}", on_change="rerun")
            if panel.open:
                with panel:
                    results.tables([table])


_VIEWS = {"map": _map, "heat_map": _heat_map, "series": _series}
