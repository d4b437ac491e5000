"""What a build leaves in its folder."""

import errno
import os
import shutil
import subprocess
import sys
import threading
import zipfile
from pathlib import Path

import pytest

from assure.common.errors import InputError
from assure.common.output import publish
from tests.report import gallery
from tests.report.reading import words
from tests.support import REPOSITORY, assure, counts, refusal, write_case


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.fixture
def earlier(built, tmp_path):
    """A folder that holds a finished report."""
    return shutil.copytree(built("insufficient"), tmp_path / "out", ignore=shutil.ignore_patterns("case.yaml"))


def test_a_finished_build_leaves_no_older_report_and_keeps_other_files(earlier, tmp_path):
    (earlier / "notes.txt").write_text("Mine.")
    case = write_case(tmp_path, campaigns=counts(46050))
    assert assure("build", case, "-o", earlier, "--format", "html").exit_code == 0
    assert sorted(contents(earlier)) == ["notes.txt", "report.html", "results.json"]
    assert b"Verdict: supported" in contents(earlier)["report.html"]


def test_a_failed_build_leaves_the_earlier_report(earlier, tmp_path):
    before = contents(earlier)
    (tmp_path / "style").mkdir()
    (tmp_path / "style/source.html").write_text("{{ missing }}")
    refusal("build", write_case(tmp_path, campaigns=counts(1)), "-o", earlier, "--templates", tmp_path / "style")
    assert contents(earlier) == before


def test_an_interrupted_build_leaves_the_earlier_report(earlier, tmp_path, monkeypatch):
    before, case = contents(earlier), write_case(tmp_path, campaigns=counts(1))
    break_a_move(monkeypatch, len(before) + 1, KeyboardInterrupt())
    assert assure("build", case, "-o", earlier, "--format", "html").exit_code == 130
    assert contents(earlier) == before


def break_a_move(monkeypatch, step, error, after=False):
    replace, moves = os.replace, []

    def move(source, target):
        moves.append(source)
        breaks = len(moves) == step + 1
        if after or not breaks:
            replace(source, target)
        if breaks:
            raise error

    monkeypatch.setattr(os, "replace", move)


@pytest.mark.parametrize("after", [False, True])
@pytest.mark.parametrize("step", range(4))
def test_an_interrupt_at_any_move_restores_every_file(tmp_path, monkeypatch, step, after):
    publish({tmp_path / "kept": b"old", tmp_path / "dropped": b"old"})
    break_a_move(monkeypatch, step, KeyboardInterrupt(), after)
    with pytest.raises(KeyboardInterrupt):
        publish({tmp_path / "kept": b"new", tmp_path / "dropped": None, tmp_path / "added": b"new"})
    assert contents(tmp_path) == {"kept": b"old", "dropped": b"old"}


def test_a_full_disk_is_reported_and_leaves_no_fragment(tmp_path):
    def fill(path):
        path.write_bytes(b"half")
        raise OSError(errno.ENOSPC, "No space left on device")

    publish({tmp_path / "one": b"old"})
    with pytest.raises(InputError, match=r"two: cannot be written \(No space left"):
        publish({tmp_path / "one": b"new", tmp_path / "two": fill})
    assert contents(tmp_path) == {"one": b"old"}


def test_an_input_is_never_overwritten(tmp_path):
    (tmp_path / "report.pdf").write_text("A cited report.")
    case = write_case(tmp_path, references=[{"id": "R1", "title": "Cited", "file": "report.pdf"}])
    assert "is an input" in refusal("build", case, "-o", tmp_path, "--format", "pdf")
    done = assure("build", case, "-o", tmp_path, "--format", "html")
    assert (done.exit_code, done.stderr) == (0, "")
    assert (tmp_path / "report.pdf").read_text() == "A cited report."


def test_a_file_that_is_not_ours_is_never_removed(tmp_path):
    theirs = {"report.pdf": b"%PDF-1.4 a thesis", "argument.gsn.yaml": b"G1:\n  text: Mine\n"}
    for name, content in theirs.items():
        (tmp_path / name).write_bytes(content)
    done = assure("build", write_case(tmp_path), "-o", tmp_path, "--format", "html")
    assert done.exit_code == 0
    assert theirs.items() <= contents(tmp_path).items()
    assert "report.pdf is no part of this build" in done.stderr


