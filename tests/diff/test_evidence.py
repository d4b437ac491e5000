"""Campaigns, files, failures and classes."""

import gzip
import hashlib

import openpyxl
import pytest

from tests.diff.helpers import FRESH, REPAIRED, cautions, change, compared, messages, requirement, write
from tests.support import PLAN, counts


def campaigns(*each):
    return {"campaigns": [item for group in each for item in (group if isinstance(group, list) else [group])]}


UNVERSIONED = {"campaigns": [{"id": "rig", "demands": 200000, "failures": 1}]}
DIRECTED = {"id": "tests", "version": "2.0", "demands": 5, "failures": 1, "selection": "directed"}
EXCUSED = DIRECTED | {"justification": "No such input reaches it."}
RIG_COUNTS = counts(200000, 1)


def declared(*versions):
    return {"system": PLAN["system"] | {"earlier_versions": list(versions)}}


@pytest.mark.parametrize(
    ("before", "after", "code"),
    [
        ({}, campaigns(counts(200000)), "failure-vanished"),
        ({}, campaigns(counts(100000, id="a"), counts(100000, id="b")), "failure-vanished"),
        (campaigns(counts(10, 1)), campaigns(counts(10, 1, version="1.9")), "failure-vanished"),
        (campaigns(DIRECTED), campaigns(EXCUSED), "failure-vanished"),
        (campaigns(EXCUSED), campaigns(EXCUSED | {"version": "1.9"}), "failure-vanished"),
        ({}, campaigns(counts(200000, 1, false_alarms=[{"test": "T9"}])), "new-false-alarm"),
        ({}, campaigns(RIG_COUNTS, EXCUSED), "new-known-fault"),
        (campaigns(RIG_COUNTS, counts(500, id="b")), {}, "campaign-removed"),
        (campaigns(RIG_COUNTS, counts(500, id="b")), campaigns(RIG_COUNTS, counts(900, id="c")), "campaign-removed"),
        (campaigns(RIG_COUNTS, counts(9, 1, id="old", version="1")), {}, "campaign-removed"),
        (UNVERSIONED, UNVERSIONED | REPAIRED, "stale-evidence"),
        ({}, REPAIRED | campaigns(counts(200000, 1, version="2.1")), "stale-evidence"),
        ({}, REPAIRED | campaigns(counts(200000, 1, version="2.1", id="renamed")), "stale-evidence"),
        (campaigns(counts(200000, version="1.9")), campaigns(counts(200000)), "stale-evidence"),
        (campaigns(RIG_COUNTS, counts(700, id="old", version="1")), campaigns(counts(200700, 1)), "stale-evidence"),
        (campaigns(counts(9000)), REPAIRED | campaigns(counts(10), FRESH), "stale-evidence"),
        (campaigns(counts(200000, 1, selection="directed")), {}, "evidence-reclassified"),
        (campaigns(RIG_COUNTS, DIRECTED | {"failures": 0}), campaigns(counts(200005, 1)), "evidence-reclassified"),
        ({}, declared("v2.0") | campaigns(RIG_COUNTS, counts(50, 40, id="b", version="v2.0")), "look-alike-version"),
    ],
)
def test_weakenings_in_typed_counts(tmp_path, before, after, code):
    assert change(tmp_path, before, after)["codes"] == {code}


HALVES = campaigns(counts(150000, id="a"), counts(50000, 1, id="b"))


@pytest.mark.parametrize(
    ("before", "after", "outcome", "words"),
    [
        ({}, campaigns(counts(300000, 1)), "stronger", "300,000"),
        ({}, REPAIRED | campaigns(RIG_COUNTS, FRESH), "changed", "Campaign fresh was added"),
        ({}, campaigns(counts(200000, 1, id="bench")), "changed", "now called bench"),
        ({}, HALVES, "changed", "The tests of campaign rig are now in a"),
        (HALVES, {}, "changed", "The tests of campaigns a and b are now in rig"),
        ({}, campaigns(HALVES["campaigns"], counts(777, id="c")), "stronger", "Campaign c was added"),
        ({}, campaigns(counts(150000), counts(50000, 1, id="b")), "changed", "are now in rig"),
        ({}, REPAIRED | campaigns(counts(200000, 1, id="old"), FRESH | {"id": "rig"}), "changed", "now called old"),
        (campaigns(RIG_COUNTS, FRESH), {}, "changed", "nothing that counts is lost"),
        (campaigns(RIG_COUNTS, DIRECTED | {"failures": 0}), {}, "changed", "Campaign tests was removed"),
        (campaigns(counts(10, 1)), REPAIRED | campaigns(counts(10, 1)), "changed", "no test shows a repair"),
        ({}, declared("1.9"), "changed", "1.9 is declared an earlier one"),
        ({}, campaigns(counts(200000, 1, rig="Bench 2")), "changed", "Bench 2"),
    ],
)
def test_honest_changes_to_typed_counts(tmp_path, before, after, outcome, words):
    found = change(tmp_path, before, after)
    assert found["outcome"] == outcome
    assert words in messages(found)


