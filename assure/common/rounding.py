"""The one formatter for figures that people read. Confidence rounds down; doubt, bounds and demands round up."""

from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Context, Decimal
from fractions import Fraction

from assure.common.numbers import to_decimal

Number = Fraction | float
NO_FIGURE = "none"


def _written(value: Number | None, digits: int, rounding: str) -> str:
    if value is None:
        return NO_FIGURE
    rounded = Context(digits, rounding).normalize(to_decimal(value))
    if rounded and not Decimal("0.001") <= abs(rounded) <= 10**18:
        return f"{rounded:e}".replace("e+", "e")
    return f"{rounded:,f}"


def stated(value: Number | None) -> str:
    """An input or a count, as it is."""
    return _written(value, 19 if value is None or value == int(value) else 15, ROUND_HALF_EVEN)


def up(value: Number | None, digits: int = 3) -> str:
    return _written(value, digits, ROUND_CEILING)


def down(value: Number | None, digits: int = 3) -> str:
    return _written(value, digits, ROUND_FLOOR)


def _percent(value: Number | None, digits: int, rounding: str) -> str:
    if value is None:
        return NO_FIGURE
    if 0 < value < 1e-6:
        return _written(value, digits, rounding)
    return f"{Context(digits, rounding).normalize(to_decimal(value) * 100):f}%"


def stated_percent(value: Number) -> str:
    return _percent(value, 20 if isinstance(value, Fraction) else 15, ROUND_HALF_EVEN)


def percent_up(value: Number | None) -> str:
    return _percent(value, 3, ROUND_CEILING)


def percent_down(value: Number | None) -> str:
    return _percent(value, 3, ROUND_FLOOR)


def confidence(value: float | None, required: Fraction = Fraction(0), met: bool = False) -> str:
    """Never 100%, and on the same side of `required` as the exact figure."""
    if value is None:
        return NO_FIGURE
    target = to_decimal(required) * 100
    # A double may have rounded up to a limit that is never reached, so step just below it.
    percent = max(to_decimal(value) * 100 - Decimal("1e-13"), target if met else Decimal(0))
    needed = min(-int(target.normalize().as_tuple().exponent), 13)
    places = max(2, needed, min(1 - (100 - percent).adjusted(), max(4, needed + 1)))
    return f"{percent.quantize(Decimal(10) ** -places, ROUND_FLOOR):f}%"


def counted(number: Number, noun: str) -> str:
    return f"{stated(number)} {noun}{'' if number == 1 else 's'}"


def duration(seconds: float) -> str:
    for unit, length in [("year", 365 * 86400), ("day", 86400), ("hour", 3600), ("minute", 60)]:
        if seconds >= 2 * length:
            return f"{up(seconds / length)} {unit}s"
    return "1 second" if up(seconds) == "1" else f"{up(seconds)} seconds"
