"""Packages that the tests of package, verify and diff share."""

import hashlib
import json
import shutil
import subprocess
import zipfile

import pytest

from tests.support import REPOSITORY, assure, write_case

EVIDENCE, CASE = "data/project/results/día 1.csv", "data/project/safety/case.yaml"
RESULTS, HTML, PDF = (f"data/report/{name}" for name in ("results.json", "report.html", "report.pdf"))
RECORD = "data/package.json"


def unzipped(package, folder):
    with zipfile.ZipFile(package) as archive:
        archive.extractall(folder)
    [bag] = folder.iterdir()
    return bag


def rewrite_manifests(bag):
    """What a careful forger would do after an edit."""
    payload = [path for path in (bag / "data").rglob("*") if path.is_file()]
    tags = [bag / name for name in ("bagit.txt", "bag-info.txt", "manifest-sha256.txt")]
    for name, paths in [("manifest-sha256.txt", payload), ("tagmanifest-sha256.txt", tags)]:
        lines = [f"{hashlib.sha256(path.read_bytes()).hexdigest()}  {path.relative_to(bag)}\n" for path in paths]
        (bag / name).write_text("".join(lines))


def replace(path, old, new):
    text = path.read_text()
    assert old in text
    path.write_text(text.replace(old, new))


def edit_json(path, change):
    data = json.loads(path.read_text())
    change(data)
    path.write_text(json.dumps(data))


def verified(path, *flags):
    """What `verify --json` prints, with each list as lines of one text."""
    done = assure("verify", path, "--json", *flags)
    found = json.loads(done.stdout)
    assert done.exit_code == (not found["intact"]) == bool(found["faults"])
    return {key: "\n".join(value) if isinstance(value, list) else value for key, value in found.items()}


def forged(bag):
    rewrite_manifests(bag)
    return verified(bag)


@pytest.fixture(scope="session")
def keys(tmp_path_factory):
    folder = tmp_path_factory.mktemp("keys")
    for name in ("supplier", "stranger"):
        subprocess.run(["ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", folder / name], check=True)
    (folder / "allowed").write_text(f"supplier@example.com {(folder / 'supplier.pub').read_text()}")
    return folder


@pytest.fixture(scope="session")
def project(tmp_path_factory):
    """A case with every kind of input, some of it above the case's folder."""
    root = tmp_path_factory.mktemp("project")
    (root / "results").mkdir()
    (root / "results/día 1.csv").write_text("test,result\n" + "".join(f"T{i},pass\n" for i in range(900)) + "X,fail\n")
    (root / "notes.txt").write_text("The oracle was validated.\n")
    (root / "unrelated.txt").write_text("Not for the assessor.\n")
    write_case(
        root / "safety",
        requirement={"bound": 0.01, "confidence": 0.99},
        campaigns=[{"id": "rig", "version": "2.0", "files": ["../results/*.csv"]}],
        references=[{"id": "R1", "title": "Notes", "file": "../notes.txt"}],
        profile="use.yaml",
    )
    shutil.copy(REPOSITORY / "cases/stack/stack.profile.yaml", root / "safety/use.yaml")
    return root


@pytest.fixture(scope="session")
def package(project, keys, tmp_path_factory):
    target = tmp_path_factory.mktemp("package") / "case.zip"
    done = assure("package", project / "safety/case.yaml", "--root", project, "-o", target, "--sign", keys / "supplier")
    assert done.exit_code == 0, done.stderr
    return target


@pytest.fixture
def bag(package, tmp_path):
    return unzipped(package, tmp_path / "unzipped")