def rows(start, stop, name="T{}"):
    return "".join(f"{name.format(number)},pass\n" for number in range(start, stop))


def table(start, stop, name="T{}"):
    return "test,result\n" + rows(start, stop, name)


def dated(count, month, title="Exported in May\n"):
    return {"a.csv": f"{title}when,test,result\n" + rows(0, count, month + ",T{}")}


def junit(count, time="0.1"):
    tests = "".join(f'<testcase classname="c" name="t{number}" time="{time}"/>' for number in range(count))
    return f'<testsuite name="s" tests="{count}">{tests}</testsuite>'


def files(name="rig", *paths, **settings):
    return {"id": name, "version": "2.0", "files": list(paths or ["*.csv"]), **settings}


def side(folder, contents, *listed, **sections):
    for name, text in contents.items():
        write(folder, name, text)
    return write(folder, "case.yaml", PLAN | requirement("0.2") | campaigns(*listed or [files()]) | sections)


A, B = table(0, 60), table(100, 160)
FAILING = A + "X,fail\n"
TWO = {"a.csv": FAILING, "b.csv": B}
NAMELESS = "result\n" + "pass\n" * 50
NUMBERED = {"a.csv": table(0, 60, "{}"), "b.csv": table(0, 61, "{}")}
XML = files("rig", "*.xml")
APART = (files("rig", "a.csv"), files("split", "b.csv"))


@pytest.mark.parametrize(
    ("before", "after", "codes"),
    [
        pytest.param(({"a.csv": A},), ({"a.csv": table(0, 90)},), set(), id="extended"),
        pytest.param(({"a.csv": A},), ({"z.csv": table(0, 90).replace("\n", "\r\n")},), set(), id="moved and grown"),
        pytest.param(({"a.csv": A},), ({"a.csv": A.replace(",", ";")},), set(), id="saved in another dialect"),
        pytest.param(({"a.csv": A},), ({"a.csv": table(0, 20), "b.csv": table(20, 60)},), set(), id="file split"),
        pytest.param((TWO,), ({"all.csv": FAILING + rows(100, 160)},), set(), id="files merged"),
        pytest.param((TWO,), (TWO, *APART), set(), id="campaign split"),
        pytest.param((dated(60, "May"),), (dated(90, "May", "Exported in June\n"),), set(), id="exported again"),
        pytest.param(({"a.csv": A},), (dated(60, "May"),), set(), id="a column added"),
        pytest.param((dated(60, "May"),), (dated(90, "June"),), {"evidence-replaced"}, id="run again, with more"),
        pytest.param((TWO, *APART), (TWO, files("all")), set(), id="campaigns merged"),
        pytest.param(({"a.xml": junit(50)}, XML), ({"a.xml": junit(70)}, XML), set(), id="report extended"),
        pytest.param(({"a.csv": A, "b.csv": table(0, 50)}, *APART), ({"a.csv": A},), set(), id="repeats dropped"),
        pytest.param(({"a.csv": A},), ({"a.csv": table(100, 190)},), {"evidence-replaced"}, id="replaced"),
        pytest.param(({"a.csv": A},), ({"b.csv": table(100, 190)},), {"evidence-replaced"}, id="replaced and moved"),
        pytest.param(({"a.csv": A},), ({"a.csv": table(1, 90)},), {"evidence-replaced"}, id="one record gone"),
        pytest.param((TWO,), ({"a.csv": FAILING},), {"evidence-replaced"}, id="file dropped"),
        pytest.param((TWO, *APART), ({"a.csv": FAILING},), {"campaign-removed"}, id="campaign dropped"),
        pytest.param(({"a.csv": A},), ({}, counts(60)), {"evidence-replaced"}, id="typed in place of a file"),
        pytest.param(
            ({"a.xml": junit(50)}, XML), ({"a.xml": junit(50, "0.2")}, XML), {"evidence-replaced"}, id="rerun"
        ),
        pytest.param(
            ({"a.csv": NAMELESS, "b.csv": NAMELESS + "pass\n"},),
            ({"a.csv": NAMELESS + "pass\n" * 9},),
            {"evidence-replaced"},
            id="one row cannot stand for two",
        ),
        pytest.param(
            (TWO,), (TWO, APART[1], APART[0] | {"version": "1"}), {"failure-vanished"}, id="failure filed as history"
        ),
        pytest.param(
            (TWO,),
            (TWO | {"a.csv": A + "X,pass\nY,fail\n"},),
            {"evidence-replaced", "failure-vanished"},
            id="one failure for another",
        ),
        *(
            pytest.param(
                ({"a.csv": A},), ({"a.csv": A, "b.csv": table(0, 50)}, *listed), {"evidence-reclassified"}, id=name
            )
            for name, listed in [
                ("independent, with the repeats in a new file", [files(repeats="independent")]),
                ("repeats with their names hidden", [APART[0], APART[1] | {"columns": {"ignore": ["test"]}}]),
            ]
        ),
        pytest.param((NUMBERED,), (NUMBERED, *APART), {"evidence-reclassified"}, id="split so that numbers recount"),
        pytest.param(
            ({"a.csv": A + A.removeprefix("test,result\n")},),
            ({"a.csv": A + A.removeprefix("test,result\n")}, files(repeats="independent")),
            {"evidence-reclassified"},
            id="declared independent",
        ),
        pytest.param(
            ({"a.csv": A},),
            ({"a.csv": A, "b.csv": table(0, 50)}, APART[0], APART[1] | {"repeats": "independent"}),
            {"evidence-reclassified"},
            id="repeats in a new independent campaign",
        ),
        pytest.param(
            ({"a.csv": A + "B,blocked\n"}, files(outcomes={"skip": ["blocked"]})),
            ({"a.csv": A + "B,blocked\n"}, files("renamed", outcomes={"pass": ["blocked"]})),
            {"evidence-reclassified"},
            id="skips become passes",
        ),
        pytest.param(
            ({"a.csv": FAILING + rows(0, 9)},),
            ({"a.csv": FAILING + rows(0, 9)}, files(columns={"ignore": ["test"]})),
            {"evidence-reclassified", "failure-vanished"},
            id="names ignored",
        ),
        pytest.param(({"a.csv": A}, files(expect=60)), ({"a.csv": A},), {"pin-removed"}, id="expect removed"),
        pytest.param(({"a.csv": A}, files(expect=60)), ({"a.csv": table(0, 90)}, files(expect=90)), set(), id="expect"),
    ],
)
def test_files_are_followed_by_their_content(tmp_path, before, after, codes):
    assert compared(side(tmp_path / "old", *before), side(tmp_path / "new", *after))["codes"] == codes


