"""One table, written in each format."""

import csv
import io
import json

from tests.evidence.campaigns import count, workbook


def delimited(rows, **dialect):
    text = io.StringIO()
    csv.writer(text, **dialect).writerows(rows)
    return text.getvalue()


WRITERS = {
    "r.csv": delimited,
    "quoted.csv": lambda rows: delimited(rows, quoting=csv.QUOTE_ALL),
    "r.tsv": lambda rows: delimited(rows, delimiter="\t"),
    "r.xlsx": workbook,
    "r.jsonl": lambda rows: "".join(json.dumps(dict(zip(rows[0], row, strict=True))) + "\n" for row in rows[1:]),
}


def reader(folder, name):
    """Counts rows, written as 'a,b|c,d' or as lists."""

    def read(rows, **settings):
        rows = [row.split(",") for row in rows.split("|")] if isinstance(rows, str) else rows
        return count(folder, name, WRITERS[name](rows), **settings)

    return read
