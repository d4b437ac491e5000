"""Makes one record of the rows that are parts of one test: its set-up, its steps and its teardown."""

from enum import Enum, auto

from assure.evidence.readers.records import Record, Sink
from assure.evidence.readers.words import squeezed


class Part(Enum):
    SETUP = auto()
    BODY = auto()
    FURTHER_STEP = auto()
    TEARDOWN = auto()


_PHASES = {
    **dict.fromkeys(["setup", "collect", "beforeeach", "beforeall"], Part.SETUP),
    **dict.fromkeys(["teardown", "cleanup", "aftereach", "afterall"], Part.TEARDOWN),
}


def part_named(phase: str) -> Part:
    return _PHASES.get(squeezed(phase), Part.BODY)


class Joiner:
    """The test fails if any part does. It passes only if its body, or one of its steps, passed."""

    def __init__(self, sink: Sink) -> None:
        self.sink = sink
        self.held: Record | None = None
        self.last = Part.BODY
        self.passed = self.skipped = False

    def add(self, record: Record, part: Part) -> None:
        if self.held and self._continues(self.held, record, part):
            self.held.failures = max(self.held.failures, record.failures)
            counts_as_pass = part in (Part.BODY, Part.FURTHER_STEP)
        else:
            self.flush()
            self.held = record
            # A further step with nothing held belongs to a test that is counted already.
            counts_as_pass = part is Part.BODY
        self.last = part
        self.skipped |= record.skipped
        self.passed |= counts_as_pass and not record.skipped

    def _continues(self, held: Record, record: Record, part: Part) -> bool:
        if (held.version, held.demand_class) != (record.version, record.demand_class):
            return False
        if part is Part.FURTHER_STEP:
            return True
        follows = part is Part.TEARDOWN or (part is Part.BODY and self.last is Part.SETUP)
        return follows and held.name == record.name

    def flush(self) -> None:
        if self.held and (self.held.failures or self.passed or self.skipped):
            self.held.skipped = not (self.held.failures or self.passed)
            self.sink.take(self.held)
        self.held, self.passed, self.skipped = None, False, False
