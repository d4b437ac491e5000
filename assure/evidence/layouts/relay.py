"""The base of the sinks that change a file's records on their way to the tally."""

from abc import ABC, abstractmethod

from assure.common.errors import InputError
from assure.evidence.readers.records import Batch, LeftOut, NoteCode, Record, TableReading
from assure.evidence.tally import Tally


class Relay(ABC):
    """A `Sink` for one file. It passes on everything but the records. Call `finish` when the file has been read."""

    def __init__(self, tally: Tally) -> None:
        self.tally = tally

    @abstractmethod
    def take(self, record: Record) -> None: ...

    def take_batch(self, batch: Batch) -> None:
        for record in batch.records():
            self.take(record)

    def finish(self) -> None:  # noqa: B027
        """Pass on whatever was held back."""

    def check_version(self, version: str, *, heading: str, stored_as_number: bool) -> None:
        self.tally.check_version(version, heading=heading, stored_as_number=stored_as_number)

    def leave_out(self, left_out: LeftOut) -> None:
        self.tally.leave_out(left_out)

    def describe(self, reading: TableReading) -> None:
        self.tally.describe(reading)

    def note(self, code: NoteCode, text: str) -> None:
        self.tally.note(code, text)

    def error(self, place: str, message: str) -> InputError:
        return InputError(f"{self.tally.file.where(place)}: {message}")
