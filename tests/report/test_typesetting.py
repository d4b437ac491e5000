import pytest
from markupsafe import Markup

from assure.report.typesetting import typeset


@pytest.mark.parametrize(
    ("typed", "shown"),
    [
        ("at most 1e-4 of demands", "at most 10⁻⁴ of demands"),
        ("(2.56e-15).", "(2.56×10⁻¹⁵)."),
        ("over 1e18 demands", "over 10¹⁸ demands"),
        ("1e-7/h", "10⁻⁷/h"),
    ],
)
def test_powers_of_ten_are_raised(typed, shown):
    assert typeset(typed) == shown


@pytest.mark.parametrize("text", ["`bound: 1e-4`", "rig-1e-4", "v1.2e-3", "runs/1e-4.csv", "a1e-4", "1e-4b", "31e5"])
def test_code_and_names_are_left_alone(text):
    assert typeset(text) == text


def test_a_version_that_looks_like_a_number_is_kept():
    assert typeset("version 4e5 meets 1e-4", keep=["4e5", "rig"]) == "version 4e5 meets 10⁻⁴"


def test_prose_keeps_its_code_its_tags_and_its_build_numbers():
    prose = Markup('<p title="1e-4">Build 4e7 meets 1e-4, <code>1e-4</code> &amp; no more.</p>')
    assert typeset(prose) == Markup('<p title="1e-4">Build 4e7 meets 10⁻⁴, <code>1e-4</code> &amp; no more.</p>')
    assert isinstance(typeset(prose), Markup)
