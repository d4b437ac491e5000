"""How much of a package is read, and how one is refused."""

from pathlib import Path

from assure.common.errors import InputError
from assure.common.text import quoted

MOST_FILES = 200_000
MOST_DEPTH = 100
MOST_READ = 64 << 20
# Characters that a report shows: some 2,000 pages.
MOST_TEXT = 8_000_000
ASK_THE_SENDER = "Ask its sender for a package made by `assure package`."


def refusal(package: Path | str, name: str, cause: str, remedy: str = ASK_THE_SENDER) -> InputError:
    return InputError(f"{package}: refused, because {quoted(name)} {cause}. {remedy}")


def check_extent(package: Path, name: str, count: int) -> None:
    if count > MOST_FILES or name.count("/") > MOST_DEPTH:
        raise refusal(package, name, f"is past the limit of {MOST_FILES:,} entries or {MOST_DEPTH} levels")
