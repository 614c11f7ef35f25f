"""Values that come with standard errors or limits, and the log-linear indices."""

import math

import numpy as np
import pandas as pd
import pytest

import core
from core.analyses.result_tables import limits
from core.rates.inequality import Errors, gradient
from tests.analyses.asking import answered, calm, questions, suggested

PEOPLE = np.array([100.0, 300, 250, 200, 150])
# Life expectancy by decile, and its indices by 100,000 simulations: PHEindicatormethods' phe_sii.
DECILES = pd.DataFrame(
    {
        "IMD decile": range(1, 11),
        "Population": [7291, 7997, 6105, 7666, 5790, 6934, 5918, 5974, 7147, 7534],
        "Life expectancy": [
            *(75.933459, 78.344238, 83.836063, 83.637540, 80.465503),
            *(81.115676, 81.693084, 84.190006, 80.595564, 86.289435),
        ],
        "SE": [
            *(1.638472, 1.578193, 1.513436, 1.775491, 1.701339),
            *(1.564121, 1.368115, 1.400142, 2.432846, 1.566518),
        ],
    }
)
PUBLISHED = (-6.934616, -10.758687, -3.127595)


def with_limits(lower="LowerCL", upper="UpperCL", z=1.959964):
    value, error = DECILES["Life expectancy"], DECILES["SE"]
    return DECILES.drop(columns="SE").assign(**{lower: value - z * error, upper: value + z * error})


@pytest.mark.parametrize(
    "table",
    [
        DECILES,
        DECILES.rename(columns={"Life expectancy": "Value", "SE": "StandardError"}),
        with_limits(),
        with_limits("le_lci", "le_uci"),
        with_limits("Lower CI 99.8 limit", "Upper CI 99.8 limit", 3.090232),
        with_limits().assign(Count=range(50, 60), SE=DECILES["SE"]),
    ],
)
def test_an_upload_gives_the_slope_index_of_phe_sii(table):
    result = calm(suggested("inequality", table))
    found = result.details
    assert found.slope_index.value == pytest.approx(PUBLISHED[0], rel=1e-6)
    assert found.relative_index.value == pytest.approx(1 / 1.088818, rel=1e-6)
    # A simulated limit has a standard error of 0.017 here.
    assert limits(found.slope_index) == pytest.approx(PUBLISHED, abs=0.05)
    assert limits(found.relative_index)[1:] == pytest.approx((1 / 1.1413, 1 / 1.03837), abs=1e-3)
    assert "The slope index of inequality is −6.93 (95% CI −10.78 to −3.09)" in result.summary
    assert len(found.group_rates) == 10
    assert "6.93 lower at the most deprived end" in result.summary


def test_errors_on_another_scale_than_the_limits_are_asked_about():
    asked = suggested("inequality", with_limits().assign(SE=DECILES["SE"] / 80))
    wide = calm(answered(asked, "Use the limits")).details.slope_index
    narrow = calm(answered(asked, "Use the standard errors")).details.slope_index
    assert core.run(asked).details.slope_index == wide
    assert (wide.upper - wide.lower) / (narrow.upper - narrow.lower) == pytest.approx(80, rel=1e-5)


@pytest.mark.parametrize("upper", [100, 0])
def test_the_deciles_of_two_areas_are_not_pooled_unasked(upper):
    other = with_limits().assign(Area="South", Population=range(900, 910))
    other.loc[0, "UpperCL"] = upper
    asked = suggested("inequality", pd.concat([with_limits().assign(Area="North"), other]))
    assert [doubt.key for doubt in questions(asked)] == ["pooled:Area"]
    assert calm(answered(asked, "Only North")).details.slope_index.value == pytest.approx(-6.934616)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (
            {"lower_limit": "UpperCL", "upper_limit": "LowerCL"},
            "LowerCL must be above column UpperCL",
        ),
        ({"upper_limit": None}, "the upper limit"),
        ({"outcome": "Zero", "lower_limit": "LowerCL", "upper_limit": "UpperCL"}, "between"),
        ({"standard_error": "Zero"}, "Zero must be above 0"),
        ({"standard_error": "Population"}, "another role"),
    ],
)
def test_impossible_errors_are_refused(options, message):
    with pytest.raises(core.InputError, match=message):
        core.run(suggested("inequality", with_limits().assign(Zero=0), **options))


def test_the_bounds_of_something_else_are_not_taken_for_limits():
    table = {"IMD quintile": [1, 2, 3], "Deaths": [30, 20, 10], "Population": 900}
    table |= {"age_mid": [42, 47, 52], "age_lower": [40, 45, 50], "age_upper": [44, 49, 54]}
    asked = suggested("inequality", table)
    assert (asked.measure, asked.lower_limit, asked.extra_variation) == ("rate", None, True)


def log_linear(values, **options):
    return gradient(np.array(values, float), PEOPLE, np.arange(5), groups=5, **options).log_linear


def test_the_log_linear_index_matches_r():
    # R: lm(log(rate) ~ rank, weights = population), and glm with an offset, then as quasipoisson.
    of_values = log_linear([12, 15, 14, 22, 30], per_event=None)
    assert limits(of_values.relative_index) == pytest.approx((2.52520894, 0.997662715, 6.3916192))
    rates = [0, 15, 14, 22, 60] / PEOPLE
    plain, wide = (log_linear(rates, per_event=1 / PEOPLE, extra_variation=x) for x in (0, 1))
    assert limits(plain.relative_index) == pytest.approx((43.68611524, 18.14587213, 105.1741493))
    assert limits(wide.relative_index)[1:] == pytest.approx((1.709637486, 1116.304877))


def test_the_log_linear_limits_match_a_simulation_of_the_errors():
    values, of_logs = np.array([5.9, 4.7, 3.8, 3.1, 2.8]), np.array([0.02, 0.03, 0.01, 0.04, 0.03])
    errors = Errors(values * of_logs, of_logs)
    found = log_linear(values, per_event=None, errors=errors, extra_variation=False)
    logs = np.random.default_rng(1).normal(np.log(values), of_logs, (200_000, 5))
    rank = (PEOPLE.cumsum() - PEOPLE / 2) / PEOPLE.sum()
    rise, level = np.polyfit(rank, logs.T, 1, w=np.sqrt(PEOPLE))
    for estimate, drawn in zip(found, (np.exp(rise), np.exp(level) * np.expm1(rise)), strict=True):
        assert limits(estimate) == pytest.approx(np.percentile(drawn, [50, 2.5, 97.5]), rel=3e-3)


def test_a_line_that_falls_to_zero_leaves_the_log_linear_index():
    table = {"IMD quintile": range(1, 6), "Deaths": [400, 90, 40, 20, 12], "Population": 9000}
    result = calm(suggested("inequality", table))
    assert math.isnan(result.details.relative_index.value)
    assert f"log-linear one is {result.details.log_linear.relative_index.text()}" in result.summary


def test_the_log_linear_index_says_why_there_is_none():
    assert "above zero" in log_linear([0, 1, 2, 3, 4], per_event=None).relative_index.note
    assert "one end" in log_linear([0, 0, 0, 0, 1], per_event=1 / PEOPLE).relative_index.note
