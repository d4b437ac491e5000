"""JSON that has only one reading."""

import json
from collections.abc import Callable
from typing import Any


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(fields := dict(pairs)) < len(pairs):
        raise ValueError("a key is repeated")
    return fields


def decoder(parse_float: Callable[[str], Any] = float) -> json.JSONDecoder:
    """Return a decoder that raises ValueError for a repeated key."""
    return json.JSONDecoder(object_pairs_hook=_without_repeats, parse_float=parse_float)


DECODER = decoder()


def parse_object(text: str | bytes) -> dict[str, Any]:
    """Raises ValueError for anything but one object."""
    try:
        value = DECODER.decode(text if isinstance(text, str) else text.decode())
    except RecursionError:
        raise ValueError("it is nested too deeply") from None
    if not isinstance(value, dict):
        raise ValueError("it is not an object")
    return value
