from functools import cache

import pytest

from tests.dossier_report import dossiers


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    """By name, the folder that holds a dossier's report. Each is built once, and only one with a PDF."""

    @cache
    def build(name):
        formats = "html,gsn,pdf" if name == "blocked" else "html,gsn"
        return dossiers.build(getattr(dossiers, name)(tmp_path_factory.mktemp(name)), formats)

    return build
