"""Which failures a campaign's false alarms excuse."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from assure.case.campaign import FalseAlarm
from assure.common.errors import nearest
from assure.common.text import one_line, quoted
from assure.evidence.readers.records import Record


@dataclass
class Suspect:
    """A failed record that a false alarm may name."""

    record: Record
    version: str
    demand_class: str | None
    # Its name counts once, so one false alarm excuses every failure under that name.
    is_merged: bool
    excused: int = 0

    @property
    def test(self) -> str:
        return self.record.name or self.record.place

    @property
    def is_open(self) -> bool:
        return self.excused < self.record.failures


class FalseAlarms:
    def __init__(self, alarms: Sequence[FalseAlarm], version: str) -> None:
        self._alarms, self._version = alarms, version
        self._suspects: dict[str, list[Suspect]] = {alarm.test: [] for alarm in alarms}
        # How many of the false alarms fell on each version.
        self.by_version: defaultdict[str, int] = defaultdict(int)

    def hold(self, suspect: Suspect) -> bool:
        """Returns whether any false alarm goes by one of the record's names."""
        names = self._suspects.keys() & map(one_line, (suspect.test, *suspect.record.aliases))
        for name in names:
            self._suspects[name].append(suspect)
        return bool(names)

    def excuse(self, failed_tests: Sequence[str]) -> Iterator[tuple[int, str]]:
        """Marks the suspects that are excused. Yields the index of each false alarm that is at fault, and why."""
        for index, alarm in enumerate(self._alarms):
            if cause := self._excuse_one(alarm.test, failed_tests):
                yield index, f"{quoted(alarm.test)} {cause}"
        for index, alarm in enumerate(self._alarms):
            if any(map(_is_excused_in_part, self._meant_by(alarm.test))):
                cause = (
                    "failed in more than one class or version, so it is unclear which failure is meant. If all were "
                    "false alarms, list it once for each; if not, put those records in separate campaigns."
                )
                yield index, f"{quoted(alarm.test)} {cause}"

    def _meant_by(self, name: str) -> list[list[Suspect]]:
        """Those on the campaign's own version, and then the others. A full name outranks a short one."""
        own = [suspect for suspect in self._suspects[name] if suspect.version == self._version]
        others = [suspect for suspect in self._suspects[name] if suspect.version != self._version]
        groups = [[suspect for suspect in group if one_line(suspect.test) == name] or group for group in (own, others)]
        return [group for group in groups if group]

    def _excuse_one(self, name: str, failed_tests: Sequence[str]) -> str | None:
        groups = self._meant_by(name)
        if not groups:
            near = nearest(name, failed_tests)
            misspelt = f", unless it is a misspelling of {quoted(near)}" if near else ""
            return f"did not fail in these files. Remove it{misspelt}. The results name each under `failed_tests`."
        for group in groups:
            tests = list(dict.fromkeys(suspect.test for suspect in group))
            if len(tests) > 1:
                return f"fits {len(tests)} failed tests. Give the full name, such as {quoted(tests[0])}."
            if first := next((suspect for suspect in group if suspect.is_open), None):
                self._mark(first, group)
                return None
        return "is listed more often than it counts as a failure. Remove this entry."

    def _mark(self, first: Suspect, group: list[Suspect]) -> None:
        self.by_version[first.version] += 1
        if not first.is_merged:
            first.excused += 1
            return
        for suspect in group:
            if (suspect.version, suspect.demand_class) == (first.version, first.demand_class):
                suspect.excused = suspect.record.failures


def _is_excused_in_part(group: list[Suspect]) -> bool:
    """Whether it matters which of these failures were chosen."""
    kinds = {(suspect.version, suspect.demand_class) for suspect in group}
    return len(kinds) > 1 and any(each.excused for each in group) and any(each.is_open for each in group)
