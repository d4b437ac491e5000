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
        ("ok 1 - a # XFAIL open fault", FAILED),
        ("ok 1 # xpass", FAILED),
        ("ok 1 a # TIMEOUT 30 seconds", FAILED),
        ("ok 1 a # SKIP test failed, and is muted", FAILED),
        ("ok 1 - on # error it stops", PASSED),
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
    "a skipped parent": ("1..2|ok 1|    ok 1|    ok 2|    1..2|ok 2 # SKIP", (1, 0, 2)),
    "a failure under a skipped parent": ("1..1|    ok 1|    not ok 2|    1..2|ok 1 # SKIP", (1, 1, 1)),
    "a skipped grandparent": ("1..1|        ok 1|    ok 1|ok 1 # SKIP", (0, 0, 1)),
    "a skipped parent in braces": ("1..1|ok 1 - p # SKIP {|    1..1|    ok|}", (0, 0, 1)),
    "a skipped parent of comments": ("1..1|# 1..2|# ok 1|# ok 2|ok 1 # SKIP", (0, 0, 2)),
    "one space is no subtest": ("1..1| ok| ok| ok|ok 1", (1, 0, 0)),
    "one space, with a plan": ("1..1| 1..2| ok 1| ok 2|ok 1", (1, 0, 0)),
    "one space within a subtest": ("1..1|     ok|     ok|    ok 1|ok 1", (1, 0, 0)),
    "one space after the last result": ("1..1|ok 1| ok", (1, 0, 0)),
    "a failure after one space": ("1..1| ok 1| not ok 2|ok 1", (1, 1, 0)),
    "a subtest after a tab": ("1..1|\tok 1|\tok 2|ok 1", (2, 0, 0)),
    "an empty subtest": ("    1..0|ok 1|1..1", (0, 0, 0)),
    "a subtest in braces": ("1..1|ok 1 - p {|    1..2|    ok|    not ok|}", (2, 1, 0)),
    "a name that ends in a brace": ("1..2|not ok 1 - parses {|    1..1|    not ok|not ok 2 - p", (2, 2, 0)),
    "one name twice": ("1..2|ok 1 - a # time=1ms|not ok 2 a # time=2ms", (1, 1, 0)),
    "a hook beyond the plan": ("1..2|ok 1 a|ok 2 b|not ok 3 teardown_file failed", (3, 1, 0)),
    "a hook that moves the numbers on": ("1..2|ok 1 a|not ok 2 teardown_file failed|ok 3 b", (3, 1, 0)),
    "hooks that repeat a number": ("ok 1 a|not ok 2 after hook|not ok 2 before hook|ok 2 b|1..4", (4, 2, 0)),
    "subtests in comments": ("1..2|# TAP version 13|# 1..2|# ok 1 a|# not ok 2 b|ok 1 p|ok 2 q", (3, 1, 0)),
    "comments in comments": ("1..1|# 1..1|# # 1..2|# # ok 1 a|# # not ok 2 b|# ok 1 c|ok 1 p", (2, 1, 0)),
    "a failure in a comment": ("1..1|# ok 1 a|# not ok 2 b|ok 1 p", (1, 1, 0)),
    "a failure in a last comment": ("1..1|ok 1 p|# not ok 1 b", (2, 1, 0)),
    "a subtest in comments that crashed": ("1..1|# 1..3|# ok 1 a|# Bail out!|not ok 1 p", (2, 1, 0)),
    "output quoted after a failure": ("1..2|not ok 1|# (in test file a)|# 1..1|# ok 1|ok 2 # skip", (1, 1, 1)),
    "a subtest with no plan": ("KTAP version 1|1..1|  KTAP version 1|  ok 1 a|  ok 2 b|ok 1 p", (2, 0, 0)),
    "one group after another": ("1..1|ok 1 - a|# ok - group|1..1|not ok 1 - b|# not ok - group", (2, 1, 0)),
    "one run after another": ("KTAP version 1|1..1|ok 1 a|KTAP version 1|1..1|not ok 1 b", (2, 1, 0)),
    "a run within a run, not indented": (
        "KTAP version 1|1..2|KTAP version 1|1..2|ok 1 a|not ok 2 b|not ok 1 p|ok 2 q",
        (3, 1, 0),
    ),
    "one name under two parents": ("1..2|    1..1|    ok - a|ok - p|    1..1|    ok - a|ok - q", (2, 0, 0)),
}


@pytest.mark.parametrize("run", RUNS)
def test_runs(tmp_path, run):
    assert count(tmp_path, "r.tap", tap(RUNS[run][0])) == RUNS[run][1]


@pytest.mark.parametrize(
    "stamp",
    ["[    1.234567] ", "<6>[12345.678901][    T1] ", "[Mon Dec 21 17:00:00 2026] ", "Dec 21 17:00:00 rig kernel: "],
)
def test_a_kernel_log(tmp_path, stamp):
    lines = "usb 1-1: new device|KTAP version 1|1..1|    1..2|    ok 1 a|    not ok 2 b|not ok 1 p"
    assert count(tmp_path, "dmesg.log", stamp + tap(lines.replace("|", f"|{stamp}"))) == (2, 1, 0)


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
        ("1..2|ok|1..1|ok", "a second plan"),
        ("ok|1..1|1..1|ok", "a second plan"),
        ("1..1|ok|1..1", "cut off"),
        ("1..1|ok|Bail out! no rig", "r.tap:3: the run bailed out"),
        ("1..1|    1..1|    ok|    BAIL OUT!|ok", "bailed out"),
        ("1..1|    1..2|    ok|ok", "the plan is 2"),
        ("1..1|ok|    1..1|    not ok", "a subtest's result is missing"),
        ("1..3|ok 1|not ok 1 hook|ok 2", "cut off"),
        ("1..2|not ok 1|ok 2|ok 3", "more results than it planned"),
        ("1..2|not ok 1 setup_file failed", "stopped at a failed hook"),
        ("1..1|# 1..3|# ok 1|ok 1", "the plan is 3"),
        ("1..1|    ok 1|    ok 3|ok 1", "lost a result"),
        ("TAP version 13|1..2|ok 1|TAP version 13|1..2|ok 1|ok 2", "a subtest's result is missing"),
        ("1..1|" + "# " * 200 + "ok 1|ok 1", "limit of 100 levels"),
        ("1..1|ok 1|# fail 1", "r.tap:3: this total counts a failure"),
        ("1..1|# # Totals: pass:2 fail:1 xfail:0|ok 1", "this total counts a failure"),
        ("1..1|not|ok 1", "not valid TAP"),
        ("1..1|ok|not ok: valve", "not valid TAP"),
        ("1..1|ok|  ---|  out: x", "diagnostic block"),
        ("1..2|ok|  ---|    1..1|    not ok|ok", "diagnostic block"),
    ],
)
def test_refusals(tmp_path, text, words):
    assert words in refused(count, tmp_path, "r.tap", tap(text))