def test_a_file_that_is_not_ours_takes_another_name_before_it_is_replaced(tmp_path):
    for text in ("first", "second"):
        (tmp_path / "results.json").write_text(text)
        done = assure("build", write_case(tmp_path), "-o", tmp_path, "--format", "gsn")
    assert "kept as results.kept-2.json" in done.stderr
    assert [contents(tmp_path)[f"results.kept-{number}.json"] for number in (1, 2)] == [b"first", b"second"]
    assert contents(tmp_path)["results.json"].startswith(b'{\n  "assure": 1')


def test_a_report_that_someone_signed_is_no_longer_ours(earlier, tmp_path):
    signed = contents(earlier)["report.pdf"] + b"900 0 obj\n<</Type /Sig>>\nendobj\nstartxref\n9\n%%EOF\n"
    (earlier / "report.pdf").write_bytes(signed)
    assert assure("build", write_case(tmp_path), "-o", earlier, "--format", "gsn").exit_code == 0
    assert sorted(contents(earlier)) == ["argument.gsn.yaml", "report.pdf", "results.json"]
    assert contents(earlier)["report.pdf"] == signed


@pytest.mark.parametrize("release", ["0.1.0", "0.2.0"])
def test_of_an_earlier_release_only_the_html_is_kept_since_an_edit_would_not_show(tmp_path, release):
    with zipfile.ZipFile(REPOSITORY / f"tests/package/stored/{release}.zip") as package:
        reports = [Path(package.extract(name, tmp_path)) for name in package.namelist() if "/data/report/" in name]
    folder = reports[0].parent
    before = contents(folder)
    assert assure("build", write_case(tmp_path), "-o", folder, "--format", "html").exit_code == 0
    assert sorted(contents(folder)) == ["report.html", "report.kept-1.html", "results.json"]
    assert contents(folder)["report.kept-1.html"] == before["report.html"]


EDITS = {
    "within": lambda content: content.replace(b"e", b"E", 1),
    "after": lambda content: content + b"# Mine\n",
    "on the last line": lambda content: content.rstrip() + b" Mine\n",
}


@pytest.mark.parametrize("edit", EDITS)
@pytest.mark.parametrize("name", ["report.html", "results.json", "argument.gsn.yaml"])
def test_an_edited_output_is_kept(earlier, tmp_path, name, edit):
    edited = EDITS[edit](contents(earlier)[name])
    (earlier / name).write_bytes(edited)
    done = assure("build", write_case(tmp_path), "-o", earlier, "--format", "html,gsn")
    kept = Path(name).with_stem(f"{Path(name).stem}.kept-1").name
    assert {each: content for each, content in contents(earlier).items() if "kept" in each} == {kept: edited}
    assert f"kept as {kept}" in done.stderr


def test_an_edited_output_that_is_not_written_again_stays(earlier, tmp_path):
    edited = {name: b"\n" + contents(earlier)["argument.gsn.yaml"] for name in ("report.html", "argument.a.gsn.yaml")}
    for name, content in edited.items():
        (earlier / name).write_bytes(content)
    assert assure("build", write_case(tmp_path), "-o", earlier, "--format", "gsn").exit_code == 0
    assert edited.items() <= contents(earlier).items()


def test_an_index_is_kept_only_if_it_was_edited(tmp_path):
    index = tmp_path / "out/index.html"
    for size in (1, 2, 3):
        cases = [write_case(tmp_path, f"{name}.yaml", id=name, campaigns=counts(size * 9000)) for name in "AB"]
        assert assure("build", *cases, "-o", index.parent, "--format", "gsn").exit_code == 0
        if size == 2:
            index.write_bytes(edited := index.read_bytes().replace(b"Assurance", b"Our"))
    assert {path.name: path.read_bytes() for path in index.parent.rglob("*kept*")} == {"index.kept-1.html": edited}


def test_unedited_outputs_leave_no_copy_whatever_their_format_or_line_ends(tmp_path):
    folder = tmp_path / "out"
    for size, formats in enumerate(["html", "pdf", "gsn", "html"], 1):
        case = write_case(tmp_path, campaigns=counts(size))
        done = assure("build", case, "-o", folder, "--format", formats, "--pdf", "plain")
        assert (done.exit_code, done.stderr, len(contents(folder))) == (0, "", 2)
        for path in set(folder.iterdir()) - {folder / "report.pdf"}:
            path.write_bytes(path.read_bytes().replace(b"\n", b"\r\n"))


def test_a_file_that_would_be_written_the_same_needs_no_copy(tmp_path):
    for _ in range(2):
        assert publish({tmp_path / "a": b"same"}, is_ours=lambda _: False) == []
    assert contents(tmp_path) == {"a": b"same"}


