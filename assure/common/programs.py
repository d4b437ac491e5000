"""Runs git and ssh-keygen."""

import os
import subprocess
from collections.abc import Mapping

from assure.common.errors import MissingToolError
from assure.common.text import one_line


class Failed(Exception):
    """The program ran, and said no. The message is its own."""


def output_of(program: str, *arguments: object, given: bytes = b"", variables: Mapping[str, str | None] = {}) -> bytes:
    """Run a program, and return what it prints. A variable that is None is taken out of its environment."""
    environment = {name: value for name, value in {**os.environ, **variables}.items() if value is not None}
    try:
        done = subprocess.run([program, *map(str, arguments)], input=given, capture_output=True, env=environment)
    except OSError as error:
        raise MissingToolError(f"{program} cannot be run ({error.strerror}). Install it, and put it on PATH.") from None
    if done.returncode:
        raise Failed(one_line(done.stderr.decode(errors="replace"), 200).rstrip("."))
    return done.stdout
