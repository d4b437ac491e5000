"""Compares packaged results with recomputed ones: counts exactly, and real numbers to the stated accuracy."""

import json
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from assure.common.text import one_line

# Each side may be out by 1e-9. Break-even values and ceilings come from a search over such figures.
ACCURACY, SEARCH_ACCURACY, SIZE_ACCURACY = 2e-9, 1e-7, 10**8
_EXACT = re.compile(r"(evidence|requirement|oracle|references)\b")
_SIZE = re.compile(r"models\..*\.(required|additional|saving|ladder\[\d+\])$")
_WORDING = re.compile(r"(.*\.)?(findings|reason|turning_changes|header_mismatches|failed_tests)")
# Results gain keys with each release, but none has been without these.
_ALWAYS_GIVEN = re.compile(
    r"id|verdict|doubt|confidence|cases|decided_by|system|requirement(\.(bound|confidence|per))?|oracle|references"
    r"|evidence(\.(demands|exposure|failures|campaigns))?|models(\.(classical|\w+\.(applies|confidence|doubt)))?"
)
_ABSENT = "absent"


@dataclass(frozen=True)
class Difference:
    # As in models.classical.required.
    place: str
    packaged: Any
    right: Any
    # In a dossier, the id of the case in whose results the place is.
    case: str | None = None

    def __str__(self) -> str:
        place = f"cases.{self.case}.{self.place}".rstrip(".") if self.case else self.place
        return f"{one_line(place, 120)} is {_shown(self.packaged)}, but recomputing gives {_shown(self.right)}."


def _shown(value: Any) -> str:
    return one_line(value if isinstance(value, str) else json.dumps(value), 90)


@dataclass(frozen=True)
class _Comparison:
    # Another release may word things differently, and have other keys.
    same_release: bool
    # The testing that the case counts.
    size: float

    def differences(self, packaged: Any, right: Any, place: str = "") -> Iterator[Difference]:
        if not self.same_release and _WORDING.fullmatch(place):
            return
        if isinstance(packaged, dict) and isinstance(right, dict):
            yield from self._in_mapping(packaged, right, place)
        elif (
            isinstance(packaged, list)
            and isinstance(right, list)
            and len(packaged) == len(right)
            and place != "blockers"
        ):
            for index, pair in enumerate(zip(packaged, right, strict=True)):
                yield from self.differences(*pair, f"{place}[{index}]")
        elif not self._agree(packaged, right, place):
            yield Difference(place, packaged, right)

    def _in_mapping(self, packaged: dict[str, Any], right: dict[str, Any], place: str) -> Iterator[Difference]:
        for key in {**right, **packaged}:
            here = f"{place}.{key}" if place else key
            if key not in packaged or key not in right:
                if self.same_release or place == "cases" or _ALWAYS_GIVEN.fullmatch(here):
                    yield Difference(here, packaged.get(key, _ABSENT), right.get(key, _ABSENT))
            elif place == "cases":
                # Each of a dossier's cases is compared as it would be alone.
                for each in compare(packaged[key], right[key], same_release=self.same_release):
                    yield replace(each, case=key)
            else:
                yield from self.differences(packaged[key], right[key], here)

    def _agree(self, packaged: Any, right: Any, place: str) -> bool:
        if not {type(packaged), type(right)} <= {int, float}:
            return type(packaged) is type(right) and bool(packaged == right)
        if _SIZE.match(place):
            total = right + self.size if place.endswith("additional") else right
            slack = abs(total) // SIZE_ACCURACY
            return bool(right - slack <= packaged <= right + slack)
        if _EXACT.match(place) or type(right) is int or not abs(packaged) < 1e308:
            return bool(packaged == right)
        is_searched = place.startswith("sensitivity") or place.endswith("ceiling")
        return math.isclose(packaged, right, rel_tol=SEARCH_ACCURACY if is_searched else ACCURACY, abs_tol=1e-300)


def compare(packaged: Any, right: dict[str, Any], *, same_release: bool) -> list[Difference]:
    """For the results of a case or of a dossier."""
    evidence = right.get("evidence", {})
    size = evidence.get("demands") or evidence.get("exposure") or 0
    return list(_Comparison(same_release, size).differences(packaged, right))
