"""Refuses a line of JSON Lines that repeats a key which affects the counts. The quick parser keeps only the last."""

import json
import re
from collections import Counter
from collections.abc import Iterator
from typing import Any

import numpy as np

from assure.common.text import shown_name
from assure.evidence.readers.nested.paths import Names, keys_for, names_in
from assure.evidence.readers.nested.record_block import RecordBlock
from assure.evidence.readers.source import Source

_ESCAPED_COLON = re.compile(r"\\u003[aA]")
# It gives each object as a tuple of pairs, so that a repeated key cannot win silently.
_AS_WRITTEN = json.JSONDecoder(parse_float=str, parse_int=str, object_pairs_hook=tuple)


def refuse_repeated_keys(source: Source, text: str, block: RecordBlock, paths: set[str]) -> None:
    """Check the keys along these paths, in the text that gave this block."""
    # A key that was dropped takes its colon with it. Counting those is far quicker than parsing again.
    has_escaped_colon = "\\" in text and _ESCAPED_COLON.search(text)
    if not has_escaped_colon and occurrences(":", block.as_json()) == occurrences(":", text.encode()):
        return
    objects = [line for line in text.replace("\ufeff", "").split("\n") if "{" in line]
    for line, pairs in zip(block.lines, _AS_WRITTEN.decode(f"[{','.join(objects)}]"), strict=False):
        if repeated := [key for path in paths for key in _repeated_along(pairs, names_in(path))]:
            key = shown_name(min(repeated))
            raise source.error(line, f"the key '{key}' stands twice in one object. Write it once.")


def occurrences(character: str, text: bytes) -> int:
    """Count a character of ASCII, several times as quickly as `bytes.count`."""
    return int(np.count_nonzero(np.frombuffer(text, np.uint8) == ord(character)))


def _repeated_along(value: Any, names: Names) -> Iterator[str]:
    if names and isinstance(value, list):
        for item in value:
            yield from _repeated_along(item, names)
    elif names and isinstance(value, tuple):
        times = Counter(key for key, _ in value)
        keys, used = keys_for(tuple(times), names, False)
        yield from (key for key in keys if times[key] > 1)
        for key, inner in value:
            if key in keys:
                yield from _repeated_along(inner, names[used:])
