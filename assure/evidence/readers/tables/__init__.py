"""What the rows of a table mean, whether they come from CSV, a workbook or JSON Lines.

A format's reader finds the header and gives the rows to a `Table`, which reads them as the campaign declares.
Whatever is inferred from the look of a table is in `guesses`.
"""
