"""Event files and exit statuses are packaged and verified like any evidence."""

import zipfile

import pytest

from tests.evidence.campaigns import table, write
from tests.support import assure, write_case

FILES = {
    "calls.csv": table("100", header="Calls"),
    "events.csv": table("E1,Stall", header="Report,Cause"),
    "status": "1",
}


@pytest.fixture(scope="module")
def archive(tmp_path_factory):
    folder = tmp_path_factory.mktemp("case")
    write(folder, FILES | {"bare/report.html": "<title>Bare</title>"})
    campaign = {"id": "fleet", "files": ["calls.csv"], "event_files": ["events.csv"], "exit_status_files": ["status"]}
    case = write_case(folder, campaigns=[campaign | {"columns": {"count": "Calls"}}])
    assure("package", case, "-o", folder / "case.zip", "--templates", folder / "bare")
    return folder / "case.zip"


def test_the_package_holds_them_and_verifies(archive):
    with zipfile.ZipFile(archive) as package:
        assert {name.rpartition("/")[2] for name in package.namelist()} >= FILES.keys()
    done = assure("verify", archive)
    assert "The evidence, counted again" in done.stdout


@pytest.mark.parametrize(("name", "edited"), [("events.csv", "Report,Cause\n"), ("status", "0")])
def test_an_edit_is_found(archive, tmp_path, name, edited):
    with zipfile.ZipFile(archive) as package:
        package.extractall(tmp_path)
    [path] = tmp_path.rglob(name)
    path.write_text(edited)
    done = assure("verify", path.parents[2])
    assert done.exit_code != 0
    assert f"{name}: changed" in done.stdout
