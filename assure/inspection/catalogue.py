"""What is known about the tools that write results: the files in `recipes/`, and `blind_spots.yaml`."""

from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict
from ruamel.yaml import YAML

from assure.common.text import folded

_FOLDER = Path(__file__).parent


class _Data(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)


class BlindSpot(_Data):
    """Something that a tool leaves out of its results, and how to run the tool so that nothing is lost."""

    tool: str
    hides: str
    safe: str
    # The formats that it concerns, each by the `NAME` of its reader. A recipe's own needs none.
    formats: tuple[str, ...] = ()
    # Text near the start of a file that shows that this tool wrote it.
    signs: tuple[str, ...] = ()


class Recognition(_Data):
    """The columns that a tool's records always have."""

    columns: tuple[str, ...] = ()
    # For each placeholder in the campaign, the headings of which the file must have exactly one.
    one_of: dict[str, tuple[str, ...]] = {}


class RecipeQuestion(_Data):
    """Something that the file cannot show, and that only the user knows."""

    ask: str
    answers: tuple[str, ...]
    # The columns whose values are shown with it.
    columns: tuple[str, ...] = ()
    # Whether it is asked only if one of those columns holds different values.
    only_if_values_differ: bool = False


class RecipeSample(_Data):
    """Small files in the tool's layout, with the keys that answer the questions, and the right counts."""

    files: dict[str, str]
    answer: dict[str, Any] = {}
    counts: dict[Literal["demands", "failures", "skipped", "left_out"], int]


class Recipe(_Data):
    """How to read one tool's results."""

    tool: str
    # Which of the tool's files it reads.
    output: str
    written_from: str
    # The path to the records, where the file is one JSON or XML document.
    records: str | None = None
    recognise: Recognition
    # For the ending of each file of the tool that cannot be read, how to get one that can.
    other_outputs: dict[str, str] = {}
    demand: str
    # The campaign's keys, as the YAML that is printed.
    campaign: str
    questions: tuple[RecipeQuestion, ...] = ()
    blind_spots: tuple[BlindSpot, ...]
    sample: RecipeSample

    def match(self, headings: Iterable[str]) -> dict[str, str] | None:
        """Return the heading for each placeholder, or None if these are not the headings of this tool."""
        by_folded = {folded(heading): heading for heading in headings}
        if not all(folded(column) in by_folded for column in self.recognise.columns):
            return None
        chosen = {}
        for placeholder, choices in self.recognise.one_of.items():
            found = [by_folded[name] for name in map(folded, choices) if name in by_folded]
            if len(found) != 1:
                return None
            chosen[placeholder] = found[0]
        return chosen


def _load(path: Path) -> Any:
    return YAML(typ="safe", pure=True).load(path.read_text(encoding="utf-8"))


def _recipe_data(name: str) -> dict[str, Any]:
    """Return a recipe's keys. With `like: NAME`, it takes those that it lacks from another recipe."""
    data: dict[str, Any] = _load(_FOLDER / "recipes" / f"{name}.yaml")
    if "like" in data:
        return _recipe_data(data.pop("like")) | data
    return data | {"blind_spots": [{"tool": data["tool"], **spot} for spot in data["blind_spots"]]}


@cache
def recipes() -> dict[str, Recipe]:
    """Return each recipe by the name of its file. Those that need more columns come first, since they are surer."""
    names = sorted(path.stem for path in (_FOLDER / "recipes").glob("*.yaml"))
    loaded = {name: Recipe.model_validate(_recipe_data(name)) for name in names}
    return dict(sorted(loaded.items(), key=lambda entry: -len(entry[1].recognise.columns)))


@cache
def blind_spots() -> list[BlindSpot]:
    """Return the blind spots of the tools that need no recipe."""
    return [BlindSpot.model_validate(row) for row in _load(_FOLDER / "blind_spots.yaml")]
