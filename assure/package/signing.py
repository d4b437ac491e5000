"""Signatures, made and checked by ssh-keygen."""

from contextlib import suppress
from pathlib import Path

from assure.common.errors import InputError
from assure.common.programs import Failed, output_of

# It keeps a signature made for another purpose, such as a git commit, from standing for a package.
NAMESPACE = "assure"


def sign(key: Path, message: bytes) -> bytes:
    try:
        return output_of("ssh-keygen", "-Y", "sign", "-n", NAMESPACE, "-f", key, given=message)
    except Failed as error:
        raise InputError(f"{key}: ssh-keygen cannot sign with it ({error}). Give an SSH private key.") from None


def signer_of(message: bytes, signature: Path, allowed_signers: Path) -> str | None:
    """The allowed signer who signed `message`, if any did."""
    files = ("-f", allowed_signers, "-s", signature)
    try:
        principals = output_of("ssh-keygen", "-Y", "find-principals", *files).decode(errors="replace").splitlines()
    except Failed:
        return None
    for principal in principals:
        with suppress(Failed):
            output_of("ssh-keygen", "-Y", "verify", "-n", NAMESPACE, "-I", principal, *files, given=message)
            return principal
    return None
