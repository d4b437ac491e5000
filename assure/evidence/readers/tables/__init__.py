"""What the rows of a table mean, whether they come from CSV, a workbook or JSON Lines."""
