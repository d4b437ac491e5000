"""Checks that rendered prose still holds every word, number and sign that its author typed."""

import re

from assure.report.dialect import NUMBER_START, escapes_in

_WORD_OR_SIGN = re.compile(r"[^\W_]+|\S")
# All that may be a mark of Markdown's, and so need not be shown.
_MARKS = re.compile(
    rf"""
      (?P<conditional> \( [^()|\n]* \| [^()|\n]* \) )  # but the bar of P(fail|demand) divides no cells
    | ^ [ \t|:=*_-]{{3,}} $                            # a rule, or the line under a heading or a table's head
    | [-+] (?= [ \t]+ (?! {NUMBER_START} ) \S )        # a bullet
    | (?<! [^\W_] ) [*_] | [*_] (?! [^\W_] )           # emphasis
    | (?<= \]\( ) < | > (?= \) | \ ["'] )              # the brackets round an address
    | ~{{3,}} | [`\#|!\[\]()"']
    """,
    re.VERBOSE | re.MULTILINE,
)


def is_faithful(typed: str, shown: str) -> bool:
    """Whether `shown` holds, in order, all of `typed` but its marks."""
    escapes = escapes_in(typed)
    unescaped = "".join(each for at, each in enumerate(typed) if at not in escapes) if escapes else typed
    # A table takes the backslash from an escaped bar.
    said = _MARKS.sub(_unmarked, unescaped.replace("\\|", "|"))
    remaining = iter(_WORD_OR_SIGN.findall(shown))
    return all(each in remaining for each in _WORD_OR_SIGN.findall(said))


def _unmarked(mark: re.Match[str]) -> str:
    if not mark["conditional"]:
        return " "
    return " | ".join(_MARKS.sub(" ", side) for side in mark[0].split("|"))
