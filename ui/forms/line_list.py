"""Inputs of the line list."""

import streamlit as st

from core.analyses.association import DESIGNS
from core.analyses.base import Updates
from core.analyses.guessing import counting_values
from core.analyses.line_list import matching
from core.analyses.line_list.rows import holds_amounts
from core.descriptive.calendar import CALENDAR_STEPS
from core.descriptive.onsets import STEPS
from core.files.sheet import Sheet
from core.models.regression import FAMILIES
from core.wording import capitalized

from ..columns import meanings, numbers_as_categories, values_that_count
from ..fields import date_order
from ..form import Form, controlled
from ..picker import Picker
from .terms import CLUSTERED_BY, term_controls

_DATA = Picker(
    "source",
    "Data",
    "One row a person, with the outcome and the exposures in columns.",
    ("oswego", "wcgs", "whickham", "nhefs", "infertility"),
)


def inputs(form: Form) -> None:
    if (sheet := _DATA(form)) is None:
        return
    explained = "For a list of cases alone, whose outcome column, if any, says what became of them."
    is_describing = form["focus"] in ("curve", "table_one")
    if form["focus"] == "regression" and form["model"] in ("linear", "negative_binomial"):
        _amount(form, sheet)
    elif not (is_describing and form.toggle("cases_only", "Every row is a case", explained)):
        values_that_count(form, sheet, "outcome", "case_values", "Outcome", "Counts as a case")
    others = [name for name in sheet.frame if name != form["outcome"]]
    if form["focus"] == "attack_rates":
        form.several("exposures", "Exposures", others, "Columns of yes and no, or of categories.")
        if _is_case_control(form):
            _matched_by(form, sheet)
    elif form["focus"] == "curve":
        _curve(form, sheet, others)
    elif form["focus"] == "table_one":
        _table_one(form, sheet, others)
    else:
        _regression(form, sheet, others)
        term_controls(form, sheet)
    meanings(form, sheet)
    with st.expander("Options"):
        _options(form, sheet)


def _table_one(form: Form, sheet: Sheet, names: list[str]) -> None:
    described = form.several("described", "Describe", names, "The rows of Table 1.")
    form.column("described_by", "Group by", names, "The columns of Table 1.", "The outcome")
    numbers = sheet.frame.select_dtypes("number")
    measured = [
        name
        for name in described
        if name in numbers and name not in form["as_categories"] and numbers[name].nunique() > 2
    ]
    if measured and form["table_layout"] == "journal":
        explained = "For skewed measurements. The others are given as mean (SD)."
        form.several("medians", "As median (IQR)", measured, explained)


def _amount(form: Form, sheet: Sheet) -> None:
    """No value is a case here, but the other tabs and models need one for a new outcome."""

    def guess_values() -> None:
        form.update({"case_values": counting_values(sheet.frame, form["outcome"])})

    explained = "The column that records it."
    form.column("outcome", "Outcome", sheet.frame.columns, explained, then=guess_values)


def _curve(form: Form, sheet: Sheet, names: list[str]) -> None:
    form.column(
        "onset", "Date of onset", names, "Dates in any usual spelling, with or without a time."
    )
    form.column("onset_time", "Time of onset", names, "Where it has a column of its own.", "None")
    _bar_length(form)
    explained = "Colours each bar by the values of a column."
    form.column("stacked_by", "Stack by", sheet.frame.columns, explained, "Nothing")
    _count(form, sheet)


def _bar_length(form: Form) -> None:
    """One list for two options."""
    unset = {"step_hours": None, "calendar_step": None}
    choices: dict[str, Updates] = {"Automatic": unset}
    choices |= {capitalized(words): unset | {"step_hours": x} for x, words in STEPS.items()}
    choices |= {capitalized(w): unset | {"calendar_step": x} for x, w in CALENDAR_STEPS.items()}
    chosen = CALENDAR_STEPS.get(form["calendar_step"]) or STEPS.get(form["step_hours"], "automatic")
    controlled(
        st.selectbox,
        "One bar per",
        form.key("step_hours"),
        capitalized(chosen),
        lambda label: form.choose(choices[label]),
        options=list(choices),
        help="About a quarter of the incubation period suits. ISO weeks begin on Monday, and "
        "MMWR weeks on Sunday.",
    )


def _count(form: Form, sheet: Sheet) -> None:
    explained = "For a table of counts, such as cases per day, where a row is several people."
    numbers = sheet.frame.select_dtypes("number").columns
    form.column("count", "People in each row", numbers, explained, "One")


def _regression(form: Form, sheet: Sheet, names: list[str]) -> None:
    form.several(
        "covariates", "Model columns", names, "The exposure first, then what to adjust for."
    )
    if len(models := _models(form, sheet)) > 1:
        explained = "With a common outcome, an odds ratio is further from 1 than the risk ratio."
        form.choice("model", "Model", models, explained)
    numbers = [name for name in sheet.frame.select_dtypes("number") if name in names]
    if form["model"] == "poisson":
        explained = "Each row's time at risk. If the outcome is a count, empty “Counts as a case”."
        form.column("person_time", "Person-time", names, explained)
    elif form["model"] == "negative_binomial":
        explained = "Each row's time at risk, or its population, to compare rates."
        form.column("person_time", "Person-time", numbers, explained, "None")
    if _is_case_control(form):
        _matched_by(form, sheet)


def _models(form: Form, sheet: Sheet) -> dict[str, str]:
    """Those that the design and the outcome allow, and the chosen one."""
    allowed = {"logistic", form["model"]}
    if not _is_case_control(form):
        allowed |= {"log_binomial", "robust_poisson", "poisson"}
        values = sheet.frame.get(form["outcome"])
        if values is not None and holds_amounts(values):
            are_counts = values.min() >= 0 and not (values.dropna() % 1).any()
            allowed |= {"linear", "negative_binomial"} if are_counts else {"linear"}
    return {
        key: f"{family.measure}: {family.name.replace(' regression', '')}"
        for key, family in FAMILIES.items()
        if key in allowed
    }


def _is_case_control(form: Form) -> bool:
    return form["design"] == "case_control" or form["matched_by"] is not None


def _matched_by(form: Form, sheet: Sheet) -> None:
    explained = "The column that a case shares with its controls. Each is compared with its own."
    _grouping(form, sheet, "matched_by", "Matched by", explained, "Not matched")


def _grouping(form: Form, sheet: Sheet, path: str, label: str, help: str, none: str) -> None:
    names = [x for x in matching.groupings(sheet.frame) if x != form["outcome"]]
    if names or form[path]:
        form.column(path, label, names, help, none)


def _options(form: Form, sheet: Sheet) -> None:
    designs = {key: DESIGNS[key] for key in ("cohort", "case_control")}
    form.choice("design", "Study design", designs, "A case-control study gives odds ratios only.")
    if form["focus"] == "regression":
        if form["model"] == "logistic" and not _is_case_control(form):
            _matched_by(form, sheet)
        _grouping(form, sheet, "clustered_by", *CLUSTERED_BY)
    if form["focus"] == "curve":
        date_order(form, "day_first")
    else:
        _count(form, sheet)
    if form["focus"] == "table_one":
        layouts = {"journal": "For a journal", "full": "Both mean and median"}
        form.choice("table_layout", "Layout", layouts, "A journal's has standardized differences.")
    codes = {None: "As in the outcome", "1": "1 means yes", "2": "2 means yes"}
    form.choice("yes_code", "Columns of 1 and 2", codes, "Which of the two is the exposed group.")
    numbers_as_categories(form, sheet)
    form.confidence()
