"""Reading and hashing large files in blocks, and how far a compressed one may inflate."""

import hashlib
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Protocol

from assure.common.errors import InputError

BLOCK = 1 << 16
FREE_INFLATION = 256 << 20
MOST_INFLATION = 200

# Called with a label, the work done and the total.
Progress = Callable[[str, int, int], None]


class Readable(Protocol):
    def read(self, size: int, /) -> bytes: ...


def blocks(stream: Readable) -> Iterator[bytes]:
    return iter(lambda: stream.read(BLOCK), b"")


def sha256_of(path: Path) -> str:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def sha256sum_listing(digests: Mapping[str, str]) -> bytes:
    """What sha256sum prints for files with these names and digests, in order of name."""
    return "".join(f"{digest}  {name}\n" for name, digest in sorted(digests.items())).encode("utf-8", "surrogateescape")


def inflates_too_far(inflated: int, packed: int) -> bool:
    return inflated > max(FREE_INFLATION, MOST_INFLATION * packed)


def check_inflation(name: str, inflated: int, packed: int, remedy: str) -> None:
    if inflates_too_far(inflated, packed):
        raise InputError(
            f"{name}: inflates past the limit, which is {FREE_INFLATION >> 20} MiB or {MOST_INFLATION} times "
            f"its size if that is more. {remedy}"
        )
