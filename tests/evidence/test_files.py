"""Finding files, decoding them, and recording where the counts came from."""

import gzip
import hashlib
import os
import posixpath

import pytest

from assure.case.loading import load_case
from assure.case.project import matching
from assure.evidence.counting import gather
from tests.evidence.campaigns import case, count, evidence, ledger, refused, suite, totals, workbook, write
from tests.support import refusal, results, write_case

RUN = "id,outcome\na,pass\nb,fail\nc,skip\n"
posix = pytest.mark.skipif(os.name != "posix", reason="needs links and pipes")


def samples(name):
    return {
        "csv": f"id,outcome\na,pass\n{name},fail\n",
        "xml": '<?xml version="1.0"?>\n' + suite(case("a"), case(name, "<failure/>", classname=""), name=""),
        "tap": f"1..2\nok 1 - a\nnot ok 2 - {name}\n",
        "jsonl": f'{{"id": "a", "outcome": "pass"}}\n{{"id": "{name}", "outcome": "fail"}}\n',
    }


def failed(found):
    assert totals(found) == (2, 1, 0)
    return found["campaigns"][0]["failed_tests"]


def paths(folder, *patterns, root=None):
    found = evidence(folder, [{"id": "rig", "files": patterns}], root).ledger
    return [file["path"] for file in found["campaigns"][0]["files"]]


def write_runs(folder, *names):
    write(folder, {name: f"id,outcome\n{number},pass\n" for number, name in enumerate(names)})


@pytest.mark.parametrize("kind", samples(""))
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_encodings_and_line_ends(tmp_path, kind, encoding):
    for line_end in ("\n", "\r\n", "\r"):
        content = samples("élevé €")[kind].replace("\n", line_end).encode(encoding)
        assert failed(ledger(tmp_path, {f"r.{kind}": content})) == ["élevé €"]


@pytest.mark.parametrize(("name", "encoding"), [("клапан", "cp1251"), ("阀门", "gbk"), ("バルブ", "shift_jis")])
def test_another_script_needs_its_code_page_named(tmp_path, name, encoding):
    files = {"r.csv": samples(name)["csv"].encode(encoding)}
    assert "r.csv:3: the text is in an encoding" in refused(ledger, tmp_path, files)
    assert failed(ledger(tmp_path, files, encoding=encoding)) == [name]
    declared = samples(name)["xml"].replace("?>", f' encoding="{encoding}"?>').encode(encoding)
    assert failed(ledger(tmp_path, {"r.xml": declared})) == [name]


@pytest.mark.parametrize("kind", samples(""))
def test_compressed_files_and_unknown_extensions(tmp_path, kind):
    text = samples("b")[kind]
    assert failed(ledger(tmp_path, {f"r.{kind.upper()}.gz": gzip.compress(text.encode())})) == ["b"]
    assert failed(ledger(tmp_path, {"r.log": text})) == ["b"]
    assert "cut off or damaged" in refused(count, tmp_path, f"r.{kind}.gz", gzip.compress(text.encode())[:-4])


def test_globs(tmp_path):
    write_runs(tmp_path, "r/b.csv", "r/a.csv", "r/.hidden.csv", "r/deep/er/c.csv", "r[1].csv", "e\u0301.csv")
    assert paths(tmp_path, "r/*.csv") == ["r/a.csv", "r/b.csv"]
    assert paths(tmp_path, "r/**/*.csv") == paths(tmp_path, "r/**") == ["r/a.csv", "r/b.csv", "r/deep/er/c.csv"]
    assert paths(tmp_path, "**/**/**/c.csv") == ["r/deep/er/c.csv"]
    assert paths(tmp_path, ".\\r\\a.csv", "r[1].csv") == ["r/a.csv", "r[1].csv"]
    assert len(paths(tmp_path, "é.csv")) == 1


def test_a_glob_ignores_letter_case_and_lock_files(tmp_path):
    write_runs(tmp_path, "rig1.csv", "RIG2.CSV", "~$rig1.csv", ".~lock.rig1.csv#")
    assert paths(tmp_path, "*.csv") == paths(tmp_path, "rig*.csv") == paths(tmp_path, "*") == ["RIG2.CSV", "rig1.csv"]


