"""From a path to a validated case, with its profile."""

import os
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol

from assure.case import document, profile, rules
from assure.case.document import Document
from assure.case.figures import Figures, find_figures, prose_in
from assure.case.profile import Profile
from assure.case.project import Project, default_root
from assure.case.reading_rules import refuse_tags_in_tests
from assure.case.schema import Case
from assure.case.validation import validate
from assure.common.errors import InputError

PathLike = str | os.PathLike[str]


class SourceFile(Protocol):
    """A valid case or dossier: its YAML, and the project in which the files that it names must lie."""

    @property
    def document(self) -> Document: ...

    @property
    def project(self) -> Project: ...


@dataclass(frozen=True)
class ProfileFile:
    name: str
    document: Document
    profile: Profile


@dataclass(frozen=True)
class CaseFile:
    """A valid case, and where it came from."""

    case: Case
    document: Document
    project: Project
    profile: ProfileFile | None
    figures: Figures


def load_profile(path: PathLike, name: str = "") -> ProfileFile:
    source = document.read(Path(path))
    remedy = "Name the profile of one of its cases."
    refuse_dossier(source, f"{source.path}: is a dossier, and a profile is needed. {remedy}")
    return ProfileFile(name, source, validate(source, Profile, profile.RULES))


def load_case(path: PathLike, root: PathLike | None = None) -> CaseFile:
    return case_from(document.read(Path(path)), root)


def is_dossier(source: Document) -> bool:
    keys = source.data if isinstance(source.data, dict) else {}
    # A slip in the key is better explained by the dossier's rules than by a case's.
    return "requirement" not in keys and any(key.lower().rstrip("s") in ("case", "argument") for key in keys)


def refuse_dossier(source: Document, problem: str) -> None:
    """Raise the problem if a dossier was given where a case or a profile is needed."""
    if is_dossier(source):
        raise InputError(problem)


def project_of(source: Document, root: PathLike | None) -> Project:
    folder = source.path.parent.resolve()
    project = Project(source, default_root(folder) if root is None else Path(root).resolve())
    if not folder.is_relative_to(project.root):
        raise InputError(f"{source.path}: lies outside --root {root}. Name a folder that holds the case and its files.")
    return project


def case_from(source: Document, root: PathLike | None = None) -> CaseFile:
    refuse_dossier(source, f"{source.path}: is a dossier, and this command takes a single case. Name one of its cases.")
    refuse_tags_in_tests(source)
    case = validate(source, Case, rules.RULES)
    project = project_of(source, root)
    name = case.profile and project.find_one(case.profile, ("profile",))
    usage = load_profile(project.path(name), name) if name else None
    return CaseFile(case, source, project, usage, find_figures(prose_in([case, usage and usage.profile]), project))
