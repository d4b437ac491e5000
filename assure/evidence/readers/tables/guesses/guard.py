"""What the guards share. A guard refuses a table that is likely to be miscounted as the campaign declares it."""

import json
import re
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from assure.common import numbers
from assure.common.text import folded, one_line
from assure.evidence.readers.records import Batch, Settings
from assure.evidence.readers.source import Source
from assure.evidence.readers.tables.columns import Layout
from assure.evidence.readers.tables.rows import RowBlock, coded

_NEW_WORD_IN_CAMEL_CASE = re.compile(r"(?<=[a-z])(?=[A-Z])")
_PLAIN_IN_YAML = re.compile(r"[^\W\d][\w .*/()-]*")
NO_COUNT = -1
_LARGEST_COUNT = 10**15


class Guard:
    """Watches the records of one file. It picks its columns by their headings, so most tables cost it nothing."""

    def __init__(self, source: Source, settings: Settings) -> None:
        self.source, self.settings = source, settings

    def add(self, layout: Layout, rows: RowBlock, batch: Batch) -> None:
        """Look at some rows, and at the records that were read from them."""
        raise NotImplementedError

    def finish(self) -> None:
        """Make the checks that need the whole file."""


@lru_cache(maxsize=1000)
def words_of(heading: str) -> str:
    """Return a heading as plain words: exitCode, EXIT_CODE and 'Exit code:' are all 'exit code'."""
    spaced = _NEW_WORD_IN_CAMEL_CASE.sub(" ", heading).replace("#", " number ")
    return " ".join(re.findall(r"\w+", folded(spaced)))


def unread_headed(layout: Layout, pattern: re.Pattern[str]) -> list[int]:
    """Return the columns that are neither read nor ignored, and whose heading, as plain words, fits the pattern."""
    return [column for column in layout.unread_columns if pattern.fullmatch(words_of(layout.header[column]))]


def counts_in(cells: list[str], blank: int) -> NDArray[np.int64]:
    """Return each cell as a whole number, or as `NO_COUNT` if it is none."""
    distinct = coded(cells)
    counts = [_count_in(cell.strip()) if cell.strip() else blank for cell in distinct.values]
    return np.array(counts, np.int64)[distinct.codes]


def _count_in(cell: str) -> int:
    count = numbers.apparent_count(re.sub(r"[.,]00?$", "", cell))
    return NO_COUNT if count is None else min(count, _LARGEST_COUNT)


def in_yaml(text: str) -> str:
    """Return a heading or a value as a remedy must write it, so that it can be pasted into a case."""
    text = one_line(text)
    return text if _PLAIN_IN_YAML.fullmatch(text) else json.dumps(text, ensure_ascii=False)
