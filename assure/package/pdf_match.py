"""Compares a packaged PDF's text with that of one built here. Another machine may break lines and pages elsewhere."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from assure.common.text import quoted

_PAGE_NUMBER = re.compile(r"Page \d+ of \d+")
# How PDFium gives a hyphen at the end of a line.
_HYPHENS = str.maketrans("\x02\ufffe", "--")
# Latin, Greek, Cyrillic, punctuation and mathematics come in the report's own fonts. The rest depends on the machine's.
_FOREIGN = re.compile("[^\x00-\u052f\u1d00-\u27ff]")
# A shorter line may stand on the next page by chance.
_TELLING_LENGTH = 12


def squeezed(text: str) -> str:
    """Without white space, which a PDF does not store, and with ligatures spelt out."""
    text = unicodedata.normalize("NFC", text.translate(_HYPHENS))
    text = re.sub("[\ufb00-\ufb06]", lambda ligature: unicodedata.normalize("NFKC", ligature[0]), text)
    return re.sub(r"[\s\u00ad\u200b-\u200f\u2060]+", "", text)


@dataclass(frozen=True)
class Pages:
    texts: Sequence[str]

    @cached_property
    def squeezed(self) -> list[str]:
        return [squeezed(text) for text in self.texts]

    @cached_property
    def lines(self) -> list[list[str]]:
        return [_PAGE_NUMBER.sub("", text).splitlines() for text in self.texts]

    def without_foreign_letters(self) -> "Pages":
        return Pages([_FOREIGN.sub("", text.translate(_HYPHENS)) for text in self.texts])


def has_foreign_letters(pages: Pages) -> bool:
    return any(map(_FOREIGN.search, pages.squeezed))


def first_difference(packaged: Pages, right: Pages) -> str | None:
    """Where the two first differ, page for page and letter for letter."""
    for number, (said, due) in enumerate(zip(packaged.texts, right.texts, strict=False), 1):
        if squeezed(said) != squeezed(due):
            found, wanted = _from_first_difference(said.split(), due.split())
            return f"page {number} has {found} where the rebuilt report has {wanted}"
    if len(packaged.texts) != len(right.texts):
        return f"it has {len(packaged.texts)} pages, and the rebuilt report has {len(right.texts)}"
    return None


def _from_first_difference(said: list[str], due: list[str]) -> tuple[str, str]:
    start = 0
    while start < min(len(said), len(due)) and said[start] == due[start]:
        start += 1
    found, wanted = (
        quoted(" ".join(words[start : start + 8])) if words[start:] else "no more" for words in (said, due)
    )
    return found, wanted


def is_reflowed(packaged: Pages, right: Pages) -> bool:
    """Whether a page breaks elsewhere: a line, or a few words, have left it for the next, in one PDF or the other."""
    if _has_line_held_over(packaged, right) or _has_line_held_over(right, packaged):
        return True
    said, due = ([Counter(page) for page in each.squeezed] for each in (packaged, right))
    return said != due and sum(said, Counter()) == sum(due, Counter())


def _has_line_held_over(one: Pages, other: Pages) -> bool:
    pages = zip(one.lines[1:], one.squeezed, other.squeezed, [*other.squeezed[1:], ""], strict=False)
    for lines, page_before, other_page_before, other_page in pages:
        for line in map(squeezed, lines):
            has_moved = line in other_page_before and line not in other_page and line not in page_before
            if has_moved and len(line) >= _TELLING_LENGTH:
                return True
    return False


def line_astray(packaged: Pages, right: Pages, chart_words: str) -> str | None:
    """A line of either that is nowhere in the other. This allows for other page breaks, and so does not see order.

    `chart_words` are those of any charts that another library drew in another way.
    """
    if sum(map(len, packaged.squeezed)) > 2 * sum(map(len, right.squeezed)):
        return "it has more than twice the text of the rebuilt report"
    for number, line in _lines_missing_from(right, packaged, chart_words):
        return f"page {number} has {quoted(line)}, which the rebuilt report does not"
    for number, line in _lines_missing_from(packaged, right, chart_words):
        return f"it lacks {quoted(line)}, which is on page {number} of the rebuilt report"
    return None


def _lines_missing_from(other: Pages, one: Pages, chart_words: str) -> Iterator[tuple[int, str]]:
    whole = "\n".join(squeezed("".join(lines)) for lines in other.lines)
    other_lines = [[squeezed(line) for line in lines] for lines in other.lines]
    in_charts, seen = {squeezed(word) for word in chart_words.split()}, set()
    for number, lines in enumerate(one.lines, 1):
        for line in lines:
            letters = squeezed(line)
            if letters in seen or letters in whole:
                seen.add(letters)
            elif not (
                in_charts.issuperset(map(squeezed, line.split()))
                or _is_split(letters, other_lines)
                or _is_contents_entry(line, len(one.lines), other_lines)
            ):
                yield number, line


def _is_split(letters: str, pages: list[list[str]]) -> bool:
    """Whether a line's start ends a line on one page, and its end starts a line on the next."""
    for before, after in pairwise(pages):
        ends, starts = "\n".join([*before, ""]), "\n".join(["", *after])
        if any(f"{letters[:cut]}\n" in ends and f"\n{letters[cut:]}" in starts for cut in range(1, len(letters))):
            return True
    return False


def _is_contents_entry(line: str, page_count: int, pages: list[list[str]]) -> bool:
    """Whether it is a section's number and title, and then a page number that the other PDF gives differently."""
    entry = re.fullmatch(r"\s*([\dA-Z][\d.]*\s+\D+?)\s*(\d{1,4})\s*", line)
    if not entry or int(entry[2]) > page_count:
        return False
    return any(re.fullmatch(rf"{re.escape(squeezed(entry[1]))}\d+", other) for lines in pages for other in lines)
