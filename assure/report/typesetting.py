"""Writes 1e-4 as 10⁻⁴. Raised digits are characters of their own, so they survive copying and keep the text's size."""

import re
from collections.abc import Callable, Iterable
from typing import ParamSpec, TypeVar

from markupsafe import Markup, escape

from assure.common import rounding

Text = TypeVar("Text", str, Markup)
Arguments = ParamSpec("Arguments")

_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_ALONE = r"(?<![\w.\\])(?<!\w[-/])(?P<digits>\d(?:\.\d+)?)e(?P<exponent>{})(?!\w|[.-]\w)"
_ANY_POWER = _ALONE.format(r"-?[1-9]\d{0,2}")
# In an author's prose, 4e7 is as likely to be a build or a part as a number.
_NEGATIVE_POWER = _ALONE.format(r"-[1-9]\d{0,2}")
_NOT_PROSE = r"<code\b.*?</code>|<[^>]*>"


def power_of_ten(exponent: int, times: str = "1") -> str:
    power = f"10{str(exponent).translate(_RAISED)}"
    return power if times == "1" else f"{times}×{power}"


def _written(found: re.Match[str]) -> str:
    if found["exponent"] is None:
        return found[0]
    return power_of_ten(int(found["exponent"]), found["digits"])


def _replaced(text: str, power: str, spared: list[str]) -> str:
    return re.sub("|".join([*spared, power]), _written, text, flags=re.DOTALL)


def like_numbers(names: Iterable[str]) -> tuple[str, ...]:
    """Those of the names that `typeset` would change, longest first."""
    return tuple(sorted({name for name in names if re.search(_ANY_POWER, name)}, key=lambda name: (-len(name), name)))


def typeset(text: Text, keep: Iterable[str] = ()) -> Text:
    """Code, and the names in `keep`, stay as they are: version 4e5 is no number. Markup is an author's prose.

    >>> typeset("at most 2.5e-4 on version 4e5", keep=["4e5"])
    'at most 2.5×10⁻⁴ on version 4e5'
    """
    names: tuple[str, ...] = like_numbers(keep)
    if isinstance(text, Markup):
        spared = [_NOT_PROSE, *(re.escape(escape(name)) for name in names)]
        return Markup(_replaced(str(text), _NEGATIVE_POWER, spared))
    return _replaced(text, _ANY_POWER, ["`[^`]+`", *map(re.escape, names)])


def _typesetting(write: Callable[Arguments, str]) -> Callable[Arguments, str]:
    return lambda *arguments, **options: typeset(write(*arguments, **options))


# The formatters of `rounding`, for the report.
stated = _typesetting(rounding.stated)
up = _typesetting(rounding.up)
down = _typesetting(rounding.down)
stated_percent = _typesetting(rounding.stated_percent)
percent_up = _typesetting(rounding.percent_up)
percent_down = _typesetting(rounding.percent_down)
