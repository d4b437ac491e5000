"""Finds a table's header, and which of its columns holds what."""

from collections.abc import Iterable, Sequence

from assure.common.errors import InputError
from assure.common.text import folded, one_line, quoted
from assure.evidence.readers.records import Settings
from assure.evidence.readers.source import Source
from assure.evidence.readers.status_words import MARKS, squeezed

HEADER_WITHIN = 50
# So many more rows are searched, only to say that the header comes too late.
LATE_HEADER_WITHIN = 1000
HEADER_LIMIT = f"The header must be within the first {HEADER_WITHIN} rows"
_OUTCOMES = ("outcome", "result", "status", "verdict")
# These headings serve only where none of the above is found.
PASS_OR_FAIL = ("pass/fail", "passfail", "passorfail", "passed/failed", "p/f", "ok/nok", "ok/ng")
# The headings of a column of test names, in order of preference.
_NAMES = ("test", "name", "case", "case name", "case id", "id", "demand", "demand id")
_SCENARIOS = ("scenario", "scenario name", "scenario id", "nodeid")
_VERSIONS = ("version", "system version", "software version", "sw version")


class AttributeHeading(str):
    """The heading of an XML attribute, such as `@result`. Its @ is only decoration."""

    __slots__ = ()


def kind_of(heading: str) -> str:
    """Return a heading without its decoration: '# Test result:' is a heading of the kind 'result'."""
    kind = folded(heading).strip("@" if isinstance(heading, AttributeHeading) else "#: ")
    return kind.removeprefix("test").lstrip() or kind


def _headed(header: Sequence[str], heading: str) -> list[int]:
    return [column for column, text in enumerate(header) if folded(text) == folded(heading)]


def _unclaimed_kinds(header: Sequence[str], settings: Settings) -> list[str]:
    """Return the kind of each heading, or "" where the campaign names it or ignores it."""
    named = [name for _, name in settings.columns if isinstance(name, str)]
    claimed = set(map(folded, [*named, *settings.columns.ignore]))
    return ["" if folded(text) in claimed else kind_of(text) for text in header]


def outcome_columns(header: Sequence[str], settings: Settings) -> list[int]:
    if settings.columns.outcome:
        return _headed(header, settings.columns.outcome)
    kinds = _unclaimed_kinds(header, settings)
    usual = [column for column, kind in enumerate(kinds) if kind in _OUTCOMES]
    return usual or [column for column, kind in enumerate(kinds) if squeezed(kind) in PASS_OR_FAIL]


def find_header(
    rows: Sequence[Sequence[str]], settings: Settings, within: int = HEADER_WITHIN
) -> tuple[tuple[bool, int], int] | None:
    """Return the likelihood and the index of the likeliest header in the first rows.

    A title may hold the word 'result' too. So a row is likelier if a record follows it, and then if it has more cells.
    """
    failures, words, best = settings.columns.failures, settings.outcomes.meanings, None
    for index, row in enumerate(rows[:within]):
        columns = _headed(row, failures) if failures else outcome_columns(row, settings)
        if not columns or row in rows[:index]:
            continue
        below = next((later for later in rows[index + 1 :] if "".join(later).strip()), ())
        cells = [folded(below[column]) for column in columns if column < len(below)]
        followed = any(cell.isdecimal() if failures else cell in words for cell in cells)
        likelihood = (followed, _filled(row))
        if best is None or likelihood > best[0]:
            best = likelihood, index
        if followed:
            break
    return best


def find_late_header(rows: Sequence[Sequence[str]], within: int, settings: Settings) -> int | None:
    """Return the index of the header, if it comes after the first `within` rows. A title there may resemble one."""
    early, best = find_header(rows, settings, within), find_header(rows, settings, len(rows))
    if not best or best[1] < within:
        return None
    (is_followed_by_records, _), index = best
    if early and (not is_followed_by_records or _headings(rows[early[1]]) == _headings(rows[index])):
        return None
    return index


def _headings(row: Sequence[str]) -> set[str]:
    return set(map(kind_of, row)) - {""}


def late_header(source: Source, settings: Settings, line: int, limit: str) -> InputError:
    wanted = f"column headed {quoted(settings.columns.failures)}" if settings.columns.failures else "outcome column"
    return source.error(
        line,
        f"found no {wanted} with results under it until row {line}, which is past the limit. {limit}. "
        "Shorten the titles and notes above it.",
    )


def _filled(row: Sequence[str]) -> int:
    return sum(bool(cell.strip()) for cell in row)


