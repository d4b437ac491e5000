"""What changed in the tests that count."""

from collections.abc import Iterable
from dataclasses import replace

from assure.common.errors import InputError
from assure.common.rounding import stated
from assure.common.text import shown_name
from assure.diff.campaigns import File, Side, campaigns_in_words, files_of
from assure.diff.change import Change, Changes, reworded, some_of
from assure.diff.tracing import Family, Trace
from assure.evidence.counting import gather

TOPIC = "evidence"
_SETTINGS = ("selection", "repeats", "columns", "outcomes", "sheet", "encoding")
# Sums of exposure are floats.
_NOISE = 1e-9


def evidence(trace: Trace) -> Changes:
    before, after = trace.old.wording.evidence, trace.new.wording.evidence
    if before != after:
        yield Change(TOPIC, f"Counted: {before} → {after}.")
    for family in trace.families:
        if not family.before:
            [now] = family.after
            yield Change(TOPIC, f"Campaign {now.id} was added, on version {now.version} ({now.summary}).")
        elif not family.after:
            yield _removal(family, trace)
        else:
            yield from _counts(family, trace)
            yield from _descriptions(family)
            yield from _pins(family, trace)
            stale = list(_stale(family, trace))
            yield from stale or [*_lost_files(family, trace), *_counted_another_way(family, trace)]
    yield from _declared_independent(trace)


def _removal(family: Family, trace: Trace) -> Change:
    [was] = family.before
    message = f"Campaign {was.id} was removed ({was.summary})."
    if was.entry["run"]["failures"] or (was.counted and not _others_make_up_for(family, trace)):
        return Change(TOPIC, message, "campaign-removed")
    return Change(TOPIC, f"{message} It held no failure, and nothing that counts is lost.")


def _others_make_up_for(family: Family, trace: Trace) -> bool:
    """Whether the files that went only repeated tests which, in files that stayed as they were, still count."""
    has_repeats = any(was.entry["repeats"]["size"] for each in trace.families for was in each.before)
    if not trace.same_version or not has_repeats or not all(was.files for was in family.before):
        return False
    unchanged = [each for each in trace.families if each.before and not _fresh_files(each)]
    return family in unchanged and sum(each.gain for each in unchanged if files_of(each.before)) >= 0


def _fresh_files(family: Family) -> list[File]:
    digests = {file.entry["sha256"] for file in files_of(family.before)}
    return [file for file in files_of(family.after) if file.entry["sha256"] not in digests]


def _counts(family: Family, trace: Trace) -> Changes:
    before, after = ({side.id: side for side in sides} for sides in (family.before, family.after))
    if len(before) == len(after) == 1:
        [was], [now] = family.before, family.after
        if was.id != now.id:
            yield Change(TOPIC, f"Campaign {was.id} is now called {now.id}.")
        if was.summary != now.summary:
            yield Change(TOPIC, f"Campaign {now.id}: {was.summary} → {now.summary}.")
        if now.campaign.version and was.version != now.version:
            yield Change(TOPIC, f"Campaign {now.id} was on version {was.version}, and is on {now.version}.")
    else:
        now_in_words = some_of([f"{now.id} (version {now.version}, {now.summary})" for now in family.after])
        yield Change(TOPIC, f"The tests of {campaigns_in_words(family.before)} are now in {now_in_words}.")

    paths = {file.path for file in files_of(family.before)}
    if added := [file for file in files_of(family.after) if file not in trace.inherited and file.path not in paths]:
        yield Change(TOPIC, f"New in {campaigns_in_words(family.after)}: {_paths(added)}.")
    if grown := [file for file in _fresh_files(family) if file in trace.inherited]:
        corrected = {file.path for file in trace.corrected}
        if kept := [file for file in grown if file.path not in corrected]:
            yield Change(TOPIC, f"Changed, with every earlier record kept: {_paths(kept)}.")
        if edited := [file for file in grown if file.path in corrected]:
            yield Change(TOPIC, f"Records that had passed are now failures, in {_paths(edited)}.", caution=True)


