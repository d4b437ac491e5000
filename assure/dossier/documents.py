"""Looks for a failure in a document that happens to be a test report."""

from contextlib import suppress

from assure.case.project import Project
from assure.common.errors import InputError
from assure.common.text import quoted
from assure.evidence.readers import delimited, formats, jsonl, runlog
from assure.evidence.readers.records import Batch, Record, RecordViewer, Settings
from assure.evidence.readers.source import opened

# A table's reader passes on its rows block by block. When it stops doing so, it has found the table unreadable, and
# reads on only to list every mistake, which is slow.
_MOST_BYTES_WITHOUT_A_ROW = 512 << 10


class _StopReading(Exception):
    pass


class _FirstFailure(RecordViewer):
    """A sink that stops the reader at the first failure."""

    description: str | None = None
    expects_rows = False
    _bytes_read = _bytes_at_last_row = 0

    def watch_progress(self, name: str, done: int, total: int) -> None:
        if self.expects_rows and self._bytes_read - self._bytes_at_last_row > _MOST_BYTES_WITHOUT_A_ROW:
            raise _StopReading
        self._bytes_read = done

    def take(self, record: Record) -> None:
        self._bytes_at_last_row = self._bytes_read
        if record.failures:
            self.description = quoted(record.name) if record.name else record.place
            raise _StopReading

    def take_batch(self, batch: Batch) -> None:
        self._bytes_at_last_row = self._bytes_read
        if batch.failures.any():
            self.take(batch.record(int(batch.failures.nonzero()[0][0])))


def first_failure_in(project: Project, path: str) -> str | None:
    """Return the name or place of the first failed test. A file that no evidence reader takes has none."""
    sink = _FirstFailure()
    file = opened(project.path(path), path, project.shown(path), progress=sink.watch_progress)
    with suppress(InputError, _StopReading), file as source:
        if runlog.recognises(source):
            for line, entry in runlog.entries(source, may_be_torn=True):
                if isinstance(entry, runlog.Demand) and not entry.passed:
                    return source.place(line)
        else:
            sink.expects_rows = formats.format_of(source, Settings()) in (delimited, jsonl)
            formats.read(source, Settings(), sink)
    return sink.description
