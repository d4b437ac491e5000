from functools import cache

import pytest

from tests.report import gallery
from tests.support import assure


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if "built" in item.fixturenames and item.path.parent.name == "report":
            item.add_marker(pytest.mark.xdist_group("gallery"))


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    """By name, the folder that holds a gallery case and its report. Each is built once."""

    @cache
    def build(name, detail="standard"):
        folder = tmp_path_factory.mktemp(name)
        paper = "letter" if name in gallery.ON_LETTER else "a4"
        formats = "html,pdf,gsn" if name in gallery.ON_PAPER and detail == "standard" else "html"
        flags = "--format", formats, "--paper", paper, "--detail", detail
        done = assure("build", gallery.write(name, folder), "-o", folder, *flags)
        assert done.exit_code == 0, done.output
        return folder

    return build
