import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from core import wording
from core.estimate import Estimate


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (0, "0"),
        (-0.0, "0"),
        (1_234_567, "1,234,567"),
        (5.574, "5.57"),
        (16.029, "16.03"),
        (1234.56, "1,234.6"),
        (0.5, "0.500"),
        (-0.00012345, "−0.000123"),
        (1.234e-7, "1.23e-07"),
        (2e12, "2.00e+12"),
        (math.inf, "∞"),
        (-math.inf, "−∞"),
        (math.nan, "undefined"),
    ],
)
def test_number(value, text):
    assert wording.number(value) == text


@given(st.floats(1, 10), st.integers(-15, 15), st.sampled_from([-1, 1]))
def test_a_number_reads_back_to_three_digits(digits, power, sign):
    value = sign * digits * 10.0**power
    read = float(wording.number(value).replace("−", "-").replace(",", ""))
    assert abs(read - value) <= 0.005 * abs(value)


@pytest.mark.parametrize(
    ("share", "text"),
    [
        (0, "0%"),
        (1, "100%"),
        (0.8206, "82.1%"),
        (-0.3156, "−31.6%"),
        (0.00004, "0.00400%"),
        (0.9996, "99.96%"),
        (-20.2898, "−2,029.0%"),
        (-math.inf, "−∞"),
        (math.nan, "undefined"),
    ],
)
def test_percent(share, text):
    assert wording.percent(share) == text


@pytest.mark.parametrize(
    ("p", "text"),
    [
        (0, "p < 0.0001"),
        (0.00009, "p < 0.0001"),
        (0.0001, "p = 0.0001"),
        (0.001, "p = 0.001"),
        (0.0496, "p = 0.0496"),
        (0.05, "p = 0.050"),
        (0.0504, "p = 0.0504"),
        (0.3174, "p = 0.317"),
        (1, "p = 1.000"),
        (math.nan, "p undefined"),
    ],
)
def test_p_value(p, text):
    assert wording.p_value(p) == text


def test_levels_show_no_floating_point_dust():
    assert [wording.level(x) for x in (0.95, 0.999, 0.57)] == ["95%", "99.9%", "57%"]


def test_listing():
    texts = [wording.listing(range(size), limit=3) for size in (0, 1, 2, 3, 1_503)]
    assert texts == ["", "0", "0 and 1", "0, 1 and 2", "0, 1, 2 and 1,500 more"]


def test_counted():
    assert [wording.counted(n, "row") for n in (0, 1, 1_200)] == ["0 rows", "1 row", "1,200 rows"]
    assert wording.counted(2, "stratum", "strata") == "2 strata"


def test_capitalized_leaves_the_rest_alone():
    assert wording.capitalized("adjusting for BMI") == "Adjusting for BMI"
    assert wording.capitalized("") == ""


@pytest.mark.parametrize(
    ("limits", "expected"),
    [
        ((1.0113, 1.0082, 1.0141), "1.011 (95% CI 1.008 to 1.014)"),
        ((1.39, 1.0031, 1.96), "1.390 (95% CI 1.003 to 1.960)"),
        ((0.7, 0.5, 0.99996), "0.70000 (95% CI 0.50000 to 0.99996)"),
        ((1.39, 1, 1.96), "1.39 (95% CI 1 to 1.96)"),
        ((-250.02, -250.04, -250.01), "−250.02 (95% CI −250.04 to −250.01)"),
        ((2.5, 2.5, 2.5), "2.50 (95% CI 2.50 to 2.50)"),
    ],
)
def test_rounding_hides_neither_an_interval_s_width_nor_its_side_of_one(limits, expected):
    assert Estimate(*limits, "").text() == expected
