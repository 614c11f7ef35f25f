"""Diagrams with data that are small or incomplete."""

import numpy as np
import pytest

from core import InputError
from core.analyses.dag.options import DagAnalysis
from tests.analyses.asking import typed

BASE = "X [exposure]; Y [outcome]; X -> Y; "


def estimated(text, **columns):
    noise = np.random.default_rng(0).normal(size=(3, 50))
    columns = dict(zip("XYL", noise, strict=True)) | columns
    pairs = tuple((name, name) for name in columns)
    return DagAnalysis(text=text, focus="data", source=typed(**columns), columns=pairs).compute()


def test_an_untestable_independence_does_not_cost_the_estimates():
    result = estimated(BASE + "K -> Y", K=[1] * 50)
    assert list(result.table("dag_estimates")["Adjustment"]) == ["Crude (valid)"]
    assert list(result.table("implication_tests")["Verdict"]) == ["untestable"]
    assert "Column K is 1 in every row" in result.warnings[0]


def test_an_estimate_is_not_passed_off_as_that_of_the_user_s_set():
    result = estimated(BASE + "X <- K -> L -> Y; K [adjusted]")
    assert result.summary.startswith("Your set {K} is valid")
    assert result.summary.endswith("That set is {L}.")
    assert "So your set {K} was not fitted." in result.notes


def test_a_simulation_that_selects_nobody_is_refused():
    text = BASE + "; ".join(f"S{i} [selected]" for i in range(9))
    with pytest.raises(InputError, match="Selection keeps 0 of the 20 people"):
        DagAnalysis(text=text, focus="simulate", rows=20).compute()


@pytest.mark.parametrize(
    ("focus", "answer"),
    [
        ("paths", "Of 4 paths listed, 1 is open and causal, 2 open and biasing, and 1 blocked."),
        ("other", "The diagram has 1 instrument and 0 front-door sets."),
    ],
)
def test_a_tab_of_lists_opens_with_a_sentence(focus, answer):
    text = BASE + "Z -> X; X <- A -> Y; X <- B -> Y; X -> C <- Y"
    assert DagAnalysis(text=text, focus=focus).compute().details.answer == answer
