"""Figures are from R: metafor 3.8-1, rma.mh(add = 0, correct = FALSE) and rma(method = "FE")."""

import math
from pathlib import Path

import pandas as pd
import pytest

from core import InputError, mantel_haenszel
from core.analyses.calculators.options import Stratified, Stratum
from core.analyses.result_tables import limits

WHICKHAM = [
    (2, 53, 1, 71),
    (3, 122, 4, 152),
    (10, 95, 7, 104),
    (28, 103, 12, 66),
    (52, 64, 41, 81),
    (31, 6, 101, 28),
    (13, 0, 64, 0),
]


def analysed(*tables, **options):
    strata = [Stratum(name="", a=a, b=b, c=c, d=d) for a, b, c, d in tables]
    return Stratified(strata=strata, **options).compute()


def test_seven_age_bands_of_which_one_has_no_survivors_match_r():
    found = mantel_haenszel(WHICKHAM)
    assert limits(found.odds_ratio) == pytest.approx((1.52287345, 1.07222636, 2.16292345))
    assert limits(found.risk_ratio) == pytest.approx((1.20322705, 1.03253763, 1.40213325))
    assert limits(found.risk_difference) == pytest.approx((0.0446423, 0.007982118, 0.08130248))
    assert (found.p_cmh, found.p_breslow_day) == pytest.approx((0.01853415, 0.98411284))
    assert found.risk_ratio_homogeneity.p == pytest.approx(0.73871865)
    assert found.risk_difference_homogeneity.p == pytest.approx(0.49516800)


def test_the_example_is_the_whickham_file():
    women = pd.read_csv(Path(__file__).parents[2] / "sample_data/whickham_smoking.csv")
    counts = pd.crosstab(pd.cut(women.age, [17, 44, 64, 200]), [women.smoker, women.outcome])
    order = [(smoker, outcome) for smoker in ("Yes", "No") for outcome in ("Dead", "Alive")]
    example = Stratified()
    assert [list(one.cells) for one in example.strata] == counts[order].to_numpy().tolist()
    result = example.compute()
    assert "confounding by age, which reverses the direction" in result.summary
    ratio = result.details["risk_ratio"]
    assert (example.crude_ratio, example.adjusted_ratio) == (
        round(ratio.crude.value, 2),
        round(ratio.adjusted.value, 2),
    )


def test_opposite_effects_are_modification_even_at_a_pooled_ratio_of_one():
    tables = (30, 10, 10, 30), (10, 30, 30, 10)
    # Each of the eight cells is 10 away from an expected 20.
    assert mantel_haenszel(tables).breslow_day.statistic == pytest.approx(8 * 10**2 / 20)
    assert "a sign of effect modification" in analysed(*tables).summary


def test_strata_without_a_comparison_are_named_and_carry_no_weight():
    result = analysed(*WHICKHAM, (0, 0, 0, 0), (5, 5, 0, 0))
    assert result.details["risk_ratio"].adjusted.value == pytest.approx(1.20322705)
    assert result.details["risk_ratio"].crude.value == pytest.approx(144 / 592 / (230 / 732))
    assert "Row 8 and Row 9" in result.warnings[0]
    assert "uses 6 of 7 strata" in result.notes[0]


def test_no_unexposed_case_gives_infinity_and_says_why_there_are_no_limits():
    found = mantel_haenszel([(3, 7, 0, 10), (2, 8, 0, 10)])
    for one in (found.odds_ratio, found.risk_ratio):
        assert one.value == math.inf and math.isnan(one.lower) and "no limits" in one.note


def test_a_stratum_that_the_homogeneity_test_cannot_see_is_named():
    result = analysed((20, 80, 10, 90), (20, 80, 10, 90), (0, 100, 50, 50))
    assert any("cannot use stratum “Row 3”" in warning for warning in result.warnings)


def test_a_case_control_study_shows_odds_ratios_only():
    assert list(Stratified(design="case_control").compute().details) == ["odds_ratio"]


@pytest.mark.parametrize(("adjusted", "words"), [(2.2, "10.0% is within"), (1.7, "15.0% is above")])
def test_typed_ratios_are_judged_against_the_threshold(adjusted, words):
    asked = Stratified(start_from="ratios", crude_ratio=2, adjusted_ratio=adjusted)
    assert words in asked.compute().summary


@pytest.mark.parametrize(
    ("strata", "words"),
    [
        ([], "no strata"),
        ([1, 2, 3, 4], "list of tables"),
        ([(1, 2, 3)], "four counts in stratum 1"),
        ([(1, 2, 3, 4), (1, 2.5, 3, 4)], "exposed non-cases in stratum 2"),
        ([(1, 2, 0, 0), (0, 0, 3, 4)], "nothing to compare"),
    ],
)
def test_bad_strata_are_named(strata, words):
    with pytest.raises(InputError, match=words):
        mantel_haenszel(strata)
