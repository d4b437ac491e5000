"""A case's Markdown. Raw HTML stays text, and nothing in it can load or link to anything."""

import re
from typing import Any

from markdown_it import MarkdownIt
from markupsafe import Markup, escape

_MARKDOWN = MarkdownIt("commonmark", {"html": False}).enable("table").disable(["image", "autolink", "reference"])


def _link_close(_: Any, tokens: Any, index: int, *__: Any) -> str:
    """On paper a link is useless, so its address is written out."""
    opening = next(token for token in reversed(tokens[:index]) if token.type == "link_open")
    return f" ({escape(opening.attrs['href'])})"


_MARKDOWN.add_render_rule("link_open", lambda *_: "")
_MARKDOWN.add_render_rule("link_close", _link_close)
# A heading inside a table cell must not enter the report's outline.
_MARKDOWN.add_render_rule("heading_open", lambda *_: "<p><strong>")
_MARKDOWN.add_render_rule("heading_close", lambda *_: "</strong></p>")


def markdown(text: str | None) -> Markup:
    return Markup(_MARKDOWN.render(text or ""))


def code_spans(message: str) -> Markup:
    """Backticks are the only markup in a finding, which may quote the user."""
    return Markup(re.sub("`([^`]+)`", r"<code>\1</code>", str(escape(message))))


def plain(text: str) -> str:
    return markdown(text).striptags()
