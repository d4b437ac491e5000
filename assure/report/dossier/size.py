"""The limit on a dossier's size for the PDF, whose pages must all be in memory at once."""

from assure.dossier.loading import DossierFile

# Each item takes about half a megabyte to print.
MOST_ITEMS = 2000
ITEMS_IN_A_CASE = 20


def items_to_print(source: DossierFile) -> int:
    """An element is drawn once for each link to it, and the root once."""
    elements = source.argument.elements.values()
    links = sum(len(each.below) + bool(each.challenges) for each in elements)
    rows = sum(len(each.parts) for each in [*source.budgets.values(), *source.subtotals.values()])
    return max(len(elements), links + 1) + rows + ITEMS_IN_A_CASE * len(source.cases)


def why_no_pdf(source: DossierFile) -> str | None:
    """Return the reason if the dossier is too large to print."""
    if (items := items_to_print(source)) <= MOST_ITEMS:
        return None
    return (
        f"the dossier is too large for a PDF. It has {items:,} items to print, and the limit is {MOST_ITEMS:,}. "
        f"Each use of an element and each row of a budget is one item, and each case is {ITEMS_IN_A_CASE}."
    )
