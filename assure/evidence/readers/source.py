"""One evidence file as a stream, hashed as it is read, so that the digest is of the bytes that were counted."""

import gzip
import hashlib
import io
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import chain
from pathlib import Path
from typing import BinaryIO

from assure.common.errors import InputError
from assure.common.streams import Progress, blocks, check_inflation
from assure.common.text import decode

MOST_LINE = 4 << 20
GZIP_MARK = b"\x1f\x8b"
# A crash leaves NUL bytes where data was never written. This many can hide a line that says "fail".
_HOLE = "\0" * 5


class _Hashed(io.RawIOBase):
    """A file that hashes whatever is read from it."""

    def __init__(self, file: BinaryIO, report: Callable[[int], None]) -> None:
        self.file, self.report = file, report
        self.digest, self.size = hashlib.sha256(), 0

    def read(self, size: int = -1) -> bytes:
        block = self.file.read(size)
        self.digest.update(block)
        self.size += len(block)
        self.report(self.size)
        return block


class Source:
    """An open file. `name` is its path from the case, and `shown` its path as a message gives it."""

    def __init__(self, file: BinaryIO, name: str, shown: str, encoding: str | None, progress: Progress | None) -> None:
        self.name, self.shown, self._encoding = name, shown, encoding
        # A run log with a hole at its end can be mended, so it is the reader's choice.
        self.refuses_holes = False
        total = file.seek(0, io.SEEK_END)
        file.seek(0)
        if packed := file.read(2) == GZIP_MARK:
            self._check_inflation(file, total)
        file.seek(0)
        self.raw = _Hashed(file, lambda done: progress(name, done, total) if progress else None)
        # The hash of the content alone: the same whether it is compressed, and whatever its encoding and line ends.
        self.content = hashlib.sha256()
        rest = blocks(gzip.GzipFile(fileobj=self.raw, mode="rb") if packed else self.raw)
        self.start = next(rest, b"")
        self.blocks = chain([self.start], rest)
        self._opening: str | None = None
        # Where the newest block of text starts.
        self._line = 1
        self.characters_read = 0

    def _check_inflation(self, file: BinaryIO, size: int) -> None:
        """Refuse a compressed file that inflates past the limit. This is far quicker than counting, so it is first."""
        file.seek(0)
        inflated = 0
        for block in blocks(gzip.GzipFile(fileobj=file, mode="rb")):
            inflated += len(block)
            check_inflation(self.shown, inflated, size, "If it is genuine, give it uncompressed.")

    def from_the_start(self) -> "Source":
        """Return the same file to be read again. This source must not be read any further."""
        return Source(self.raw.file, self.name, self.shown, self._encoding, None)

    def error(self, line: int | str | None, message: str) -> InputError:
        return InputError(f"{self.shown}{f':{line}' if line else ''}: {message}")

    def place(self, line: int) -> str:
        """Return FILE:LINE, as the results give it."""
        return f"{self.name}:{line}"

    @property
    def extension(self) -> str:
        return self.name.lower().removesuffix(".gz").rpartition(".")[2]

    def opening(self) -> str:
        """Return the first block of text, without consuming it."""
        if self._opening is None:
            self._opening = next(decode([self.start], self.shown, self._encoding), "").lstrip()
        return self._opening

    def text(self) -> Iterator[str]:
        trailing = ""
        decoded = decode(self.blocks, self.shown, self._encoding)
        for text in self._without_holes(decoded) if self.refuses_holes else decoded:
            # MS-DOS tools end a file with Ctrl-Z, and joining files keeps it.
            if "\x1a" in text:
                text = text.replace("\x1a", "")
            if body := text.rstrip():
                self.content.update((trailing + body).encode("utf-8", "replace"))
                trailing = ""
            trailing = (trailing + text[len(body) :])[-MOST_LINE:]
            self.characters_read += len(text)
            yield text
            self._line += text.count("\n")

    def _without_holes(self, decoded: Iterator[str]) -> Iterator[str]:
        tail = ""
        for text in decoded:
            if "\0" in text and _HOLE in tail + text:
                line = self._line + (tail + text).partition(_HOLE)[0].count("\n") - tail.count("\n")
                raise self.error(
                    line,
                    "a hole of NUL bytes stands where records were lost, as after a crash. "
                    "Restore the file from a sound copy, or run the tests again.",
                )
            tail = text[-len(_HOLE) :]
            yield text

    def whole_lines(self, if_first_is_too_long: str = "") -> Iterator[str]:
        """Yield blocks of text that end at a line end, except perhaps the last. The argument is a further remedy."""
        held = ""
        for text in self.text():
            first = text.find("\n")
            if len(held) + (len(text) if first < 0 else first) > MOST_LINE:
                remedy = f"Write one record a line. {if_first_is_too_long if self._line == 1 else ''}".rstrip()
                raise self.error(self._line, f"a line is longer than the limit of {MOST_LINE >> 20} MiB. {remedy}")
            if first < 0:
                held += text
                continue
            end = text.rfind("\n") + 1
            yield held + text[:end]
            held = text[end:]
        if held:
            yield held

    def lines(self) -> Iterator[tuple[int, str]]:
        """Return the lines that are not blank, with their numbers."""
        split = (block.removesuffix("\n").split("\n") for block in self.whole_lines())
        return ((number, line) for number, line in enumerate(chain.from_iterable(split), 1) if line.strip())


@contextmanager
def opened(
    path: Path, name: str, shown: str, encoding: str | None = None, progress: Progress | None = None
) -> Iterator[Source]:
    try:
        with path.open("rb") as file:
            yield Source(file, name, shown, encoding, progress)
    except (gzip.BadGzipFile, EOFError, zlib.error):
        raise InputError(
            f"{shown}: the compressed file is cut off or damaged. Copy it again from its source."
        ) from None
    except OSError as error:
        raise InputError(f"{shown}: cannot be read ({error.strerror}). Check that it is a readable file.") from None
