"""How tools say, beside a test's plain outcome, that it failed or did not run."""

import re
from functools import lru_cache

from assure.common.text import folded
from assure.evidence.readers.records import FAIL, PASS, SKIP, WORDS, Outcome

# The statuses that test tools write, without their spaces. A table's words are stricter, since people type them.
_STATUSES = (
    {word.replace(" ", ""): outcome for word, outcome in WORDS.items()}
    | dict.fromkeys(["run", "completed"], PASS)
    | dict.fromkeys(["suppressed", "ignored", "pending", "untested", "notexecuted", "blocked", "excluded"], SKIP)
    | dict.fromkeys(["inconc", "inconclusive", "none", "dryrun"], SKIP)
    | dict.fromkeys(["aborted", "broken", "interrupted", "cancelled", "canceled", "rerun", "xpass", "xpassed"], FAIL)
)
_KNOWN_FAULTS = (
    *("xfail", "xfailed", "xpass", "xfailreason", "wasxfail", "willfail", "shouldfail", "knownfailure", "knownfail"),
    *("expectedfailure", "expectedfail", "expectfail", "expectfailure", "expectedtofail"),
)
# Names of attributes, properties and columns, each with what it makes of a pass when it is set.
_SET_MEANS = (
    dict.fromkeys([*_KNOWN_FAULTS, "flaky", "isflaky", "wasflaky", "flakey", "flake", "flaked"], FAIL)
    | dict.fromkeys(["retried", "retry", "retries", "numretries", "retrycount", "rerun", "reruns", "reruncount"], FAIL)
    | dict.fromkeys(["skipped", "notrun", "disabled", "ignored", "inconclusive", "dryrun"], SKIP)
)
_UNSET_MEANS = {"executed": SKIP, "ran": SKIP}
_ATTEMPTS = ("attempts",)
MARKS = frozenset([*_SET_MEANS, *_UNSET_MEANS, *_ATTEMPTS])
# A spreadsheet saves FALSE in its own language.
_NO = ("0", "0.0", "0.00", "0,0", "0,00", "false", "f", "no", "n", "off", "falsch", "nein", "faux", "non", "falso")
_BLANK = ("", "none", "null", "nan", "–", "—", "[]", "{}")
_NOT_APPLICABLE = ("n/a", "na")

_SAYS_FAILED = re.compile(
    r"""(?imx)
    xfail | expected.(test.|to.)?fail | known.fail | (original|ignored|muted|suppressed|quarantined).failure
    | \bfailure\ (was\ |is\ )?(ignored|muted|suppressed) | \ballow(ed.to)?.fail
    | \bfailed\ (test|task)\ (was\ )?(skipped|ignored|muted) | \bfailed,?\ (but|and\ was)\b | \bskip.on.fail
    # The test must start the clause: "the previous test failed" is of another.
    | (\A|[:;,.(\[]|\s-|\b(because|as|since|but)\b)\W{0,9}((the|this|flaky|unstable|quarantined|muted)\ ){0,2}
      (test|task|scenario|spec)(\ ?case|\ execution)?\ (has\ |had\ )?(failed|errored|crashed|timed\ out)
    | \A\W*(failed|failure|fail)\s*([:.(]|[-–]\s|\Z) | (\A|[:;(])\W{0,9}failed\ (with|on|after|\d)
    | (\A|:)\W{0,9}Assertion((Failed)?Error|\ failed)
    # Robot Framework, when a test fails and is then skipped.
    | ^Earlier\ message: | ^Also\ failures?\ occurred
    # CTest, of a test that it could not start and reports as failed.
    | \A(unable\ to\ find\ executable|required\ files\ missing|fixture\ dependency\ failed)
    | \A(failed\ to\ change\ working\ directory|missing\ configuration$)
    """
)


@lru_cache(maxsize=1000)
def squeezed(word: str) -> str:
    """Return a word in the one form that Expected_Failure, expectedFailure and 'expected failure?' share."""
    return folded(word).replace(" ", "").strip("?:")


def status_meaning(status: str) -> Outcome | None:
    """Return the outcome that a status means, or None if it is unknown. One such as hook_error is a failure."""
    word = squeezed(status)
    if word in _STATUSES:
        return _STATUSES[word]
    return FAIL if word.endswith(("error", "failure", "failed")) and not word.startswith("no") else None


def is_no(value: str) -> bool:
    return squeezed(value) in _NO


def is_set(value: str) -> bool:
    return squeezed(value) not in _NO + _BLANK + _NOT_APPLICABLE


@lru_cache(maxsize=1000)
def is_known_fault(name: str) -> bool:
    """Whether a name, such as xfail or pytest.mark.xfail, marks a test that is known to fail."""
    return squeezed(re.split("[.:]", name.rstrip(".:"))[-1]) in _KNOWN_FAULTS


def expects_failure(name: str) -> bool:
    """Whether a property or an annotation of this name, such as Playwright's `fail`, marks an expected failure."""
    return squeezed(name) in ("fail", "failing", "fails") or is_known_fault(name)


def mark_meaning(name: str, value: str) -> Outcome:
    """Return the outcome of a test that passed with a mark such as flaky=true or retries=2."""
    name = squeezed(name)
    if name in _SET_MEANS and is_set(value):
        return _SET_MEANS[name]
    # As the reason for a skip.
    if _SET_MEANS.get(name) is SKIP and squeezed(value) in _NOT_APPLICABLE:
        return SKIP
    if name in _UNSET_MEANS and is_no(value):
        return _UNSET_MEANS[name]
    if name in _ATTEMPTS and squeezed(value).isdecimal() and squeezed(value).lstrip("0") not in ("", "1"):
        return FAIL
    return PASS


def says_failed(message: str) -> bool:
    """Whether the message of a skip admits that the test itself failed, and not only that something was missing."""
    return bool(_SAYS_FAILED.search(message.strip()))


def worse(first: Outcome, second: Outcome) -> Outcome:
    """Return the worse outcome. A failure is worse than a skip, and a skip is worse than a pass."""
    return first if first is FAIL or second is PASS else second
