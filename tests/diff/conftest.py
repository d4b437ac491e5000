import pytest

from assure.case.loading import CaseFile
from assure.diff import loading
from assure.loading import assess_source

_ASSESSED = {}


@pytest.fixture(autouse=True)
def each_typed_case_is_assessed_once(monkeypatch):
    """Most tests start from the same few cases. One that names no file is wholly given by its text."""

    def assess(source, progress):
        if not isinstance(source, CaseFile) or any(word in source.document.text for word in ("file", "![")):
            return assess_source(source, progress)
        if source.document.text not in _ASSESSED:
            _ASSESSED[source.document.text] = assess_source(source, progress)
        return _ASSESSED[source.document.text]

    monkeypatch.setattr(loading, "assess_source", assess)
