"""Whether a packaged HTML report is the one that its results give. The package's own templates are never run."""

import base64
import math
import re
from collections.abc import Mapping
from contextlib import suppress
from html import unescape

from assure.common.errors import InputError
from assure.common.text import decode
from assure.report.dossier.context import DOSSIER_PAGE

# No case can hold this character, so it marks where any text may stand.
ANYTHING = b"\x01"
_CHART = re.compile(r"data:image/svg\+xml;base64,([A-Za-z0-9+/=]*)")
_FIGURE_NUMBER = re.compile(r'(?<=<b class="figure-number" hidden>Figure )\d{1,6}')
_CHART_TEXT = re.compile(">([^<>]*)</text>")
_UNSEEN = re.compile(r"<!--.*?(?:-->|\Z)|<(style|script)\b.*?(?:</\1\s*>|\Z)", re.DOTALL | re.IGNORECASE)
_TAG = re.compile(r"<[a-zA-Z/!][^<>]*>")
_INLINE = "a|abbr|b|code|em|font|i|mark|small|span|strong|sub|sup|tspan|u|wbr"
_BLOCK_TAG = re.compile(rf"</?(?!(?:{_INLINE})\b)[a-z][^<>]*>", re.IGNORECASE)
_NUMBER = re.compile(r"(-?\d{1,9}\.?\d{0,20})")
# In points: another processor may round a coordinate the other way.
_DRIFT = 0.05
# Pictures that are no chart of ours, such as a logo. Each costs a comparison with every chart.
_MOST_STRAYS = 10


def _is_plain_text(template: bytes) -> bool:
    with suppress(InputError):
        return not re.search(r"\{[{%#]", "".join(decode([template], "")))
    return False


def inert(overrides: Mapping[str, bytes], top: str) -> dict[str, bytes]:
    """Overrides with nothing left to run: plain text stays, and a template with logic becomes ANYTHING.

    `top` is the template that includes the others.
    """
    kept: dict[str, bytes] = {}
    for name in sorted(overrides):
        part = _part_shaped_by(name, top)
        is_plain = part == name and kept.get(part) != ANYTHING and _is_plain_text(overrides[name])
        kept[part] = overrides[name] if is_plain else ANYTHING
    return kept


def _part_shaped_by(name: str, top: str) -> str:
    """A template that is imported, not included, has no text of its own: it is those that use it that vary."""
    if name.startswith("models/"):
        return "model.html"
    if name == "dossier/macros.html":
        return DOSSIER_PAGE
    return top if name in ("macros.html", "parts.html") else name


def visible_text(html: str) -> str:
    """With a line for each block. Patterns serve, not a parser, because their time is bounded on any input."""
    html = " ".join(_UNSEEN.sub("", html).split())
    # A style sheet often sets spans apart.
    html = _BLOCK_TAG.sub("\n", html).replace("<span", " <span").replace("</span>", " ")
    return unescape(_TAG.sub("", html))


def chart_words(html: str) -> str:
    charts = []
    for found in _CHART.finditer(html):
        with suppress(ValueError):
            charts.append(base64.b64decode(found[1]).decode())
    return unescape(" ".join(word for svg in charts for word in _CHART_TEXT.findall(svg)))


def without_charts(html: str) -> str:
    return _CHART.sub("", html)


def _with_expected_charts(html: str, expected: str) -> str:
    """Each chart that differs from an expected one by rounding alone gives way to it."""
    due, drawn = ([found[1] for found in _CHART.finditer(each)] for each in (expected, html))
    shared = set(due) & set(drawn)
    waiting = [chart for chart in dict.fromkeys(due) if chart not in shared]
    alike, strays = {}, 0
    for chart in dict.fromkeys(chart for chart in drawn if chart not in shared):
        if match := next((each for each in waiting if _is_alike(chart, each)), None):
            waiting.remove(match)
            alike[chart] = match
        elif (strays := strays + 1) > _MOST_STRAYS:
            break
    return _CHART.sub(lambda found: found[0].replace(found[1], alike.get(found[1], found[1])), html)


def matches(html: str, expected: str) -> bool:
    html = _with_expected_charts(html, expected)
    if ANYTHING.decode() not in expected:
        return html == expected
    # An override may have more or fewer figures, and so move the numbers of those that follow.
    html, expected = (_FIGURE_NUMBER.sub("", each) for each in (html, expected))
    first, *middle, last = expected.split(ANYTHING.decode())
    at = len(first)
    for part in middle:
        if (at := html.find(part, at)) < 0:
            return False
        at += len(part)
    return html.startswith(first) and html[at:].endswith(last)


def _is_alike(chart: str, expected: str) -> bool:
    with suppress(ValueError):
        drawn = [base64.b64decode(each).decode() for each in (chart[: 2 * len(expected)], expected)]
        words, other_words = (_CHART_TEXT.findall(svg) for svg in drawn)
        pairs = list(zip(*map(_NUMBER.split, drawn), strict=True))
        near = all(math.isclose(float(a), float(b), abs_tol=_DRIFT) for a, b in pairs[1::2])
        return words == other_words and near and all(a == b for a, b in pairs[::2])
    return False
