"""The draft campaigns, as YAML to paste into a case."""

import os
import posixpath
import re
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from itertools import count

from assure.case.validation import OPEN_QUESTION
from assure.common.rounding import counted
from assure.gsn.graph import unique_id
from assure.inspection.contents import Choices, Contents, Kind
from assure.inspection.questions import ANSWERS_FOR_A_COLUMN, Proposal, Question
from assure.inspection.yaml_text import as_yaml

_WIDTH = 106
_LONGEST_ID = 40
_NO_BREAK = "\0"
EXIT_STATUS_ADVICE = (
    "Many test runners leave a crash out of their results, but still end with an error. Put `echo $? > status` "
    "directly after the command that runs the tests, and add `exit_status_files: [status]`. Never write that file "
    "afterwards."
)


def wrapped(text: str, width: int, first: str, later: str) -> list[str]:
    """Break text into lines, each after its prefix. A word, or a short phrase in backticks, stays whole."""
    kept = re.sub("`[^`]{1,70}`", lambda phrase: phrase[0].replace(" ", _NO_BREAK), text)
    lines = textwrap.TextWrapper(width, first, later, break_long_words=False, break_on_hyphens=False).wrap(kept)
    return [line.replace(_NO_BREAK, " ") for line in lines]


def _comment(text: str) -> list[str]:
    return wrapped(text, _WIDTH, "# ", "# ")


def _choices(answers: Iterable[str]) -> list[str]:
    return [line for answer in answers for line in wrapped(answer, _WIDTH, "#   - ", "#     ")]


def draft_of(groups: Sequence[tuple[Contents, Proposal]], choices: Choices) -> str:
    """Return the `campaigns` section, with a campaign for each group of results. It is empty if there are none."""
    statuses = [name for contents, _ in groups if contents.kind is Kind.EXIT_STATUS for name in contents.files]
    results = [group for group in groups if group[0].kind is not Kind.EXIT_STATUS]
    every_file = {name for contents, _ in groups for name in contents.files}
    lines, ids, numbers = ["campaigns:"], set[str](), count(1)
    for contents, proposal in results:
        lines.append(f"  - id: {as_yaml(_new_id(contents, ids))}")
        keys = [*_about_files(contents, choices, statuses, every_file), *proposal.lines]
        lines += [f"    {line}" for line in (*keys, *_questions(proposal.questions, numbers))]
    return "\n".join(lines) + "\n" if results else ""


def _new_id(contents: Contents, taken: set[str]) -> str:
    stem = posixpath.basename(contents.files[0]).partition(".")[0] if len(contents.files) == 1 else ""
    name = re.sub(r"[\W_]+", "-", contents.sheet or stem).strip("-")
    return unique_id(name if 0 < len(name) <= _LONGEST_ID else "tests", taken)


def _about_files(contents: Contents, choices: Choices, statuses: list[str], every_file: set[str]) -> Iterator[str]:
    if contents.kind is Kind.RUN_LOG:
        yield from _comment("A run log states its version. The case must name the `profile` that it was drawn from.")
    else:
        yield "version:   # the version that was tested. If it is blank, these count as tests of system.version"
    yield from _list_of_files("files", contents.files)
    if others := len(_files_like(contents.files[0]) - every_file):
        cause = f"The folder holds {counted(others, 'other file')} with this ending."
        yield from _comment(f"{cause} The case must list every run, and above all those that failed.")
    if contents.kind is not Kind.RUN_LOG:
        yield from _list_of_files("exit_status_files", statuses) if statuses else _comment(EXIT_STATUS_ADVICE)
    stated = {"sheet": contents.sheet, "encoding": choices.encoding, "records": contents.records}
    yield from (f"{key}: {as_yaml(value)}" for key, value in stated.items() if value)


def _files_like(name: str) -> set[str]:
    """Return the files that the pattern `*.ENDING` matches in the folder of this one."""
    folder, ending = posixpath.dirname(name), posixpath.splitext(name)[1].lower()
    try:
        entries = os.listdir(folder or ".") if ending else []
    except OSError:
        return set()
    matches = (entry for entry in entries if entry.lower().endswith(ending) and not entry.startswith((".", "~$")))
    return {posixpath.join(folder, entry) for entry in matches}


def _list_of_files(key: str, names: list[str]) -> Iterator[str]:
    """Give a pattern where it matches exactly these files, since it will then match later runs too."""
    folder, ending = posixpath.dirname(names[0]), posixpath.splitext(names[0])[1]
    if len(names) > 1 and not re.search(r"[*?\[]", folder + ending) and _files_like(names[0]) == set(names):
        names = [posixpath.join(folder, f"*{ending}")]
    if len(names) == 1:
        yield f"{key}: [{as_yaml(names[0])}]"
    else:
        yield f"{key}:"
        yield from (f"  - {as_yaml(name)}" for name in names)


def _questions(questions: list[Question], numbers: Iterator[int]) -> Iterator[str]:
    """Give each question a key that no case accepts, so that a case is refused until the question is dealt with."""
    is_explained = False
    for question in sorted(questions, key=lambda question: not question.answers):
        if not question.answers and not is_explained:
            yield "#"
            yield from _comment("For each column below, add one of these. Put all entries of one key together.")
            yield from _choices(ANSWERS_FOR_A_COLUMN)
            is_explained = True
        yield "#"
        yield from _comment(question.ask)
        yield from _choices(question.answers)
        yield f"{OPEN_QUESTION} {next(numbers)}: delete this line when you have answered"
