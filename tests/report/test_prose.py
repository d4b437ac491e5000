"""A report says what its author typed."""

import html
import itertools
import random
import re
from dataclasses import replace

import pytest
from ruamel.yaml import YAML

from assure.gsn.shapes import Card, best_width, fitted
from assure.report.fidelity import is_faithful
from assure.report.prose import code_spans, markdown, plain
from tests.report.reading import html_of, pdf_pages, words
from tests.report.test_figures import image, rendered
from tests.support import assure, write_case

AS_TYPED = [
    "> 99 % of stops",
    ">= 3 m",
    "- 20 C",
    "+ 5 V",
    "- .5 mm",
    "-",
    "- 20 C\n- 40 C\n+ 60 C",
    "Stops:\n> 99 % when dry\n> 95 % when wet",
    "2*m*g",
    "(a+b)*c + d*(e+f)",
    "2**8 and 3**4",
    "2 *3* 4",
    "*.* and *test*.csv",
    "max_load_kg",
    "__init__ calls __del__ in __main__.py",
    "# of loads",
    "# 3 failed",
    "The limit is on the\n# of loads",
    "[REQ-1]: brake\n[REQ-2]: stop",
    r"C:\logs\_old\*.csv",
    r"\\server\share\.hidden\#1\(a)",
    r"..\..\build\_out and logs\*.csv",
    "R&amp;D &#35;1",
    "3. Fire\n7. Flood\n12. Frost",
    "007) Fire\n007) Flood",
    "Hazards:\n3. Fire\n7. Flood",
]
TOO_WIDE = "| Figure | Value |\n| --- | --- |\n| P(fail|demand) | 0.00037 |"
TOO_DEEP = "".join(f"{'  ' * level}- level{level}\n" for level in range(12)) + "\nThe end, at 1e-4."


@pytest.mark.parametrize("text", AS_TYPED)
def test_signs_and_numbers_are_shown_as_typed(text):
    markup = markdown(text)
    assert words(markup) == " ".join(text.split())
    assert not re.search("<(pre|em|strong|ul|blockquote)", markup)
    assert plain(text) == text


@pytest.mark.parametrize(
    ("text", "part"),
    [
        ("Seeded *all* of _them_ (**twice**).", "<em>all</em> of <em>them</em> (<strong>twice</strong>)."),
        ("*Take 2*m*g here.*", "<em>Take 2*m*g here.</em>"),
        ("__Do not__ **stop:** go", "<strong>Do not</strong> <strong>stop:</strong> go"),
        ("# Scope\n\nAll.", "<p><strong>Scope</strong></p>"),
        ("# of loads\n\nMany.", "<p># of loads</p>"),
        (r"\*all\* 2\*m", "<p>*all* 2*m</p>"),
        ("* 3 pumps\n* 2 valves", "<li>2 valves</li>"),
        ("- pumps\n- 2 valves", '<li>pumps</li>\n<li style="list-style: none">- 2 valves</li>'),
        ("|a|b|\n|-|-|\n|P(x\\|y)|-3|", "<td>P(x|y)</td>\n<td>-3</td>"),
        ("- Run\n  ```sh\n  go\n  ```", "sh</p>\n<pre><code>go\n</code></pre>"),
        ('See [it](a.pdf "Issue 2").', "it (a.pdf &#34;Issue 2&#34;)."),
    ],
)
def test_marks_still_work(text, part):
    assert part in markdown(text)


@pytest.mark.parametrize(
    "text",
    [TOO_WIDE, TOO_DEEP, "a|b|c\n-|-|-\nP(x|y)|1", "a[i](x) <b>", "x\n=\n5", "x\n-\n5", r"[log](C:\a\_b)", "- 20. So"],
)
def test_prose_that_would_lose_something_is_plain_text(text):
    assert markdown(text) == f"<pre><code>{html.escape(text)}</code></pre>\n"
    assert plain(text) == text


def test_plain_text_keeps_its_figures(tmp_path):
    markup = rendered(tmp_path, f"![Rig](a.png)\n\n{TOO_WIDE}", {"a.png": image()})
    assert re.fullmatch(r"<pre>.*0\.00037.*</pre>\s<figure.*</figure>\s", markup, re.DOTALL)


