"""What changed in the tests that count."""

from collections.abc import Iterable

from assure.common.rounding import stated
from assure.common.text import shown_name
from assure.diff.campaigns import File, Side, campaigns_in_words, files_of
from assure.diff.change import Change, Changes, reworded, some_of
from assure.diff.recounting import counted_another_way, declared_distinct, exceeds
from assure.diff.tracing import Family, Trace

TOPIC = "evidence"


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
            yield from _counts(family)
            yield from _new_and_grown_files(family, trace)
            yield from _descriptions(family)
            yield from _pins(family, trace)
            stale = list(_stale(family, trace))
            yield from stale or [*_lost_files(family, trace), *counted_another_way(family, trace)]
    yield from declared_distinct(trace)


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


def _counts(family: Family) -> Changes:
    if len(family.before) == len(family.after) == 1:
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


def _new_and_grown_files(family: Family, trace: Trace) -> Changes:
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
    shrank = exceeds(_size_run(family.before), _size_run(family.after))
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
