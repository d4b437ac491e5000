"""The Markdown in which figures are found. Content digests cover the figures, so its rules cannot change."""

from markdown_it import MarkdownIt


class Markdown(MarkdownIt):
    """CommonMark with tables, and without raw HTML. No address is ever followed, so each stays as it was typed."""

    def __init__(self) -> None:
        super().__init__("commonmark", {"html": False})
        self.enable("table").disable(["autolink", "reference"])

    def normalizeLink(self, url: str) -> str:
        return url

    def validateLink(self, url: str) -> bool:
        return True
