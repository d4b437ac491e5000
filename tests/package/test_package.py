import json
import os
import shutil
import subprocess
import zipfile

import bagit
import pytest

from assure.common.errors import InputError
from assure.package import bag as bags
from tests.package.store import STORED
from tests.support import assure, assure_process, refusal, write_case

pytestmark = pytest.mark.xdist_group("package")


def test_it_holds_the_inputs_the_reports_and_nothing_else(bag):
    assert {str(path.relative_to(bag / "data")) for path in (bag / "data").rglob("*.*")} == {
        *(f"project/{name}" for name in ("safety/case.yaml", "safety/use.yaml", "results/día 1.csv", "notes.txt")),
        *(f"report/{name}" for name in ("report.html", "report.pdf", "results.json")),
        "package.json",
        "VERIFY.txt",
    }
    assert {"numpy", "scipy"} <= json.loads((bag / "data/package.json").read_text())["libraries"].keys()


def test_the_bagit_library_and_the_commands_in_the_note_accept_it(bag, keys):
    assert bagit.Bag(str(bag)).validate()
    note = (bag / "data/VERIFY.txt").read_text().splitlines()
    commands = [line for line in note if line.startswith(("    sha256sum", "    ssh-keygen"))]
    assert len(commands) == 2
    for command in commands:
        filled = command.replace("FILE", str(keys / "allowed")).replace("SIGNER", "supplier@example.com")
        subprocess.run(filled, shell=True, cwd=bag, check=True)


def test_the_same_inputs_give_the_same_bytes_elsewhere(project, package, keys, tmp_path):
    copy = shutil.copytree(project, tmp_path / "moved", copy_function=shutil.copyfile)
    flags = ["--root", "..", "-o", "again.zip", "--sign", keys / "supplier"]
    assure_process("package", "case.yaml", *flags, cwd=copy / "safety", env=os.environ | {"TZ": "Asia/Tokyo"})
    assert (copy / "safety/again.zip").read_bytes() == package.read_bytes()


def test_a_failure_leaves_the_earlier_package_and_the_inputs_whole(package, tmp_path):
    case, target = write_case(tmp_path), tmp_path / "case.zip"
    shutil.copy(package, target)
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    assert "cannot sign" in refusal("package", case, "-o", target, "--sign", case)
    assert "left as it is" in refusal("package", case, "-o", case)
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


@pytest.mark.parametrize("mode", ["w", "a"], ids=["the user's zip", "a package that the user added to"])
def test_a_zip_with_the_users_own_files_is_never_replaced(package, tmp_path, mode):
    target = shutil.copy(package, tmp_path / "evidence.zip")
    with zipfile.ZipFile(target, mode) as archive:
        archive.writestr("notes.txt", "The only copy.")
    before = target.read_bytes()
    assert "left as it is" in refusal("package", write_case(tmp_path), "-o", target)
    assert target.read_bytes() == before


def test_an_earlier_package_or_an_empty_file_is_replaced(project, package, keys, tmp_path):
    shutil.copy(STORED / "0.1.0.zip", tmp_path / "earlier.zip")
    (tmp_path / "empty.zip").touch()
    for target in tmp_path.iterdir():
        assure("package", project / "safety/case.yaml", "--root", project, "-o", target, "--sign", keys / "supplier")
        assert target.read_bytes() == package.read_bytes()


def test_evidence_that_changes_after_it_was_counted_is_refused(tmp_path):
    (tmp_path / "a.csv").write_text("edited")
    with pytest.raises(InputError, match="changed while"):
        bags.write(tmp_path / "a.zip", "A", {"data/a.csv": bags.OnDisk(tmp_path / "a.csv", "0" * 64)}, None)


@pytest.mark.parametrize("name", ["a\nb", "a\\b", "a%0Ab", "trailing "])
def test_names_that_other_tools_would_misread_are_refused(tmp_path, name):
    with pytest.raises(InputError, match="Rename"):
        bags.write(tmp_path / "a.zip", "A", {f"data/{name}": b""}, None)


def test_a_package_is_never_compressed_past_the_limit_of_verify(tmp_path, monkeypatch):
    monkeypatch.setattr("assure.common.streams.FREE_INFLATION", 1 << 20)
    bags.write(tmp_path / "a.zip", "A", {"data/a.csv": b"pass\n" * 10**6}, None)
    assert {entry.compress_type for entry in zipfile.ZipFile(tmp_path / "a.zip").infolist()} == {zipfile.ZIP_STORED}
    assert "data/package.json: missing" in assure("verify", tmp_path / "a.zip").stdout
