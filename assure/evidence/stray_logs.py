"""Run logs that hold a failure and lie beside a case's evidence, though the case does not name them.

They are no input of the case, so they change no result: the commands tell their user on standard error.
"""

import gzip
import os
import posixpath
import zlib
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from assure.case.loading import CaseFile
from assure.common.errors import InputError
from assure.common.rounding import counted
from assure.common.text import one_line
from assure.evidence.readers import runlog
from assure.evidence.readers.runlog import Demand, Header
from assure.evidence.readers.source import GZIP_MARK, opened


@dataclass
class FoundLog:
    path: Path
    header: Header
    failed: set[int] = field(default_factory=set)


def named_files(source: CaseFile) -> dict[Path, int]:
    """Return each file that a campaign names, with links resolved, and the index of that campaign."""
    project = source.project
    return {
        project.path(name).resolve(): index
        for index, campaign in enumerate(source.case.campaigns)
        for place, pattern in enumerate(campaign.files)
        for name in project.find(pattern, ("campaigns", index, "files", place), may_be_absent=True)
    }


def failing_strays(source: CaseFile, running: Path | None = None) -> list[FoundLog]:
    """Return the unnamed logs, of any version, with failures that no named log holds. `running` counts as named."""
    named = {*named_files(source), *([running.resolve()] if running else [])}
    patterns = [pattern for campaign in source.case.campaigns for pattern in campaign.files]
    folders = {path.parent for path in named}
    folders |= {source.project.path(posixpath.dirname(pattern)).resolve() for pattern in patterns}
    beside = sorted(set(_files_in(folders, source.project.root)) - named)
    strays = [log for path in beside for log in _logs_in(path) if log.failed]
    for known in (log for path in named for log in _logs_in(path)) if strays else ():
        for stray in strays:
            if _draw(stray.header) == _draw(known.header):
                stray.failed -= known.failed
    return [stray for stray in strays if stray.failed]


def warnings(source: CaseFile, running: Path | None = None) -> Iterator[str]:
    assessed, strays = source.case.system.version, failing_strays(source, running)
    for stray in strays:
        name = source.project.name_of(stray.path)
        version, seed = stray.header.version, stray.header.seed
        found = f"warning: {source.project.shown(name)} holds {counted(len(stray.failed), 'failure')}"
        remedy = f"but {source.document.path} does not name it. Add {name} to a campaign's `files`"
        if version == assessed:
            yield f"{found} of the assessed version, {remedy}: a result that leaves it out is overstated."
        elif seed in _seeds_in_use(source):
            yield f"{found} of version {one_line(version, 60)}, {remedy}: it spends seed {seed}, which the case counts."


def _seeds_in_use(source: CaseFile) -> set[int]:
    logs = (log for path in named_files(source) for log in _logs_in(path, header_only=True))
    return {log.header.seed for log in logs if log.header.version == source.case.system.version}


def _draw(header: Header) -> tuple[int, str, str]:
    return header.seed, header.profile, header.version


def _files_in(folders: Iterable[Path], root: Path) -> Iterator[Path]:
    for folder in folders:
        if folder.is_relative_to(root):
            with suppress(OSError), os.scandir(folder) as entries:
                for entry in entries:
                    path = Path(os.path.realpath(entry.path) if entry.is_symlink() else entry.path)
                    if os.path.isfile(path) and path.is_relative_to(root):
                        yield path


def _starts_like_a_log(path: Path) -> bool:
    """Read only a file's first bytes, since a folder may hold many large files of other kinds."""
    with suppress(OSError, EOFError, zlib.error), path.open("rb") as file:
        is_packed = file.peek(2).startswith(GZIP_MARK)
        return runlog.starts_a_log((gzip.GzipFile(fileobj=file) if is_packed else file).read(1024))
    return False


def _logs_in(path: Path, *, header_only: bool = False) -> list[FoundLog]:
    """Return the run logs in a file, as far as it can be read."""
    logs: list[FoundLog] = []
    if _starts_like_a_log(path):
        with suppress(InputError), opened(path, path.name, str(path)) as source:
            for _, entry in runlog.entries(source, may_be_torn=True):
                if isinstance(entry, Header):
                    logs.append(FoundLog(path, entry))
                elif header_only:
                    break
                elif isinstance(entry, Demand) and not entry.passed:
                    logs[-1].failed.add(entry.number)
    return logs
