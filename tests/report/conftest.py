from functools import cache

import pytest

from tests.report import gallery
from tests.support import assure


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    """By name, the folder that holds a gallery case and its report. Each is built once."""

    @cache
    def build(name):
        folder = tmp_path_factory.mktemp(name)
        paper = "letter" if name in gallery.ON_LETTER else "a4"
        done = assure("build", gallery.write(name, folder), "-o", folder, "--format", "html,pdf,gsn", "--paper", paper)
        assert done.exit_code == 0, done.output
        return folder

    return build
