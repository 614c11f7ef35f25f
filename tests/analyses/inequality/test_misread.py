"""Tables of deprivation that could be read wrongly."""

import pandas as pd
import pytest

from tests.analyses.asking import answered, calm, questions, suggested


def gradient(name, values, **further):
    """Deaths fall from 300 in the first row to 100 in the last."""
    return pd.DataFrame(
        {name: values, "Deaths": [300, 250, 200, 150, 100], "Population": 20_000} | further
    )


def ratio(analysis):
    return calm(analysis).details.rate_ratio.value


UP = [1, 2, 3, 4, 5]
DOWN = UP[::-1]


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("IMD quintile", UP),
        ("imd2019_rank", [10, 900, 8000, 20000, 32000]),
        ("SIMD", UP),
        ("IMD score", [55.1, 40.2, 22.0, 14.3, 6.9]),
        ("IMD quintile (1 = least deprived)", DOWN),
        ("Quintile (5=most deprived)", DOWN),
        ("NZDep quintile", DOWN),
        ("IMD2019 Decile", UP),
        ("IMDQuintile", UP),
        ("IMD quintile (most deprived = 5)", DOWN),
        ("IMD quintile (least deprived first)", DOWN),
        ("Income quintile (1 = highest)", DOWN),
        ("Quintile (1 = plus défavorisé)", UP),
        ("Quintile", ["Q1 (poorest)", "Q2", "Q3", "Q4", "Q5"]),
        ("Median income", [11_000, 19_000, 25_000, 31_000, 48_000]),
        ("Net household income per capita, 2021 (EUR)", [11_000, 19_000, 25_000, 31_000, 48_000]),
        ("Wealth quintile", ["Poorest", "Q2", "Q3", "Q4", "Richest"]),
        ("Deprivation", ["1 - most deprived", "2", "3", "4", "5 - least deprived"]),
        ("Deprivation", ["very high", "high", "medium", "low", "very low"]),
    ],
)
def test_the_direction_follows_the_measure(name, values):
    assert ratio(suggested("inequality", gradient(name, values))) == pytest.approx(3)


@pytest.mark.parametrize(
    "name", ["incomedep", "Income support (%)", "No income", "Income rank", "Poverty income ratio"]
)
def test_a_further_word_can_turn_a_measure_round_so_it_is_asked_about(name):
    asked = suggested("inequality", gradient(name, [40.5, 31.0, 22.5, 14.0, 6.5]))
    assert ratio(answered(asked, "The highest value is most deprived")) == pytest.approx(3)


@pytest.mark.parametrize("name", ["Deprivation quintile", "Quintile", "SES", "Income score"])
def test_a_direction_that_cannot_be_known_is_asked(name):
    asked = suggested("inequality", gradient(name, UP))
    assert ratio(answered(asked, "The lowest value is most deprived")) == pytest.approx(3)


def test_a_missing_code_is_no_rank():
    table = gradient("RPL_THEMES", [0.9, 0.7, 0.5, 0.3, 0.1])
    table.loc[5] = [-999, 900, 20_000]
    assert ratio(suggested("inequality", table)) == pytest.approx(3)


def test_the_years_of_a_gradient_are_not_pooled_unasked():
    years = [gradient("IMD", UP, Year=2022), gradient("IMD", UP, Year=2012).assign(Deaths=100)]
    asked = suggested("inequality", pd.concat(years))
    assert ratio(answered(asked, "Only 2022")) == pytest.approx(3)


def test_persons_beside_the_sexes_do_not_narrow_the_interval():
    half = gradient("IMD", UP)
    whole = half.assign(Deaths=half["Deaths"] * 2, Population=40_000)
    table = pd.concat(
        [half.assign(Sex="Male"), half.assign(Sex="Female"), whole.assign(Sex="Persons")]
    )
    found, expected = (calm(suggested("inequality", one)).summary for one in (table, whole))
    assert found == expected


def test_groups_that_count_from_either_end_may_come_in_any_order():
    labels = ["Most", "Second most", "Third most", "Second least", "Least"]
    table = gradient("Deprivation", [f"{x} deprived (IMD2019)" for x in labels])
    assert ratio(suggested("inequality", table.iloc[[1, 4, 0, 3, 2]])) == pytest.approx(3)


def test_shuffled_rows_are_not_taken_for_a_ranking():
    table = gradient("Deprivation", ["Most deprived", "2", "3", "4", "Least deprived"])
    (doubt,) = questions(suggested("inequality", table.iloc[[1, 0, 3, 4, 2]]))
    assert "the rows' order ranks them" in doubt.text


def test_labels_from_poorest_to_richest_rank_the_rows_under_any_heading():
    groups = ["Quintile 1 (poorest)", "Quintile 2", "Quintile 3 (richest)"]
    table = pd.DataFrame({"subgroup": groups, "cases": [90, 60, 30], "population": 1000})
    in_order, shuffled = (
        calm(suggested("inequality", table.iloc[x])).summary for x in ([0, 1, 2], [1, 2, 0])
    )
    assert "9,000" in in_order
    assert shuffled == in_order
