"""What became of the failures. A repair rightly turns them into history, but they must stay on the record."""

import re
from collections import Counter
from collections.abc import Callable

from assure.common.rounding import counted
from assure.diff.campaigns import Side, campaigns_in_words, files_of
from assure.diff.change import Change, Changes, reworded, some_of, withdrawn
from assure.diff.tracing import Family, Trace
from assure.evidence.versions import may_be_misspelt, may_be_reformatted

TOPIC = "evidence"
# How a failure with no name is known.
_FILE_AND_LINE = re.compile(r"(.*):(\d+)")


def failures(trace: Trace) -> Changes:
    for family in trace.families:
        if family.before and family.after:
            yield from _vanished(family, trace)
        yield from _false_alarms(family, trace)
        yield from _known_faults(family)
    yield from _earlier_versions(trace)
    if not trace.same_version and trace.old.study.failures and not trace.new.study.size:
        version = trace.old.case.system.version
        yield Change(TOPIC, f"The failures of {version} are now history, but no test shows a repair yet.", caution=True)


def _fall(family: Family, measure: Callable[[Side], int]) -> int:
    return sum(map(measure, family.before)) - sum(map(measure, family.after))


def _on_record(side: Side) -> int:
    return side.entry["run"]["failures"]


def _on_this_version(side: Side) -> int:
    return 0 if side.is_history else side.own_failures


def _counted_or_false(side: Side) -> int:
    """A new false alarm is called out as that."""
    return 0 if side.is_history else side.entry["counted"]["failures"] + side.entry["false_alarms"]


def _vanished(family: Family, trace: Trace) -> Changes:
    lost, names = _fall(family, _on_record), []
    if trace.same_version:
        lost, names = max(lost, _fall(family, _on_this_version)), _names_gone(family)
        # A test that failed in two campaigns may come to count in the other.
        is_repeat = any(now.entry["repeats"]["failures"] for now in family.after)
        if not is_repeat or sum(_fall(each, _counted_or_false) for each in trace.families if each.before) > 0:
            lost = max(lost, _fall(family, _counted_or_false))
    if lost > 0 or names:
        which = f": {some_of(names)}" if names else ""
        message = f"{counted(max(lost, len(names)), 'failure')} vanished from {campaigns_in_words(family.before)}"
        yield Change(TOPIC, f"{message}{which}.", "failure-vanished")


def _names_gone(family: Family) -> list[str]:
    """The ledger names only the first failures, and a line may move, so this cannot always be told."""
    entries = [now.entry for now in family.after]
    if any(not entry["files"] or entry["failed_tests_total"] > len(entry["failed_tests"]) for entry in entries):
        return []
    paths = {file.path for file in files_of(family.before)}
    remaining = {test for entry in entries for test in entry["failed_tests"]}
    earlier = [test for was in family.before for test in was.entry["failed_tests"]]
    return [test for test in earlier if test not in remaining and _file_in(test) not in paths]


def _file_in(test: str) -> str | None:
    place = _FILE_AND_LINE.fullmatch(test)
    return place[1] if place else None


def _false_alarms(family: Family, trace: Trace) -> Changes:
    moved = {was.path: now.path for was in files_of(family.before) for now in trace.holders[was][:1]}

    def present_name(test: str) -> str:
        path = _file_in(test)
        return moved[path] + test.removeprefix(path) if path in moved else test

    earlier = [alarm for was in family.before for alarm in was.campaign.false_alarms]
    reasons = {present_name(alarm.test): alarm.justification for alarm in earlier}
    unclaimed = Counter(present_name(alarm.test) for alarm in earlier)
    for now in family.after:
        for alarm in now.campaign.false_alarms:
            subject = f"{alarm.test} in campaign {now.id}"
            if unclaimed[alarm.test] > 0:
                unclaimed[alarm.test] -= 1
                reason = f"The reason for false alarm {subject}"
                yield from withdrawn(TOPIC, reason, reasons[alarm.test], alarm.justification)
            else:
                yield Change(TOPIC, f"The failure {subject} became a false alarm.", "new-false-alarm")
                yield from reworded(TOPIC, f"The reason for false alarm {subject}", None, alarm.justification)
    if family.after:
        for test in +unclaimed:
            yield Change(TOPIC, f"{test} is no longer declared a false alarm.")


def _known_faults(family: Family) -> Changes:
    if (found := -_fall(family, lambda side: side.entry["known_faults"])) > 0:
        faulty = [now for now in family.after if now.entry["known_faults"]]
        message = f"Directed tests show {counted(found, 'new known fault')}, in {campaigns_in_words(faulty)}."
        yield Change(TOPIC, message, "new-known-fault")


def _earlier_versions(trace: Trace) -> Changes:
    """Listing a look-alike lets its failures pass as history, on the author's word alone."""
    was, now = trace.old.case.system, trace.new.case.system
    failed = {each["version"]: each["failures"] for each in trace.new.results["evidence"]["failed_versions"]}
    for version in now.earlier_versions:
        if version in was.earlier_versions and trace.same_version:
            continue
        looks_alike = may_be_misspelt(version, now.version) or may_be_reformatted(version, now.version)
        was_assessed = version == was.version and not may_be_misspelt(version, now.version)
        if version in failed and looks_alike and not was_assessed:
            message = (
                f"Version {version} looks like the assessed {now.version}, but is declared an earlier one, "
                f"which files {counted(failed[version], 'failure')} as history."
            )
            yield Change("system", message, "look-alike-version")
        elif version not in was.earlier_versions:
            yield Change("system", f"Version {version} is declared an earlier one.", caution=looks_alike)
    for version in was.earlier_versions:
        if version not in now.earlier_versions:
            yield Change("system", f"Version {version} is no longer declared an earlier one.")
