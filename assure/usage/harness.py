"""Talks to the user's harness: one demand a line, one reply a line. Whatever is not a clear pass is a failure."""

import os
import select
import subprocess
import sys
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

from assure.common import strict_json
from assure.common.errors import InputError
from assure.common.text import one_line, quoted
from assure.evidence.readers.records import WORDS, Outcome
from assure.usage.processes import ProcessTree

MOST_REPLY = 1 << 20
CLOSING_SECONDS, WATCH_SECONDS = 5, 0.02
SURPLUS = "the harness wrote more replies than it was sent demands"


@dataclass(frozen=True)
class Reply:
    passed: bool
    failed_at: int | None = None
    reason: str | None = None
    # The harness gave no verdict, so the fault may be its own.
    mishandled: bool = False


def parse_reply(line: bytes, number: int | None = None) -> Reply | None:
    """None if it is unreadable, or is about another demand."""
    text = line.decode("utf-8-sig", "replace").strip()
    try:
        fields = strict_json.parse_object(text) if text.startswith("{") else {"outcome": text}
    except ValueError:
        return None
    outcome, failed_at = WORDS.get(str(fields.get("outcome")).lower()), fields.get("failed_at")
    if number is not None and str(fields.get("id", number)) != str(number):
        return None
    if outcome is Outcome.FAIL:
        reason = one_line(str(fields.get("message") or ""), 300)
        return Reply(False, failed_at if type(failed_at) is int else None, reason)
    return Reply(True) if outcome is Outcome.PASS and failed_at is None else None


class Harness:
    """The process starts at the first demand, and again after any that it mishandled."""

    def __init__(self, command: Sequence[str], timeout: float) -> None:
        self.command, self.timeout = command, timeout
        self._tree: ProcessTree | None = None
        self._deadline: float | None = None
        self._spoilt = self._timed_out = False
        self._exit_status = 0
        # The latest demand, and when it was sent.
        self._asked = (-1, time.monotonic())

    def in_flight(self) -> tuple[int, float]:
        """The latest demand, and the seconds since it was sent."""
        number, sent = self._asked
        return number, time.monotonic() - sent

    def take_exit_status(self) -> int:
        """Of a process that gave all its replies and was let end. Each status is given once."""
        status, self._exit_status = self._exit_status, 0
        return status

    def _start(self) -> ProcessTree:
        try:
            tree = ProcessTree(self.command)
        except OSError as error:
            raise InputError(f"{self.command[0]}: cannot be run ({error.strerror}). Check the command.") from None
        self._tree, self._spoilt, self._timed_out = tree, False, False
        threading.Thread(target=self._watch, args=[tree], daemon=True).start()
        return tree

    def _watch(self, tree: ProcessTree) -> None:
        """Killing the harness and its children ends a blocked read or write on any platform."""
        while self._tree is tree and tree.process.poll() is None:
            if (deadline := self._deadline) and time.monotonic() > deadline and self._tree is tree:
                self._timed_out = True
                tree.kill()
            time.sleep(WATCH_SECONDS)
        if sys.platform == "win32":
            # A pipe cannot be polled there, so a child that outlives the harness would block the read for ever.
            tree.kill()

    def _read(self, process: "subprocess.Popen[bytes]", to_the_end: bool = False) -> bytes:
        assert process.stdout
        received, pipe = b"", process.stdout.fileno()
        while len(received) <= MOST_REPLY and (to_the_end or b"\n" not in received):
            # A child of the harness may hold the pipe open after the harness has gone.
            has_gone = process.returncode is not None
            if sys.platform == "win32" or select.select([pipe], [], [], WATCH_SECONDS)[0]:
                if not (block := os.read(pipe, 1 << 16)):
                    break
                received += block
            elif has_gone:
                break
        return received

    def ask(self, number: int, demand: str) -> Reply:
        if self._spoilt or self._timed_out:
            self.stop()
        process = (self._tree or self._start()).process
        assert process.stdin
        self._asked = (number, time.monotonic())
        self._deadline = time.monotonic() + self.timeout
        try:
            process.stdin.write(demand.encode())
            process.stdin.flush()
        except OSError:
            line = ended = surplus = b""
        else:
            line, ended, surplus = self._read(process).partition(b"\n")
        self._deadline = None
        if self._timed_out:
            fault = f"no reply within {self.timeout:g} seconds"
        elif not ended and len(line) <= MOST_REPLY:
            fault = "the harness crashed or ended without a reply"
        elif not ended or not (reply := parse_reply(line, number)):
            fault = f"unreadable reply {quoted(line[:200].decode(errors='replace'))}"
        elif surplus:
            fault = SURPLUS
        else:
            return reply
        self._spoilt = True
        return Reply(False, reason=fault, mishandled=True)

    def finish(self) -> Reply:
        """Let it end. A reply that is still to come shows that the others were out of step."""
        rest = b""
        if self._tree and (process := self._tree.process).stdin:
            self._deadline = time.monotonic() + min(self.timeout, CLOSING_SECONDS)
            with suppress(OSError):
                process.stdin.close()
            rest = self._read(process, to_the_end=True)
            status = process.wait()
            self._exit_status = 0 if self._timed_out or self._spoilt else status
        self.stop()
        if any(map(parse_reply, rest.splitlines())):
            return Reply(False, reason=SURPLUS, mishandled=True)
        return Reply(True)

    def stop(self) -> None:
        tree, self._tree, self._deadline = self._tree, None, None
        if tree:
            tree.kill()
            # Leaving this block closes the pipes and waits.
            with suppress(OSError), tree.process:
                pass
