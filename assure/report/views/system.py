"""The system, what is required of it, and how far the claim reaches."""

from dataclasses import dataclass

from markupsafe import Markup

from assure.assessment.wording.phrases import required_rate, sil_band, unit_word
from assure.report.typesetting import stated, up
from assure.report.views.parts import Answer, sentences
from assure.report.views.subject import Subject

# A bound such as 1/1500 has no short decimal.
MOST_CHARACTERS = 14


@dataclass(frozen=True)
class System:
    name: str
    version: str
    description: Answer
    requirement: str
    source: Markup
    scope: str


def _requirement(subject: Subject) -> str:
    requirement = subject.case.requirement
    parts = [f"The case must show {subject.say(required_rate(requirement))}, with {subject.words.required} confidence."]
    if requirement.sil:
        parts.append(f"Under IEC 61508, that is {sil_band(requirement)}.")
    rate = stated(requirement.bound)
    if requirement.bound and rate not in parts[0]:
        figure = f"= {rate}" if len(rate) <= MOST_CHARACTERS else f"≈ {up(requirement.bound, 4)}"
        parts.append(f"As a failure rate, the bound is θ₀ {figure} per {unit_word(requirement)}.")
    if requirement.mission:
        parts.append(f"The mission is {subject.amount(float(requirement.mission))}.")
    return sentences(*parts)


def _scope(subject: Subject) -> str:
    case = subject.case
    service = "service that matches its tests"
    if case.classes:
        service = "service in which the classes have their stated shares"
    elif case.profile:
        service = "service that follows the stated operational profile"
    return (
        f"The claim is for version {case.system.version} alone, in {service}. "
        "It covers the failures that these tests could show, and holds only where the assumptions do."
    )


def system(subject: Subject) -> System:
    case = subject.case
    return System(
        name=case.system.name,
        version=case.system.version,
        description=subject.answer(case.system.description, "The case does not describe the system."),
        requirement=_requirement(subject),
        source=subject.prose(case.requirement.source),
        scope=_scope(subject),
    )
