"""One module a format. A reader reports records, and knows no rule for what counts."""
