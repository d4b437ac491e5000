"""Talks to the user's harness: one demand a line, one reply a line. Whatever is not a clear pass is a failure."""

import os
import select
import signal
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
from assure.evidence.tally import WORDS, Outcome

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
        self._process: subprocess.Popen[bytes] | None = None
        self._deadline: float | None = None
        self._spoilt = self._timed_out = False
        self.exit_status = 0

    def _start(self) -> "subprocess.Popen[bytes]":
        try:
            # In a session of its own, Ctrl-C does not crash it, which would be logged as a failure.
            process = subprocess.Popen(
                self.command,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env={**os.environ, "PYTHONUNBUFFERED": "1"},
                start_new_session=True,
                creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
            )
        except OSError as error:
            raise InputError(f"{self.command[0]}: cannot be run ({error.strerror}). Check the command.") from None
        self._process, self._spoilt, self._timed_out = process, False, False
        threading.Thread(target=self._watch, args=[process], daemon=True).start()
        return process

    def _watch(self, process: "subprocess.Popen[bytes]") -> None:
        """Killing the harness ends a blocked read or write on any platform."""
        while self._process is process and process.poll() is None:
            if (deadline := self._deadline) and time.monotonic() > deadline and self._process is process:
                self._timed_out = True
                _kill(process)
            time.sleep(WATCH_SECONDS)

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
        process = self._process or self._start()
        assert process.stdin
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
        if (process := self._process) and process.stdin:
            self._deadline = time.monotonic() + min(self.timeout, CLOSING_SECONDS)
            with suppress(OSError):
                process.stdin.close()
            rest = self._read(process, to_the_end=True)
            status = process.wait()
            self.exit_status = 0 if self._timed_out or self._spoilt else status
        self.stop()
        return (
            Reply(False, reason=SURPLUS, mishandled=True) if any(map(parse_reply, rest.splitlines())) else Reply(True)
        )

    def stop(self) -> None:
        process, self._process, self._deadline = self._process, None, None
        if process:
            _kill(process)
            with suppress(OSError), process:
                pass


def _kill(process: "subprocess.Popen[bytes]") -> None:
    with suppress(OSError):
        if sys.platform == "win32":
            process.kill()
        else:
            os.killpg(process.pid, signal.SIGKILL)