def test_a_report_from_the_users_templates_is_known_as_ours(tmp_path):
    (tmp_path / "style").mkdir()
    (tmp_path / "style/report.html").write_text("<p>{{ case.id }}</p>")
    command = ["build", write_case(tmp_path), "-o", tmp_path / "out", "--templates", tmp_path / "style"]
    for formats in ("html,pdf", "gsn"):
        assure(*command, "--format", formats)
    assert sorted(contents(tmp_path / "out")) == ["argument.gsn.yaml", "results.json"]


def test_the_modules_of_an_earlier_argument_go_with_it(earlier, tmp_path):
    shutil.copy(earlier / "argument.gsn.yaml", earlier / "argument.TRIP.gsn.yaml")
    (earlier / "argument.mine.gsn.yaml").write_text("G1: {text: Mine}")
    done = assure("build", write_case(tmp_path), "-o", earlier, "--format", "gsn")
    assert (done.exit_code, done.stderr) == (0, "")
    assert sorted(contents(earlier)) == ["argument.gsn.yaml", "argument.mine.gsn.yaml", "results.json"]


def test_a_second_writer_waits_for_the_first(tmp_path):
    second = threading.Thread(target=publish, args=[{tmp_path / "a": b"2", tmp_path / "b": None}])

    def start_the_second(path):
        second.start()
        second.join(0.3)
        path.write_bytes(b"1")

    publish({tmp_path / "a": b"1", tmp_path / "b": start_the_second})
    second.join()
    assert contents(tmp_path) == {"a": b"2"}


KILLED = """
import os, pathlib, sys
from assure.common.output import publish

replace, moves = os.replace, iter(range(int(sys.argv[1])))
os.replace = lambda *paths: os._exit(9) if next(moves, None) is None else replace(*paths)
publish({pathlib.Path(name): b"killed" for name in "ab"})
"""


@pytest.mark.parametrize("moves", range(4))
def test_the_next_writer_clears_what_a_killed_one_left(tmp_path, moves):
    theirs = {".a.new": b"theirs", ".c.0123abcd.old": b"theirs"}
    publish({tmp_path / name: content for name, content in (theirs | {"a": b"old", "b": b"old"}).items()})
    assert subprocess.run([sys.executable, "-c", KILLED, str(moves)], cwd=tmp_path).returncode == 9
    assert len(contents(tmp_path)) == 6
    publish({tmp_path / "a": b"new", tmp_path / "b": None})
    assert contents(tmp_path) == theirs | {"a": b"new"}


@pytest.mark.parametrize("name", ["report.pdf", "out/Case.HTML", "case.yaml"])
def test_the_output_must_be_a_folder(tmp_path, name):
    assert "-o takes a folder" in refusal("build", write_case(tmp_path), "-o", tmp_path / name)
    assert os.listdir(tmp_path) == ["case.yaml"]


def test_a_folder_may_have_a_name_like_a_file(tmp_path):
    for ending in ("/", ""):
        assert (
            assure("build", write_case(tmp_path), "-o", f"{tmp_path}/v.pdf{ending}", "--format", "gsn").exit_code == 0
        )


@pytest.mark.parametrize(("formats", "message"), [("html,pfd", "'pfd' is not a format"), (",", "html, pdf, gsn")])
def test_an_unknown_format_is_refused(tmp_path, formats, message):
    assert message in refusal("build", write_case(tmp_path), "-o", tmp_path, "--format", formats)


def test_several_cases_get_a_folder_each_and_an_index(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    sections = {"A": {"campaigns": counts(46050)}, "B": gallery.SECTIONS["rejected"]}
    cases = [write_case(tmp_path, f"{name}.yaml", id=name, **more) for name, more in sections.items()]
    assert assure("build", *cases, "--format", "html").exit_code == 0
    index = words(Path("build/index.html").read_text(encoding="utf-8"))
    assert index.index("✓ supported 99.00% 99%") < index.index("✗ rejected overruled 99%")
    assert [sorted(os.listdir(f"build/{name}")) for name in sections] == [["report.html", "results.json"]] * 2


def test_two_cases_cannot_share_a_folder(tmp_path):
    cases = [write_case(tmp_path, f"{number}.yaml", id=name) for number, name in enumerate(["trip", "TRIP"])]
    assert "has this id too" in refusal("build", *cases, "-o", tmp_path / "out")
    assert not (tmp_path / "out").exists()
