"""Describes the files that are cited and not read, such as a case's references and a dossier's documents."""

from collections.abc import Sequence

from assure.case.document import Location
from assure.case.project import Project
from assure.case.schema import Reference
from assure.common.errors import InputError, Problems
from assure.common.streams import sha256_of
from assure.evidence.ledger import FileEntry
from assure.evidence.readers.unsupported import refuse_lfs_pointer


def describe_references(project: Project, references: Sequence[Reference], problems: Problems) -> dict[str, FileEntry]:
    """Return the path, size and digest of each reference that has a file, by its id."""
    entries = {}
    for index, reference in enumerate(references):
        if reference.file:
            with problems.gathered():
                entries[reference.id] = describe_file(project, reference.file, ("references", index, "file"))
    return entries


def describe_file(project: Project, pattern: str, location: Location) -> FileEntry:
    name = project.find_one(pattern, location)
    path = project.path(name)
    try:
        refuse_lfs_pointer(path, project.shown(name))
        return FileEntry(path=name, size=path.stat().st_size, sha256=sha256_of(path))
    except OSError as error:
        raise InputError(f"{project.shown(name)}: cannot be read ({error.strerror}). Check its permissions.") from None