def likeliest_headings(rows: Iterable[Sequence[str]]) -> Sequence[str]:
    """Return the fullest row, for the message that says that no header was found."""
    return max(rows, key=_filled, default=())


def _listed(headings: Sequence[str]) -> str:
    return one_line(", ".join(filter(str.strip, headings)), 300)


def no_header(
    source: Source, settings: Settings, headings: Sequence[str], line: int = 1, *, limit: str = ""
) -> InputError:
    """Return the refusal of a table with no header. `limit` says how far it was sought, if the file goes further."""
    found = f"The headings are: {_listed(headings)}." if _filled(headings) else "It holds no text."
    if limit:
        found = f"{limit}. {found}" if _filled(headings) else f"{limit}, which are empty."
    if failures := settings.columns.failures:
        return source.error(line, f"found no column headed {quoted(failures)}. {found} Correct `columns`.")
    wanted = settings.columns.outcome or "outcome, result, status, verdict or pass/fail"
    return source.error(
        line,
        f"found no outcome column, headed {wanted}. {found} Name it in the campaign: `columns: {{outcome: NAME}}`, "
        "or `columns: {failures: NAME}` if it gives a number of failures.",
    )


class Layout:
    """The index of each column in a header, or None where the table has no such column."""

    def __init__(self, source: Source, settings: Settings, header: Sequence[str], line: int) -> None:
        self.header = header
        self._source, self._line = source, line
        self._kinds = _unclaimed_kinds(header, settings)
        stated = settings.columns
        self.failures = self._find(stated.failures, ())
        self.outcome = self._find_outcome(settings)
        # The column that says whether a row failed, and that every record must fill: its failures, or else its outcome.
        self.deciding = (self.outcome or 0) if self.failures is None else self.failures
        self.name = self._find(stated.name, _NAMES if settings.unit else _NAMES + _SCENARIOS)
        self.version = self._find(stated.version, _VERSIONS)
        self.demand_class = self._find(stated.demand_class, ())
        # The column that gives each row's exposure or, where the requirement is per demand, its number of demands.
        self.size = self._find_exposure(settings) if settings.unit else self._find(stated.count, ())
        # Columns such as `retries` or `skipped`, which can change a row's outcome.
        self.mark_columns = [column for column, kind in enumerate(self._kinds) if squeezed(kind) in MARKS]
        used = {*self.counted_columns, *self.mark_columns}
        # The columns that are neither read nor listed under `ignore`.
        self.unread_columns = [column for column, kind in enumerate(self._kinds) if kind and column not in used]
        self.unread_columns += [column for column, text in enumerate(header) if not text.strip()]

    @property
    def counted_columns(self) -> list[int]:
        """The columns that the counts are taken from."""
        columns = [self.outcome, self.failures, self.name, self.size, self.version, self.demand_class]
        return [column for column in columns if column is not None]

    def column_of_kind(self, kinds: Iterable[str]) -> int | None:
        """Return the column with the first of these headings, among those that the campaign does not name."""
        for kind in kinds:
            if kind in self._kinds:
                return self._kinds.index(kind)
        return None

    def _find_outcome(self, settings: Settings) -> int | None:
        outcomes = outcome_columns(self.header, settings)
        if self.failures is not None:
            if settings.columns.outcome:
                return self._find(settings.columns.outcome, ())
            return outcomes[0] if len(outcomes) == 1 else None
        if not outcomes:
            raise no_header(self._source, settings, self.header, self._line)
        if len(outcomes) > 1:
            names = " and ".join(quoted(self.header[column]) for column in outcomes[:5])
            raise self.error(
                f"{names} could each be the outcome. Choose in the campaign: `columns: {{outcome: NAME}}`."
            )
        return outcomes[0]

    def _find_exposure(self, settings: Settings) -> int:
        unit = folded(settings.unit or "")
        column = self._find(settings.columns.exposure, ("exposure", unit, unit + "s"))
        if column is None:
            raise self.error(
                f"found no column of exposure. The headings are: {_listed(self.header)}. "
                "Name it in the campaign: `columns: {exposure: NAME}`."
            )
        return column

    def _find(self, stated: str | None, usual: Iterable[str]) -> int | None:
        if not stated:
            return self.column_of_kind(usual)
        found = _headed(self.header, stated)
        if len(found) != 1:
            raise self.error(
                f"needs one column headed {quoted(stated)}, but has: {_listed(self.header)}. Correct `columns`."
            )
        return found[0]

    def error(self, message: str) -> InputError:
        """Return a refusal that points at the header's line."""
        return self._source.error(self._line, message)