@pytest.mark.parametrize(
    "pattern",
    ["*.csv", "**", "**/*.csv", "r/**/c.csv", "r[1].csv", "é.csv", "../*.csv", "../**/?.csv", "r/.*", "./r/*"],
)
def test_matching_a_list_of_names_agrees_with_the_disk(tmp_path, pattern):
    inside = ["A.CSV", "~$a.csv", "r[1].csv", "r1.csv", "e\u0301.csv", "r/.h.csv", "r/b.csv", "r/.d/c.csv", "r/d/c.csv"]
    names = ["top.csv", "other/x.csv", *(f"c[1]/{name}" for name in inside)]
    write_runs(tmp_path, *names)
    on_disk = [posixpath.normpath(f"c[1]/{name}") for name in paths(tmp_path / "c[1]", pattern, root=tmp_path)]
    assert matching(pattern, "c[1]", names) == sorted(on_disk)


@pytest.mark.parametrize(
    ("pattern", "words"),
    [
        ("r/*.xml", "campaigns[0].files[0]: r/*.xml matches no file"),
        ("r/run.cvs", "Did you mean run.csv?"),
        ("r", "It is a folder"),
        ("/r/run.csv", "not a relative path"),
        ("C:\\r\\run.csv", "not a relative path"),
    ],
)
def test_patterns_that_find_nothing(tmp_path, pattern, words):
    write_runs(tmp_path, "r/run.csv")
    assert words in refused(paths, tmp_path, pattern)


def test_every_bad_file_is_reported_at_once(tmp_path):
    write(tmp_path, {"a.csv": "outcome\namber\n", "b.tap": "ok\n"})
    campaigns = [{"id": "one", "files": ["a.csv", "gone.xml"]}, {"id": "two", "files": ["b.tap"]}]
    first, second, third = refusal("check", write_case(tmp_path, campaigns=campaigns)).splitlines()
    assert "a.csv:2: row 2" in first
    assert "gone.xml" in second
    assert "b.tap:1:" in third


def test_the_root(tmp_path):
    write_runs(tmp_path, "r.csv", "cases/own.csv")
    folder = tmp_path / "cases"
    for pattern in ("../r.csv", "../*.csv", "../absent.csv"):
        assert "outside the project root" in refused(paths, folder, pattern)
    assert paths(folder, "../r.csv", root=tmp_path) == ["../r.csv"]
    assert "lies outside --root" in refused(paths, tmp_path, "r.csv", root=folder)
    (tmp_path / ".git").mkdir()
    assert paths(folder, "../*.csv") == ["../r.csv"]


@posix
def test_links_are_resolved(tmp_path):
    write_runs(tmp_path, "out/r.csv", "in/r.csv")
    folder = tmp_path / "in"
    for name, target in {"file.csv": "../out/r.csv", "folder": "../out", "twin.csv": "r.csv", "loop": "."}.items():
        (folder / name).symlink_to(target)
    for pattern in ("file.csv", "folder/r.csv", "folder/*.csv"):
        assert "outside the project root" in refused(paths, folder, pattern)
    assert "twin.csv has the same content as r.csv" in refused(paths, folder, "r.csv", "twin.csv")
    assert paths(folder, "loop/**/r.c?v") == ["loop/r.csv"]


@posix
@pytest.mark.parametrize("make", [lambda path: path.symlink_to("gone.csv"), lambda path: os.mkfifo(path)])
def test_a_glob_does_not_pass_over_what_it_cannot_read(tmp_path, make):
    write_runs(tmp_path, "a.csv")
    make(tmp_path / "b.csv")
    assert "b.csv is a broken link or not a regular file" in refused(paths, tmp_path, "*.csv")


@pytest.mark.parametrize(
    "copy",
    [RUN, RUN.replace("\n", "\r\n"), RUN.encode("utf-16"), RUN + "\n\n", gzip.compress(RUN.encode())],
    ids=["same", "crlf", "utf-16", "blank lines", "compressed"],
)
def test_the_same_content_twice(tmp_path, copy):
    write(tmp_path, {"a.csv": RUN, "b.csv": copy})
    campaigns = [{"id": name, "files": name, "repeats": "independent"} for name in ("a.csv", "b.csv")]
    assert "b.csv has the same content as a.csv" in refused(evidence, tmp_path, campaigns)
    assert "a.csv is reached twice" in refused(paths, tmp_path, "a.csv", "a.*")