def _paths(files: Iterable[File]) -> str:
    return some_of([shown_name(file.path) for file in files])


def _descriptions(family: Family) -> Changes:
    for was, now in family.links:
        if was.id == now.id or len(family.links) == 1:
            for key in ("description", "dates", "rig", "repair", "justification"):
                before, after = getattr(was.campaign, key), getattr(now.campaign, key)
                yield from reworded(TOPIC, f"Campaign {now.id}'s {key}", before, after)


def _pins(family: Family, trace: Trace) -> Changes:
    """`expect` pins the number of records, as `sha256` pins their content."""
    by_path = {file.path: [file] for file in files_of(family.after)}
    pinned = [file for file in files_of(family.before) if file.is_pinned]
    successors = [now for was in pinned for now in trace.holders[was] or by_path.get(was.path, [])]
    if freed := [file for file in successors if not file.is_pinned]:
        yield Change(TOPIC, f"No longer pinned by digest: {_paths(freed)}.", "pin-removed")
    unpinned = [file for file in files_of(family.before) if not file.is_pinned]
    if fixed := [now for was in unpinned for now in trace.holders[was] if now.is_pinned]:
        yield Change(TOPIC, f"Now pinned by digest: {_paths(fixed)}.")
    for was, now in family.links:
        before, after = was.campaign.expect, now.campaign.expect
        if before is not None and after is None:
            yield Change(TOPIC, f"Campaign {now.id} no longer says how many records to expect.", "pin-removed")
        elif before != after:
            yield Change(TOPIC, f"The records expected of campaign {now.id}: {stated(before)} → {stated(after)}.")


def _stale(family: Family, trace: Trace) -> Changes:
    for was, now in family.links:
        if was.version != now.version and was.entry["run"]["size"] and now.counted and not _tells_apart(was, now):
            yield Change(
                TOPIC,
                f"The version changed, but the old evidence still counts: campaign {was.id} was run on "
                f"{was.version}, and now counts for {now.version}. Give a fresh run its own campaign and files.",
                "stale-evidence",
            )
    history = [now for now in family.after if now.is_history]
    shrank = _size_run(family.after) < _size_run(family.before) * (1 - _NOISE)
    others_gained = any(each.gain > 0 for each in trace.families)
    if history and shrank and others_gained and not files_of(family.before):
        message = (
            f"Tests of version {history[0].version} left campaign {history[0].id}. They may now count for another."
        )
        yield Change(TOPIC, message, "stale-evidence")


def _size_run(sides: list[Side]) -> float:
    return sum(side.entry["run"]["size"] for side in sides)


def _tells_apart(was: Side, now: Side) -> bool:
    """Whether the records state their versions, and those of the old one were not simply relabelled."""
    if not (was.files and was.entry["version_stated"] and now.entry["version_stated"]):
        return False
    kept = sum(other["size"] for other in now.entry["other_versions"] if other["version"] == was.version)
    if was.campaign.version or now.campaign.version:
        return kept >= sum(file.size for file in was.files) > 0
    same_files = {file.path for file in was.files} & {file.path for file in now.files}
    same_content = {file.entry["sha256"] for file in was.files} & {file.entry["sha256"] for file in now.files}
    return kept >= was.counted or not (same_files or same_content)


def _lost_files(family: Family, trace: Trace) -> Changes:
    lost = [file for file in files_of(family.before) if not trace.holders[file]]
    repeated = _others_make_up_for(family, trace)
    paths = {file.path for file in files_of(family.after)}
    groups: dict[tuple[str, bool], list[File]] = {}
    for file in lost:
        how = "Replaced, and not merely extended" if file.path in paths else "No longer read"
        groups.setdefault((how, _must_stay(file, repeated=repeated)), []).append(file)
    for (how, matters), files in groups.items():
        message = f"{how}, in {campaigns_in_words([file.side for file in files])}: {_paths(files)}."
        if matters:
            yield Change(TOPIC, f"{message} Keep earlier results, and add new ones beside them.", "evidence-replaced")
        else:
            yield Change(TOPIC, f"{message} No failure is lost, and nothing that counts.")


