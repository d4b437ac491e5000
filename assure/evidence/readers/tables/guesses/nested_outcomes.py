"""Guards against a failure inside a record that would count as a pass, such as a phase that failed and was repeated."""

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from assure.common.text import folded, quoted
from assure.evidence.readers.records import FAIL, PASS, SKIP, WORDS, Batch
from assure.evidence.readers.status_words import status_meaning
from assure.evidence.readers.tables.columns import Layout
from assure.evidence.readers.tables.guesses.exit_codes import (
    OF_AN_EXIT_CODE,
    how_to_fail_such_rows,
    is_abnormal_ending,
)
from assure.evidence.readers.tables.guesses.guard import Guard, in_yaml, words_of
from assure.evidence.readers.tables.rows import RowBlock

_OF_AN_OUTCOME = re.compile(r"(test )?(outcome|result|verdict|status)")
_OF_A_PASS = ("pass", "passed", "success")
# What the test gave to the system, what it expected, and what the system answered may each be an error on purpose.
_OF_TEST_DATA = re.compile(
    r".*\b(inputs?|expect\w*|param\w*|args|config\w*|requests?|responses?|inject\w*|stimul\w*)\b.*"
)
# A field's values are searched for these as one JSON text in lower case, which is far quicker than walking each.
_FAILURE_WORDS = "|".join(word.replace(" ", ".") for word, outcome in WORDS.items() if outcome is FAIL)
_SIGNS_OF_FAILURE = [
    re.compile(sign.encode())
    for sign in (
        rf'":" *({_FAILURE_WORDS}) *"',
        r'pass(ed)?":"?false',
        r'success":"?false',
        r'exit[a-z_ -]*":"?(0x|-|[1-9]|sig)',
        r'ret[a-z_ -]*code":"?(0x|-|[1-9]|sig)',
    )
]
_DEEPEST = 20


class NestedOutcomes(Guard):
    """Refuses such a record, if the failure is in a field that is neither judged nor ignored."""

    def add(self, layout: Layout, rows: RowBlock, batch: Batch) -> None:
        if rows.nested is None:
            return
        for column in layout.unread_columns + layout.unjudged_fields:
            field = layout.header[column]
            if _OF_TEST_DATA.fullmatch(words_of(field)):
                continue
            if not _may_hold_a_failure(rows.nested.samples(column)):
                continue
            values = rows.nested.of_each_row(column)
            for row in ((batch.failures == 0) & ~batch.skipped).nonzero()[0].tolist():
                self._check(layout, field, values, row, rows.lines[row])

    def _check(self, layout: Layout, field: str, values: list[Any], row: int, line: int) -> None:
        leaves = _leaves(values[row], (field,))
        failures = [(path, leaf) for path, leaf in leaves if len(path) > 1 and _shows_failure(path[-1], leaf)]
        if not failures:
            return
        path, leaf = min(failures, key=lambda failure: len(failure[0]))
        condition = _condition(path[-1], leaf, [other for place, other in _leaves(values, (field,)) if place == path])
        raise self.source.error(
            line,
            f"this record would count as a pass, but has {quoted(leaf)} under {quoted('.'.join(path))}. "
            "A part that failed is a failure, even if it passed when it was repeated. "
            f"{how_to_fail_such_rows(layout, '.'.join(path), condition)} "
            f"Only if the tests expect this, add `columns: {{ignore: [{in_yaml(field)}]}}`.",
        )


def _may_hold_a_failure(values: list[Any]) -> bool:
    import msgspec

    with suppress(ValueError, RecursionError):
        lines = msgspec.json.Encoder(enc_hook=str.__str__).encode_lines(values)
        text = b"".join(set(lines.split(b"\n"))).lower() if b"{" in lines else b""
        return any(sign.search(text) for sign in _SIGNS_OF_FAILURE)
    return True


def _leaves(value: Any, path: tuple[str, ...], depth: int = 0) -> Iterator[tuple[tuple[str, ...], Any]]:
    """Yield each plain value within this one, with its path."""
    if depth > _DEEPEST:
        return
    if isinstance(value, list):
        for item in value:
            yield from _leaves(item, path, depth + 1)
    elif isinstance(value, dict):
        for key, inner in value.items():
            if not _OF_TEST_DATA.fullmatch(words_of(key)):
                yield from _leaves(inner, (*path, key), depth + 1)
    else:
        yield path, value


def _shows_failure(key: str, value: Any) -> bool:
    words = words_of(key)
    if words in _OF_A_PASS:
        return value in ("false", "False") or value is False
    if OF_AN_EXIT_CODE.fullmatch(words):
        return is_abnormal_ending(str(value))
    return isinstance(value, str) and bool(_OF_AN_OUTCOME.fullmatch(words)) and WORDS.get(folded(value)) is FAIL


def _condition(key: str, failure: Any, values: list[Any]) -> str:
    """Return the condition that only a part that did not fail meets. It lists words, so an unknown one fails."""
    if words_of(key) in _OF_A_PASS:
        return "true"
    if OF_AN_EXIT_CODE.fullmatch(words_of(key)):
        return "0"
    words = [value for value in values if isinstance(value, str) and status_meaning(value) in (PASS, SKIP)]
    usual = ["passed", "skipped"] if folded(failure) == "failed" else ["pass", "skip"]
    return f"[{', '.join(map(in_yaml, dict.fromkeys([*map(str.lower, words), *usual])))}]"
