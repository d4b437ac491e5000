"""Counting files that a test writes."""

import io
import json
from functools import lru_cache

import openpyxl
import pytest

from assure.case import document
from assure.case.loading import case_from
from assure.common.errors import InputError
from assure.evidence.counting import gather
from tests.support import PLAN

HOURLY = {"bound": "1e-4", "confidence": "99%", "per": "hour"}


def write(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)


def evidence(folder, campaigns, root=None, **sections):
    return gather(_case(folder, _text(campaigns, sections), root))


def _text(campaigns, sections):
    return json.dumps(PLAN | sections | {"campaigns": campaigns}, ensure_ascii=False)


def _case(folder, text, root=None):
    return case_from(document.parse(folder / "case.yaml", text.encode()), root)


# Loading a case takes longer than reading a small file, and many tests read file after file for one case.
_same_case = lru_cache(maxsize=8)(_case)


def ledger(folder, contents, hourly=False, **settings):
    """Of one campaign on the assessed version, 2.0, that reads these files."""
    write(folder, contents)
    campaign = {"id": "rig", "version": "2.0", "files": list(contents), **settings}
    return gather(_same_case(folder, _text([campaign], {"requirement": HOURLY} if hourly else {}))).ledger


def totals(ledger):
    return ledger.get("demands", ledger.get("exposure")), ledger["failures"], ledger["skipped"]


def count(folder, name, content, **settings):
    """(demands or exposure, failures, skipped)"""
    return totals(ledger(folder, {name: content}, **settings))


def refused(function, *arguments, **options):
    with pytest.raises(InputError) as caught:
        function(*arguments, **options)
    return str(caught.value)


def workbook(*sheets):
    """An xlsx file whose sheets are called S1, S2 and so on."""
    book, content = openpyxl.Workbook(write_only=True), io.BytesIO()
    for number, rows in enumerate(sheets, 1):
        sheet = book.create_sheet(f"S{number}")
        for row in rows:
            sheet.append(row)
    book.save(content)
    return content.getvalue()


def suite(*cases, **header):
    attributes = "".join(f' {key}="{value}"' for key, value in ({"name": "s"} | header).items())
    return f"<testsuite{attributes}>\n" + "\n".join(cases) + "\n</testsuite>"


def case(name, inner="", **more):
    attributes = "".join(f' {key}="{value}"' for key, value in ({"classname": "c", "name": name} | more).items())
    return f"<testcase{attributes}>{inner}</testcase>"


def table(*rows, header="test,result"):
    """A CSV file."""
    return "\n".join([header, *rows]) + "\n"


def passes(names):
    return [f"{name},pass" for name in names]


def named(count, start=0):
    return [f"T{number}" for number in range(start, start + count)]


def run_log(seed, version, ids, failed=(), shard="1/1"):
    header = {"assure_log": 1, "seed": seed, "profile": "p", "version": version, "shard": shard}
    records = [{"id": number, "outcome": "fail" if number in failed else "pass"} for number in ids]
    return "".join(json.dumps(line) + "\n" for line in [header, *records])


def campaigns_of(folder, *settings):
    """Each is a campaign's keys, with the content of its one file under `content`. They are c1, c2 and so on."""
    campaigns = []
    for number, keys in enumerate(map(dict, settings), 1):
        if "content" in keys:
            name = f"{number}.{'jsonl' if keys['content'].startswith('{') else 'csv'}"
            write(folder, {name: keys.pop("content")})
            keys["files"] = [name]
        campaigns.append({"id": f"c{number}", **keys})
    return campaigns


def gathered(folder, *settings, **sections):
    return evidence(folder, campaigns_of(folder, *settings), **sections)
