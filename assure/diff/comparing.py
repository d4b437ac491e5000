"""What a change did to a case or a dossier: in meaning, not in text."""

from dataclasses import replace
from itertools import chain

from assure.assessment.assess import Assessment
from assure.assessment.findings.finding import level_of
from assure.diff.change import Change, Changes, Diff
from assure.diff.matching.elements import CasePair as Pair
from assure.diff.matching.elements import match_cases as _paired
from assure.diff.rules import case_argument as argument
from assure.diff.rules import priors, stopping
from assure.diff.rules import verdict as standing
from assure.diff.rules.document import document
from assure.diff.rules.dossier_argument import structure
from assure.diff.rules.evidence import evidence
from assure.diff.rules.oracle import oracle
from assure.diff.rules.requirement import required_confidence, requirement
from assure.dossier.assess import DossierAssessment
from assure.dossier.either import Assessed

_PREMISES = (requirement, oracle, priors.deciding_model, priors.prior_beliefs, stopping.stopping)
_ARGUMENT = (argument.profile, argument.defences, argument.assumptions, argument.defeaters)


def compare(old: Assessed, new: Assessed) -> Diff:
    """The files of both must still be there to read."""
    diff = Diff(standing.summary(old), standing.summary(new))
    if isinstance(old, Assessment) and isinstance(new, Assessment):
        changes = _of_a_case(old, new)
    elif isinstance(new, DossierAssessment):
        earlier = old.cases if isinstance(old, DossierAssessment) else {old.case.id: old}
        pairs = list(_paired(earlier, new.cases))
        diff = replace(diff, cases=tuple(_either(was, now) for was, now in pairs))
        changes = chain(_of_a_dossier(old, new, pairs), _of_its_cases(diff, pairs))
    else:
        changes = iter([Change("case", "The dossier was replaced by a single case.", "case-removed")])
    return diff.with_changes(chain(standing.verdict(old, new), changes))


def added(new: Assessed) -> Diff:
    changes = [Change("verdict", f"It is new, and its verdict is {new.verdict}.")]
    for finding in new.findings:
        level = level_of(finding)
        message = f"{level.capitalize()} [{finding['code']}]: {finding['message']}"
        changes.append(Change("findings", message, caution=level != "note"))
    cases = tuple(map(added, new.cases.values())) if isinstance(new, DossierAssessment) else ()
    changes += [replace(change, case=case.id) for case in cases for change in case.changes]
    return Diff(None, standing.summary(new), cases=cases).with_changes(changes)


def removed(old: Assessed) -> Diff:
    change = Change("case", f"It was removed. Its verdict was {old.verdict}.", "case-removed")
    return Diff(standing.summary(old), None).with_changes([change])


def _of_a_case(old: Assessment, new: Assessment) -> Changes:
    changes = [change for rule in _PREMISES for change in rule(old, new)]
    changes += document(old, new)
    changes += evidence(old, new)
    changes += [change for rule in _ARGUMENT for change in rule(old, new)]
    changes += standing.findings(old.findings, new.findings)
    # Another weakening would explain why the verdict turned.
    if not any(change.weakening for change in changes):
        changes += stopping.testing_on(old, new)
    yield from changes


def _either(was: Assessment | None, now: Assessment | None) -> Diff:
    if was and now:
        return compare(was, now)
    if was:
        return removed(was)
    assert now
    return added(now)


def _of_a_dossier(old: Assessed, new: DossierAssessment, pairs: list[Pair]) -> Changes:
    if isinstance(old, Assessment):
        yield Change(
            "case", f"The case {old.case.id} was replaced by a dossier. Review all its argument.", caution=True
        )
        yield from standing.findings([], new.findings)
        return
    yield from required_confidence(old.dossier.confidence, new.dossier.confidence)
    yield from document(old, new)
    yield from structure(old, new)
    yield from standing.findings(old.findings, new.findings)


def _of_its_cases(diff: Diff, pairs: list[Pair]) -> Changes:
    for case, (was, now) in zip(diff.cases, pairs, strict=True):
        yield from (replace(change, case=case.id) for change in case.changes)
        if now and not was and now.blockers:
            yield Change("findings", "It brings a blocker into the dossier.", "new-blocker", case=case.id)
