from contextlib import suppress
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from assure.common.numbers import amount, count, probability


@pytest.mark.parametrize(
    "text",
    [
        *["46050", "46,050", "46 050", "46\xa0050", "46\u202f050", "46_050", "46'050", "046050", "+46050", "46050.0"],
        *["4.605e4", "4,605E+04", "4.605 × 10^4", "4.605x10⁴", "4.605*10**4", "46,050.00", "46.050,00", "４６０５０"],
    ],
)
def test_counts(text):
    assert count(text) == 46050


@pytest.mark.parametrize(
    "text", ["1e-4", "1E-04", "10^-4", "10^(-4)", "10**-4", "10⁻⁴", "1e−4", ".0001", "0,0001", "0.01 %", "1/10000"]
)
def test_probabilities_are_exact(text):
    assert probability(text) == Fraction(1, 10_000)


@pytest.mark.parametrize(
    ("text", "value"), [("46.050", "46.05"), ("46,05", "46.05"), ("1.234,5", "1234.5"), ("1,234,567", "1234567")]
)
def test_amounts(text, value):
    assert amount(text) == Fraction(value)


@pytest.mark.parametrize(
    ("read", "text", "words"),
    [
        (count, "46.050", "the point may be a thousands separator or a decimal mark. Write 46050"),
        (count, "46.000", "ambiguous"),
        (amount, "46,050", "the comma may be"),
        (count, "1.5", "not a count"),
        (count, "-1", "not a count"),
        (count, "100%", "not a count"),
        (count, "100％", "not a count"),
        (count, "2e18", "not a count"),
        (amount, "-0.5", "not an amount"),
        (probability, "99", "Did you mean 99%?"),
        (probability, "101%", "from 0 to 1"),
        (probability, "1e-101", "out of range"),
        *[
            (amount, text, "not a number")
            for text in ("", ".", "e10", "210^3", "46050¹", "46010¹", "4 6", "1.2.3", "nan", "inf", "0x10", "1/0", "5k")
        ],
    ],
)
def test_refusals(read, text, words):
    with pytest.raises(ValueError) as caught:
        read(text)
    assert words in str(caught.value)


@given(st.integers(0, 10**18), st.sampled_from(", _'"))
def test_any_grouped_count(number, mark):
    assert count(f"{number:,}".replace(",", mark)) == number


@given(st.text("0123456789.e-+", max_size=8))
def test_what_python_reads_as_a_decimal_has_no_other_value(text):
    with suppress(ValueError):
        assert amount(text) == Fraction(text)
