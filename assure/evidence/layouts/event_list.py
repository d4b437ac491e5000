"""`event_files`: tables in which every row is one failure, beside tables that give the amount of running."""

from dataclasses import replace

from assure.common.text import quoted
from assure.evidence.layouts.relay import Relay
from assure.evidence.readers.records import Record


class EventList(Relay):
    """An event adds a failure, and no demand or exposure. Read the campaign's `files` first."""

    def take(self, record: Record) -> None:
        tally = self.tally
        version = record.version or tally.version
        if version != tally.version and tally.unversioned:
            raise self.error(
                record.place,
                f"this event is of version {quoted(version)}, but the campaign's `files` do not say which version ran. "
                f"All their running would count for {tally.version}, while this failure would not. "
                "Give `files` the same column of versions, or give each version a campaign of its own.",
            )
        tally.file.witness(record)
        tally.add(replace(record, size=0, failures=1, skipped=False, version=version))
