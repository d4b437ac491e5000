"""The reason for each correction, in words. A function yields nothing if the correction does not apply to the case.

Each takes the recomputed case or dossier, and the differences that may be signs of its correction.
"""

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from assure.assessment.assessed import Assessed, Assessment
from assure.assessment.results import Finding
from assure.case.fields import is_placeholder
from assure.case.model_traits import TRAITS
from assure.evidence.readers.tables.guesses.totals import AGGREGATED_NOTE
from assure.package.figures import Difference

Signs = list[Difference]
Reasons = Iterator[str]

# 0.3.0 counts these as 0.2.0 did, apart from a row called Aggregated, or else refuses them.
_PLAIN_RECORDS = (".csv", ".tsv", ".jsonl", ".ndjson")
_NEVER_CTRF = (*_PLAIN_RECORDS, ".xml", ".trx", ".tap", ".ktap", ".xlsx")


def _blocking(findings: Iterable[Finding]) -> Reasons:
    for finding in findings:
        if finding["blocks"]:
            yield f"[{finding['code']}] now keeps a claim from being supported. {finding['statement']}"


def first_blockers(case: Assessment, _: Signs) -> Reasons:
    return _blocking(case.findings)


def fixed_plan(case: Assessment, _: Signs) -> Reasons:
    plan = case.results["fixed_plan"]
    if plan and plan["failures"] is not None and not case.blockers:
        yield f"A test with a fixed plan is now judged by that plan. {case.wording.standing}"


def spent_tests(case: Assessment, _: Signs) -> Reasons:
    if case.results["evidence"]["set_aside"]:
        yield "A repair is no longer judged by the tests that it was made to pass, so those passes are set aside."


def repeated_tests(case: Assessment, _: Signs) -> Reasons:
    if any(campaign["repeats"]["size"] for campaign in case.results["evidence"]["campaigns"]):
        yield "A test that was run again, in any file or campaign, now counts once."


def stricter_reading(case: Assessment, _: Signs) -> Reasons:
    if any(campaign["files"] for campaign in case.results["evidence"]["campaigns"]):
        yield (
            "The evidence files are now read more strictly: every failure that a file shows counts, "
            "and a pass counts only if the file shows that the test ran and passed."
        )


def posterior_figures(case: Assessment, _: Signs) -> Reasons:
    if case.study.failures:
        yield (
            "A failure could improve a mission's survival, the mean failure rate or the chance of no fault. "
            "Each now takes the less favourable reading."
        )


def wider_blockers(case: Assessment, signs: Signs) -> Reasons:
    """Only a blocker that the package lacks is a reason, and only where its rule was widened."""
    model, defeaters = case.case.decide_with, case.source.document.data.get("defeaters") or []
    is_widened = {
        "rate-too-high": True,
        "optional-stopping": not TRAITS[model].has_fixed_size,
        "prior-capped": model == "beta",
        "rule-changed": model == "beta",
        "open-defeater": any(each.get("resolution") or each.get("accepted") for each in defeaters),
    }
    for sign in signs:
        if isinstance(sign.packaged, list):
            new = [code for code in case.blockers if code not in sign.packaged and is_widened.get(code)]
            yield from _blocking(finding for finding in case.findings if finding["code"] in new)


def plan_under_the_default_prior(case: Assessment, _: Signs) -> Reasons:
    if case.case.decide_with == "beta" and case.results["fixed_plan"]:
        yield "With no stated prior, the beta model is now held to the planned size, as the classical model is."


def cautious_oracle(case: Assessment, signs: Signs) -> Reasons:
    if signs[0].packaged == "rejected" and case.study.is_refuted_under_its_oracle:
        yield (
            "The claim was called false only because the test oracle may have missed failures. A case states the "
            "oracle's figures as cautious limits, so only the failures that were seen can now show a claim to be false."
        )


