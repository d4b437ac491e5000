"""Case files as people save them, YAML's traps, and the limits."""

import os
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from assure.case import document
from assure.case.loading import case_from, load_case
from assure.common.errors import InputError
from assure.common.text import decode
from tests.support import assure_process

CLEAN = """\
assure: 1
id: RPS-01
title: Déclenchement
system: {name: no, version: 1.10}
requirement:
  bound: 1e-4
  confidence: 99%
oracle:
  hidden_failure: [{r: 0, probability: 0.9}, {r: 0.5, probability: 0.1}]
campaigns:
  - {id: a, selection: operational, demands: 46050, failures: 0}
"""


def parse(content):
    return document.parse(Path("case.yaml"), content.encode() if isinstance(content, str) else content)


def load(content):
    return case_from(parse(content)).case


def test_scalars_stay_as_typed():
    case = load(CLEAN)
    assert (case.system.name, case.system.version) == ("no", "1.10")
    assert (case.requirement.bound, case.requirement.confidence) == (Fraction(1, 10_000), Fraction(99, 100))


SAVED = {
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")},
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "no-break spaces": CLEAN.replace("  ", "\xa0\xa0").replace(": ", ":\xa0"),
    "tabs after colons and lines": CLEAN.replace(": ", ":\t").replace("\n", " \t\n"),
    "document marks": f"---\n{CLEAN}...\n",
    "an empty second document": CLEAN + "---\n",
    "an end-of-file mark": CLEAN + "\x1a",
    "decomposed accents": CLEAN.replace("é", "e\u0301"),
    "curly quotes": CLEAN.replace("1.10", "“1.10”"),
    "capitals": CLEAN.replace("operational", "Operational"),
    "commas inside braces": CLEAN.replace("46050", "46,050").replace("0.5", "0,5"),
    "blank optional keys": CLEAN + "priors:\nprofile: ~\n",
    "anchors and merges": CLEAN.replace("r: 0,", "r: &none 0,").replace("failures: 0", "<<: {failures: *none, id: b}"),
}


@pytest.mark.parametrize("form", SAVED)
def test_as_people_save_it(form):
    assert load(SAVED[form]) == load(CLEAN)


def test_any_script_on_an_ascii_terminal(tmp_path):
    (tmp_path / "case.yaml").write_text(CLEAN.replace("RPS-01", "защита"), encoding="utf-8")
    plain = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    done = assure_process("check", tmp_path / "case.yaml", env=plain)
    assert (done.returncode, done.stderr) == (1, "")


ALIASES = "a0: &a0 [x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [{f'*a{n}, ' * 9}]\n" for n in range(9))
REFUSALS = [
    ("", "case.yaml:1:1: expected keys and values"),
    (CLEAN.replace("  bound", "\tbound"), "Use spaces, not tabs"),
    (CLEAN.replace("Déclenchement", "Trip: fast"), "case.yaml:3:12: not valid YAML"),
    (f"```yaml\n{CLEAN}```", "Remove the ``` lines"),
    (f"<<<<<<< HEAD\n{CLEAN}=======\n>>>>>>> main\n", "merge-conflict"),
    (f"{CLEAN}---\n{CLEAN}", "case.yaml:12:1: a second YAML document"),
    (CLEAN.replace("RPS", "R\x07"), "case.yaml:2:6: a control character"),
    (CLEAN.replace("Déclenchement", "защита").encode("cp1251"), "case.yaml:3: the text is in an encoding"),
    (CLEAN.replace("demands: ", "demands:"), "Put a space after each colon"),
    ("assure: 1\n000:\n", "000: unknown key"),
    ("a: *b", "names no earlier anchor"),
    ("a: &b [*b]", "names no earlier anchor"),
    ("<<: text", "merges mappings only"),
    ("[a]: b", "a key must be plain text"),
    ('a: "\\UFFFFFFFF"', "not valid YAML"),
    ("[" * 22 + "]" * 22, "limit of 20 levels"),
    (ALIASES, "limit of 100,000 values"),
    (f"a: &a {'x' * 50_000}\nb: [{'*a, ' * 90}]", "4 MiB of text"),
]


@pytest.mark.parametrize(("content", "words"), REFUSALS, ids=[words for _, words in REFUSALS])
def test_refusals(content, words):
    with pytest.raises(InputError) as caught:
        load(content)
    assert words in str(caught.value)


def test_size_limit(tmp_path):
    (tmp_path / "case.yaml").write_text(CLEAN + "#" * (1 << 20), encoding="utf-8")
    with pytest.raises(InputError, match="limit of 1 MiB"):
        load_case(tmp_path / "case.yaml")


SCRAPS = [
    *"\n\t:,-[]{}\"'#%|>?!\\é\0",
    ": ",
    "- ",
    "&a ",
    "*a ",
    "<<: ",
    "!!set ",
    "null",
    "---\n",
    "priors: ",
    "1e999",
]
edits = st.tuples(st.integers(0, len(CLEAN)), st.integers(0, 12), st.lists(st.sampled_from(SCRAPS), max_size=3))


@given(st.lists(edits, min_size=1, max_size=3))
def test_damage_is_refused_by_file_name_or_leaves_a_valid_case(changes):
    text = CLEAN
    for place, length, scraps in changes:
        text = text[:place] + "".join(scraps) + text[place + length :]
    try:
        case = load(text)
    except InputError as error:
        assert error.problems
        assert all(problem.startswith("case.yaml:") and "\n" not in problem for problem in error.problems)
    else:
        assert 0 < case.requirement.confidence < 1


@given(st.text("ab\r\né阀😀"), st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-32"]), st.integers(4, 9))
def test_decoding_does_not_depend_on_block_edges(text, encoding, size):
    content = text.encode(encoding)
    blocks = [content[start : start + size] for start in range(0, len(content), size)]
    assert "".join(decode(blocks, "file")) == text.replace("\r\n", "\n").replace("\r", "\n")


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ("<<: {a: x, b: y}|<<: {b: y, c: z}", {"a": "x", "b": "y", "c": "z"}),
        ("<<: {a: x}|<<: {a: y}|a: z", {"a": "z"}),
        ("<<: [{a: x}, {a: y}]", {"a": "x"}),
    ],
)
def test_merges_that_lose_no_value(lines, expected):
    assert document.parse(Path("any.yaml"), lines.replace("|", "\n").encode()).data == expected


@pytest.mark.parametrize("first", ["{a: 0}", "{a: }", "[{b: 1}, {a: [20]}]"])
def test_two_merges_that_disagree(first):
    with pytest.raises(InputError, match=r"any\.yaml:2:1: this << and an earlier one give 'a' different values"):
        document.parse(Path("any.yaml"), f"<<: {first}\n<<: {{a: 20}}".encode())


def test_an_alias_does_not_define_its_inner_anchors_again():
    data = document.parse(Path("case.yaml"), b"a: &x [&y 1]\nb: &y 2\nc: *x\nd: *y\n").data
    assert data == {"a": ["1"], "b": "2", "c": ["1"], "d": "2"}
