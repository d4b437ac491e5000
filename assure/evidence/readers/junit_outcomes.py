"""What the attributes and elements of one JUnit test case say of its outcome."""

import re
from dataclasses import dataclass
from functools import lru_cache

from assure.common.text import quoted
from assure.evidence.readers.records import FAIL, PASS, SKIP, WORDS, Outcome
from assure.evidence.readers.status_words import (
    MARKS,
    expects_failure,
    is_known_fault,
    is_no,
    is_set,
    mark_meaning,
    says_failed,
    squeezed,
    status_meaning,
    worse,
)
from assure.evidence.readers.xml_stream import local_name, plain_keys

FAILURE_TAGS = ("failure", "error")
_STATUSES = ("status", "result", "verdict", "outcome", "state")
_STATUS = re.compile(r"(test|case|testcase|final|overall|execution|run)?(status|result|verdict|outcome|conclusion)")
_EXPECTATION = re.compile(r"expect(ed|ation)?(status|result|verdict|outcome)?")
_LABELS = re.compile(r"(tag|marker|mark|label|cmakelabel|annotation|type)s?|categor(y|ies)")
_FAIL_IF_SET = ("failure", "failures", "failed", "error", "errors", "todo", "timedout", "crashed", "aborted")
_FAIL_IF_NO = ("pass", "passed", "ok", "success", "successful")
_SKIP_IF_SET = ("skip", "pending")
_SKIP_IF_NO = ("run", "enabled")
_RETRY_TAGS = ("flakyfailure", "flakyerror", "rerunfailure", "rerunerror", "rerun", "retry")
# Elements whose text has a bearing.
TEXT_TAGS = frozenset([*_STATUSES, "skipped", "skip", "ignored", "pending", "disabled"])
# A property named retries is as likely to be a setting.
_MARKING_PROPERTIES = ("flaky", "isflaky", "retried", "dryrun")
_USUAL_KEYS = frozenset(["name", "value", "message", "type"])
_KINDS_THAT_FAIL = re.compile(r"(?i)xfail|todo|expected.?fail|known.?fail")
_UNDECIDED = re.compile(r"(?i)inconc|todo")