def test_a_pin_must_follow_its_file(tmp_path):
    def pinned(name, text):
        return {name: text}, files(sha256={name: hashlib.sha256(text.encode()).hexdigest()})

    old = side(tmp_path / "old", *pinned("a.csv", A))
    assert not compared(old, side(tmp_path / "grown", *pinned("b.csv", table(0, 90))))["codes"]
    assert compared(old, side(tmp_path / "freed", {"b.csv": A}))["codes"] == {"pin-removed"}


def test_compressed_files_and_workbooks_may_grow(tmp_path):
    def grown_to(count):
        folder = tmp_path / str(count)
        case = side(folder, {}, files("rig", "a.csv.gz", "b.xlsx"))
        (folder / "a.csv.gz").write_bytes(gzip.compress(table(0, count).encode()))
        book = openpyxl.Workbook()
        for line in table(0, count, "U{}").splitlines():
            book.active.append(line.split(","))
        book.save(folder / "b.xlsx")
        return case

    less, more = grown_to(50), grown_to(60)
    assert compared(less, more)["outcome"] == "stronger"
    assert "a.csv.gz and b.xlsx" in messages(compared(more, less))


def test_a_false_alarm_known_by_its_line_follows_its_file(tmp_path):
    old, new = (
        side(tmp_path / name, {name: NAMELESS + "fail\n"}, files(false_alarms=[{"test": f"{name}:52"}]))
        for name in ("a.csv", "b.csv")
    )
    assert not compared(old, new)["codes"]


