"""Signatures, made and checked by ssh-keygen."""

import re
import tempfile
from dataclasses import dataclass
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
# In ssh-keygen's words.
_BAD_LINE = re.compile("invalid line|invalid key|missing key|invalid options|bad options")
_ANOTHER_KEY = "No principal matched"


class BadSignature(Exception):
    """The message is ssh-keygen's reason."""


@dataclass(frozen=True)
class Signers:
    """An allowed-signers file."""

    path: Path
    # By line number, without comments and blank lines.
    lines: dict[int, str]


def sign(key: Path, message: bytes) -> bytes:
    try:
        return output_of("ssh-keygen", "-Y", "sign", "-n", NAMESPACE, "-f", key, given=message)
    except Failed as error:
        raise InputError(f"{key}: ssh-keygen cannot sign with it ({error}). Give an SSH private key.") from None


def read_signers(path: Path) -> Signers:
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
    return Signers(path, lines)


def signer_of(message: bytes, signature: Path, signers: Signers) -> str:
    """The listed signer who signed `message`. Raises BadSignature if none did."""
    reasons: dict[int, str] = {}
    with tempfile.TemporaryDirectory() as scratch:
        listing = Path(scratch, "signers")
        # One line at a time: ssh-keygen finds only the first that holds the key, though a later one may allow it.
        for number, line in signers.lines.items():
            listing.write_text(f"{line}\n", encoding="utf-8")
            try:
                return _signer_in(listing, message, signature)
            except Failed as error:
                reasons[number] = str(error).replace(f"{listing}:1:", f"{signers.path}:{number}:")
    about_the_list = [reason for reason in reasons.values() if _BAD_LINE.search(reason)]
    about_the_signature = [reason for reason in reasons.values() if reason not in [*about_the_list, _ANOTHER_KEY]]
    if about_the_list and not about_the_signature:
        # The signer may be on the line that could not be read.
        raise InputError(*(f"{reason.removesuffix(_ANOTHER_KEY).strip()}. {_FORM}" for reason in about_the_list[:10]))
    raise BadSignature("; ".join(dict.fromkeys(about_the_signature)) or _ANOTHER_KEY)


def _signer_in(listing: Path, message: bytes, signature: Path) -> str:
    files = ("-f", listing, "-s", signature)
    names = output_of("ssh-keygen", "-Y", "find-principals", *files).decode(errors="replace").splitlines()
    # A name that starts with ! is one that the line excludes.
    name = next((name for name in names if not name.startswith("!")), "")
    output_of("ssh-keygen", "-Y", "verify", "-n", NAMESPACE, "-I", name, *files, given=message)
    return name
