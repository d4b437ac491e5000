"""Fetches from a revision the files that a case or a dossier names, and no others.

The YAML is taken as it stands. Its mistakes are for the loader to report, once the files are there.
"""

from contextlib import suppress
from pathlib import Path

from assure.case import document
from assure.case.campaign import FILE_KEYS
from assure.case.figures import figure_paths
from assure.case.project import Project
from assure.common.errors import InputError
from assure.diff.git.case_search import texts_in
from assure.diff.git.revision import Revision

# The keys that name files: those that are only read, and those that may name more in turn.
_DATA_KEYS = {*FILE_KEYS, "file"}
_YAML_KEYS = {"case", "uses", "requires"}
_TOP_YAML_KEYS = {"profile", "cases", "argument"}


def fetch_named_files(revision: Revision, name: str) -> None:
    """Check out the file, the files that it names, and the files that those name in turn."""
    revision.fetch_file(name)
    # Each file to read, with the folder from which the figures in its prose are found.
    waiting: list[tuple[Path, str | None]] = [(revision.copy / name, None)]
    seen = set()
    while waiting:
        path, home = item = waiting.pop()
        if item in seen or not (project := _project(path, revision.copy)):
            continue
        seen.add(item)
        data = project.document.data
        folder = project.folder.relative_to(revision.copy).as_posix()
        home = folder if home is None or "id" in data else home
        texts = list(texts_in(data))
        for figure in figure_paths(text for _, text in texts):
            revision.fetch_file(f"{home}/{figure}")
        for keys, text in texts:
            is_yaml = keys[-1] in _YAML_KEYS or (len(keys) == 1 and keys[0] in _TOP_YAML_KEYS)
            pattern = text.replace("\\", "/")
            if is_yaml or keys[-1] in _DATA_KEYS:
                revision.fetch(pattern, folder)
            if is_yaml:
                with suppress(InputError):
                    waiting += [(project.path(found), home) for found in project.find(pattern, ())]


def _project(path: Path, root: Path) -> Project | None:
    try:
        source = document.read(path)
    except InputError:
        return None
    return Project(source, root) if isinstance(source.data, dict) else None
