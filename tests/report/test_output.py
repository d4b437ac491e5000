"""What a build leaves in its folder."""

import errno
import os
import shutil
from pathlib import Path

import pytest

from assure.common.errors import InputError
from assure.common.output import publish
from tests.report import gallery
from tests.report.reading import words
from tests.support import assure, counts, refusal, write_case


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.fixture
def earlier(built, tmp_path):
    """A folder that holds a finished report."""
    return shutil.copytree(built("plan"), tmp_path / "out", ignore=shutil.ignore_patterns("case.yaml"))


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
    assert "is an input" in refusal("build", case, "-o", tmp_path, "--format", "html")
    assert (tmp_path / "report.pdf").read_text() == "A cited report."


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
