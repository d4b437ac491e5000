"""What the commands print, wherever it goes."""

import os
import subprocess

import pytest

from tests.support import COMMAND, refusal, write_case

DIRECTION_CONTROLS = "\u061c\u200e\u200f\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069"
needs_a_full_disk = pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")


@needs_a_full_disk
@pytest.mark.parametrize("arguments", [["--help"], ["--version"], ["build", "--help"]])
def test_help_to_a_full_disk_gives_one_message(arguments):
    with open("/dev/full", "wb") as full:
        done = subprocess.run([*COMMAND, *arguments], stdout=full, stderr=subprocess.PIPE, text=True)
    assert done.returncode == 2
    assert done.stderr == "the output: No space left on device. Mend that, and repeat the command.\n"


@needs_a_full_disk
@pytest.mark.parametrize("arguments", [["--help"], ["no-such-command"]])
def test_a_message_that_cannot_be_written_never_looks_like_a_verdict(arguments):
    with open("/dev/full", "wb") as full:
        assert subprocess.run([*COMMAND, *arguments], stdout=full, stderr=full).returncode == 2


def test_help_to_a_closed_pipe_is_quiet():
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run([*COMMAND, "--help"], stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (done.returncode, done.stderr) == (141, b"")


def test_redirected_output_is_utf_8_in_any_locale(tmp_path):
    # As Windows sets a redirected stream up.
    environment = os.environ | {"LC_ALL": "C", "PYTHONIOENCODING": "cp1252"}
    case = write_case(tmp_path, system={"name": "Защита θ", "version": "2.0"})
    assert "Защита θ".encode() in subprocess.run([*COMMAND, "check", case], capture_output=True, env=environment).stdout
    done = subprocess.run([*COMMAND, "защита"], capture_output=True, env=environment)
    assert "защита".encode() in done.stderr


def test_direction_controls_in_a_file_name_are_shown_as_escapes(tmp_path):
    (tmp_path / f"rig{DIRECTION_CONTROLS}.csv").write_text("outcome\nperhaps\n")
    message = refusal("check", write_case(tmp_path, campaigns=[{"id": "rig", "version": "2.0", "files": "*.csv"}]))
    assert f"rig{DIRECTION_CONTROLS.encode('unicode_escape').decode()}.csv" in message
