"""What the commands that assess a case share."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from collections.abc import Sequence

    from assure.assessment.assess import Assessment


def assess_all(paths: Sequence[str], root: str | None) -> list[Assessment]:
    from assure.assessment import batch
    from assure.cli.terminal import progress_bar

    with progress_bar() as progress:
        return batch.assess_all(paths, root, progress)


def summarise(assessment: Assessment) -> None:
    from assure.cli.terminal import say, say_verdict

    words, basis = assessment.wording, f"{assessment.case.decide_with} model"
    say_verdict(assessment.case.id, assessment.verdict)
    say(f"  Claim: {words.claim}.")
    achieved = f"{words.achieved()} {'overruled by the failures' if words.overruled else 'achieved'}"
    say(f"  Confidence: {achieved}, {words.required} required ({basis}; {words.evidence}).")
    say(f"  {words.next_step}")
    for finding in assessment.findings:
        message = "see above." if finding["message"] == words.next_step else finding["message"]
        say(f"  {finding['severity']} [{finding['code']}]: {message}")
