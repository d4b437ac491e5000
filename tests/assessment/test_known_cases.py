"""Whole cases against figures worked out apart from this code, in cases/expected.json."""

import json
from pathlib import Path

import pytest

import assure

CASES = Path(__file__).parent / "cases"
EXPECTED = json.loads((CASES / "expected.json").read_text(encoding="utf-8"))


def check(got, wanted, place):
    key = place.rpartition(".")[2]
    if isinstance(wanted, dict):
        for name, value in wanted.items():
            check(got[name], value, f"{place}.{name}")
    elif wanted is None or isinstance(wanted, bool | str):
        assert got == wanted, place
    elif key in ("required", "additional"):
        assert wanted - wanted // 10**12 <= got <= wanted + wanted // 10**8, place
    else:
        assert got == pytest.approx(wanted, rel=1e-9, abs=1e-12 if key in ("confidence", "ceiling") else 1e-300), place


@pytest.mark.parametrize("name", EXPECTED)
def test_known_case(name):
    check(assure.assess(CASES / name).results, EXPECTED[name], name)
