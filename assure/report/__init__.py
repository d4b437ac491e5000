"""The report: charts, argument diagram, HTML and PDF. It computes no statistics of its own."""
