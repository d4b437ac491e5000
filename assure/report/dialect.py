"""Markdown for engineers' prose, in which a character is a mark only where it can hardly be a sign."""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise

from markdown_it import rules_block, rules_inline
from markdown_it.rules_block import StateBlock
from markdown_it.rules_core import StateCore
from markdown_it.rules_inline import StateInline
from markdown_it.token import Token

from assure.case.markdown import Markdown

NUMBER_START = r"[.,]?\d"

_SEVERAL_PARAGRAPHS = re.compile(r"\n[ \t]*\n")
_NUMBER_OF = re.compile(r"# +of\b")
_ESCAPE = r"\\[!-/:-@\[\]-`{-~]"
# As in \*all\*, 2\*m and 1986\. Any other word with a backslash may be a Windows path.
_WORD_WITH_ESCAPES = re.compile(rf"[(\"']*(?:{_ESCAPE}[^\\]*)+|[^\\]+(?:\\\*\w[^\\]*)+|\d+\\[.)]")
_MAY_OPEN = re.compile(r"(?<![^\s(\[\"'“‘«—–*_])[*_]+(?![*_.,/\\])")
_MAY_CLOSE = re.compile(r"[*_]+(?:$|[\s)\]\"'”’»—–]|[.,;:!?](?!\w)|-[^\W\d])")
_BETWEEN_NUMBERS = re.compile(r"(?:(?<=\d)|(?<=\d ))[*_]+ ?\d")
# As in __init__.
_NAME_IN_UNDERSCORES = re.compile(r"__\w+__")
# As in "> 99 %", "# of loads", "7. Fire" and "[REQ-1]: brake".
_STARTS_AN_ENTRY = re.compile(r"[>#]|\d+[.)] |\[[^\[\]]+\]:")


def dialect() -> Markdown:
    markdown = Markdown()
    markdown.disable(["blockquote", "entity"])
    markdown.block.ruler.at("heading", _heading)
    markdown.inline.ruler.at("escape", _escape)
    markdown.inline.ruler.at("emphasis", _emphasis)
    markdown.core.ruler.push("list_markers", _keep_list_markers)
    markdown.core.ruler.push("line_breaks", _keep_line_breaks)
    return markdown


def _heading(state: StateBlock, line: int, end: int, silent: bool) -> bool:
    """A heading stands in prose of several paragraphs, and not within a paragraph or a list."""
    start = state.bMarks[line] + state.tShift[line]
    if state.level or not state.src.startswith("#", start) or _NUMBER_OF.match(state.src, start):
        return False
    return _has_several_paragraphs(state.src) and rules_block.heading(state, line, end, silent)


@lru_cache(maxsize=1)
def _has_several_paragraphs(text: str) -> bool:
    return bool(_SEVERAL_PARAGRAPHS.search(text.strip()))


@lru_cache(maxsize=4)
def escapes_in(text: str) -> frozenset[int]:
    """Return the positions of the backslashes that only make the next character plain."""
    words = (word for word in re.finditer(r"\S+", text) if "\\" in word[0] and _WORD_WITH_ESCAPES.fullmatch(word[0]))
    return frozenset(at for word in words for at in range(*word.span()) if text[at] == "\\")


def _escape(state: StateInline, silent: bool) -> bool:
    return state.src[state.pos] == "\\" and state.pos in escapes_in(state.src) and rules_inline.escape(state, silent)


def _emphasis(state: StateInline, silent: bool) -> bool:
    """Emphasis opens only before a word, and closes only after one."""
    text, start = state.src, state.pos
    if silent or text[start] not in "*_":
        return False
    if name := _NAME_IN_UNDERSCORES.match(text, start, state.posMax):
        state.pending += name[0]
        state.pos = name.end()
        return True
    earlier = len(state.delimiters)
    rules_inline.emphasis.tokenize(state, silent)
    is_operator = _BETWEEN_NUMBERS.match(text, start)
    may_open, may_close = (bool(not is_operator and each.match(text, start)) for each in (_MAY_OPEN, _MAY_CLOSE))
    for delimiter in state.delimiters[earlier:]:
        delimiter.open &= may_open
        delimiter.close &= may_close
    return True


def _lists(tokens: list[Token]) -> Iterator[tuple[Token, list[int], Token]]:
    """Yield each list's opening token, the positions of its items' opening tokens, and its closing token."""
    unclosed: list[tuple[Token, list[int]]] = []
    for index, token in enumerate(tokens):
        if token.type.endswith("_list_open"):
            unclosed.append((token, []))
        elif token.type == "list_item_open":
            unclosed[-1][1].append(index)
        elif token.type.endswith("_list_close"):
            yield *unclosed.pop(), token


def _is_sign(tokens: list[Token], item: int) -> bool:
    """Whether an item's marker is a sign: it stands before a number, or alone."""
    if tokens[item + 1].type == "list_item_close":
        return not tokens[item].info
    is_text = tokens[item + 1].type == "paragraph_open"
    return is_text and tokens[item].markup in "-+" and bool(re.match(NUMBER_START, tokens[item + 2].content))


def _keep_list_markers(state: StateCore) -> None:
    """Put each typed number and sign in its item's text, because a browser and the PDF would count for themselves."""
    tokens = state.tokens
    markers: dict[int, Token] = {}
    for opening, items, closing in _lists(tokens):
        for index in items:
            item = tokens[index]
            if item.info or _is_sign(tokens, index):
                # A number hangs in the margin, but a sign there would pass for a bullet.
                markers[index] = Token(
                    "list_marker" if item.info else "text", "", 0, content=f"{item.info}{item.markup} "
                )
                # Not a class, because the user's own stylesheet may replace ours.
                item.attrs = {"style": "list-style: none"} | ({"value": int(item.info)} if item.info else {})
        if opening.tag == "ul" and all(index in markers for index in items):
            _turn_into_lines(tokens, opening, items, closing)
    state.tokens = list(_with_markers(tokens, markers))


def _turn_into_lines(tokens: list[Token], opening: Token, items: list[int], closing: Token) -> None:
    """Signed numbers are no list, but each keeps a line of its own."""
    opening.hidden = closing.hidden = True
    for index in items:
        end = next(at for at in range(index + 1, len(tokens)) if tokens[at].level == tokens[index].level)
        tokens[index].tag = tokens[end].tag = "div"
        tokens[index].attrs = {"class": "signed"}


def _with_markers(tokens: list[Token], markers: dict[int, Token]) -> Iterator[Token]:
    for index, token in enumerate(tokens):
        yield token
        if index not in markers:
            continue
        if tokens[index + 1].type == "paragraph_open":
            line = tokens[index + 2]
            line.children = [markers[index], *(line.children or [])]
        else:
            yield Token("inline", "", 0, children=[markers[index]])


def _keep_line_breaks(state: StateCore) -> None:
    """Joined to the line above, a line that starts with a sign or a label would read as a part of that line."""
    for block in state.tokens:
        line = block.children or []
        for token, following in pairwise(line):
            if token.type == "softbreak" and _STARTS_AN_ENTRY.match(following.content):
                token.type = "hardbreak"
