import pytest

from tests.evidence.campaigns import count, ledger, refused

PASSED, FAILED, NO_DEMAND = (1, 0, 0), (1, 1, 0), (0, 0, 1)


def tap(text):
    return text.replace("|", "\n") + "\n"


@pytest.mark.parametrize(
    ("point", "expected"),
    [
        ("ok", PASSED),
        ("ok 1 - not ok", PASSED),
        (r"ok 1 - a \# TODO", PASSED),
        ("ok 1 - List#todos", PASSED),
        ("not ok", FAILED),
        ("not\xa0ok 1", FAILED),
        ("\x1b[31mnot ok\x1b[0m 1", FAILED),
        ("not ok 1 # TODO later", FAILED),
        ("ok 1 # todo", FAILED),
        (r"ok 1 - a \\# TODO", FAILED),
        ("not ok 1 # SKIP", FAILED),
        ("ok 1 # SKIP no rig", NO_DEMAND),
        ("ok 1 - # Skipped: no rig", NO_DEMAND),
        ("ok 1 - a#skip", NO_DEMAND),
        ("ok 1 - a # time=3ms # SKIP", NO_DEMAND),
    ],
)
def test_one_point(tmp_path, point, expected):
    assert count(tmp_path, "r.tap", f"1..1\n{point}\n") == expected


RUNS = {
    "everything skipped": ("TAP version 13|1..0 # skip no rig", (0, 0, 0)),
    "the plan last, and chatter": ("pragma +strict|ok|okay then|# not ok|ok|1..2", (2, 0, 0)),
    "out of order": ("1..3|ok 2|not ok 3|ok 1", (3, 1, 0)),
    "a diagnostic that quotes TAP": ("1..1|ok|# why|  ---|  out: >|    not ok 2|    ...|    1..9|  ...", (1, 0, 0)),
    "a passing parent hides a failure": ("# Subtest: p|    ok 1|    not ok 2|    1..2|ok 1 - p|1..1", (2, 1, 0)),
    "a parent failed by its child": ("        not ok|        1..1|    not ok|    1..1|not ok|1..1", (1, 1, 0)),
    "a parent that fails alone": ("    ok 1|    1..1|not ok 1|1..1", (2, 1, 0)),
    "a TODO inside a passing group": ("    not ok 1 # TODO|    ok 2 # SKIP|    1..2|ok 1|1..1", (1, 1, 1)),
    "an empty subtest": ("    1..0|ok 1|1..1", (0, 0, 0)),
    "a subtest in braces": ("1..1|ok 1 - p {|    1..2|    ok|    not ok|}", (2, 1, 0)),
    "a name that ends in a brace": ("1..2|not ok 1 - parses {|    1..1|    not ok|not ok 2 - p", (2, 2, 0)),
    "one name twice": ("1..2|ok 1 - a # time=1ms|not ok 2 a # time=2ms", (1, 1, 0)),
    "one name under two parents": ("1..2|    1..1|    ok - a|ok - p|    1..1|    ok - a|ok - q", (2, 0, 0)),
}


@pytest.mark.parametrize("run", RUNS)
def test_runs(tmp_path, run):
    assert count(tmp_path, "r.tap", tap(RUNS[run][0])) == RUNS[run][1]


def test_failures_are_named_by_their_path_or_line(tmp_path):
    found = ledger(tmp_path, {"r.tap": tap(r"1..2|    1..1|    not ok 1 - a \# \\|not ok 1 - p|not ok 2")})
    assert found["campaigns"][0]["failed_tests"] == ["p > a # \\", "r.tap:5"]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("1..3|ok|ok", "the plan is 3 and the results are 2"),
        ("1..1|ok|ok", "the plan is 1 and the results are 2"),
        ("1..2|ok 1|ok 3", "misnumbered"),
        ("1..2|ok 1|ok 1", "r.tap:3: test number 1"),
        ("ok|ok", "a plan (1..N)"),
        ("", "a plan (1..N)"),
        ("1..1|ok|1..1|ok", "a second plan"),
        ("1..1|ok|Bail out! no rig", "r.tap:3: the run bailed out"),
        ("1..1|    1..1|    ok|    BAIL OUT!|ok", "bailed out"),
        ("1..1|    1..2|    ok|ok", "the plan is 2"),
        ("1..1|ok|    1..1|    not ok", "a subtest's result is missing"),
        ("1..1|not|ok 1", "not valid TAP"),
        ("1..1|ok|not ok: valve", "not valid TAP"),
        ("1..1|ok|  ---|  out: x", "diagnostic block"),
        ("1..2|ok|  ---|    1..1|    not ok|ok", "diagnostic block"),
    ],
)
def test_refusals(tmp_path, text, words):
    assert words in refused(count, tmp_path, "r.tap", tap(text))
