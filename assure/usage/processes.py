"""Starts a process so that it can be ended together with everything that it has started."""

import os
import subprocess
import sys
from collections.abc import Sequence
from contextlib import suppress
from typing import Any


def _start(command: Sequence[str], **options: Any) -> "subprocess.Popen[bytes]":
    environment = {**os.environ, "PYTHONUNBUFFERED": "1"}
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment, **options)


# Both kinds keep Ctrl-C from the process: it would crash, and that would be logged as a failure.
if sys.platform == "win32":
    import ctypes
    import weakref
    from ctypes.wintypes import HANDLE

    _CREATE_SUSPENDED = 0x4
    _kernel = ctypes.WinDLL("kernel32", use_last_error=True)
    _kernel.CreateJobObjectW.restype = HANDLE

    class ProcessTree:
        """A job object, which every child joins. The process stands still until it is in, so none escapes."""

        def __init__(self, command: Sequence[str]) -> None:
            self._job = HANDLE(_kernel.CreateJobObjectW(None, None))
            if not self._job:
                raise ctypes.WinError(ctypes.get_last_error())
            weakref.finalize(self, _kernel.CloseHandle, self._job)
            self.process = _start(command, creationflags=subprocess.CREATE_NEW_PROCESS_GROUP | _CREATE_SUSPENDED)
            handle = HANDLE(int(self.process._handle))  # type: ignore[attr-defined]
            if not _kernel.AssignProcessToJobObject(self._job, handle):
                error = ctypes.WinError(ctypes.get_last_error())
                self.process.kill()
                raise error
            # Popen keeps no handle to the first thread, so the process is resumed as a whole.
            ctypes.WinDLL("ntdll").NtResumeProcess(handle)

        def kill(self) -> None:
            _kernel.TerminateJobObject(self._job, 1)
            with suppress(OSError):
                self.process.kill()

else:
    import signal

    class ProcessTree:
        """A session of its own."""

        def __init__(self, command: Sequence[str]) -> None:
            self.process = _start(command, start_new_session=True)

        def kill(self) -> None:
            with suppress(OSError):
                os.killpg(self.process.pid, signal.SIGKILL)
