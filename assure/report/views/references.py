"""The documents that the case cites, and the inputs that its digests cover."""

from dataclasses import dataclass

from markupsafe import Markup

from assure.common.text import shown_name
from assure.gsn.text_width import width_in_ems
from assure.report.prose import reference_anchor
from assure.report.views.assumptions import SHORT_ID
from assure.report.views.parts import Hashed
from assure.report.views.subject import Subject


@dataclass(frozen=True)
class Reference:
    id: str
    anchor: str
    title: Markup
    file: Hashed | None


@dataclass(frozen=True)
class References:
    cited: list[Reference]
    # Those that no other section lists.
    inputs: list[Hashed]
    has_other_inputs: bool

    @property
    def has_long_ids(self) -> bool:
        return any(width_in_ems(each.id) > SHORT_ID for each in self.cited)


def references(subject: Subject) -> References:
    results, inputs = subject.results, subject.assessment.inputs
    cited = []
    for each in subject.case.references:
        file = results["references"].get(each.id)
        hashed = Hashed(shown_name(file["path"]), file["sha256"]) if file else None
        cited.append(Reference(each.id, reference_anchor(each.id), subject.line(each.title), hashed))
    elsewhere = {file["path"] for entry in results["evidence"]["campaigns"] for file in entry["files"]}
    elsewhere |= {file["path"] for file in results["references"].values()}
    own = [Hashed(shown_name(path), sha256) for path, sha256 in inputs.items() if path not in elsewhere]
    return References(cited, own, bool(elsewhere))