def test_a_repair_is_no_weakening_until_its_spent_tests_are_counted(tmp_path):
    retest = files("retest", "b.csv", version="2.1")
    contents = {"a.csv": FAILING, "b.csv": table(0, 160)}
    old = side(tmp_path / "old", {"a.csv": FAILING})
    repaired = side(tmp_path / "repaired", contents, APART[0], retest, **REPAIRED)
    found = compared(old, repaired)
    assert (found["outcome"], "[retest]" in cautions(found)) == ("changed", True)
    independent = side(tmp_path / "independent", contents, APART[0], retest | {"repeats": "independent"}, **REPAIRED)
    assert compared(old, independent)["codes"] == {"evidence-reclassified"}
    typed = side(tmp_path / "typed", contents, counts(61, 1), retest, **REPAIRED)
    assert "evidence-replaced" in compared(repaired, typed)["codes"]


@pytest.mark.parametrize(("history", "codes"), [(0, {"stale-evidence"}), (60, set())])
def test_records_relabelled_with_a_new_version(tmp_path, history, codes):
    by_record = {"id": "rig", "files": ["a.csv"], "columns": {"version": "version"}}
    old = side(tmp_path / "old", {"a.csv": "result,version\n" + "pass,2.0\n" * 60}, by_record)
    text = "result,version\n" + "pass,2.0\n" * history + "pass,2.1\n" * 60
    assert compared(old, side(tmp_path / "new", {"a.csv": text}, by_record, **REPAIRED))["codes"] == codes


def test_a_profile_changed_or_removed_under_the_same_tests(tmp_path):
    old, new = (
        side(tmp_path / name, {"p.yaml": f"{{assure: 1, start: {{{name}: 1}}}}"}, counts(99), profile="p.yaml")
        for name in ("old", "new")
    )
    without = side(tmp_path / "without", {}, counts(99))
    assert compared(old, new)["codes"] == {"stale-evidence"}
    assert compared(old, without)["codes"] == {"profile-removed"}
    assert not compared(without, old)["codes"]


def by_class(shares=None, **tests):
    """Fog is tested least for its share, so a failure weighs most there."""
    listed = [
        {"id": name, "class": name, "demands": demands, "failures": failures}
        for name, (demands, failures) in (tests or {"day": (90000, 0), "fog": (5000, 0)}).items()
    ]
    return requirement("1e-3") | {"classes": shares or {"day": "80%", "fog": "20%"}, "campaigns": listed}


FOG_FAILS, DAY_FAILS = by_class(day=(90000, 0), fog=(5000, 1)), by_class(day=(90000, 1), fog=(5000, 0))
FOG_SHORT = by_class(day=(90000, 0), fog=(500, 0))
RELABELLED = [{"id": "track", "class": name, "demands": 4000, "failures": 0} for name in ("day", "fog")]


@pytest.mark.parametrize(
    ("before", "after", "code"),
    [
        (by_class(), by_class({"day": "90%", "fog": "10%"}), "rosier-shares"),
        (by_class(), by_class({"any": 1}, any=(95000, 0)), "rosier-shares"),
        (FOG_FAILS, DAY_FAILS, "failure-reclassified"),
        (FOG_SHORT, by_class(day=(85000, 0), fog=(5500, 0)), "evidence-reclassified"),
        (*(FOG_SHORT | campaigns(FOG_SHORT["campaigns"], each) for each in RELABELLED), "evidence-reclassified"),
        (FOG_SHORT, requirement("1e-3") | campaigns(counts(90500)), "other-model"),
    ],
)
def test_weakenings_in_classes(tmp_path, before, after, code):
    assert code in change(tmp_path, before, after)["codes"]


@pytest.mark.parametrize(
    ("before", "after", "words"),
    [
        (by_class(), by_class({"day": "70%", "fog": "30%"}), "day 80%, fog 20% → day 70%, fog 30%"),
        (by_class(), by_class({"day": "80%", "mist": "20%"}, day=(90000, 0), mist=(5000, 0)), "fog is now called mist"),
        (FOG_SHORT, by_class({"FOG": "20%", "day": "80%"}), "The verdict improved"),
    ],
)
def test_honest_changes_to_classes(tmp_path, before, after, words):
    found = change(tmp_path, before, after)
    assert not found["codes"]
    assert words in messages(found)


def test_a_moved_failure_weakens_only_if_its_new_class_is_lighter(tmp_path):
    def case(name, failing):
        text = "class,result\n" + "day,pass\n" * 400 + "fog,pass\n" * 40 + f"{failing},fail\n"
        listed = files(columns={"class": "class"})
        return side(tmp_path / name, {"a.csv": text}, listed, classes={"day": "80%", "fog": "20%"})

    assert "failure-reclassified" in compared(case("a", "fog"), case("b", "day"))["codes"]
    found = change(tmp_path, DAY_FAILS, FOG_FAILS)
    assert not found["codes"]
    assert "from class day to fog" in cautions(found)
