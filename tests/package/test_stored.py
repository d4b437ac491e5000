"""Packages that releases made, which must keep opening. Each holds a case, a profile and run logs in its formats."""

import json
from pathlib import Path

import pytest

from assure import __version__
from tests.support import assure

STORED = Path(__file__).with_name("stored")


@pytest.mark.parametrize("package", sorted(STORED.glob("*.zip")), ids=lambda path: path.stem)
def test_a_stored_package_still_verifies(package):
    found = json.loads(assure("verify", package, "--json").stdout)
    assert (found["faults"], found["verdict"]) == ([], "rejected")


def test_this_release_has_one():
    assert (STORED / f"{__version__}.zip").exists()
