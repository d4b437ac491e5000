"""Signatures, made and checked by ssh-keygen."""

import os
import re
import shutil
import tempfile
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from assure.common.errors import InputError
from assure.common.programs import Failed, output_of
from assure.common.text import decode

# It keeps a signature made for another purpose, such as a git commit, from standing for a package.
NAMESPACE = "assure"
MOST_LIST_BYTES = 1 << 20
_FORM = "Each line must give a signer's name, then the public key, as in: supplier@example.com ssh-ed25519 AAAA…"
# A name, any options, the key's type, and the key: every SSH key starts with these letters.
_SIGNER = re.compile(r"\S\s+\S+\s+AAAA")
# The options that limit when a key is trusted.
_TIME_LIMIT = re.compile(r'valid-(before|after)="(\d{8,14}(?:Z|UTC)?)"', re.IGNORECASE)
# In ssh-keygen's words.
_BAD_LINE = re.compile("invalid line|invalid key|missing key|invalid options|bad options")
_ANOTHER_KEY = "No principal matched"


class BadSignature(Exception):
    """The message is ssh-keygen's reason."""


class OutOfDate(Exception):
    """A listed signer made the signature, but the list does not trust the key on the date in question."""


@dataclass(frozen=True)
class Signers:
    """An allowed-signers file."""

    path: Path
    # By line number, without comments and blank lines.
    lines: dict[int, str]
    # The date on which a key must be valid, if not today.
    at: date | None = None


def sign(key: Path, message: bytes) -> bytes:
    arguments = ("-Y", "sign", "-n", NAMESPACE, "-f", key)
    try:
        return output_of("ssh-keygen", *arguments, given=message, variables=_passphrase_prompt())
    except Failed as error:
        remedy = "Give an SSH private key."
        if re.search("passphrase|askpass", str(error)):
            remedy = "Run this in a terminal and type the key's passphrase, or add the key to ssh-agent."
        raise InputError(f"{key}: ssh-keygen cannot sign with it ({error}). {remedy}") from None


def _passphrase_prompt() -> dict[str, str]:
    """Return the variables that make ssh-keygen ask on the terminal, unless the user has chosen another way.

    Its input is a pipe, so with DISPLAY set it would run an askpass program, even one that is not installed.
    """
    if "SSH_ASKPASS_REQUIRE" not in os.environ and not shutil.which(os.environ.get("SSH_ASKPASS", "")):
        with suppress(OSError), open("/dev/tty", "rb"):
            return {"SSH_ASKPASS_REQUIRE": "never"}
    return {}


def read_signers(path: Path, at: date | None = None) -> Signers:
    try:
        with path.open("rb") as stream:
            content = stream.read(MOST_LIST_BYTES + 1)
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}). Give a readable list of signers.") from None
    if len(content) > MOST_LIST_BYTES:
        raise InputError(f"{path}: is larger than the limit of 1 MiB. Give a list of signers.")
    numbered = enumerate("".join(decode([content], str(path))).split("\n"), 1)
    lines = {number: line.strip() for number, line in numbered if line.strip()[:1] not in ("", "#")}
    if not any(map(_SIGNER.search, lines.values())):
        raise InputError(f"{path}: lists no signer. {_FORM}")
    return Signers(path, lines, at)


def signer_of(message: bytes, signature: Path, signers: Signers) -> str:
    """The listed signer who signed `message`. Raises BadSignature if none did, or OutOfDate."""
    reasons: dict[int, str] = {}
    out_of_date = []
    time = f"{signers.at:%Y%m%d}" if signers.at else None
    with tempfile.TemporaryDirectory() as scratch:
        listing = Path(scratch, "signers")
        # One line at a time: ssh-keygen finds only the first that holds the key, though a later one may allow it.
        for number, line in signers.lines.items():
            listing.write_text(f"{line}\n", encoding="utf-8")
            try:
                return _signer_in(listing, message, signature, time)
            except Failed as error:
                reasons[number] = str(error).replace(f"{listing}:1:", f"{signers.path}:{number}:")
            # If it passes at the line's own limit, then nothing but the date is wrong.
            for _, limit in _TIME_LIMIT.findall(line):
                with suppress(Failed):
                    signer = _signer_in(listing, message, signature, limit)
                    out_of_date.append(
                        f"The signature is by {signer}, but {signers.path}:{number} does not trust that key "
                        f"{f'on {signers.at}' if signers.at else 'today'}. It trusts the key only {_period_in(line)}."
                    )
    if out_of_date:
        raise OutOfDate(out_of_date[0])
    about_the_list = [reason for reason in reasons.values() if _BAD_LINE.search(reason)]
    about_the_signature = [reason for reason in reasons.values() if reason not in [*about_the_list, _ANOTHER_KEY]]
    if about_the_list and not about_the_signature:
        # The signer may be on the line that could not be read.
        raise InputError(*(f"{reason.removesuffix(_ANOTHER_KEY).strip()}. {_FORM}" for reason in about_the_list[:10]))
    raise BadSignature("; ".join(dict.fromkeys(about_the_signature)) or _ANOTHER_KEY)


def _period_in(line: str) -> str:
    """Return a line's time limits in words, such as "before 2020-01-01"."""
    limits = _TIME_LIMIT.findall(line)
    return " and ".join(f"{side.lower()} {time[:4]}-{time[4:6]}-{time[6:8]}" for side, time in limits)


def _signer_in(listing: Path, message: bytes, signature: Path, time: str | None) -> str:
    options = ("-f", listing, "-s", signature, *([f"-Overify-time={time}"] if time else []))
    names = output_of("ssh-keygen", "-Y", "find-principals", *options).decode(errors="replace").splitlines()
    # A name that starts with ! is one that the line excludes.
    name = next((name for name in names if not name.startswith("!")), "")
    output_of("ssh-keygen", "-Y", "verify", "-n", NAMESPACE, "-I", name, *options, given=message)
    return name