def _recounted(case: Assessment, signs: Signs) -> Iterator[tuple[str, list[str]]]:
    """Yield the id of each campaign in which there is a sign, with the paths of its files."""
    recounted = {index for sign in signs for index in re.findall(r"campaigns\[(\d+)\]", sign.place)}
    for index, campaign in enumerate(case.results["evidence"]["campaigns"]):
        if str(index) in recounted:
            yield campaign["id"], [file["path"] for file in campaign["files"]]


def reports_and_workbooks(case: Assessment, signs: Signs) -> Reasons:
    for campaign, paths in _recounted(case, signs):
        if not all(path.lower().endswith(_PLAIN_RECORDS) for path in paths):
            yield (
                f'The files of campaign "{campaign}" were miscounted. A failure in a retry, a clean-up or a '
                "workbook's cell is no longer lost, an expected failure is a failure, and a test that never ran "
                "is neither a pass nor a failure. A set-up or teardown that passed is no demand, and a test that "
                "fails and then fails its teardown is one failure."
            )


def aggregated_rows(case: Assessment, signs: Signs) -> Reasons:
    notes = " ".join(finding["statement"] for finding in case.findings if finding["code"] == "marked-rows")
    for campaign, paths in _recounted(case, signs):
        if any(f"{path}: {AGGREGATED_NOTE}" in notes for path in paths):
            yield f'In campaign "{campaign}", a row called Aggregated was counted, though it is a total of other rows.'


def tests_of_one_name(case: Assessment, signs: Signs) -> Reasons:
    """This can only make repeats fewer, and only in a report that may be CTRF."""
    fewer = [sign for sign in signs if isinstance(sign.packaged, int | float) and sign.right < sign.packaged]
    for campaign, paths in _recounted(case, fewer):
        if not all(path.lower().endswith(_NEVER_CTRF) for path in paths):
            yield (
                f'In campaign "{campaign}", CTRF tests that share a name now count as different tests '
                "if their `testId` or `parameters` differ."
            )


def _has_placeholder(typed_campaign: dict[str, Any], key: str) -> bool:
    return bool(typed_campaign.get(key)) and is_placeholder(typed_campaign[key])


def placeholder_justifications(case: Assessment, _: Signs) -> Reasons:
    typed = case.source.document.data.get("campaigns") or []
    for campaign, entry in zip(typed, case.results["evidence"]["campaigns"], strict=True):
        if entry["status"] == "directed" and entry["run"]["failures"] and _has_placeholder(campaign, "justification"):
            yield (
                f'The failures of the directed campaign "{entry["id"]}" now count, '
                "because its justification is only a placeholder."
            )


def placeholder_repairs(case: Assessment, _: Signs) -> Reasons:
    if any(_has_placeholder(campaign, "repair") for campaign in case.source.document.data.get("campaigns") or []):
        yield "A repair that is described only by a placeholder, such as Pending, is no longer listed."


def placeholder_approvals(_: Assessed, signs: Signs) -> Reasons:
    def is_now_unsigned(sign: Difference) -> bool:
        if sign.place.endswith("standing"):
            return (sign.packaged, sign.right) == ("lapsed", "unsigned")
        return sign.right is None and isinstance(sign.packaged, str) and is_placeholder(sign.packaged)

    if all(map(is_now_unsigned, signs)):
        yield "An approval whose digest is only a placeholder, such as Pending, is now unsigned and not lapsed."


def unsound_answers(dossier: Assessed, signs: Signs) -> Reasons:
    # The signs are in the results of elements, so the results have that key.
    results: Mapping[str, Any] = dossier.results
    for name, element in results["elements"].items():
        has_changed = any(sign.place == f"elements.{name}.standing" for sign in signs)
        if has_changed and (element["role"], element["standing"]) in (
            ("objection", "open"),
            ("answer", "insufficient"),
        ):
            yield (
                "An objection is no longer answered by a placeholder, by an element that is undeveloped, "
                "or by a case for another version."
            )
            yield from _blocking(finding for finding in dossier.findings if finding["code"] == "open-defeater")