@pytest.mark.parametrize(
    ("typed", "shown"),
    [("a b", "b a"), ("5 5", "5"), ("- 20", "20"), ("> 9", "9"), ("2*m", "2m"), ("2*m", "2 m"), (r"C:\_a", "C:_a")],
)
def test_the_guard_notices_a_loss(typed, shown):
    assert is_faithful(typed, typed)
    assert not is_faithful(typed, shown)


def random_prose(chance):
    """Each word and number is different, so that none can stand in for a lost one."""
    starts = ["", "", "", "- ", "+ ", "* ", "> ", "# ", "7. ", "12) ", "    ", "  - ", "| ", "```", "~~~", "\n"]
    starts += ["|-|-|\n", "---\n", "- " * 11]
    marks = [*'    *_`|\\[]()<>#&;!"=~:-+', "**", "__", "](", "![", "]: "]
    lines, counts = [], itertools.count(100)
    for _ in range(chance.randint(1, 6)):
        line = chance.choice(starts)
        for count in itertools.islice(counts, chance.randint(1, 4)):
            line += chance.choice([f"w{count}", f"{count}"]) + "".join(chance.choices(marks, k=chance.randint(1, 2)))
        lines.append(line)
    return "\n".join(lines)


def test_no_word_number_or_sign_is_lost_from_random_prose():
    chance, formatted = random.Random(1), 0
    for text in (random_prose(chance) for _ in range(1500)):
        markup = markdown(text)
        formatted += not markup.startswith("<pre>")
        for shown in (words(markup), plain(text)):
            assert re.findall(r"[^\W_]+", shown) == re.findall(r"[^\W_]+", text), text
            signed = re.findall(r"(?m)^(?:[-+>] )\d+", text)
            assert all(each in shown for each in signed), text
    assert formatted > 1000


def test_a_label_has_a_line_for_each_item_and_row():
    text = "Both\nof:\n\n- one\n- two\n\n|a|b|\n|-|-|\n|1|2|"
    assert plain(text) == "Both of:\n• one\n• two\na | b\n1 | 2"


def test_a_box_keeps_line_breaks():
    lines = ["Both of:", "• one", "• two", "- 20 C", "7. x"]
    card = Card("G1", "box", "\n".join(lines))
    assert [line.text for line in fitted(card, best_width(card)).lines] == ["G1", *lines]
    compact = replace(card, compact=True)
    assert [line.text for line in fitted(compact, best_width(compact)).lines] == ["G1", *lines]


def test_backticks_in_a_finding_do_not_pair_across_its_quotations():
    assert code_spans("“5` high.” Why: “6` low.” See `a`.") == "“5` high.” Why: “6` low.” See <code>a</code>."


def test_every_output_of_a_case_says_what_was_typed(tmp_path):
    texts = ["> 99 % of 2*m*g", "- 20 C", "3. Fire\n7. Flood\n12. Frost"]
    assumptions = [{"id": f"A{n}", "text": text, "justification": TOO_WIDE} for n, text in enumerate(texts)]
    defeaters = [{"id": "CG1", "text": "One *a", "accepted": "b* two"}]
    case = write_case(tmp_path, assumptions=assumptions, defeaters=defeaters)
    done = assure("build", case, "-o", tmp_path, "--format", "html,pdf,gsn", "--detail", "full")
    exported = YAML().load(tmp_path / "argument.gsn.yaml")
    labels = re.findall(r'<a class="label".*?</b>\n(.*?)</a>', html_of(tmp_path), re.DOTALL)
    # The case file follows in an appendix.
    table = " ".join(pdf_pages(tmp_path)).partition("assure: 1")[0].partition("Assumption Defence")[2]
    for number, text in enumerate(texts):
        assert exported[f"A{number}"]["text"] == text
        assert html.escape(text) in labels
        assert f"A{number} {' '.join(text.split())} | Figure" in table
    assert "0.00037" in table
    assert exported["CG1"]["text"] == "One *a (Accepted: b* two)"
    assert "“One *a”. The reason given: “b* two”." in " ".join(done.stdout.split())