def test_a_workbook_is_known_by_its_cells(tmp_path):
    first, second = [["outcome"], ["pass"]], [["outcome"], ["fail"]]
    write(tmp_path, {"a.xlsx": workbook(first, second), "b.xlsx": workbook([["Saved again"], *first])})
    sheets = [{"id": sheet, "files": "a.xlsx", "sheet": sheet} for sheet in ("S1", "S2")]
    assert totals(evidence(tmp_path, sheets).ledger) == (2, 1, 0)
    assert "same content" in refused(evidence, tmp_path, [*sheets, {"id": "copy", "files": "b.xlsx"}])


def sha256(content):
    return hashlib.sha256(content).hexdigest()


def test_pins(tmp_path):
    unix, windows = RUN.encode(), RUN.replace("\n", "\r\n").encode()
    assert count(tmp_path, "r.csv", unix, sha256={"./r.csv": sha256(unix).upper()}) == (2, 1, 1)
    for pinned, saved in [(unix, windows), (windows, unix)]:
        assert "only in its line ends" in refused(count, tmp_path, "r.csv", saved, sha256={"r.csv": sha256(pinned)})
    changed = refused(count, tmp_path, "r.csv", unix, sha256={"r.csv": sha256(b"other")})
    assert f"does not match its pin: its SHA-256 is {sha256(unix)}" in changed
    assert "does not read" in refused(count, tmp_path, "r.csv", unix, sha256={"s.csv": sha256(unix)})


def test_provenance(tmp_path):
    files = {
        "r/a.csv.gz": gzip.compress(RUN.encode("utf-16")),
        "r/b.xlsx": workbook([["outcome"], ["fail"]]),
        "plan.txt": b"The plan",
    }
    write(tmp_path, files)
    references = [{"id": "R1", "title": "Plan", "file": "plan.txt"}]
    found = results(write_case(tmp_path, campaigns=[{"id": "rig", "files": "r/*"}], references=references))
    a, b, plan = ({"path": name, "size": len(data), "sha256": sha256(data)} for name, data in files.items())
    [entry] = found["evidence"]["campaigns"]
    assert entry["files"] == [
        a | {"demands": 2, "failures": 1, "skipped": 1},
        b | {"demands": 1, "failures": 1, "skipped": 0},
    ]
    assert entry["failed_tests"] == ["b", "r/b.xlsx:2"]
    assert found["references"] == {"R1": plan}
    assert str(tmp_path) not in str(found)


def test_named_failures_are_capped_and_safe_to_print(tmp_path):
    run = "id,outcome\n" + "".join(f"\x1b[2J{n},fail\n" for n in range(150))
    [entry] = ledger(tmp_path, {"r.csv": run})["campaigns"]
    assert entry["failed_tests"] == [f"\\x1b[2J{n}" for n in range(100)]
    assert entry["failed_tests_total"] == 150


def test_progress_is_reported(tmp_path):
    text, calls = "outcome\n" + "pass\n" * 100_000, []
    write(tmp_path, {"r.csv": text})
    gather(load_case(write_case(tmp_path, campaigns=[{"id": "a", "files": "r.csv"}])), lambda *call: calls.append(call))
    assert calls[0][1] < len(text)
    assert calls[-1] == ("r.csv", len(text), len(text))


def test_a_growing_log_is_seen_on_any_sheet(tmp_path):
    def log(days):
        return [["day", "outcome"], *([f"March {day}", "pass"] for day in range(days))]

    other = [["outcome"], ["fail"]]
    write(tmp_path, {"a.xlsx": workbook(log(3), other), "b.xlsx": workbook(log(5))})
    campaigns = [{"id": sheet, "files": "a.xlsx", "sheet": sheet} for sheet in ("S1", "S2")]
    assert "stands again" in refused(evidence, tmp_path, [*campaigns, {"id": "later", "files": "b.xlsx"}])