def _must_stay(file: File, *, repeated: bool) -> bool:
    entry = file.side.entry
    # Where another version failed, even the passes matter: they say which tests are spent.
    elsewhere = any(other["failures"] for other in entry["other_versions"])
    if file.entry["failures"] or elsewhere or (file.side.is_history and file.side.own_failures):
        return True
    return bool(entry["status"] == "counted" and file.side.counted and file.size and not repeated)


def _counted_another_way(family: Family, trace: Trace) -> Changes:
    """More may count only as far as there are new records."""
    changed = [
        (now, key)
        for was, now in family.links
        for key in _SETTINGS
        if getattr(was.campaign, key) != getattr(now.campaign, key)
    ]
    fresh = sum(file.size for file in files_of(family.after) if file not in trace.inherited and file.side.counted)
    gains = _exceeds(family.gain, fresh)
    for now, key in changed:
        if gains:
            message = f"Campaign {now.id}'s setting {key} changed, and more now counts."
            yield Change(TOPIC, message, "evidence-reclassified")
        else:
            yield Change(TOPIC, f"Campaign {now.id}'s setting {key} changed.", caution=_is_newly_independent(now, key))

    # A name may come to count in another campaign, so the case as a whole must have gained too.
    in_all = sum(_newly_counted(each) for each in trace.families if each.before)
    if not changed and trace.same_version and _newly_counted(family) > 0 and in_all > 0:
        message = f"Records of {campaigns_in_words(family.after)} that were repeats, or were spent, now count."
        yield Change(TOPIC, message, "evidence-reclassified")


def _is_newly_independent(now: Side, key: str) -> bool:
    return key == "repeats" and now.campaign.repeats == "independent"


def _exceeds(amount: float, limit: float) -> bool:
    return amount > limit * (1 + _NOISE) + _NOISE


def _newly_counted(family: Family) -> float:
    """How many of the records that were left out are no longer left out, and not because they went."""

    def left_out(sides: list[Side]) -> float:
        return sum(side.entry["repeats"]["size"] + side.entry["set_aside"] for side in sides if not side.is_history)

    return min(left_out(family.before) - left_out(family.after), family.gain)


def _declared_independent(trace: Trace) -> Changes:
    """On its author's word alone, a new campaign can count tests that were run before, or are spent."""
    added = [now for family in trace.families if not family.before for now in family.after]
    declared = [now for now in added if now.campaign.repeats == "independent" and now.entry["status"] == "counted"]
    if not declared:
        return
    subject = f"Repeats are declared independent in the new {campaigns_in_words(declared)}"
    if gain := _gain_from(declared, trace):
        amount = trace.new.wording.amount(gain)
        message = f"{subject}, and makes {amount} count that would be repeats, or spent. Was each a fresh draw?"
        yield Change(TOPIC, message, "evidence-reclassified")
    else:
        yield Change(TOPIC, f"{subject}. Is each record a fresh draw?", caution=True)


def _gain_from(declared: list[Side], trace: Trace) -> float:
    source, names = trace.new.source, {side.id for side in declared}
    campaigns = tuple(
        campaign.model_copy(update={"repeats": "once"}) if campaign.id in names else campaign
        for campaign in source.case.campaigns
    )
    try:
        without = gather(replace(source, case=source.case.model_copy(update={"campaigns": campaigns}))).size
    except InputError:
        # On exposure, a repeated name can be counted in no other way.
        return 0 if source.case.requirement.continuous else sum(side.counted for side in declared)
    return max(trace.new.study.size - without, 0)
