"""What changed in the system that a case is about, and in its assumptions, defeaters and references."""

import re
from collections.abc import Sequence

from assure.assessment.assess import Assessment
from assure.case.schema import Assumption, Defeater
from assure.common.text import one_line
from assure.diff.change import Change, Changes, reworded


def system(old: Assessment, new: Assessment) -> Changes:
    was, now = old.case, new.case
    yield from reworded("case", "The id", was.id, now.id)
    yield from reworded("case", "The title", was.title, now.title)
    for key, value in was.system:
        yield from reworded("system", f"The system's {key}", value, getattr(now.system, key))
    before, after = (side.source.profile and side.source.profile.profile.digest for side in (old, new))
    if before != after:
        how = "changed" if before and after else "was added" if after else "was removed"
        stale = before and after and old.study.size and new.study.size and was.system.version == now.system.version
        rest = "but tests drawn for the old one may still count" if stale else "and with it the use that is claimed for"
        yield Change("profile", f"The operational profile {how}, {rest}.", "stale-evidence" if stale else None)


def argument(old: Assessment, new: Assessment) -> Changes:
    for key, defence in old.case.defences:
        yield from reworded("assumptions", f"The defence of {key}", defence, getattr(new.case.defences, key))
    yield from _items("Assumption", "justification", old.case.assumptions, new.case.assumptions, None)
    yield from _items("Defeater", "resolution", old.case.defeaters, new.case.defeaters, "defeater-removed")
    before, after = (
        {
            each.id: (each.title, side.results["references"].get(each.id, {"sha256": ""})["sha256"])
            for each in side.case.references
        }
        for side in (old, new)
    )
    for name in before | after:
        if before.get(name) != after.get(name):
            how = "was added" if name not in before else "changed" if name in after else "was removed"
            yield Change("references", f"Reference {name} {how}.")


Item = Assumption | Defeater


def _rewords(text: str, earlier: str, old: Sequence[Item]) -> bool:
    """Reusing an id, for new text or by renumbering, must not make a removal look like a rewording."""
    words, earlier_words = (set(re.findall(r"\w+", each.casefold())) for each in (text, earlier))
    return 2 * len(words & earlier_words) > len(earlier_words) and all(text.split() != i.text.split() for i in old)


def _items(kind: str, answer: str, old: Sequence[Item], new: Sequence[Item], if_removed: str | None) -> Changes:
    topic, unmatched = f"{kind.lower()}s", list(new)
    for was in old:
        same_text = (item for item in unmatched if item.text.split() == was.text.split())
        same_id = (item for item in unmatched if item.id == was.id and _rewords(item.text, was.text, old))
        if not (now := next(same_text, None) or next(same_id, None)):
            yield Change(topic, f"{kind} {was.id} was removed: “{one_line(was.text)}”", if_removed)
            continue
        unmatched.remove(now)
        yield from reworded(topic, f"{kind} {now.id}", was.text, now.text)
        yield from reworded(topic, f"The {answer} of {now.id}", getattr(was, answer), getattr(now, answer))
    for now in unmatched:
        yield from reworded(topic, f"{kind} {now.id}", None, now.text)
