"""The quick way to parse JSON Lines that all have the same keys. It gives what a plain `RecordBlock` would.

Each line becomes a struct and not a dict, and inner objects that the campaign does not name stay as text.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cached_property
from operator import attrgetter
from types import NoneType
from typing import Any

from assure.evidence.readers.nested.record_block import Keys, RecordBlock, json_lines
from assure.evidence.readers.nested.values import Fields
from assure.evidence.readers.tables.rows import MISSING

# Values have one form if they differ only in digits other than 0. Measurements then have few, and 0 stays apart.
_DIGITS_AS_ONES = bytes.maketrans(b"23456789", b"11111111")


class LineForm:
    """The keys that the lines are expected to have. It raises ValueError for a key that a struct cannot have."""

    def __init__(self, keys: Keys, kept_as_text: set[str], as_written: type[str]) -> None:
        import msgspec

        self.keys, self.kept_as_text = keys, kept_as_text
        self.attributes = {key: f"field{number}" for number, key in enumerate(keys)}
        struct = msgspec.defstruct(
            "Line",
            [(name, msgspec.Raw if key in kept_as_text else Any) for key, name in self.attributes.items()],
            rename={name: key for key, name in self.attributes.items()},
            forbid_unknown_fields=True,
            gc=False,
        )
        self.decode_lines = msgspec.json.Decoder(struct, float_hook=as_written).decode_lines
        self.decode_values = msgspec.json.Decoder(float_hook=as_written).decode_lines


class UniformLines(RecordBlock):
    """`parse_fully` gives the same lines as dicts, for the few uses that need them."""

    is_uniform = True

    def __init__(
        self, form: LineForm, structs: list[Any], lines: Sequence[int], parse_fully: Callable[[], list[Fields]]
    ) -> None:
        super().__init__([], lines)
        self.keys, self._form, self._structs, self._parse_fully = form.keys, form, structs, parse_fully

    @cached_property
    def records(self) -> list[Fields]:
        return self._parse_fully()

    def values(self, key: str) -> list[Any]:
        if key not in self._form.attributes:
            return [MISSING] * len(self)
        if key not in self._form.kept_as_text:
            return self._field(key)
        with suppress(ValueError):
            return self._form.decode_values(b"\n".join(self._field(key)))
        return super().values(key)

    def _field(self, key: str) -> list[Any]:
        return list(map(attrgetter(self._form.attributes[key]), self._structs))

    def _find_samples(self, key: str) -> list[Any]:
        if key in self._form.kept_as_text:
            texts = self._field(key)
            joined = b"\n".join(texts)
            # In an escape, a digit spells a letter.
            forms = (joined if b"\\u" in joined else joined.translate(_DIGITS_AS_ONES)).split(b"\n")
            with suppress(ValueError):
                samples = self._form.decode_values(b"\n".join(dict(zip(forms, texts, strict=True)).values()))
                if set(map(type, samples)) <= {dict, list, NoneType}:
                    return samples
        return super()._find_samples(key)

    def as_json(self) -> bytes:
        return json_lines(self._structs)
