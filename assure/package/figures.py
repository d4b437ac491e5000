"""Compares packaged results with recomputed ones: counts exactly, and real numbers to the stated accuracy."""

import json
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from assure.common.text import one_line

# Each side may be out by 1e-9. Break-even values and ceilings come from a search over such figures.
ACCURACY, SEARCH_ACCURACY, SIZE_ACCURACY = 2e-9, 1e-7, 10**8
_EXACT = re.compile(r"(evidence|requirement|oracle|references)\b")
_SIZE = re.compile(r"models\..*\.(required|additional|saving|ladder\[\d+\])$")
_WORDING = re.compile(r"findings|.*\.(reason|turning_changes|header_mismatches|failed_tests)")
_ABSENT = "absent"


@dataclass(frozen=True)
class Comparison:
    # The testing counted.
    size: float
    # Another release may word things differently, and a later one may have more keys.
    same_release: bool

    def differences(self, packaged: Any, right: Any, place: str = "") -> Iterator[str]:
        if not self.same_release and _WORDING.fullmatch(place):
            return
        if isinstance(packaged, dict) and isinstance(right, dict):
            for key in {**right, **packaged}:
                here = f"{place}.{key}" if place else key
                if key in packaged and key in right:
                    yield from self.differences(packaged[key], right[key], here)
                elif self.same_release or key in right:
                    yield _worded(here, packaged.get(key, _ABSENT), right.get(key, _ABSENT))
        elif isinstance(packaged, list) and isinstance(right, list) and len(packaged) == len(right):
            for index, pair in enumerate(zip(packaged, right, strict=True)):
                yield from self.differences(*pair, f"{place}[{index}]")
        elif not self._agree(packaged, right, place):
            yield _worded(place, packaged, right)

    def _agree(self, packaged: Any, right: Any, place: str) -> bool:
        if not {type(packaged), type(right)} <= {int, float}:
            return type(packaged) is type(right) and bool(packaged == right)
        if _SIZE.match(place):
            total = right + self.size * place.endswith("additional")
            return bool(right - total // SIZE_ACCURACY <= packaged <= right + total // SIZE_ACCURACY)
        if _EXACT.match(place) or type(right) is int or not abs(packaged) < 1e308:
            return bool(packaged == right)
        searched = place.startswith("sensitivity") or place.endswith("ceiling")
        return math.isclose(packaged, right, rel_tol=SEARCH_ACCURACY if searched else ACCURACY, abs_tol=1e-300)


def _worded(place: str, packaged: Any, right: Any) -> str:
    said, found = (one_line(value if isinstance(value, str) else json.dumps(value), 90) for value in (packaged, right))
    return f"{one_line(place, 120)} is {said}, but recomputing gives {found}."
