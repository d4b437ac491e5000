"""Finds which of a table's first rows is its header."""

from collections.abc import Iterable, Sequence
from statistics import median_high

from assure.common import numbers
from assure.common.errors import InputError
from assure.common.text import folded, quoted
from assure.evidence.readers.records import RowKind, Settings
from assure.evidence.readers.source import Source
from assure.evidence.readers.tables.columns import exposure_columns, kind_of, needs_outcome_column, outcome_columns
from assure.evidence.readers.tables.headings import filled, headed, headed_for_a_test, is_ignored

HEADER_WITHIN = 50
# So many more rows are searched, only to say that the header comes too late.
LATE_HEADER_WITHIN = 1000
HEADER_LIMIT = f"The header must be within the first {HEADER_WITHIN} rows"

Rows = Sequence[Sequence[str]]
# How likely a row is to be the header (whether records follow it, and how many cells it fills), and its index.
Candidate = tuple[tuple[bool, int], int]


def find_header(rows: Rows, settings: Settings, within: int = HEADER_WITHIN) -> Candidate | None:
    """Return the likeliest header in the first rows."""
    if needs_outcome_column(settings):
        return _above_outcomes(rows, settings, within)
    needed = _needed_columns(settings)
    if needed or _needs_exposure(settings):
        return _with_needed_columns(rows[:within], settings, needed)
    return _first_of_a_table(rows[:within], settings)


def _above_outcomes(rows: Rows, settings: Settings, within: int) -> Candidate | None:
    """A title may hold the word 'result' too. So a row is likelier if a record follows it, and then if it is fuller."""
    failures, words, best = settings.columns.failures, settings.outcomes.meanings, None
    for index, row in enumerate(rows[:within]):
        columns = headed(row, failures) if failures else outcome_columns(row, settings)
        if not columns or row in rows[:index]:
            continue
        below = next((later for later in rows[index + 1 :] if "".join(later).strip()), ())
        cells = [folded(below[column]) for column in columns if column < len(below)]
        followed = any(cell.isdecimal() if failures else cell in words for cell in cells)
        # The first rows may be of another kind, which has no outcome.
        followed |= bool(settings.only) and all(headed_for_a_test(row, name) for name in settings.only)
        likelihood = (followed, filled(row))
        if best is None or likelihood > best[0]:
            best = likelihood, index
        if followed:
            break
    return best


def _needs_exposure(settings: Settings) -> bool:
    return bool(settings.unit) and settings.row_kind is not RowKind.EVENT


def _needed_columns(settings: Settings) -> list[str]:
    """Return the named columns that a table with no outcome column must have."""
    is_result = settings.row_kind is RowKind.RESULT
    conditions = [*(settings.pass_conditions if is_result else settings.pass_if.items()), *settings.only.items()]
    names = [name for name, condition in conditions if not condition.absent]
    names += [condition.same_as for _, condition in conditions if condition.same_as]
    if settings.columns.count and settings.row_kind is not RowKind.EVENT:
        names.append(settings.columns.count)
    return names


def _with_needed_columns(rows: Rows, settings: Settings, needed: list[str]) -> Candidate | None:
    """Return the first row that has all the needed columns, or else the one that has most of them.

    A title may name such a column too. It then states a number, as in `trip_ms,400`, or has few cells.
    """
    needs_exposure = _needs_exposure(settings)
    found = [
        sum(bool(headed_for_a_test(row, name)) for name in needed)
        + (needs_exposure and bool(exposure_columns(row, settings)))
        for row in rows
    ]
    if not any(found):
        return None
    first, *later = (index for index, count in enumerate(found) if count == max(found))
    for index in later:
        is_directly_above = not any(map(filled, rows[first + 1 : index]))
        states_a_number = any(map(numbers.looks_like_a_number, rows[first]))
        if rows[index] != rows[first] and (is_directly_above or states_a_number):
            first = index
    return (max(found) == len(needed) + needs_exposure, filled(rows[first])), first


def _first_of_a_table(rows: Rows, settings: Settings) -> Candidate | None:
    """Return the first row with the most headings that the campaign names, or else the first with several cells.

    If that is really a title, the header counts as an event, which is the safe mistake.
    """
    ranks = [(named_headings(row, settings), min(filled(row), 2) * (not _is_remark(row))) for row in rows]
    if not any(map(any, ranks)):
        return None
    index = ranks.index(max(ranks))
    return (True, filled(rows[index])), index


def _is_remark(row: Sequence[str]) -> bool:
    return bool(row) and row[0].strip().startswith("#") and len(row[0].strip()) > 1


def named_headings(row: Sequence[str], settings: Settings) -> int:
    """Return how many of a row's cells are headings that the campaign names or ignores."""
    named = set(map(folded, settings.named_columns))
    return sum(folded(cell) in named or is_ignored(cell, settings) for cell in row if cell.strip())


def find_late_header(rows: Rows, within: int, settings: Settings) -> int | None:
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
    wanted = "outcome column" if needs_outcome_column(settings) else "header"
    if settings.columns.failures:
        wanted = f"column headed {quoted(settings.columns.failures)}"
    return source.error(
        line,
        f"found no {wanted} with results under it until row {line}, which is past the limit. {limit}. "
        "Shorten the titles and notes above it.",
    )


def header_by_look(rows: Rows) -> tuple[tuple[bool, int, int], int]:
    """Return how well the rows form a table, and the index of its header. This is for showing a file, not counting it.

    A header stands above outcomes, or else is the first row that is as full as the records.
    """
    fills = {index: filled(row) for index, row in enumerate(rows) if filled(row) and not _is_remark(row)}
    if not fills:
        return (False, 0, 0), 0
    (is_above_outcomes, _), index = find_header(rows, Settings()) or ((False, 0), 0)
    if not is_above_outcomes:
        usual = median_high(list(fills.values())[len(fills) // 2 :])
        # A first column of row numbers often has no heading, and the header may be written as a comment.
        index = next(at for at, row in enumerate(rows) if _is_as_full(row, usual, is_above_a_record=at + 1 in fills))
    width = len(rows[index])
    rows_alike = sum(len(row) == width for row in rows[index:]) if width > 1 else 0
    return (is_above_outcomes, rows_alike, filled(rows[index])), index


def _is_as_full(row: Sequence[str], usual: int, *, is_above_a_record: bool) -> bool:
    if not filled(row) or (_is_remark(row) and not (is_above_a_record and usual > 1)):
        return False
    return filled(row) + (not row[0].strip()) >= usual


def likeliest_headings(rows: Iterable[Sequence[str]]) -> Sequence[str]:
    """Return the fullest row, for the message that says that no header was found."""
    return max(rows, key=filled, default=())
