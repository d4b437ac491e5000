"""`assure inspect FILE…`: what the files hold, what their tools hide, and a draft, as data and as lines of text."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from assure.common.rounding import counted
from assure.common.streams import Progress
from assure.common.text import listed, listed_briefly, one_line, shortened
from assure.inspection.catalogue import BlindSpot, blind_spots
from assure.inspection.columns import MOST_COLUMNS, MOST_SHOWN, Column
from assure.inspection.contents import Choices, Contents, Kind, contents_of
from assure.inspection.draft import EXIT_STATUS_ADVICE, draft_of, wrapped
from assure.inspection.questions import ANSWERS_FOR_A_COLUMN, Proposal, propose
from assure.inspection.yaml_text import as_yaml, in_quotes

_MOST_PATHS_SHOWN = 8
_MOST_INNER_PATHS_SHOWN = 10
# A longer name is not lined up with the others.
_WIDEST_NAME = 40
_LONGEST_NAME = 200
_USE_WIDTH = len("In the draft")
_DISTINCT_WIDTH = len("over 1,000")


@dataclass(frozen=True)
class FilesInspection:
    groups: list[tuple[Contents, Proposal]]
    draft: str

    def data(self) -> dict[str, Any]:
        return {"contents": [_group_data(*group) for group in self.groups], "draft": self.draft}

    def lines(self, width: int) -> Iterator[str]:
        for contents, proposal in self.groups:
            yield from _group_lines(contents, proposal, width)
            yield ""
        yield from wrapped(self._next_step(), width, "", "")
        if self.draft:
            yield ""
            yield from self.draft.removesuffix("\n").split("\n")

    def _next_step(self) -> str:
        if not self.draft:
            return "An exit status is no result by itself. List the file under a campaign's `exit_status_files`."
        step = "Paste this draft into a case in this folder that says `assure: 2`, in place of its `campaigns`."
        if questions := sum(len(proposal.questions) for _, proposal in self.groups):
            step += f" It has {counted(questions, 'question')}, and the case is refused while any is left."
        return f"{step} Then run `assure inspect CASE` to see how each record is judged."


def inspect_files(paths: Sequence[str], choices: Choices, progress: Progress | None = None) -> FilesInspection:
    groups = [(contents, propose(contents)) for contents in contents_of(paths, choices, progress)]
    return FilesInspection(groups, draft_of(groups, choices))


def _blind_spots_of(contents: Contents) -> tuple[list[BlindSpot], list[BlindSpot]]:
    """Return the blind spots of the tool that wrote the files, if it is known, and those of others with this format."""
    own = [*(contents.recipe.blind_spots if contents.recipe else ()), *contents.signed]
    return own, [spot for spot in blind_spots() if contents.format in spot.formats and spot not in own]


def _group_data(contents: Contents, proposal: Proposal) -> dict[str, Any]:
    recipe, (own, others) = contents.recipe, _blind_spots_of(contents)
    return {
        "files": contents.files,
        "format": contents.format,
        "sheet": contents.sheet,
        "records": contents.records,
        "record_count": contents.columns.record_count,
        "paths": [{"path": each.path, "record_count": each.count} for each in contents.paths.values()],
        "columns": [
            _column_data(column) | {"use": proposal.uses.get(name)} for name, column in contents.columns.by_name.items()
        ],
        "has_more_columns": contents.columns.has_more,
        "recipe": recipe and recipe.model_dump(include={"tool", "output", "written_from", "demand"}),
        "blind_spots": [spot.model_dump(include={"tool", "hides", "safe"}) for spot in (*own, *others)],
        "advice": [EXIT_STATUS_ADVICE] if contents.kind in (Kind.TABLE, Kind.TESTS) else [],
        "notes": contents.notes,
        "questions": [
            {"question": each.ask, "answers": list(each.answers or ANSWERS_FOR_A_COLUMN)} for each in proposal.questions
        ],
    }


def _column_data(column: Column) -> dict[str, Any]:
    return {
        "name": column.name,
        "filled": column.filled,
        "distinct": len(column.values),
        "has_more": column.has_more,
        "examples": [{"value": value, "count": count} for value, count in column.examples()],
        "range": column.extremes and list(column.extremes),
        "inner": [_column_data(inner) for inner in column.inner.values()],
    }


def _group_lines(contents: Contents, proposal: Proposal, width: int) -> Iterator[str]:
    # A file's name may hold a line end, which must not start a line of its own.
    yield listed_briefly([as_yaml(name) for name in contents.files])
    for sentence in _sentences(contents):
        yield from wrapped(sentence, width, "  ", "    ")
    yield ""
    yield from _column_lines(contents, proposal, width)
    own, others = _blind_spots_of(contents)
    # Where the file shows which runner wrote it, the other runners are only named.
    in_full = own if contents.signed else own + others
    if in_full:
        yield ""
        yield "  What a file like this can hide. The claim is overstated unless the safe setting was used."
    for spot in in_full:
        yield from wrapped(f"{spot.tool}: {spot.hides}.", width, "  - ", "    ")
        yield from wrapped(f"Safe setting: {spot.safe}", width, "    ", "    ")
    if contents.signed and others:
        tools = "; ".join(spot.tool for spot in others)
        yield from wrapped(f"For other tools that write this format, see --json: {tools}.", width, "  ", "  ")


def _sentences(contents: Contents) -> Iterator[str]:
    yield f"Format: {contents.format}" + (f", sheet {as_yaml(contents.sheet)}" if contents.sheet else "")
    if recipe := contents.recipe:
        yield f"Recipe: {recipe.tool}, for {recipe.output}. It was written from {recipe.written_from}."
        yield f"One demand is {recipe.demand}."
    place = f", at the path {in_quotes(contents.records)}" if contents.records else ""
    yield f"Records: {contents.columns.record_count:,}{place}"
    others = [each for each in contents.paths.values() if each.path != contents.records and each.count]
    if others and not (recipe and recipe.records == contents.records):
        shown = [f"{in_quotes(each.path)} ({each.count:,})" for each in others]
        yield f"Other paths that could hold the records: {listed(shortened(shown, _MOST_PATHS_SHOWN))}"
    yield from (f"Note: {one_line(note)}" for note in contents.notes)


def _column_lines(contents: Contents, proposal: Proposal, width: int) -> Iterator[str]:
    rows = [row for column in contents.columns.by_name.values() for row in _rows(column, proposal)]
    name_width = max((len(name) for name, _, _ in rows if len(name) <= _WIDEST_NAME), default=0)

    def start(name: str, use: str, distinct: str) -> str:
        uses = f"{use:<{_USE_WIDTH}}  " if proposal.uses else ""
        return f"  {name:<{max(name_width, len('Column'))}}  {uses}{distinct:>{_DISTINCT_WIDTH}}  "

    yield start("Column", "In the draft", "Distinct") + "Values"
    for name, use, column in rows:
        if column is None:
            yield f"  {name}"
            continue
        line = start(name, use, f"{'over ' * column.has_more}{len(column.values):,}" if column.filled else "")
        longest_first = map(column.in_words, range(MOST_SHOWN, 1, -1))
        yield line + next((text for text in longest_first if len(line + text) <= width), column.in_words(1))
    if contents.columns.has_more:
        yield f"  Only the first {MOST_COLUMNS} columns are shown."


def _rows(column: Column, proposal: Proposal) -> Iterator[tuple[str, str, Column | None]]:
    """Yield the label, the use and the values of a column, and then of the paths into it."""
    use = proposal.uses.get(column.name, "")
    yield one_line(column.name, _LONGEST_NAME) or '""', use, column
    inner = [] if use == "ignored" else column.inner_by_interest
    for each in inner[:_MOST_INNER_PATHS_SHOWN]:
        yield f"  {one_line(each.name, _LONGEST_NAME)}", "", each
    if more := len(inner[_MOST_INNER_PATHS_SHOWN:]):
        yield f"  and {more} more: see --json", "", None
