"""Inputs of the DAG editor's tabs."""

from functools import partial

import streamlit as st

from core.analyses.guessing import known_levels
from core.dag.dag import Dag
from core.files.categories import levels
from core.files.sheet import Sheet
from core.models.splines import FEWEST_VALUES

from ...columns import MAX_LEVELS, meanings, numbers_as_categories
from ...form import Form, controlled
from ...picker import Picker

_DESIGNS = {"detect": "Detect", "cohort": "Cohort, trial or survey", "case_control": "Case-control"}
_DATA = Picker(
    "source",
    "Data",
    "One row a person.",
    ("nhefs", "wcgs", "whickham", "oswego"),
)


def query(form: Form, dag: Dag) -> None:
    form.several("query_x", "Is", dag.names, "One side of the d-separation query.")
    form.several("query_y", "independent of", dag.names, "The other side.")
    form.several("query_given", "given", dag.names, "What is conditioned on.")


def data(form: Form, dag: Dag) -> None:
    if (sheet := _DATA(form)) is None:
        return
    names, matched = list(sheet.frame.columns), dict(form["columns"])
    measured = dag.named(dag.measured)
    nodes = [*dag.with_role("exposure"), *dag.with_role("outcome")]

    def match(node: str, name: str | None) -> None:
        others = tuple(pair for pair in form["columns"] if pair[0] != node)
        form.update({"columns": (*others, (node, name)) if name else others})
        if node in dag.with_role("outcome"):
            form.update({"case_values": ()})

    with st.expander("Match variables to columns", expanded=any(n not in matched for n in nodes)):
        for node in dict.fromkeys([*nodes, *measured]):
            controlled(
                partial(st.selectbox, format_func=partial("{} = {}".format, node)),
                f"Variable {dag.names.index(node) + 1}",
                form.key(f"column-{node.encode().hex()}"),
                matched.get(node) if matched.get(node) in names else None,
                partial(match, node),
                options=names,
                index=None,
                placeholder=f"{node} = no column",
                label_visibility="collapsed",
            )
    for outcome in [matched[n] for n in dag.with_role("outcome") if matched.get(n) in names][:1]:
        values = sheet.frame[outcome]
        if (
            values.nunique() <= 2
            or outcome not in sheet.frame.select_dtypes("number")
            or outcome in form["as_categories"]
        ):
            explained = "Yes, 1 and the like are understood; any other coding must be chosen."
            form.several(
                "case_values",
                "Counts as a case",
                levels(values)[:MAX_LEVELS],
                explained,
                placeholder="Detect",
            )
            models = {
                "logistic": "Odds ratio: logistic",
                "robust_poisson": "Risk ratio: robust Poisson",
            }
            form.choice("binary_model", "Model", models, "For an outcome with two values.")
            if form["marginal"]:
                explained = "Where cases and controls were sampled apart, the data hold no risks."
                form.choice("design", "Study design", _DESIGNS, explained)
    meanings(form, sheet)
    with st.expander("Options"):
        numbers_as_categories(form, sheet)
        _marginal(
            form, dag, sheet, {n: x for n, x in matched.items() if n in measured and x in names}
        )
        form.confidence()


def _marginal(form: Form, dag: Dag, sheet: Sheet, matched: dict[str, str]) -> None:
    known = [
        known_levels(sheet.frame[[matched[n]]]) for n in dag.with_role("exposure") if n in matched
    ]
    if not any(len(values) == 2 for one in known for values in one.values()):
        return
    explained = "The outcome had everyone been exposed, and had no one."
    if not form.toggle("marginal", "Marginal effects", explained):
        return
    asked = {*dag.with_role("exposure"), *dag.with_role("outcome")}
    others = [node for node in matched if node not in asked]
    if any(sheet.frame[matched[node]].nunique() >= FEWEST_VALUES for node in others):
        explained = "For marginal effects, numbers enter as splines where there are enough rows."
        form.toggle("curves", "Splines for numbers", explained)
    if others:
        explained = "Standardization's model gets the product of each with the exposure."
        form.several("modifiers", "Interaction with", others, explained)


def simulation(form: Form, _: Dag) -> None:
    form.number(
        "true_effect", "True effect", "The change in the outcome per unit of exposure.", step=0.5
    )
    form.number("rows", "People", "How many to simulate.", step=1_000)
    form.seed()
