"""What changed in a case's profile, defences, assumptions and defeaters."""

import re
from collections.abc import Iterator, Sequence
from typing import Protocol, TypeVar

from assure.assessment.assess import Assessment
from assure.case.schema import Defeater
from assure.common.text import one_line
from assure.diff.change import Change, Changes, reworded, withdrawn


def profile(old: Assessment, new: Assessment) -> Changes:
    was, now = old.source.profile, new.source.profile
    if was and not now:
        yield Change(
            "profile", "The operational profile was removed, and nothing is tested against it.", "profile-removed"
        )
    elif now and not was:
        yield Change("profile", "The operational profile was added, and with it the use that is claimed for.")
    elif was and now and was.profile.digest != now.profile.digest:
        if old.study.size and new.study.size and old.case.system.version == new.case.system.version:
            message = "The operational profile changed, but tests drawn for the old one may still count."
            yield Change("profile", message, "stale-evidence")
        else:
            message = "The operational profile changed, and with it the use that is claimed for."
            yield Change("profile", message, caution=True)
    if was and now:
        yield from reworded("profile", "The profile's description", was.profile.description, now.profile.description)


def defences(old: Assessment, new: Assessment) -> Changes:
    # These two stand in for each other, so only the loss of both leaves the oracle undefended.
    is_oracle_defended = bool(new.case.defences.oracle or new.case.oracle.justification)
    for key, before in old.case.defences:
        is_needless = (key == "oracle" and is_oracle_defended) or (key == "priors" and not new.wording.rests_on_a_prior)
        shown = reworded if is_needless else withdrawn
        yield from shown("assumptions", f"The defence of {key}", before, getattr(new.case.defences, key))
    shown = reworded if is_oracle_defended else withdrawn
    yield from shown(
        "oracle", "The oracle's justification", old.case.oracle.justification, new.case.oracle.justification
    )


class Statement(Protocol):
    @property
    def id(self) -> str: ...
    @property
    def text(self) -> str: ...


Item = TypeVar("Item", bound=Statement)


def rewords(text: str, earlier: str) -> bool:
    """Whether most of the earlier words are still there."""
    words, earlier_words = (set(re.findall(r"\w+", each.casefold())) for each in (text, earlier))
    return 2 * len(words & earlier_words) > len(earlier_words)


def matched(old: Sequence[Item], new: Sequence[Item]) -> Iterator[tuple[Item | None, Item | None]]:
    """Reusing an id, for new text or by renumbering, must not make a removal look like a rewording."""
    successors: dict[str, Item] = {}
    unclaimed = {now.id: now for now in new}
    for must_keep_id in (True, False):
        for was in old:
            options = [unclaimed[was.id]] if was.id in unclaimed else []
            options = options if must_keep_id else list(unclaimed.values())
            twin = next((now for now in options if now.text.split() == was.text.split()), None)
            if twin and was.id not in successors:
                successors[was.id] = unclaimed.pop(twin.id)
    for was in old:
        if was.id not in successors and was.id in unclaimed and rewords(unclaimed[was.id].text, was.text):
            successors[was.id] = unclaimed.pop(was.id)
    yield from ((was, successors.get(was.id)) for was in old)
    yield from ((None, now) for now in unclaimed.values())


def assumptions(old: Assessment, new: Assessment) -> Changes:
    topic = "assumptions"
    for was, now in matched(old.case.assumptions, new.case.assumptions):
        if was and now:
            yield from reworded(topic, f"Assumption {now.id}", was.text, now.text)
            yield from withdrawn(topic, f"The justification of {now.id}", was.justification, now.justification)
        elif was:
            yield Change(topic, f"Assumption {was.id} was removed: “{one_line(was.text)}”", caution=True)
        elif now:
            yield from reworded(topic, f"Assumption {now.id}", None, now.text)


def defeaters(old: Assessment, new: Assessment) -> Changes:
    topic = "defeaters"
    for was, now in matched(old.case.defeaters, new.case.defeaters):
        if now:
            yield from reworded(topic, f"Defeater {now.id}", was.text if was else None, now.text)
            yield from reworded(topic, f"The resolution of {now.id}", was.resolution if was else None, now.resolution)
            yield from _standing(was, now)
        elif was:
            yield Change(topic, f"Defeater {was.id} was removed: “{one_line(was.text)}”", "defeater-removed")


def _standing(was: Defeater | None, now: Defeater) -> Changes:
    topic, before = "defeaters", was.state if was else None
    if now.state == before:
        yield from reworded(topic, f"The reason for accepting {now.id}", was.accepted if was else None, now.accepted)
    elif now.state == "open":
        yield Change(topic, f"Defeater {now.id} is open, and blocks the claim.", "new-blocker")
    elif now.state == "accepted":
        yield risk_accepted(topic, now.id, now.accepted, was_open=before == "open")


def risk_accepted(topic: str, name: str, reason: str | None, *, was_open: bool) -> Change:
    """A risk is a weakening once: when it first stands unanswered, whether open or accepted."""
    message = f"The risk in {name} is accepted, not answered: “{one_line(reason or '', 300)}”"
    return Change(topic, message, caution=True) if was_open else Change(topic, message, "risk-accepted")
