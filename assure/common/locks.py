"""One writer to a folder at a time. A lock ends with its process, so a killed one holds nobody up."""

import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

_SPARE_DESCRIPTORS = 256


@contextmanager
def locked(folders: Iterable[Path]) -> Iterator[None]:
    """Wait for each folder, and hold them all. The fixed order keeps two writers from waiting for each other."""
    distinct = sorted({os.path.realpath(folder) for folder in folders})
    _allow_open_files(len(distinct) + _SPARE_DESCRIPTORS)
    with ExitStack() as held:
        for folder in distinct:
            _lock(folder, held)
        yield


if sys.platform == "win32":
    import time

    def _allow_open_files(count: int) -> None:
        """Windows allows thousands already."""

    def _lock(folder: str, held: ExitStack) -> None:
        """The lock is an open file, which Windows lets nobody delete."""
        path = Path(folder, ".assure.lock")
        while True:
            _remove_unless_open(path)
            with suppress(FileExistsError):
                stream = path.open("xb")
                break
            time.sleep(0.05)
        held.callback(_remove_unless_open, path)
        held.enter_context(stream)

    def _remove_unless_open(path: Path) -> None:
        with suppress(OSError):
            path.unlink()

else:
    import fcntl
    import resource

    def _allow_open_files(count: int) -> None:
        allowed, most = resource.getrlimit(resource.RLIMIT_NOFILE)
        if 0 <= allowed < count:
            with suppress(ValueError, OSError):
                resource.setrlimit(resource.RLIMIT_NOFILE, (count, most))

    def _lock(folder: str, held: ExitStack) -> None:
        # Some file systems have no locks, and a drop box cannot be opened. Neither is a reason to write nothing.
        with suppress(OSError):
            descriptor = os.open(folder, os.O_RDONLY)
            held.callback(os.close, descriptor)
            fcntl.flock(descriptor, fcntl.LOCK_EX)
