"""What changed in the evidence, campaign by campaign."""

import re
from typing import NamedTuple

from assure.assessment.assess import Assessment
from assure.assessment.wording import listed
from assure.case.campaign import FILE_SETTINGS, Campaign
from assure.common.rounding import counted, stated
from assure.diff.change import Change, Changes, reworded
from assure.evidence.ledger import CampaignEntry

TOPIC = "evidence"


class _Side(NamedTuple):
    campaign: Campaign
    entry: CampaignEntry

    @property
    def digests(self) -> set[str]:
        return {file["sha256"] for file in self.entry["files"]}

    def continues(self, earlier: "_Side") -> bool:
        """Whether it is that campaign under another name."""
        return earlier.digests <= self.digests if earlier.digests else earlier.entry["run"] == self.entry["run"]

    @property
    def summary(self) -> str:
        run, taken = self.entry["run"], self.entry["counted"]
        return (
            f"{stated(run['size'])} run with {counted(run['failures'], 'failure')}, "
            f"{stated(taken['size'])} counted with {stated(taken['failures'])}"
        )


def _sides(assessment: Assessment) -> dict[str, _Side]:
    pairs = zip(assessment.case.campaigns, assessment.results["evidence"]["campaigns"], strict=True)
    return {campaign.id: _Side(campaign, entry) for campaign, entry in pairs}


def evidence(old: Assessment, new: Assessment) -> Changes:
    if old.wording.evidence != new.wording.evidence:
        yield Change(TOPIC, f"Counted: {old.wording.evidence} → {new.wording.evidence}.")
    before, after = _sides(old), _sides(new)
    added = {name: side for name, side in after.items() if name not in before}
    for name, was in before.items():
        twin = name if name in after else next((key for key, side in added.items() if side.continues(was)), None)
        if twin is None:
            yield Change(TOPIC, f"Campaign {name} was removed ({was.summary}).", "campaign-removed")
            continue
        if added.pop(twin, None):
            yield Change(TOPIC, f"Campaign {name} is now called {twin}.")
        now, others = after[twin], [side for key, side in after.items() if key != twin]
        yield from _campaign(was, now)
        yield from _vanished(was, now, others, old.case.system.version == new.case.system.version)
        history_shrank = now.entry["status"] == "other-version" and now.entry["run"]["size"] < was.entry["run"]["size"]
        if history_shrank and any(side.entry["counted"]["size"] for side in others):
            message = f"Tests of version {now.entry['version']} left campaign {twin}. They may now count for another."
            yield Change(TOPIC, message, "stale-evidence")
    for name, now in added.items():
        yield Change(TOPIC, f"Campaign {name} was added, on version {now.entry['version']} ({now.summary}).")
        yield from _false_alarms(None, now)
    for name, now in after.items():
        for was in before.values():
            if was.campaign.id != name and was.digests & now.digests and was.campaign.id in after:
                yield from _carried_over(was, now)


def _campaign(was: _Side, now: _Side) -> Changes:
    name = f"Campaign {now.campaign.id}"
    if was.summary != now.summary:
        yield Change(TOPIC, f"{name}: {was.summary} → {now.summary}.")
    elif was.digests != now.digests:
        yield Change(TOPIC, f"{name} has other files, with the same counts.")
    if now.campaign.version and was.entry["version"] != now.entry["version"]:
        yield Change(TOPIC, f"{name} was on version {was.entry['version']}, and is on {now.entry['version']}.")
    yield from _carried_over(was, now)
    yield from _false_alarms(was, now)
    for key in ("selection", *FILE_SETTINGS):
        if getattr(was.campaign, key) != getattr(now.campaign, key):
            gains = key != "sha256" and now.entry["counted"]["size"] > was.entry["counted"]["size"]
            message = f"{name}'s setting {key} changed{', and more now counts' * gains}."
            yield Change(TOPIC, message, "evidence-reclassified" if gains else None)
    yield from reworded(TOPIC, f"{name}'s description", was.campaign.description, now.campaign.description)
    yield from reworded(TOPIC, f"{name}'s justification", was.campaign.justification, now.campaign.justification)


def _carried_over(was: _Side, now: _Side) -> Changes:
    old, new = was.entry, now.entry
    if old["version_stated"] and new["version_stated"] and not was.campaign.version and not now.campaign.version:
        # The records state their versions. Then those of the old one should still be there, as history.
        kept = sum(other["size"] for other in new["other_versions"] if other["version"] == old["version"])
        same_files = {file["path"] for file in old["files"]} & {file["path"] for file in new["files"]}
        if kept >= old["counted"]["size"] or not same_files:
            return
    if old["version"] != new["version"] and old["run"]["size"] and new["counted"]["size"]:
        yield Change(
            TOPIC,
            f"The version changed, but the old evidence still counts: campaign {was.campaign.id} was run on "
            f"{was.entry['version']}, and now counts for {now.entry['version']}. Give a fresh run its own campaign.",
            "stale-evidence",
        )


def _vanished(was: _Side, now: _Side, others: list[_Side], same_version: bool) -> Changes:
    """A repair rightly turns failures into history, but they must stay on the record."""
    old, new = was.entry, now.entry
    heirs = [side for side in others if side.digests & was.digests and side.entry["status"] == "counted"]
    moved = sum(file["failures"] for side in heirs for file in side.entry["files"] if file["sha256"] in was.digests)
    lost = old["run"]["failures"] - new["run"]["failures"] - moved
    names = []
    if same_version:
        excused = max(0, new["false_alarms"] - old["false_alarms"])
        lost = max(lost, old["counted"]["failures"] - new["counted"]["failures"] - excused - moved)
        if new["files"] and new["failed_tests_total"] <= len(new["failed_tests"]):
            paths = {file["path"] for file in old["files"]}
            # A failure with no name is known by its file and line, which may move.
            named = [test for test in old["failed_tests"] if re.sub(r":\d+$", "", test) not in paths]
            names = [test for test in named if all(test not in side.entry["failed_tests"] for side in [now, *heirs])]
    if lost > 0 or names:
        which = f": {listed(names[:5])}{', among others' * (len(names) > 5)}" if names else ""
        message = f"{counted(max(lost, len(names)), 'failure')} vanished from campaign {now.campaign.id}{which}."
        yield Change(TOPIC, message, "failure-vanished")


def _false_alarms(was: _Side | None, now: _Side) -> Changes:
    before = {alarm.test: alarm.justification for alarm in was.campaign.false_alarms} if was else {}
    for alarm in now.campaign.false_alarms:
        subject = f"{alarm.test} in campaign {now.campaign.id}"
        if alarm.test in before:
            yield from reworded(TOPIC, f"The reason for false alarm {subject}", before[alarm.test], alarm.justification)
        else:
            yield Change(TOPIC, f"The failure {subject} became a false alarm.", "new-false-alarm")
