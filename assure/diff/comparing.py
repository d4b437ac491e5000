"""What a change did to a case: in meaning, not in text."""

from assure.assessment.assess import Assessment
from assure.diff.argument import argument, system
from assure.diff.change import WORST_FIRST, Change, Changes, Diff, Summary
from assure.diff.evidence import evidence
from assure.diff.premises import oracle, prior_beliefs, requirement, stopping


def compare(old: Assessment, new: Assessment) -> Diff:
    rules = (_verdict, requirement, oracle, prior_beliefs, stopping, system, evidence, argument, _findings)
    return Diff(_summary(old), _summary(new)).with_changes(change for rule in rules for change in rule(old, new))


def added(new: Assessment) -> Diff:
    standing = Change("verdict", f"Its verdict is {new.verdict}.")
    findings = [
        Change("findings", f"{each['severity'].capitalize()} [{each['code']}]: {each['message']}")
        for each in new.findings
    ]
    return Diff(None, _summary(new)).with_changes([standing, *findings])


def removed(old: Assessment) -> Diff:
    change = Change("case", f"The case was removed. Its verdict was {old.verdict}.", "case-removed")
    return Diff(_summary(old), None).with_changes([change])


def _summary(side: Assessment) -> Summary:
    wording = side.wording
    figures = {
        "Confidence achieved": achieved(side),
        "Confidence required": wording.required,
        "Evidence": wording.evidence,
    }
    return Summary(side.case.id, side.verdict, wording.deciding["confidence"], wording.deciding["doubt"], [], figures)


def achieved(side: Assessment) -> str:
    return "overruled" if side.wording.overruled else side.wording.achieved()


def _verdict(old: Assessment, new: Assessment) -> Changes:
    if old.verdict != new.verdict:
        worse = WORST_FIRST.index(new.verdict) < WORST_FIRST.index(old.verdict)
        message = f"The verdict {'is worse' if worse else 'improved'}: {old.verdict} → {new.verdict}."
        yield Change("verdict", message, "worse-verdict" if worse else None)
    if achieved(old) != achieved(new):
        yield Change("confidence", f"Confidence achieved: {achieved(old)} → {achieved(new)}.")
    if old.case.decide_with != new.case.decide_with:
        message = f"Another model decides: {old.case.decide_with} → {new.case.decide_with}."
        yield Change("model", message, "other-model")


def _findings(old: Assessment, new: Assessment) -> Changes:
    before, after = ({finding["code"]: finding for finding in side.findings} for side in (old, new))
    for code, finding in (before | after).items():
        if code not in before:
            yield Change("findings", f"New {finding['severity']} [{code}]: {finding['message']}")
        elif code not in after:
            yield Change("findings", f"The {finding['severity']} [{code}] is gone.")
