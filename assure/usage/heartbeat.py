"""A run that is killed cannot log its own interruption. So it keeps a note beside the log, which its resume finds."""

import re
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

BEAT_SECONDS = 0.5
_WIDTH = 48


def _note_for(log: Path) -> Path:
    """Globs pass over a name that starts with a dot."""
    return log.with_name(f".{log.name}.running")


def wait_when_killed(log: Path, demand: int) -> float | None:
    """How long that demand had waited, at least; None if the last run was not killed."""
    note = _note_for(log)
    try:
        if not note.is_file():
            return None
        with note.open("rb") as file:
            last = re.fullmatch(rb"([0-9]+) ([0-9]{1,9}\.[0-9]+) *", file.read(_WIDTH))
    except OSError:
        return None
    return float(last[2]) if last and int(last[1]) == demand else 0.0


def forget(log: Path) -> None:
    with suppress(OSError):
        _note_for(log).unlink()


@contextmanager
def beating(log: Path, in_flight: Callable[[], tuple[int, float]]) -> Iterator[None]:
    """`in_flight` gives the latest demand, and how long it has waited. The note stays until `forget` is called."""
    has_ended = threading.Event()

    def beat() -> None:
        with suppress(OSError), _note_for(log).open("r+b", buffering=0) as file:
            while not has_ended.wait(BEAT_SECONDS):
                demand, waited = in_flight()
                file.seek(0)
                file.write(f"{demand} {waited:.3f}".ljust(_WIDTH).encode())

    thread = threading.Thread(target=beat, daemon=True)
    # A folder that takes no new file is no reason not to run.
    with suppress(OSError):
        _note_for(log).touch(exist_ok=False)
        thread.start()
    try:
        yield
    finally:
        has_ended.set()
        if thread.is_alive():
            thread.join()
