"""Finds versions that look alike. A failure on another version does not count, so a misspelling could hide one."""

import re
import unicodedata
from collections import Counter
from datetime import date, timedelta
from decimal import Decimal

# How the names of the months begin in English, German, French, Spanish, Italian, Dutch, Portuguese and the Nordics.
_MONTHS = (
    "jan|jän|ene|gen",
    "feb|fév|fev",
    "mar|mär|mrz|mrt|maa",
    "apr|avr|abr",
    "may|mai|mag|mei|maj",
    "jun|juin|giu",
    "jul|juil|lug",
    "aug|aoû|ago",
    "sep|set",
    "oct|okt|ott|out",
    "nov",
    "dec|dez|déc|dic|des",
)
_NUMBER = re.compile(r"[0-9]{1,30}(\.[0-9]{1,30})?(e[+-]?[0-9]{1,3})?")
_READ_AS_DATE = re.compile(r"[0-9]{1,4}([./-][0-9]{1,4}){1,2}")
_TIME_OF_DAY = re.compile(r"[ t]+[0-9]{1,2}(:[0-9]{2}){1,2}( ?[ap]m|(\.0+)?z?)$")
_WRITTEN_AS_DATE = re.compile(
    r"[0-9]{1,4}([/-][0-9]{1,4}){1,2}"
    r"|[0-9]{1,2}\. ?[0-9]{1,2}\. ?[0-9]{4}"
    r"|[0-9]{4}\. ?[0-9]{1,2}\. ?[0-9]{1,2}\.?"
    r"|[0-9]{2}\.[0-9]{2}\.([0-9]{2})?"
)
_DAY_ZERO = date(1899, 12, 30)


def may_be_misspelt(version: str, assessed: str) -> bool:
    """Whether they differ only by letter case, spaces, a leading v, trailing .0 parts or a decimal comma."""
    return _plain(version) == _plain(assessed)


def may_be_reformatted(cell: str, assessed: str) -> bool:
    """Whether a spreadsheet could have made `cell` of the assessed version, by taking it for a number or a date."""
    typed = _without_marks(assessed)
    if _is_same_number(_without_marks(cell), typed):
        return True
    shown = _parts_of_date(cell)
    if shown is None or not _READ_AS_DATE.fullmatch(typed):
        return False
    # The spreadsheet supplies a missing day or year, and may leave out a year that was typed.
    wanted = _two_digit_parts(typed)
    return wanted <= shown or (shown.total() > 1 and shown <= wanted)


def _without_marks(version: str) -> str:
    text = "".join(unicodedata.normalize("NFKC", version).casefold().split())
    visible = "".join(letter for letter in text if unicodedata.category(letter) != "Cf")
    return re.sub(r"^v\.?", "", visible).replace(",", ".")


def _plain(version: str) -> str:
    parts = _without_marks(version).split(".")
    while len(parts) > 1 and not parts[-1].strip("0"):
        parts.pop()
    return ".".join(parts)


def _is_same_number(cell: str, typed: str) -> bool:
    if not (_NUMBER.fullmatch(cell) and _NUMBER.fullmatch(typed)):
        return False
    shown = Decimal(cell)
    if "e" in cell:
        # A long build number is shown rounded, as 2.02603E+11.
        return Decimal(f"{Decimal(typed):.{len(shown.as_tuple().digits) - 1}e}") == shown
    return shown == Decimal(typed)


def _two_digit_parts(text: str) -> Counter[int]:
    """Return the numbers in a date, in no order, with the year shortened to two digits."""
    return Counter(int(part) % 100 for part in re.findall("[0-9]{1,4}", text))


def _parts_of_date(cell: str) -> Counter[int] | None:
    text = _TIME_OF_DAY.sub("", cell.casefold().strip())
    if re.fullmatch("[0-9]{5}", text):
        return _two_digit_parts((_DAY_ZERO + timedelta(int(text))).isoformat())
    if _WRITTEN_AS_DATE.fullmatch(text):
        return _two_digit_parts(text)
    for month, beginnings in enumerate(_MONTHS, 1):
        if re.fullmatch(rf"[0-9 ./-]{{0,12}}({beginnings})[^\W\d]{{0,7}}[0-9 .,/-]{{0,12}}", text):
            return _two_digit_parts(f"{month} {text}")
    return None