@dataclass(slots=True)
class OutcomeSigns:
    """What one test case has shown so far about its outcome."""

    outcome: Outcome = PASS
    # Its <failure> and <error> elements, each of which a header may count.
    failure_elements: int = 0
    written_as_skip: bool = False
    # The header may list it as inconclusive or to do, and as skipped too.
    undecided: bool = False
    # Why its status cannot be read, which matters unless it failed anyway.
    doubt: str = ""
    # The name of a property whose value is its text.
    open_property: str | None = None
    # The messages of the first two failures or skips that it holds.
    messages: tuple[str, ...] = ()

    def note(self, outcome: Outcome) -> None:
        self.outcome = worse(self.outcome, outcome)

    def read_attribute(self, key: str, value: str) -> None:
        key = "" if key.startswith("xmlns") else squeezed(local_name(key))
        if key in _STATUSES:
            self._read_status(key, value)
        elif (key in _FAIL_IF_SET and is_set(value)) or (key in _FAIL_IF_NO and is_no(value)):
            self.note(FAIL)
        elif key in MARKS:
            self.note(mark_meaning(key, value))
            self.written_as_skip |= mark_meaning(key, value) is SKIP
        # A run may as well be numbered 0.
        elif (key in _SKIP_IF_SET and is_set(value)) or (key in _SKIP_IF_NO and is_no(value) and value.isalpha()):
            self.note(SKIP)
            self.written_as_skip = True
        elif _STATUS.fullmatch(key):
            self._read_loose_status(value)
        elif _EXPECTATION.fullmatch(key):
            self._read_expectation(key, value)

    def _read_expectation(self, name: str, value: str) -> None:
        """A test may expect an error or a time-out of the system, and pass. Playwright's status is the test's own."""
        is_fault = squeezed(value).startswith(("fail", "xfail")) or name == "expectedstatus"
        self.note(FAIL if is_fault and WORDS.get(squeezed(value)) is FAIL else PASS)

    def _read_status(self, key: str, value: str) -> None:
        meaning = status_meaning(value) if value.strip() else PASS
        if meaning is not None:
            self.note(meaning)
            self.written_as_skip |= meaning is SKIP
            self.undecided |= bool(_UNDECIDED.search(value))
        # A state may be the system's own.
        elif key != "state":
            self.doubt = f"the {key} {quoted(value)} is not known. Have the tool write passed, failed or skipped."

    def read_element(self, tag: str, attributes: dict[str, str]) -> None:
        if not _USUAL_KEYS.issuperset(attributes):
            attributes = plain_keys(attributes)
        if tag == "property":
            if "value" not in attributes:
                self.open_property = attributes.get("name", "")
            elif _has_bearing(attributes.get("name", "")):
                self._read_property(attributes["name"], attributes["value"])
            return
        outcome = _meaning_of_element(tag)
        self.failure_elements += tag in FAILURE_TAGS
        self.note(outcome)
        if outcome is not PASS and len(self.messages) < 2:
            self.messages += (attributes.get("message", ""),)
        if tag in _STATUSES:
            self._read_loose_status(attributes.get("value", ""))
        # Such as a step of the test.
        if attributes and states_failure(attributes):
            self.note(FAIL)
        if outcome is SKIP:
            kind, message = attributes.get("type", ""), attributes.get("message") or attributes.get("reason", "")
            self.written_as_skip = True
            self.undecided |= bool(_UNDECIDED.search(f"{tag} {kind} {message}"))
            if _KINDS_THAT_FAIL.search(kind) or says_failed(message):
                self.note(FAIL)

    def read_text(self, tag: str, text: str) -> None:
        if tag == "property":
            self._read_property(self.open_property or "", text[:1000])
            self.open_property = None
        elif tag in _STATUSES:
            self._read_loose_status(text)
        elif says_failed(text):
            self.note(FAIL)

    def _read_loose_status(self, text: str) -> None:
        """Read text that may be a status or a measurement, so that an unknown word is no error."""
        if len(text) < 100 and squeezed(text) != "none":
            self.note(status_meaning(text) or PASS)

    def _read_property(self, name: str, value: str) -> None:
        name = squeezed(name)
        if expects_failure(name):
            # Playwright writes test.fail() as a property named fail, with no value or with the reason.
            self.note(PASS if is_no(value) else FAIL)
        elif _LABELS.fullmatch(name):
            self.note(FAIL if any(map(is_known_fault, re.split(r"[\s,;@]+", value[:1000]))) else PASS)
        elif _EXPECTATION.fullmatch(name):
            self._read_expectation(name, value)
        elif _STATUS.fullmatch(name):
            self._read_loose_status(value)
        elif name in _MARKING_PROPERTIES:
            self.note(mark_meaning(name, value or "true"))


def states_failure(attributes: dict[str, str]) -> bool:
    """Whether a suite or a step has a status that says so. The keys must be plain."""
    return any(status_meaning(value[:100]) is FAIL for key, value in attributes.items() if _STATUS.fullmatch(key))


@lru_cache(maxsize=1000)
def _has_bearing(name: str) -> bool:
    """Whether a property of this name can change an outcome. Most cannot, and are passed over quickly."""
    name = squeezed(name)
    is_marker = name in _MARKING_PROPERTIES or expects_failure(name)
    return is_marker or any(kind.fullmatch(name) for kind in (_LABELS, _EXPECTATION, _STATUS))


@lru_cache(maxsize=1000)
def _meaning_of_element(tag: str) -> Outcome:
    if tag in _RETRY_TAGS or is_known_fault(tag):
        return FAIL
    # Such as <standard-error>.
    if tag != "error" and tag.endswith("error"):
        return PASS
    return status_meaning(tag) or PASS


@lru_cache(maxsize=1000)
def is_harmless(key: str, value: str) -> bool:
    """Whether an attribute leaves a pass as it is. GoogleTest gives every test status="run"."""
    signs = OutcomeSigns()
    signs.read_attribute(key, value)
    return signs == OutcomeSigns()
