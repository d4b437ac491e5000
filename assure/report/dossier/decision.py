"""The first page: the verdict, the joint confidence, and a table of the claims."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby
from operator import itemgetter

from markupsafe import Markup

from assure.assessment.assess import Assessment
from assure.assessment.wording.phrases import bound_in_words
from assure.case.schema import System
from assure.common.rounding import counted
from assure.common.text import folded, listed, one_line
from assure.dossier.standing import is_another_version
from assure.report.argument import argument
from assure.report.dossier.places import link
from assure.report.dossier.writer import Writer
from assure.report.typesetting import percent_up
from assure.report.views.decision import Remarks, remarks
from assure.report.views.index import index_row
from assure.report.views.parts import Fact, sentences, upper_first

LONGEST_CLAIM, MOST_NAMED, LONGEST_RUN = 400, 6, 4
SHOWN_IN = {
    "open-defeater": "argument",
    "accepted-defeater": "argument",
    "over-budget": "budgets",
    "version-conflict": "evidence",
}


@dataclass(frozen=True)
class Claim:
    case: Markup
    title: Markup
    section: str
    claim: str
    # What its own first page raises.
    reservations: str
    verdict: str
    model: str
    achieved: str
    required: str
    doubt: str
    # Whether that is for the failures that its plan allows, and so more than its own.
    is_for_its_plan: bool


@dataclass(frozen=True)
class Decision:
    root: Markup
    claim: str
    verdict: str
    standing: str
    documents: Markup | None
    assumptions: str
    headline: list[Fact]
    claims: list[Claim]
    # Empty if one of the doubts does not stand.
    total_doubt: str
    given_the_prior: str
    meaning: str
    remarks: Remarks

    @property
    def has_plans(self) -> bool:
        return any(claim.is_for_its_plan for claim in self.claims)


def _undefended(case: Assessment) -> int:
    return sum(node.kind == "assumption" and node.is_open for node in argument(case).walk())


def adds_its_plans_doubt(case: Assessment) -> bool:
    return percent_up(case.doubt_for_dossier) != percent_up(case.wording.deciding["doubt"])


def _reservations(case: Assessment, whole: System) -> Iterator[str]:
    if is_another_version(whole, case.case.system):
        yield "another version"
    counts = {
        "blocker": sum(finding["blocks"] for finding in case.findings),
        "warning": sum(finding["severity"] == "warning" and not finding["blocks"] for finding in case.findings),
        "undefended assumption": _undefended(case),
    }
    yield from (counted(number, noun) for noun, number in counts.items() if number)
    if case.wording.caveat:
        yield "no plan stated"


def _claim(case: Assessment, writer: Writer) -> Claim:
    name, system, whole = case.case.id, case.case.system, writer.assessment.dossier.system
    is_the_whole = folded(system.name) == folded(whole.name) and system.version == whole.version
    claim = upper_first(bound_in_words(case.case.requirement)) if is_the_whole else case.wording.claim
    listing, chapter = index_row(case), writer.places.chapters[name]
    reservations = list(_reservations(case, whole))
    is_set_aside = name in writer.set_aside
    return Claim(
        case=link(chapter.name, name),
        title=writer.line(case.case.title),
        section=chapter.number,
        claim=f"{writer.say(claim)}.",
        reservations=f"{upper_first(listed(reservations))}." if reservations else "",
        verdict=case.verdict,
        model=case.case.decide_with,
        achieved=listing.achieved,
        required=listing.required,
        doubt="–" if is_set_aside else percent_up(writer.assessment.results["doubts"][name]),
        is_for_its_plan=adds_its_plans_doubt(case) and not is_set_aside,
    )


def _headline(writer: Writer) -> Iterator[Fact]:
    words, cases = writer.assessment.wording, writer.assessment.cases
    if words.set_aside:
        yield Fact("joint confidence: a case's figure does not stand", "No")
    elif cases:
        yield Fact(f"joint confidence achieved{words.given_the_prior}", words.figure)
    if cases and words.required:
        yield Fact("required", words.required)
    if cases:
        supported = sum(case.verdict == "supported" for case in cases.values())
        yield Fact("quantitative claims supported", f"{supported} of {len(cases)}")


def _top_claim(writer: Writer) -> str:
    # A list of cases argues for nothing beyond them, whatever its title says.
    if writer.argument.implied:
        return "Every claim in the table below holds."
    root = writer.argument.elements[writer.argument.root]
    claim = one_line(writer.label(root.text) or writer.assessment.dossier.title, LONGEST_CLAIM)
    return claim if claim.endswith((".", "?", "!", "…", "。")) else f"{claim}."


def _documents(writer: Writer) -> Markup | None:
    if not (names := writer.assessment.wording.on_documents):
        return None
    goals = list(dict.fromkeys(parent for name in names for parent in writer.parents[name]))
    return Markup("{} {} on {} that this report does not assess. No figure here covers {}.").format(
        writer.places.elements(goals, MOST_NAMED),
        "rests" if len(goals) == 1 else "rest",
        "a document" if len(names) == 1 else "documents",
        "it" if len(goals) == 1 else "them",
    )


def _assumptions(writer: Writer) -> str:
    elements, cases = writer.argument.elements, writer.assessment.cases
    own = sum(elements[name].kind == "assumption" for name in writer.argument.supporting)
    undefended = sum(map(_undefended, cases.values()))
    in_cases = counted(undefended, "undefended assumption") if undefended else "no undefended assumption"
    return sentences(
        f"The argument states {counted(own, 'assumption')} of its own." if own else None,
        f"The {'case has' if len(cases) == 1 else 'cases have'} {in_cases}." if cases else None,
    )


def _where_shown(code: str, writer: Writer) -> Markup:
    section = writer.places.section(SHOWN_IN[code])
    if code.endswith("-defeater") and any(writer.argument.challengers.values()):
        return Markup("{}, under {}").format(section, link("challenges", "Challenges"))
    return section


def _remarks(writer: Writer) -> Remarks:
    """A long run of one kind is cut short where a section shows them all, so that the claims stay near the verdict."""
    places, findings = writer.places, []
    for code, group in groupby(writer.assessment.findings, key=itemgetter("code")):
        run = [each | {"statement": places.with_links(writer.say(each["statement"]))} for each in group]
        if code in SHOWN_IN and len(run) > LONGEST_RUN:
            more = Markup("There are {} more of this kind, in {}.")
            rest = more.format(len(run) - LONGEST_RUN + 1, _where_shown(code, writer))
            run[LONGEST_RUN - 1 :] = [run[-1] | {"statement": rest}]
        findings += run
    return remarks(findings, lambda statement: statement)


def decision(writer: Writer) -> Decision:
    assessment, words = writer.assessment, writer.assessment.wording
    return Decision(
        root=writer.places.element(writer.argument.root),
        claim=_top_claim(writer),
        verdict=assessment.verdict,
        standing=writer.say(words.standing),
        documents=_documents(writer),
        assumptions=_assumptions(writer),
        headline=list(_headline(writer)),
        claims=[_claim(case, writer) for case in assessment.cases.values()],
        total_doubt="" if words.set_aside else percent_up(assessment.doubt),
        given_the_prior=words.given_the_prior,
        meaning=writer.say(assessment.summary.meaning),
        remarks=_remarks(writer),
    )
