"""The text of two PDFs, where one machine may have broken lines and pages elsewhere."""

import pytest

from assure.package import pdf_match
from assure.package.pdf_match import Pages

HERE = Pages(
    [
        "1 Evidence 1\nThe rig ran 46,050 demands with\n3 failures, all of them on the first day.\nPage 1 of 2",
        "It was failure\ufffefree on the ﬁnal day.\nThe oracle is perfect.\nPage 2 of 2",
    ]
)
THERE = [
    "1 Evidence 2\nThe rig ran 46,050 demands\nwith 3 failures, all of\nPage 1 of 3",
    "them on the first day. It was failure-free\non the final day.\nPage 2 of 3",
    "The oracle is perfect.\nPage 3 of 3",
]


def edited(pages, old, new):
    assert any(old in page for page in pages)
    return Pages([page.replace(old, new) for page in pages])


def test_other_line_breaks_are_no_difference():
    assert pdf_match.first_difference(edited(HERE.texts, "\ufffefree on the ﬁ", "-free\r\non the fi"), HERE) is None


def test_other_page_breaks_lose_no_line():
    assert pdf_match.is_reflowed(Pages(THERE), HERE)
    assert pdf_match.line_astray(Pages(THERE), HERE, "") is None


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("46,050", "64,050"),
        ("3 failures", "0 failures"),
        ("The oracle is perfect.\n", ""),
        ("final day.", "final day.\nApproved."),
        ("first day. It", "first day. It never"),
    ],
)
def test_other_page_breaks_hide_no_edit(old, new):
    assert pdf_match.line_astray(edited(THERE, old, new), HERE, "")


def test_a_few_words_may_cross_a_page_break():
    moved = edited(edited(HERE.texts, "first day.", "first day. It was").texts, "It was failure", "failure")
    assert pdf_match.is_reflowed(moved, HERE)
    assert pdf_match.line_astray(moved, HERE, "") is None


def test_an_edit_is_not_taken_for_another_page_break():
    assert not pdf_match.is_reflowed(edited(HERE.texts, "3 failures", "0 failures"), HERE)
    assert not pdf_match.is_reflowed(edited(HERE.texts, "46,050", "64,050"), HERE)


def test_only_the_words_of_charts_may_differ_with_their_library():
    ticks = edited(THERE, "perfect.", "perfect.\n0 25 50")
    assert (pdf_match.line_astray(ticks, HERE, "0 25 50 75"), bool(pdf_match.line_astray(ticks, HERE, "0 50"))) == (
        None,
        True,
    )
