"""Refuses a line of JSON Lines that repeats a key which affects the counts. The quick parser keeps only the last."""

import json
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import repeat
from typing import Any

from assure.common.text import folded, shown_name
from assure.evidence.readers.nested.cells import as_json
from assure.evidence.readers.nested.paths import ANY_NAME, Names, keys_for, names_in
from assure.evidence.readers.nested.values import Fields
from assure.evidence.readers.source import Source

# It gives each object as a tuple of pairs, so that a repeated key cannot win silently.
_AS_WRITTEN = json.JSONDecoder(parse_float=str, parse_int=str, object_pairs_hook=tuple)


def refuse_repeated_keys(
    source: Source, block: str, lines: Sequence[int], records: list[Fields], paths: set[str]
) -> None:
    """Check the keys along these paths in a block of lines, which gave these records."""
    if _each_stands_once(block, records, paths) or _nothing_was_dropped(block, records):
        return
    texts = [text for text in block.replace("\ufeff", "").split("\n") if "{" in text]
    for line, pairs in zip(lines, _AS_WRITTEN.decode(f"[{','.join(texts)}]"), strict=False):
        if repeated := [key for path in paths for key in _repeated_along(pairs, names_in(path))]:
            key = shown_name(min(repeated))
            raise source.error(line, f"the key '{key}' stands twice in one object. Write it once.")


def _each_stands_once(block: str, records: list[Fields], paths: set[str]) -> bool:
    """Whether these are top-level keys that stand in the text only as often as records hold them. This is quickest."""
    if any("." in path or path == ANY_NAME for path in paths):
        return False
    wanted = set(map(folded, paths))
    keys = {key for key in set().union(*records) if folded(key) in wanted}
    return not _may_hold_escaped(block, keys) and all(
        block.count(json.dumps(key, ensure_ascii=False)) == sum(map(dict.__contains__, records, repeat(key)))
        for key in keys
    )


def _may_hold_escaped(block: str, keys: set[str]) -> bool:
    """Whether the text writes any character of these keys as an escape, which counting the keys would miss."""
    if "\\" not in block:
        return False
    characters = set("".join(keys))
    escapes = ["u" + each.encode("utf-16-be", "surrogatepass")[:2].hex() for each in sorted(characters)]
    escapes += characters & {"/"}
    return bool(re.search(rf"\\(?i:{'|'.join(escapes)})", block))


def _nothing_was_dropped(block: str, records: list[Fields]) -> bool:
    """Whether the records, written out again, have as many colons as the text. A key that was dropped takes one."""
    return not _may_hold_escaped(block, {":"}) and as_json([records])[0].count(b":") == block.count(":")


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
