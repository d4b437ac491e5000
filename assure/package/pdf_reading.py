"""Reads a PDF that nobody has vouched for, in another process that is ended if it takes too much time or memory."""

import importlib.util
import json
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from assure.common.errors import MissingToolError
from assure.package.limits import MOST_READ, MOST_TEXT

MOST_CPU_SECONDS = 20
# Far more, so that a busy machine raises no false alarm.
MOST_CLOCK_SECONDS = 180
MOST_MEMORY = 512 << 20
_WORKER = Path(__file__).with_name("pdf_worker.py")
_BETWEEN_LOOKS = 0.01


class Unreadable(Exception):
    """The message says why."""


@dataclass(frozen=True)
class PdfText:
    pages: list[str]
    # The title, the author and the bookmarks.
    labels: list[str]
    attachments: list[bytes]


def text_of(pdf: bytes) -> PdfText:
    answer = _work("text", pdf)
    if sum(map(len, answer["pages"])) > MOST_TEXT:
        raise Unreadable(f"its text is past the limit of {MOST_TEXT:,} characters")
    return PdfText(answer["pages"], answer["labels"], [each.encode("latin-1") for each in answer["attachments"]])


def looks_of(pdf: bytes) -> list[str]:
    """For each page, a digest of its pixels."""
    return list(_work("looks", pdf))


def _work(task: str, pdf: bytes) -> Any:
    # Otherwise a broken installation would be blamed on the package.
    for library in ("pypdfium2", "psutil"):
        if not importlib.util.find_spec(library):
            raise MissingToolError(f"The PDF cannot be read, because {library} is missing. Install assure again.")
    with tempfile.TemporaryDirectory() as scratch:
        source, answer = Path(scratch, "report.pdf"), Path(scratch, "answer.json")
        source.write_bytes(pdf)
        # -P keeps the worker's folder and the current one, which may be the package, off the path for imports.
        command = [sys.executable, "-P", str(_WORKER), task, str(source), str(MOST_CLOCK_SECONDS + 5)]
        with answer.open("wb") as output:
            status = _run_within_limits(command, output)
        if status:
            raise Unreadable("it is damaged, encrypted, or not a PDF")
        if answer.stat().st_size > MOST_READ:
            raise Unreadable(f"its text and attachments are past the limit of {MOST_READ >> 20} MiB")
        return json.loads(answer.read_bytes())


def _run_within_limits(command: list[str], output: Any) -> int:
    import psutil

    deadline = time.monotonic() + MOST_CLOCK_SECONDS
    worker = psutil.Popen(command, stdin=subprocess.DEVNULL, stdout=output, stderr=subprocess.DEVNULL)
    # On Windows, a virtual environment's Python is a launcher, and its child does the work.
    family = [worker]
    try:
        while worker.poll() is None:
            with suppress(psutil.NoSuchProcess):
                if sys.platform == "win32":
                    family = [worker, *worker.children()]
                _check_limits(family, deadline)
            time.sleep(_BETWEEN_LOOKS)
        return int(worker.returncode)
    finally:
        for process in family:
            with suppress(psutil.NoSuchProcess):
                process.kill()
        worker.wait()


def _check_limits(processes: list[Any], deadline: float) -> None:
    if sum(process.memory_info().rss for process in processes) > MOST_MEMORY:
        raise Unreadable(f"reading it passed the limit of {MOST_MEMORY >> 20} MiB of memory")
    times = [process.cpu_times() for process in processes]
    if sum(each.user + each.system for each in times) > MOST_CPU_SECONDS:
        raise Unreadable(f"reading it passed the limit of {MOST_CPU_SECONDS} seconds of processor time")
    if time.monotonic() > deadline:
        raise Unreadable(f"reading it passed the limit of {MOST_CLOCK_SECONDS} seconds")
