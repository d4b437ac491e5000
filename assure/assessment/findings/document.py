"""The document itself: its approvals and its figures. `lapsed` and `unused` serve a dossier too."""

from collections.abc import Iterable

from assure.assessment.control import ApprovalResult
from assure.assessment.findings.remark import Context, Remark, Remarks, Rule
from assure.case.figures import Figures
from assure.common.text import one_line, quoted


def lapsed(approvals: Iterable[ApprovalResult], content_digest: str) -> Remarks:
    for approval in approvals:
        if approval["standing"] == "lapsed":
            who = f"{approval['name']} ({approval['role']})" if approval["name"] else approval["role"]
            is_whole = len(approval["digest"] or "") == len(content_digest)
            yield Remark(
                f"The approval by {one_line(who, 120)} has lapsed: it does not give the digest of this content.",
                ("" if is_whole else "A digest has 64 digits, so check that it was copied whole. ")
                + "Ask them to review what has changed. Give the new `digest` only once they have approved it; "
                "until then, leave it blank.",
            )


def unused(figures: Figures) -> Remarks:
    for address, why in figures.unusable.items():
        yield Remark(f"The image {quoted(address)} is not shown, because {why.cause}.", why.remedy, "note")


def approval_lapsed(it: Context) -> Remarks:
    return lapsed(it.results["approvals"], it.results["content_digest"])


def figure_unused(it: Context) -> Remarks:
    return unused(it.source.figures)


RULES: list[Rule] = [approval_lapsed, figure_unused]
