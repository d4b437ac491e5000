"""Appends to a run log, so that a run can be killed at any moment and resumed."""

import json
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import asdict
from pathlib import Path
from typing import BinaryIO

from assure.common.errors import InputError
from assure.common.numbers import MOST_DEMANDS
from assure.evidence.readers import runlog
from assure.evidence.readers.runlog import Demand, Entry, HarnessExit, Header, Interrupted
from assure.evidence.readers.source import MOST_LINE, opened
from assure.evidence.runs import Run, refuse_overlap
from assure.usage import heartbeat
from assure.usage.harness import Reply
from assure.usage.shards import Shard


class Logbook:
    def __init__(self, file: BinaryIO, path: Path, header: Header) -> None:
        self.file, self.path, self.header = file, path, header
        self.run = Run(str(path), header.seed, header.profile)
        self._check_start()
        self._mend_end()
        self._read()
        refuse_overlap([self.run])

    @property
    def next_id(self) -> int:
        shard = Shard.parse(self.header.shard)
        return shard.ids(2 * MOST_DEMANDS)[shard.reached(self.run.ids)]

    def _check_start(self) -> None:
        self.file.seek(0)
        first, own = self.file.readline(MOST_LINE), self.header.line().encode()
        if own.startswith(first) and first != own:
            self._append(own[len(first) :])
            return
        if not first.startswith(runlog.START) or not first.endswith(b"\n"):
            raise InputError(f"{self.path}:1: is not a run log, and is left as it is. Name a new file with --log.")
        with opened(self.path, self.path.name, str(self.path)) as source:
            self._check_header(*next(runlog.entries(source)))

    def _check_header(self, line: int, found: Entry) -> None:
        for key, value in asdict(found).items():
            if value != (wanted := getattr(self.header, key)):
                cause = "another profile" if key == "profile" else f"{key} {value}, not {wanted}"
                raise InputError(
                    f"{self.path}:{line}: this log is for {cause}. Keep it in the case, and name a new file with --log."
                )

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
            if failure := runlog.failure_in_torn_line(torn.decode(errors="replace")):
                self._write(failure)

    def _read(self) -> None:
        with opened(self.path, self.path.name, str(self.path)) as source:
            for line, entry in runlog.entries(source):
                if isinstance(entry, Header):
                    self._check_header(line, entry)
                elif isinstance(entry, Demand):
                    self._count(entry)

    def _count(self, demand: Demand) -> None:
        self.run.ids.append(demand.number)
        if not demand.passed:
            self.run.failed.append(demand.number)
        if demand.rule:
            self.run.rules[demand.number] = demand.rule

    def _append(self, line: bytes) -> None:
        self.file.write(line)
        self.file.flush()

    def _write(self, entry: Entry) -> None:
        """Only a pass may be lost in a power cut."""
        self._append(entry.line().encode())
        if not (isinstance(entry, Demand) and entry.passed):
            os.fsync(self.file.fileno())

    def record(self, number: int, events: list[str], reply: Reply, rule: str) -> None:
        """`rule` is the stopping rule in force."""
        details = {} if reply.passed else {"failed_at": reply.failed_at, "reason": reply.reason, "rule": rule}
        stated = {key: value for key, value in details.items() if value}
        demand = Demand(number, reply.passed, {**stated, "events": events})
        self._write(demand)
        self._count(demand)

    def record_harness_error(self, status: int) -> None:
        self._write(HarnessExit(status, self.run.ids[-1]))

    def record_earlier_kill(self) -> None:
        if (waited := heartbeat.wait_when_killed(self.path, self.next_id)) is not None:
            self._write(Interrupted(self.next_id, waited))

    @contextmanager
    def recording_interruptions(self, in_flight: Callable[[], tuple[int, float]]) -> Iterator[None]:
        """`in_flight` gives the latest demand, and how long it has waited."""
        try:
            with heartbeat.beating(self.path, in_flight):
                yield
        except KeyboardInterrupt:
            demand, waited = in_flight()
            self._write(Interrupted(self.next_id, round(waited, 3) if demand == self.next_id else 0.0))
            heartbeat.forget(self.path)
            raise
        except InputError:
            heartbeat.forget(self.path)
            raise
        heartbeat.forget(self.path)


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
            if not is_new:
                book.record_earlier_kill()
            heartbeat.forget(path)
            try:
                yield book
            except InputError:
                if is_new and not book.run.ids:
                    file.close()
                    path.unlink()
                raise
    except OSError as error:
        raise InputError(f"{path}: cannot be written ({error.strerror}). Mend that, and repeat the command.") from None
