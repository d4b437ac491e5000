"""Whatever a case says stays text, and makes the build do nothing else."""

import json
import subprocess
import sys
from html.parser import HTMLParser

import pytest
from pypdf import PdfReader

from tests.report import gallery
from tests.report.reading import charts, html_of, pdf_pages, quick_html, words
from tests.support import write_case

MARKUP = '"></style></svg><script>x</script><video src=private.txt>{{ 191*7 }}&lt;'
PROSE = f"""{MARKUP}

# Heading

![picture](private.txt) [link](private.txt) <link rel="attachment" href="private.txt">
"""
# A hook cannot be removed, so it runs in a process of its own. Libraries look for fonts and Pango as they load.
GUARDED = """
import json, sys
import matplotlib.font_manager, weasyprint, assure.api

seen = []
def guard(event, arguments):
    starts = event.startswith(("socket.", "subprocess.", "os.system", "os.exec", "os.posix_spawn", "os.fork"))
    if starts or (event == "open" and "private.txt" in str(arguments[0])):
        seen.append(event)
        raise PermissionError(event)

sys.addaudithook(guard)
assure.build("case.yaml", ".")
during = list(seen)
try:
    open("private.txt")
except PermissionError:
    print(json.dumps([during, seen]))
"""


@pytest.fixture(scope="module")
def guarded(tmp_path_factory):
    """The folder of a case with markup in every text, and what its build was stopped from doing."""
    folder = tmp_path_factory.mktemp("markup")
    (folder / "private.txt").write_text("Not declared.")
    alarms = [{"test": MARKUP, "justification": PROSE}]
    write_case(
        folder,
        title=MARKUP,
        system={"name": MARKUP, "version": "<video>", "description": PROSE},
        document={"author": MARKUP, "revision": '"><video>'},
        requirement={"bound": "1e-3", "confidence": "99%", "per": "$\\x{<video>$", "source": PROSE},
        oracle={"hidden_failure": 0, "description": PROSE, "justification": PROSE},
        priors={"beta": {"a": 1, "b": 9, "justification": PROSE}},
        campaigns=[{"id": MARKUP, "description": PROSE, "exposure": 9000, "failures": 1, "false_alarms": alarms}],
        defences=dict.fromkeys(gallery.DEFENCES, PROSE),
        assumptions=[{"id": "<video>", "text": PROSE, "justification": PROSE}],
        defeaters=[{"id": MARKUP, "text": f"`{MARKUP}`"}],
        references=[{"id": MARKUP, "title": MARKUP}],
    )
    done = subprocess.run([sys.executable, "-c", GUARDED], cwd=folder, capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stderr
    return folder, json.loads(done.stdout)


def elements(markup):
    found, parser = [], HTMLParser()
    parser.handle_starttag = lambda tag, attributes: found.append((tag, dict(attributes)))
    parser.feed(markup)
    return found


def test_a_build_opens_no_connection_runs_no_command_and_reads_no_undeclared_file(guarded):
    during_the_build, with_a_deliberate_read = guarded[1]
    assert during_the_build == []
    assert with_a_deliberate_read == ["open"]


def test_markup_makes_no_element_and_no_address(guarded):
    markup = html_of(guarded[0])
    tags = [tag for tag, _ in elements(markup)]
    assert not {"script", "video"} & set(tags)
    assert (tags.count("h1"), tags.count("link"), tags.count("style")) == (1, 1, 1)
    addresses = [value for _, given in elements(markup) for key, value in given.items() if key in ("src", "href")]
    assert all(address.startswith(("data:", "#")) for address in addresses)
    assert f"The claim assessed: {MARKUP}, version <video>" in words(markup)
    assert "link (private.txt)" in words(markup)


def test_a_unit_is_drawn_on_charts_as_written(guarded):
    drawn = charts(html_of(guarded[0])).values()
    assert any("claimed, per $\\x{&lt;video&gt;$" in svg for svg in drawn)
    assert not any("<video" in svg for svg in drawn)


def test_the_pdf_shows_the_markup_and_attaches_nothing_more(guarded):
    assert "<script>x</script>" in pdf_pages(guarded[0])[0]
    assert sorted(PdfReader(guarded[0] / "report.pdf").attachments) == ["case.yaml", "results.json"]


def test_prose_takes_markdown(tmp_path):
    markup = quick_html(tmp_path, oracle={"hidden_failure": 0, "justification": "Seeded *all* faults:\n\n- one\n- two"})
    assert "<em>all</em>" in markup
    assert "<li>two</li>" in markup
