"""Figures that people read are rounded toward safety."""

from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from assure.common import rounding
from tests.assessment.helpers import assessed, hidden


def read(text):
    return Fraction(text.replace(",", "").removesuffix("%")) / (100 if text.endswith("%") else 1)


@pytest.mark.parametrize(
    ("value", "required", "met", "text"),
    [
        (0.98996, "0.99", False, "98.99%"),
        (0.99, "0.99", True, "99.00%"),
        (0.99, "0.99", False, "98.99%"),
        (1.0, "0.99", True, "99.9999%"),
        (1.0, "0.999999", True, "99.99999%"),
        (0.9999991, "0.999999", True, "99.99990%"),
        (0.0, "0.99", False, "0.00%"),
        (0.5, "1/30", True, "49.9999999999999%"),
        (None, "0.99", False, "none"),
    ],
)
def test_confidence(value, required, met, text):
    assert rounding.confidence(value, Fraction(required), met) == text


@given(st.floats(0, 1), st.fractions(0, Fraction(999_999, 10**6), max_denominator=10**9))
def test_confidence_is_never_overstated_and_never_100_percent(value, required):
    shown = read(rounding.confidence(value, required))
    assert value - 1.0001e-4 <= shown <= value
    assert shown < 1


@given(st.floats(1e-300, 1e30))
def test_up_and_down_enclose_the_figure(value):
    figure = Fraction(str(value))
    assert figure * Fraction(99, 100) <= read(rounding.down(value)) <= figure
    assert figure <= read(rounding.up(value)) <= figure * Fraction(101, 100)


@given(st.floats(1e-300, 1))
def test_percentages_enclose_the_figure(value):
    assert read(rounding.percent_down(value)) <= Fraction(str(value)) <= read(rounding.percent_up(value))


@pytest.mark.parametrize(
    ("write", "value", "text"),
    [
        (rounding.up, 9.2001e-5, "9.21e-5"),
        (rounding.up, 0.1, "0.1"),
        (rounding.down, 46_059, "46,000"),
        (rounding.stated, 10**18 - 1, "999,999,999,999,999,999"),
        (rounding.stated, Fraction("1.09e-8"), "1.09e-8"),
        (rounding.stated_percent, Fraction("0.999999999999"), "99.9999999999%"),
        (rounding.duration, 1, "1 second"),
        (rounding.duration, 2302.5, "38.4 minutes"),
        (rounding.duration, 86400 * 3.001, "3.01 days"),
    ],
)
def test_written_forms(write, value, text):
    assert write(value) == text


def test_the_confidence_shown_is_on_the_side_of_the_verdict(tmp_path):
    assert assessed(tmp_path, 46_049).wording.achieved() == "98.99%"
    assert assessed(tmp_path, 46_050).wording.achieved() == "99.00%"
    at_ceiling = assessed(tmp_path, 10**9, oracle=hidden((0, 0.99), (1, 0.01))).wording
    assert (at_ceiling.achieved(), at_ceiling.ceiling()) == ("98.99%", "below 99%")
