"""From a dossier's file to its argument and its cases, all validated."""

from dataclasses import dataclass, replace

from assure.case import document
from assure.case.document import Document
from assure.case.figures import Figures, find_figures, prose_in
from assure.case.loading import CaseFile, PathLike, case_from, project_of, refuse_dossier
from assure.case.project import Project
from assure.case.validation import validate
from assure.common.errors import Problems
from assure.dossier.argument import Argument, Element
from assure.dossier.budgets import Budget, Sum, budgets_of
from assure.dossier.modules import path_to_open, read_argument
from assure.dossier.schema import RULES, Dossier


@dataclass(frozen=True)
class DossierFile:
    """A valid dossier, and where it came from."""

    dossier: Dossier
    document: Document
    project: Project
    argument: Argument
    # By their paths from the dossier's folder.
    cases: dict[str, CaseFile]
    budgets: dict[str, Budget]
    # Of the sub-goals that several budgets share.
    subtotals: dict[str, Sum]
    figures: Figures

    def name_of(self, path: str) -> str:
        """The one spelling of a path from the dossier's folder, though it may climb out and come back."""
        return self.project.name_of(self.project.path(path))


def dossier_from(source: Document, root: PathLike | None = None) -> DossierFile:
    dossier = validate(source, Dossier, RULES)
    project = project_of(source, root)
    argument = read_argument(dossier, project)
    cases = _load_cases(argument, project)
    solutions = {name: cases[element.case].case for name, element in argument.elements.items() if element.case}
    budgets, subtotals = budgets_of(argument, {name: case.requirement for name, case in solutions.items()})
    if argument.implied:
        titled = {name: replace(argument.elements[name], text=case.title) for name, case in solutions.items()}
        argument = replace(argument, elements=argument.elements | titled)
    figures = find_figures([*prose_in(dossier), *argument.prose], project)
    return DossierFile(dossier, source, project, argument, cases, budgets, subtotals, figures)


def _load_cases(argument: Argument, project: Project) -> dict[str, CaseFile]:
    solutions: dict[str, Element] = {}
    for element in argument.elements.values():
        if element.case:
            solutions.setdefault(element.case, element)
    problems = Problems()
    cases: dict[str, CaseFile] = {}
    by_id: dict[str, CaseFile] = {}
    for path, solution in solutions.items():
        with problems.gathered():
            source = document.read(path_to_open(project, path))
            nested = f"{path} is a dossier, and none can stand within a dossier. Name its cases or modules instead."
            refuse_dossier(source, solution.problem(nested, *([] if argument.implied else ["case"])))
            cases[path] = loaded = case_from(source, project.root)
            if (first := by_id.setdefault(loaded.case.id.casefold(), loaded)) is not loaded:
                cause = f"{first.document.path} has this id too, and a dossier knows its cases by id. Change one."
                raise source.error(("id",), cause)
    problems.raise_any()
    return cases
