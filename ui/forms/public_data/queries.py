"""The query of each public data source. Only a button sends a request."""

from collections.abc import Callable
from functools import partial
from typing import get_args

import streamlit as st

from core.sources import eurostat, eurostat_deaths, places, rankings, svi, trials, who

from ...form import Form
from . import cdc, state, upload
from .search import known_titles, searched


def inputs(form: Form) -> None:
    state.follow_tab(form)
    focus = form["focus"]
    _QUERIES[focus](form)
    if form.values.get(f"{focus}.uploaded"):
        upload.box(form)
    else:
        form.memory["fetch"] = st.button(
            "Fetch",
            type="primary",
            icon=":material/cloud_download:",
            width="stretch",
        )


def _who(form: Form) -> None:
    search = partial(who.search, api=form["who.api"])
    searched(
        form,
        "who.indicator",
        "Indicator",
        who.INDICATORS,
        search,
        "What to fetch for every country.",
    )
    first, last = st.columns(2, gap="xsmall")
    with first:
        form.number("who.first_year", "From year", "Empty for the earliest.", placeholder="Any")
    with last:
        form.number("who.last_year", "To year", "Empty for the latest.", placeholder="Any")
    explained = (
        "WHO is replacing its service, and the two can differ. The credit says which answered."
    )
    form.choice("who.api", "WHO service", who.APIS, explained)


def _places(form: Form) -> None:
    search = partial(places.search, dataset=form["places.dataset"])
    searched(
        form,
        "places.measure",
        "Measure",
        places.MEASURES,
        search,
        "The share of adults in each US county.",
    )
    kinds = {True: "Age-adjusted", False: "Crude"}
    explained = "Age-adjusted values compare counties fairly. Crude ones show the actual burden."
    form.choice("places.age_adjusted", "Prevalence", kinds, explained)
    form.choice("places.dataset", "Release", places.RELEASES, "A release may lack some states.")


def _deaths(form: Form) -> None:
    explained = "Causes nest within each other, so do not add them up."
    path = "eurostat_deaths"
    searched(
        form, f"{path}.cause", "Cause", eurostat_deaths.CAUSES, eurostat_deaths.search, explained
    )
    left, right = st.columns(2, gap="xsmall")
    with left:
        form.number(
            f"{path}.year", "Year", "From 2011. Deaths are published two or three years late."
        )
    with right:
        form.choice(f"{path}.sex", "Sex", eurostat_deaths.SEXES, "For deaths and population alike.")
    explained = "Countries have counts. For regions, deaths are worked out from published rates."
    if form.choice(f"{path}.level", "Places", eurostat.LEVELS, explained) == "country":
        explained = "Residents match the population. Try the other if a country is missing."
        form.choice(f"{path}.counted", "Deaths of", eurostat_deaths.COUNTED, explained)


def _eurostat(form: Form) -> None:
    explained = "Health spending, the European Health Interview Survey, or another health table."
    searched(form, "eurostat.table", "Table", eurostat.TABLES, eurostat.search, explained)
    if form["eurostat.table"] in eurostat.BY_CAUSE:
        causes = known_titles(form, "eurostat_deaths.cause", eurostat_deaths.CAUSES)
        explained = "A search under Eurostat deaths adds more causes to this list."
        form.choice("eurostat.cause", "Cause", causes, explained)
    form.choice("eurostat.level", "Places", eurostat.LEVELS, "Few tables have regions.")
    form.number("eurostat.periods", "Latest periods", "How many years, or waves of a survey.")


def _county_file(form: Form, focus: str, field: str, years: tuple[int, ...]) -> None:
    ways = {False: "Fetch it from the publisher", True: "Upload my own copy"}
    explained = "Upload the county CSV file as you downloaded it, if it cannot be fetched."
    if not form.choice(f"{focus}.uploaded", "File", ways, explained):
        choices = {year: str(year) for year in years}
        form.choice(f"{focus}.{field}", "Release", choices, "The year in the file's name.")


def _trials(form: Form) -> None:
    form.text("trials.condition", "Condition", "A disease in plain words, or a study's NCT number.")
    form.text("trials.intervention", "Intervention", "A drug or other treatment. May be empty.")
    form.several(
        "trials.statuses",
        "Recruitment",
        get_args(trials.Status),
        "Fetches only the studies at these stages.",
        format_func=trials.worded,
        placeholder="Any",
    )


def _pubmed(form: Form) -> None:
    form.text("pubmed.topic", "Topic", "Plain words. Finds guidelines and consensus statements.")
    form.number("pubmed.first_year", "From year", "Empty for every year.", placeholder="Any")


_QUERIES: dict[str, Callable[[Form], None]] = {
    "who": _who,
    "places": _places,
    "cdc": cdc.inputs,
    "eurostat_deaths": _deaths,
    "eurostat": _eurostat,
    "svi": partial(_county_file, focus="svi", field="edition", years=get_args(svi.Edition)),
    "rankings": partial(
        _county_file, focus="rankings", field="release", years=tuple(rankings.FILES)
    ),
    "trials": _trials,
    "pubmed": _pubmed,
}
