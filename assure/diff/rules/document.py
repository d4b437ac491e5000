"""What changed in the parts that cases and dossiers share: the system, document control, references and figures."""

from assure.common.text import shown_name
from assure.diff.change import Change, Changes, text_change
from assure.dossier.either import Assessed

TOPIC = "document"


def document(old: Assessed, new: Assessed) -> Changes:
    was, now = old.case, new.case
    yield from text_change("case", "The id", was.id, now.id)
    yield from text_change("case", "The title", was.title, now.title)
    # The evidence may be that of the system as it was named before.
    yield from text_change("system", "The system's name", was.system.name, now.system.name, caution=True)
    for key in ("version", "description"):
        yield from text_change("system", f"The system's {key}", getattr(was.system, key), getattr(now.system, key))
    for key in ("number", "revision", "date", "author", "classification"):
        yield from text_change(TOPIC, f"The document's {key}", getattr(was.document, key), getattr(now.document, key))
    for rule in (_history, _approvals, _references, _figures):
        yield from rule(old, new)


def _history(old: Assessed, new: Assessed) -> Changes:
    """Report the revision history. It should only grow, so a change to an earlier entry is a caution."""
    before, after = (
        {entry.revision: f"{entry.date or 'undated'}: {entry.change}" for entry in side.case.document.history}
        for side in (old, new)
    )
    for revision in before | after:
        subject = f"The history of revision {revision}"
        yield from text_change(TOPIC, subject, before.get(revision), after.get(revision), caution=revision in before)


def _approvals(old: Assessed, new: Assessed) -> Changes:
    """Report who is said to have approved, since anyone can type a digest."""
    before, after = ({(each["role"], each["name"]): each for each in side.results["approvals"]} for side in (old, new))
    for key in before | after:
        was, now = before.get(key), after.get(key)
        who = f"{key[0]} ({key[1]})" if key[1] else key[0]
        signed_before = was["digest"] if was else None
        if not now or not now["digest"]:
            if signed_before:
                yield Change(TOPIC, f"The approval by {who} was removed.", caution=True)
            elif not was or not now:
                yield Change(TOPIC, f"A line for {who} to sign was {'added' if now else 'removed'}.")
        elif now["standing"] == "lapsed":
            if not was or (was["standing"], signed_before) != ("lapsed", now["digest"]):
                yield Change(TOPIC, f"The approval by {who} has lapsed: it is for other content.", caution=True)
        elif was and signed_before and signed_before != now["digest"] and was["date"] == now["date"]:
            message = f"The approval by {who} now covers other content, under the same date. Was it given again?"
            yield Change(TOPIC, message, caution=True)
        elif was != now:
            when = f", dated {now['date']}" if now["date"] else ""
            yield Change(TOPIC, f"The approval by {who} is recorded for this content{when}.")


def _references(old: Assessed, new: Assessed) -> Changes:
    before, after = ({each.id: each.title for each in side.case.references} for side in (old, new))
    files_before, files_after = (
        {name: file["sha256"] for name, file in side.results["references"].items()} for side in (old, new)
    )
    for name in before | after:
        is_gone = name not in after
        yield from text_change("references", f"Reference {name}", before.get(name), after.get(name), caution=is_gone)
        if name not in before or is_gone or files_before.get(name) == files_after.get(name):
            continue
        if name not in files_after:
            yield Change("references", f"Reference {name} no longer has its file.", caution=True)
        else:
            yield Change("references", f"Reference {name} has {'another' if name in files_before else 'a'} file.")


def _figures(old: Assessed, new: Assessed) -> Changes:
    before, after = old.results["figures"], new.results["figures"]
    for path in before | after:
        if path in before and path in after:
            if before[path] != after[path]:
                yield Change(TOPIC, f"The figure {shown_name(path)} changed.")
        elif path in after and after[path] not in before.values():
            yield Change(TOPIC, f"The figure {shown_name(path)} was added.")
        elif path in before and before[path] not in after.values():
            yield Change(TOPIC, f"The figure {shown_name(path)} was removed.")
