"""A diff as text, Markdown or JSON."""

import html
import re
from dataclasses import asdict
from typing import Any

from assure.assessment.assess import Assessment
from assure.diff.comparing import Diff, achieved

_MEANINGS = {
    "weaker": "Review what is marked before you accept this change.",
    "stronger": "The verdict or the confidence improved, and no weakening was found.",
    "changed": "No weakening was found.",
    "same": "Nothing changed in meaning.",
}


def as_lines(diff: Diff) -> list[str]:
    changes = [f"  {'! [' + c.weakening + ']' if c.weakening else '-'} {c.message}" for c in diff.changes]
    return [f"  {_MEANINGS[diff.outcome]}", *changes]


def _escaped(text: str) -> str:
    """No markup and, by way of a zero-width space, no link or mention."""
    text = re.sub(r"[\\`*_\[\]|~$#]", r"\\\g<0>", html.escape(text, quote=False))
    return re.sub(r"(?i)@|:(?=//)|www(?=\.)|\\#", r"\g<0>&#8203;", text)


def as_markdown(diff: Diff) -> str:
    sides = [
        (side.verdict, achieved(side), side.wording.required, side.wording.evidence) for side in (diff.old, diff.new)
    ]
    rows = zip(("Verdict", "Confidence achieved", "Confidence required", "Evidence"), *sides, strict=True)
    lines = [f"### {_escaped(diff.new.case.id)}: {diff.outcome}", "", _MEANINGS[diff.outcome], ""]
    lines += ["| | Before | After |", "| --- | --- | --- |", *(f"| {' | '.join(map(_escaped, row))} |" for row in rows)]
    for title, weakens in [("Weakenings", True), ("Other changes", False)]:
        if items := [f"- {_escaped(c.message)}" for c in diff.changes if bool(c.weakening) == weakens]:
            lines += ["", f"**{title}**", "", *items]
    return "\n".join(lines)


def as_json(diff: Diff) -> dict[str, Any]:
    def side(assessment: Assessment) -> dict[str, Any]:
        confidence = assessment.wording.deciding["confidence"]
        return {"id": assessment.case.id, "verdict": assessment.verdict, "confidence": confidence}

    return {
        "assure": 1,
        "outcome": diff.outcome,
        "weaker": diff.outcome == "weaker",
        "old": side(diff.old),
        "new": side(diff.new),
        "changes": list(map(asdict, diff.changes)),
    }
