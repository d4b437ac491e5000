"""Finds a table's header, and which of its columns holds what."""

from collections.abc import Iterable, Sequence

from assure.case.campaign import Campaign
from assure.common.errors import InputError
from assure.common.text import folded, one_line, quoted
from assure.evidence.readers.source import Source

HEADER_WITHIN = 50
_OUTCOMES = ("outcome", "result", "status", "verdict")
# In order of preference.
_NAMES = ("test", "name", "case", "case name", "case id", "id", "demand", "demand id")
_COUNTS = ("count", "demands", "failures")
_VERSIONS = ("version", "system version", "software version", "sw version")


def _heading(text: str) -> str:
    """'# Test result:' is a heading of the kind 'result'."""
    heading = folded(text).strip("#: ")
    return heading.removeprefix("test").lstrip() or heading


def outcome_columns(header: Sequence[str], campaign: Campaign) -> list[int]:
    stated = campaign.columns
    if stated.outcome:
        return [index for index, text in enumerate(header) if folded(text) == folded(stated.outcome)]
    ignored = set(map(folded, stated.ignore))
    return [index for index, text in enumerate(header) if _heading(text) in _OUTCOMES and folded(text) not in ignored]


def find_header(rows: Sequence[Sequence[str]], campaign: Campaign) -> tuple[tuple[bool, int], int] | None:
    """(How likely, index) of the likeliest header. A title may hold the word 'result' too."""
    words, best = campaign.outcomes.meanings, None
    for index, row in enumerate(rows):
        if (columns := outcome_columns(row, campaign)) and row not in rows[:index]:
            below = next((later for later in rows[index + 1 :] if "".join(later).strip()), ())
            followed = any(column < len(below) and folded(below[column]) in words for column in columns)
            likelihood = (followed, sum(bool(cell.strip()) for cell in row))
            if best is None or likelihood > best[0]:
                best = likelihood, index
            if followed:
                break
    return best


def no_header(source: Source, campaign: Campaign, line: int = 1) -> InputError:
    wanted = campaign.columns.outcome or "outcome, result, status or verdict"
    return source.error(
        line, f"found no outcome column, headed {wanted}. Name it in the campaign: `columns: {{outcome: NAME}}`."
    )


class Layout:
    """The place of each column in a header. `size` is of counts or, where there is a `unit`, of exposure."""

    def __init__(self, source: Source, campaign: Campaign, unit: str | None, header: Sequence[str], line: int) -> None:
        self._source, self._stated, self._header, self._line = source, campaign.columns, header, line
        stated, outcomes = campaign.columns, outcome_columns(header, campaign)
        if not outcomes:
            raise no_header(source, campaign, line)
        if len(outcomes) > 1:
            names = " and ".join(quoted(header[index]) for index in outcomes[:5])
            raise source.error(
                line, f"{names} could each be the outcome. Choose in the campaign: `columns: {{outcome: NAME}}`."
            )
        self.outcome = outcomes[0]
        self.name = self._find(stated.name, _NAMES)
        self.version = self._find(stated.version, _VERSIONS)
        if unit:
            self.size = self._find(stated.exposure, ("exposure", folded(unit), folded(unit) + "s"))
            if self.size is None:
                raise source.error(
                    line, "found no column of exposure. Name it in the campaign: `columns: {exposure: NAME}`."
                )
        else:
            self.size = self._find(stated.count, ())
        if (summed := self._find(None, _COUNTS)) is not None:
            name = one_line(header[summed])
            raise source.error(
                line,
                f"the column {quoted(name)} suggests that a row is not one record with one outcome. "
                f"If it counts the demands with the row's outcome, set `columns: {{count: {name}}}`; "
                f"to pass over it, `columns: {{ignore: [{name}]}}`.",
            )

    def _find(self, stated: str | None, usual: Iterable[str]) -> int | None:
        if stated:
            found = [index for index, text in enumerate(self._header) if folded(text) == folded(stated)]
            if len(found) != 1:
                present = one_line(", ".join(self._header), 200)
                raise self._source.error(
                    self._line, f"needs one column headed {quoted(stated)}, but has: {present}. Correct `columns`."
                )
            return found[0]
        named = [name for _, name in self._stated if isinstance(name, str)]
        taken = set(map(folded, [*named, *self._stated.ignore]))
        headings = ["" if folded(text) in taken else _heading(text) for text in self._header]
        return next((headings.index(heading) for heading in usual if heading in headings), None)
