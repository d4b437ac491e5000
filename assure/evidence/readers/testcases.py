"""Which JUnit test cases are demands: the format marks neither retries nor parents."""

from collections import Counter
from dataclasses import dataclass

from assure.evidence.tally import FAIL, SKIP, Outcome

# Parents are sought this far into a name, so that a long one cannot take quadratic time.
_LONGEST_PARENT = 1000


@dataclass(slots=True)
class Record:
    group: str
    name: str
    outcome: Outcome
    # Kept only where there is no name to know the record by.
    line: int = 0
    # Its <failure> and <error> elements, each of which a header may count.
    shown: int = 0
    written_as_skip: bool = False


def without_retries(records: list[Record], surplus: int) -> list[Record]:
    """The header leaves out `surplus` records. Repeats among them are retries, and a test that was retried failed."""
    ran = {(record.group, record.name) for record in records if record.name and record.outcome is not SKIP}
    attempts = Counter(key for record in records if (key := (record.group, record.name)) in ran)
    # If some repeats are genuine, there is no telling which, so every recorded failure stays.
    all_are_retries = surplus >= attempts.total() - len(attempts)
    kept, seen = [], set()
    for record in sorted(records, key=lambda record: record.outcome is not FAIL):
        key = record.group, record.name
        if attempts[key] > 1:
            if key in seen and (all_are_retries or record.outcome is not FAIL):
                continue
            seen.add(key)
            record.outcome = FAIL
        kept.append(record)
    return kept


def leaves(records: list[Record]) -> list[Record]:
    """Go and Catch2 list Parent beside Parent/Child. A parent counts only if it fails when no child does."""
    children = [record for record in records if "/" in record.name]
    if not children:
        return records
    names = {record.name for record in records}
    failed_children: dict[tuple[str, str], int] = {}
    for child in children:
        # A slash after a space belongs to a sentence, such as "GET /users/1".
        parent = child.name[:_LONGEST_PARENT].partition(" /")[0]
        while parent := parent.rpartition("/")[0]:
            if parent in names:
                key = child.group, parent
                failed_children[key] = failed_children.get(key, 0) + (child.outcome is FAIL)
    kept = []
    for record in records:
        key = record.group, record.name
        if key not in failed_children or (record.outcome is FAIL and not failed_children[key]):
            kept.append(record)
        elif record.outcome is FAIL:
            # One failed child explains one failure of its parent, which may have run several times.
            failed_children[key] -= 1
    return kept
