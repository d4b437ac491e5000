"""The `document` section."""

from assure.case.fields import Date, Line, Section


class DocumentControl(Section):
    """What the report's first page says about the document."""

    author: Line | None = None
    """Who wrote the case."""
    revision: Line | None = None
    """Its revision."""
    date: Date | None = None
    """Its date, as 2026-03-02. The report has no other."""
