import shutil

import pytest

from tests.dossier.valve import write_parts


@pytest.fixture(scope="session")
def parts(tmp_path_factory):
    folder = tmp_path_factory.mktemp("parts")
    write_parts(folder)
    return folder


@pytest.fixture
def folder(tmp_path, parts, monkeypatch):
    """The working folder, with the valve's cases and document in it."""
    shutil.copytree(parts, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    return tmp_path
