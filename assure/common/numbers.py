"""Numbers as people type them, read exactly. A form with two readings is refused."""

import re
from decimal import Decimal
from fractions import Fraction

from assure.common.text import quoted

MOST_DEMANDS = 10**18

_ASCII = str.maketrans("−–⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹０１２３４５６７８９％．", "---+01234567890123456789%.")
# Most cells of a long table are like this, and have only one reading.
_ORDINARY = re.compile(r"[0-9]{1,18}(?:\.(?:[0-9]{1,2}|[0-9]{4,18}))?")
_RAISED = re.compile("[⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_POWER_OF_TEN = re.compile(r"(^[+-]?|[x×*·] ?)10 ?(?:\^|\*\*) ?")
_NUMBER = re.compile(r"([+-]?)([0-9.,'’_ ]+?) ?(?:e\(?([+-]?[0-9]{1,3})\)?)? ?(%?)")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}([.,'’_ ])(?:[0-9]{2}\1)*[0-9]{3}(?:\1[0-9]{3})*")
_DECIMAL = re.compile(r"(.*?)(?:([.,])([0-9]*))?")


def exact(text: str, *, thousands: str = "", decimal: str = ".") -> Fraction:
    """Read a number. In `46,050` the mark may be either kind, so the caller says which marks it can vouch for."""
    if _ORDINARY.fullmatch(text):
        whole, _, fraction = text.partition(".")
        return Fraction(int(whole + fraction), 10 ** len(fraction))
    plain = _plain(text)
    if ratio := re.fullmatch(r"([0-9]{1,18}) ?/ ?([1-9][0-9]{0,18})", plain):
        return Fraction(int(ratio[1]), int(ratio[2]))
    parts = _NUMBER.fullmatch(plain) if len(plain) <= 100 else None
    if not parts:
        raise _not_a_number(text)
    sign, digits, exponent, percent = parts.groups()
    if percent or exponent:
        thousands, decimal = "", ".,"
    value = _mantissa(digits, text, thousands, decimal) * Fraction(10) ** int(exponent or 0)
    if value and not Fraction(1, 10**100) <= value <= 10**100:
        raise ValueError(f"{quoted(text)} is out of range. Give a number between 1e-100 and 1e100.")
    return (-value if sign == "-" else value) / (100 if percent else 1)


def looks_like_a_number(text: str) -> bool:
    return bool(_NUMBER.fullmatch(_plain(text[:101])))


def _plain(text: str) -> str:
    """With any power of ten written as e. Raised digits are marked, so that a footnote cannot pass for a digit."""
    text = _RAISED.sub(r"^\g<0>", " ".join(text.lower().split())).translate(_ASCII)
    return _POWER_OF_TEN.sub(lambda match: f"{match[1]}1e" if match[1] in "+-" else "e", text)


def _mantissa(digits: str, text: str, thousands: str, decimal: str) -> Fraction:
    if grouped := _GROUPED.fullmatch(digits):
        mark = grouped[1]
        if mark not in ".," or digits.count(mark) > 1 or mark in thousands:
            return Fraction(digits.replace(mark, ""))
        if mark not in decimal:
            as_decimal = digits.replace(mark, ".").rstrip("0").rstrip(".")
            raise ValueError(
                f"{quoted(text)} is ambiguous: the {'comma' if mark == ',' else 'point'} may be a thousands "
                f"separator or a decimal mark. Write {digits.replace(mark, '')} or {as_decimal}e0."
            )
    split = _DECIMAL.fullmatch(digits)
    assert split
    whole, mark, fraction = split.groups("")
    if (grouped := _GROUPED.fullmatch(whole)) and grouped[1] != mark:
        whole = whole.replace(grouped[1], "")
    if not (whole + fraction).isdigit():
        raise _not_a_number(text)
    return Fraction(int(whole + fraction), 10 ** len(fraction))


def _not_a_number(text: str) -> ValueError:
    return ValueError(f"{quoted(text)} is not a number. Write it like 46050, 0.99, 99% or 1e-4.")


def _is_percentage(text: str) -> bool:
    return "%" in text or "％" in text


def count(text: str, *, thousands: str = ",", decimal: str = "") -> int:
    value = exact(text, thousands=thousands, decimal=decimal)
    if value.denominator != 1 or _is_percentage(text) or not 0 <= value <= MOST_DEMANDS:
        raise ValueError(f"{quoted(text)} is not a count. Give a whole number from 0 to 1e18.")
    return int(value)


def apparent_count(text: str) -> int | None:
    """Return the count that a text may be, taking any doubtful mark for a thousands separator; None if it is none."""
    try:
        return count(text, thousands=".,")
    except ValueError:
        return None


def amount(text: str, *, decimal: str = ".") -> Fraction:
    value = exact(text, decimal=decimal)
    if _is_percentage(text) or not 0 <= value <= MOST_DEMANDS:
        raise ValueError(f"{quoted(text)} is not an amount. Give a number from 0 to 1e18.")
    return value


def probability(text: str) -> Fraction:
    value = exact(text, decimal=".,")
    if not 0 <= value <= 1:
        maybe_percent = 1 < value <= 100 and not _is_percentage(text)
        hint = f"Did you mean {text}%?" if maybe_percent else "Give one from 0 to 1, or 0% to 100%."
        raise ValueError(f"{text} is not a probability. {hint}")
    return value


def to_decimal(value: Fraction | float) -> Decimal:
    """A float is taken as its shortest decimal, so that 0.1 stays 0.1."""
    return Decimal(value.numerator) / value.denominator if isinstance(value, Fraction) else Decimal(str(value))


def to_json(value: Fraction | float) -> int | float:
    return int(value) if value == int(value) else float(value)
