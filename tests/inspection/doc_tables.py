"""The tables of docs/inspect.md. `python -m tests.inspection.doc_tables` writes them again from the data."""

import re

from assure.inspection.catalogue import blind_spots, recipes
from tests.support import REPOSITORY

PAGE = REPOSITORY / "docs/inspect.md"


def with_table(page, header, rows):
    lines = [f"| {' | '.join(cells)} |\n" for cells in [header, ["---"] * len(header), *rows]]
    page, found = re.subn(re.escape(lines[0]) + r"(?:\|.*\n)*", lambda _: "".join(lines), page)
    assert found == 1, header
    return page


def with_current_tables(page):
    known = sorted(recipes().values(), key=lambda recipe: (recipe.tool.lower(), recipe.output))
    rows = [(recipe.tool, recipe.output, recipe.demand, recipe.written_from) for recipe in known]
    page = with_table(page, ["Producer", "File", "One demand is", "Written from"], rows)
    spots = dict.fromkeys([*blind_spots(), *(spot for recipe in known for spot in recipe.blind_spots)])
    rows = [(spot.tool, spot.hides, spot.safe) for spot in spots]
    return with_table(page, ["Tool", "What its file hides", "Safe setting"], rows)


if __name__ == "__main__":
    PAGE.write_text(with_current_tables(PAGE.read_text()))
