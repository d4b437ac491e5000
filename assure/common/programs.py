"""Runs git and ssh-keygen."""

import os
import subprocess
from collections.abc import Mapping

from assure.common.errors import MissingToolError
from assure.common.text import one_line


class Failed(Exception):
    """The program ran, and said no. The message is its own."""


def output_of(program: str, *arguments: object, given: bytes = b"", variables: Mapping[str, str] = {}) -> bytes:
    try:
        done = subprocess.run(
            [program, *map(str, arguments)], input=given, capture_output=True, env={**os.environ, **variables}
        )
    except OSError as error:
        raise MissingToolError(f"{program} cannot be run ({error.strerror}). Install it, and put it on PATH.") from None
    if done.returncode:
        raise Failed(one_line(done.stderr.decode(errors="replace"), 200).rstrip("."))
    return done.stdout
