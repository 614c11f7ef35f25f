"""The few choices of a scan over time, and its options."""

from datetime import date

import streamlit as st

from core.analyses.over_time.options import MODELS, SHAPES, UNFINISHED, UNITS, WEEKS

from ...fields import direction
from ...form import Form
from ..disease_map import common
from . import data

_QUESTIONS = {False: "Clusters at any time", True: "Clusters going on now"}
_EARLIEST, _LATEST = date(1600, 1, 1), date(2200, 12, 31)


def inputs(form: Form) -> None:
    if not data.inputs(form):
        return
    form.choice(
        "scan.prospective",
        "Look for",
        _QUESTIONS,
        "At any time is the retrospective scan. Going on now is the prospective one, for an early "
        "warning: it takes only clusters that reach the last period.",
        then=lambda: form.update({"time.as_of": None}),
    )
    if form["time.as_of"]:
        # Here too, since an early date may leave no result to step on from.
        st.button(
            "Back to the latest date",
            icon=":material/last_page:",
            type="tertiary",
            on_click=form.choose,
            args=({"time.as_of": None},),
        )
    explained = (
        "A cylinder is a circle of regions for a run of periods, as in SaTScan. An echelon can "
        "grow, move and shrink. “Time only” adds all places together."
    )
    form.choice("scan.shape", "Scan", SHAPES, explained)
    unit, longest = st.columns(2, gap="xsmall")
    with unit:
        form.choice("time.unit", "Count by", UNITS, "The periods that cases are counted into.")
    with longest:
        explained = "No cluster lasts more periods than this. Empty is half of the study."
        form.number("scan.max_periods", "Longest cluster", explained, placeholder="Half")
    with st.expander("Options"):
        _model(form)
        _limits(form)
        _calendar(form)
        _testing(form)
        if form["scan.shape"] != "time":
            common.tiles(form)
    if form["scan.shape"] == "echelon":
        with st.expander("Neighbours"):
            common.neighbors(form)


def _model(form: Form) -> None:
    explained = (
        "Poisson expects one rate everywhere and always. Adjusted for time, a rise everywhere at "
        "once is no cluster. Permutation also takes each place's usual level as given."
    )
    model = form.choice("scan.model", "Model", MODELS, explained, then=lambda: _mend_weekday(form))
    if form["scan.weekday"] or (model == "permutation" and form["time.unit"] == "day"):
        explained = "For places with their own weekly rhythm, such as a clinic shut on Sundays."
        form.toggle("scan.weekday", "Allow for the day of the week", explained)
    direction(form)


def _mend_weekday(form: Form) -> None:
    if form["scan.model"] != "permutation":
        form.update({"scan.weekday": False})


def _limits(form: Form) -> None:
    if form["scan.shape"] != "time":
        whole = "cases" if form["scan.model"] == "permutation" else "population"
        form.percent("scan.max_fraction", f"Largest share of the {whole}", "No cluster holds more.")
    if form["scan.shape"] != "time" and form["scan.model"] != "permutation":
        sizes = {"population": "People", "expected": "Expected cases"}
        explained = "They differ once you adjust. SaTScan takes the expected cases."
        form.choice("scan.size_by", "Measure that share in", sizes, explained)
    if form["scan.shape"] == "elliptic":
        common.penalty(form)
    if form["scan.shape"] in ("cylinder", "elliptic"):
        explained = "In the map's own units if it has no projection."
        form.number("scan.max_radius", "Largest radius (km)", explained, placeholder="No limit")
    form.number("scan.min_periods", "Shortest cluster", "No cluster lasts fewer periods.")
    form.number("scan.min_cases", "Least number of cases", "A high cluster holds no fewer.")


def _calendar(form: Form) -> None:
    for path, label in (("time.start", "First day"), ("time.end", "Last day")):
        form.bind(
            st.date_input,
            path,
            label,
            lambda day: day and date.fromisoformat(day),
            lambda day: day and day.isoformat(),
            value=None,
            min_value=_EARLIEST,
            max_value=_LATEST,
            format="YYYY-MM-DD",
            help="Of the study. Empty follows the data.",
        )
    explained = "Such as 7 days or 3 months. They are counted back from the last day."
    form.number("time.length", f"{UNITS[form['time.unit']]} in a period", explained)
    if form["time.unit"] == "week":
        form.choice("time.weeks", "Weeks run", WEEKS, "This also sets the weeks' numbers.")
    explained = "Where the data stop partway through it."
    form.choice("time.unfinished", "An unfinished last period", UNFINISHED, explained)
    if form["time.skipped"]:
        st.button(
            "Count the skipped dates again",
            type="tertiary",
            on_click=form.choose,
            args=({"time.skipped": ()},),
        )


def _testing(form: Form) -> None:
    if form["scan.prospective"]:
        explained = "A cluster is an alert if chance gives one like it no more often than this."
        form.number("alert_recurrence", "Alert at a recurrence interval of", explained)
        units = {"periods": "Periods", "days": "Days"}
        form.choice("alert_unit", "Counted in", units, "The unit of that interval.")
    explained = "Random data sets behind the p-values; 0 skips the test."
    form.number("scan.replicates", "Replicates", explained)
    form.seed("scan.seed")
