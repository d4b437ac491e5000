"""What the guards share. A guard refuses a table that is likely to be miscounted as the campaign declares it."""

import json
import re
from functools import lru_cache

from assure.common.text import folded, one_line
from assure.evidence.readers.records import Batch, Settings
from assure.evidence.readers.source import Source
from assure.evidence.readers.tables.columns import Layout
from assure.evidence.readers.tables.rows import RowBlock

_NEW_WORD_IN_CAMEL_CASE = re.compile(r"(?<=[a-z])(?=[A-Z])")
_PLAIN_IN_YAML = re.compile(r"[^\W\d][\w .*/()-]*")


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


def in_yaml(text: str) -> str:
    """Return a heading or a value as a remedy must write it, so that it can be pasted into a case."""
    text = one_line(text)
    return text if _PLAIN_IN_YAML.fullmatch(text) else json.dumps(text, ensure_ascii=False)
