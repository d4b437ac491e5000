"""Each recipe is run on its own sample, and the docs' tables are those of the data."""

from tests.inspection.doc_tables import PAGE, with_current_tables


def test_the_tables_in_the_docs_are_current():
    page = PAGE.read_text()
    assert page == with_current_tables(page), "Run: python -m tests.inspection.doc_tables"
