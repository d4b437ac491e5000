"""Appends to a run log, so that a run can be killed at any moment and resumed."""

import json
import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict
from pathlib import Path
from typing import BinaryIO

from assure.common.errors import InputError
from assure.evidence.readers import runlog
from assure.evidence.readers.runlog import Header
from assure.evidence.readers.source import MOST_LINE, opened
from assure.evidence.runs import gaps_in
from assure.evidence.tally import Outcome, Run
from assure.usage.harness import Reply

_TORN_FAILURE = re.compile(rb'\{"id": ([0-9]+), "outcome": "f')


class Logbook:
    def __init__(self, file: BinaryIO, path: Path, header: Header) -> None:
        self.file, self.path, self.header = file, path, header
        self.run = Run(str(path), header.seed, header.profile)
        self._check_start()
        self._mend_end()
        self._read()
        gaps_in([self.run])

    def _check_start(self) -> None:
        self.file.seek(0)
        first, own = self.file.readline(MOST_LINE), self.header.line().encode()
        if own.startswith(first) and first != own:
            self._append(own[len(first) :])
            return
        if not first.startswith(runlog.START) or not first.endswith(b"\n"):
            raise InputError(f"{self.path}:1: is not a run log, and is left as it is. Name a new file with --log.")
        with opened(self.path, self.path.name, str(self.path)) as source:
            self._check_header(*next(runlog.entries(source, source.lines())))

    def _check_header(self, line: int, found: object) -> None:
        assert isinstance(found, Header)
        for key, value in asdict(found).items():
            if value != (wanted := getattr(self.header, key)):
                cause = "another profile" if key == "profile" else f"{key} {value}, not {wanted}"
                raise InputError(f"{self.path}:{line}: this log is for {cause}. Name a new file with --log.")

    def _mend_end(self) -> None:
        """A power cut can tear the last line. Its demand runs again, unless what is left shows a failure."""
        size = self.file.seek(0, os.SEEK_END)
        self.file.seek(max(0, size - MOST_LINE))
        _, ended, torn = self.file.read().rpartition(b"\n")
        if not torn or not ended:
            return
        try:
            json.loads(torn)
            self._append(b"\n")
        except (ValueError, RecursionError):
            self.file.truncate(size - len(torn))
            if shown := _TORN_FAILURE.match(torn):
                self._append(runlog.record_line(int(shown[1]), False, reason="its record was cut off").encode())

    def _read(self) -> None:
        with opened(self.path, self.path.name, str(self.path)) as source:
            for line, entry in runlog.entries(source, source.lines()):
                if isinstance(entry, Header):
                    self._check_header(line, entry)
                else:
                    self._count(entry["id"], entry["outcome"] is Outcome.PASS)

    def _count(self, number: int, passed: bool) -> None:
        self.run.ids.append(number)
        if not passed:
            self.run.failed.append(number)

    def _append(self, line: bytes) -> None:
        self.file.write(line)
        self.file.flush()

    def record(self, number: int, events: list[str], reply: Reply) -> None:
        details = {"failed_at": reply.failed_at, "reason": reply.reason, "events": events}
        self._append(runlog.record_line(number, reply.passed, **{k: v for k, v in details.items() if v}).encode())
        if not reply.passed:
            os.fsync(self.file.fileno())
        self._count(number, reply.passed)


def _lock(file: BinaryIO, path: Path) -> None:
    if sys.platform != "win32":
        import fcntl

        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise InputError(f"{path}: another run is writing this log. Wait for it, or name another.") from None
        except OSError:
            pass  # Some cluster file systems have no locks. Two writers would repeat ids, which is refused later.


@contextmanager
def open_logbook(path: Path, header: Header) -> Iterator[Logbook]:
    """A run that is refused before its first demand leaves no new file."""
    is_new = not os.path.lexists(path)
    if not is_new and not path.is_file():
        raise InputError(f"{path}: is not a file. Name one with --log.")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("a+b") as file:
            _lock(file, path)
            book = Logbook(file, path, header)
            try:
                yield book
            except InputError:
                if is_new and not book.run.ids:
                    file.close()
                    path.unlink()
                raise
    except OSError as error:
        raise InputError(f"{path}: cannot be written ({error.strerror}). Mend that, and repeat the command.") from None
