"""A diff as text, Markdown or JSON."""

import html
import re
from dataclasses import asdict
from itertools import groupby
from typing import Any

from assure.common.text import shown_name
from assure.diff.change import Change, Diff, SideSummary

_MEANINGS = {
    "weaker": "Review what is marked before you accept this change.",
    "stronger": "The verdict or the confidence improved, and no weakening was found.",
    "changed": "No weakening was found.",
    "same": "Nothing changed in meaning.",
    "new": "It is not in the revision, so review all of it.",
}


def heading(diff: Diff, *, with_path: bool) -> str:
    place = f" ({shown_name(diff.path)})" if with_path and diff.path else ""
    return f"{diff.id}{place}: {diff.outcome}"


def _mark(change: Change) -> str:
    if change.weakening:
        return f"! [{change.weakening}]"
    return "?" if change.caution else "-"


def _message(change: Change) -> str:
    return f"{change.case}: {change.message}" if change.case else change.message


def as_lines(diff: Diff) -> list[str]:
    return [f"  {_MEANINGS[diff.outcome]}", *(f"  {_mark(change)} {_message(change)}" for change in diff.changes)]


def _escaped(text: str) -> str:
    """Escape Markdown, and break each link or mention with a zero-width space."""
    text = re.sub(r"[\\`*_\[\]|~$#]", r"\\\g<0>", html.escape(text, quote=False))
    return re.sub(r"(?i)@|:(?=//)|www(?=\.)|\\#", r"\g<0>&#8203;", text)


def _table(diff: Diff) -> list[str]:
    before, after = ({"Verdict": side.verdict, **side.figures} if side else {} for side in (diff.old, diff.new))
    rows = [(label, before.get(label, "–"), after.get(label, "–")) for label in before | after]
    for case in diff.cases:
        verdicts = [side.verdict if side else "–" for side in (case.old, case.new)]
        rows.append((f"Case {case.id}: {case.outcome}", verdicts[0], verdicts[1]))
    return ["| | Before | After |", "| --- | --- | --- |", *(f"| {' | '.join(map(_escaped, row))} |" for row in rows)]


def _section_of(change: Change) -> str:
    if change.weakening:
        return "Weakenings"
    return "To look at" if change.caution else "Other changes"


def as_markdown(diff: Diff, *, with_path: bool) -> str:
    lines = [f"### {_escaped(heading(diff, with_path=with_path))}", "", _MEANINGS[diff.outcome], "", *_table(diff)]
    for title, changes in groupby(diff.changes, _section_of):
        lines += ["", f"**{title}**", "", *(f"- {_escaped(_message(change))}" for change in changes)]
    return "\n".join(lines)


def _side_as_json(side: SideSummary | None) -> dict[str, Any] | None:
    if side is None:
        return None
    return {"id": side.id, "verdict": side.verdict, "confidence": side.confidence, "blockers": side.blockers}


def as_json(diff: Diff) -> dict[str, Any]:
    return {
        "assure": 1,
        "outcome": diff.outcome,
        "weaker": diff.outcome == "weaker",
        "path": diff.path,
        "old": _side_as_json(diff.old),
        "new": _side_as_json(diff.new),
        "changes": [asdict(change) for change in diff.changes],
        "cases": {case.id: as_json(case) for case in diff.cases},
    }
