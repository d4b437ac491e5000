"""Reading the verdict, the confidence and the digest beside the labels of the built-in templates."""

import pytest

from assure.package.headline.expected import expected_from
from assure.package.headline.reading import read
from assure.package.html_match import visible_text

DIGEST, OTHER, OF_A_FILE = "ab12" * 16, "cd34" * 16, "ef56" * 16
CASE = {
    "verdict": "insufficient",
    "decided_by": "classical",
    "requirement": {"confidence": 0.99},
    "models": {"classical": {"confidence": 0.98996}, "beta": {"confidence": 0.4567}},
    "references": {"R1": {"sha256": OF_A_FILE}},
}
DOSSIER = {"verdict": "insufficient", "confidence": 0.9712, "required_confidence": 0.95, "cases": {"A": CASE}}


def outcomes(html, results=CASE, source=""):
    readings = read(visible_text(html), expected_from(results, DIGEST, [source]))
    return {each.name.split()[0]: each.outcome for each in readings if each.outcome != "absent"}


@pytest.mark.parametrize(
    "form",
    [
        "<p>Verdict: {word}</p>",
        "<p>TRIP-01, revision A Verdict: {word} Page 1 of 6</p>",
        "<p><b>Verdict:</b> {Word}</p>",
        "<h1>✓&nbsp;{Word}</h1>",
    ],
)
def test_a_labelled_verdict(form):
    for word, outcome in [("insufficient", "right"), ("supported", "wrong")]:
        assert outcomes(form.format(word=word, Word=word.title())) == {"verdict": outcome}


@pytest.mark.parametrize(
    "form",
    [
        "<b>{}</b> confidence achieved<p>99% confidence required",
        "<p>{}<p>confidence by the figure alone",
    ],
)
def test_a_labelled_confidence(form):
    for figure in ("98.99%", "98.9%", "98%", "98,99 %", "98.996%"):
        assert outcomes(form.format(figure)) == {"confidence": "right"}, figure
    for figure in ("99.99%", "98.97%", "12%"):
        assert outcomes(form.format(figure)) == {"confidence": "wrong"}, figure


@pytest.mark.parametrize("figure", ["99%", "99.00%", "45.67%"])
def test_neither_rounding_nor_another_model_gives_the_confidence_achieved(figure):
    assert outcomes(f"{figure} confidence achieved") == {"confidence": "wrong"}


@pytest.mark.parametrize(
    "form",
    [
        lambda digest: f"<dt>Digest of the inputs, SHA-256<dd><code>{digest}</code><p>face value",
        lambda digest: f"<p>Digest of the inputs: {digest[:40]}<br>{digest[40:]}",
        lambda digest: f"<p>Digest of the inputs {digest[:10]} added",
    ],
)
def test_a_labelled_digest(form):
    assert (outcomes(form(DIGEST)), outcomes(form(OTHER))) == ({"digest": "right"}, {"digest": "wrong"})


@pytest.mark.parametrize(
    "html",
    [
        "<p>☐ Accepted<p>☐ Rejected<p>REJECTED<h1>Supported</h1><p>Outcome: rejected",
        "<p>Verdict: supported / rejected<p>Verdict: ☐ Accepted ☐ Rejected",
        f"<p>Confidence: 90%<p>Coverage of 100% achieved<p>Digest {OTHER}",
        "<p>This work was supported by the programme.</p><h2>Supported platforms</h2>",
        "<p>The claim is not supported.</p><p>It is not<br>supported</p>",
        "<p>99% confidence is required. The beta model gives 45.67% confidence.</p>",
        f"<p>notes.txt {OF_A_FILE}</p>",
        '<!-- Verdict: supported --><style>.supported {}</style><div class="verdict supported"></div>',
    ],
)
def test_other_words_show_nothing(html):
    assert outcomes(html) == {}


def test_a_right_statement_does_not_excuse_a_wrong_one():
    right = f"<p>Verdict: insufficient<p>98.99% confidence achieved<p>Digest of the inputs {DIGEST}"
    wrong = f"<h1>✓ Supported</h1><p>99.99% confidence achieved<p>Digest of the inputs {OTHER}"
    assert set(outcomes(right).values()) == {"right"}
    assert set(outcomes(wrong + right).values()) == set(outcomes(right + wrong).values()) == {"wrong"}


def test_the_authors_words_and_a_key_leave_it_unclear_but_never_stand_in_for_it():
    source, quotation = "change: '**Verdict:** rejected'", "<p><b>Verdict:</b> rejected"
    key = "<dt>✓ Supported<dt>△ Insufficient<dt>⊘ Unattainable<dt>✗ Rejected"
    assert outcomes(f"<h1>△ Insufficient</h1>{quotation}", source=source) == {"verdict": "unclear"}
    assert outcomes(f"<h1>△ Insufficient</h1>{key}") == {"verdict": "unclear"}
    assert outcomes(quotation, source=source) == {"verdict": "wrong"}


def test_a_dossier_shows_its_own_first_and_then_its_cases():
    own = f"<h1>△ Insufficient</h1><p>97.12% joint confidence achieved<p>Digest of the inputs {DIGEST}"
    case = f"<h2>✓ Supported</h2><p>98.99% confidence achieved<p>Digest of the inputs {OTHER}"
    assert set(outcomes(own + case, DOSSIER).values()) == {"right"}
    assert outcomes(case + own, DOSSIER) == {"verdict": "wrong", "confidence": "right", "digest": "wrong"}
    assert outcomes("98.99% joint confidence achieved", DOSSIER)["confidence"] == "wrong"
