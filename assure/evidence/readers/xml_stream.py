"""Feeds XML to a reader as it streams in, and forgives what test tools get wrong: stray controls, several roots."""

import re
from collections.abc import Callable, Iterator
from xml.parsers import expat

from assure.common import numbers
from assure.common.errors import InputError
from assure.evidence.readers import unsupported
from assure.evidence.readers.source import Source
from assure.evidence.readers.status_words import squeezed

MOST_DEPTH = 100
MOST_TAG = 8 << 20
# Enough of a message to tell what it says.
_MOST_TEXT = 1 << 20

_CONTROLS = bytes([*range(9), 11, 12, *range(14, 32)])
_CONTROLS_AS_SPACES = bytes.maketrans(_CONTROLS, b" " * len(_CONTROLS))
_COLOUR_CODE = re.compile(rb"(\x1b|&#0*27;|&#x0*1[bB];)\[[0-9;]*[A-Za-z]")
_REFERENCE = re.compile(rb"&#(?:([0-9]{1,7})|x([0-9a-fA-F]{1,6}));")
_NO_CHARACTER = re.compile(b"\xef\xbb\xbf|\xef\xbf[\xbe\xbf]")
_UNFINISHED = re.compile(rb"[&\x1b][^<>\s]*\Z")
_ROOT = re.compile(r"(?s)(?:\s|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^>\[]*(?:\[.*?\])?\s*>)*+<([^\s/>]+)")
_ERRORS = expat.errors.codes
_AFTER_THE_ROOT = _ERRORS[expat.errors.XML_ERROR_JUNK_AFTER_DOC_ELEMENT]
_ENDS_BETWEEN_TAGS = _ERRORS[expat.errors.XML_ERROR_NO_ELEMENTS]
_ENDS_WITHIN_A_TOKEN = {
    _ERRORS[expat.errors.XML_ERROR_UNCLOSED_TOKEN],
    _ERRORS[expat.errors.XML_ERROR_UNCLOSED_CDATA_SECTION],
    _ERRORS[expat.errors.XML_ERROR_PARTIAL_CHAR],
}


def root_of(source: Source) -> str:
    """Return the first element's name, in lower case and without its prefix, or "" if the file is not XML."""
    found = _ROOT.match(source.opening())
    return local_name(found[1]) if found else ""


def without_prefix(tag: str) -> str:
    return tag.rpartition(":")[2]


def local_name(tag: str) -> str:
    return tag.rpartition(":")[2].lower()


def plain_keys(attributes: dict[str, str]) -> dict[str, str]:
    """Give keys such as notRun, not-run and x:Not_Run one spelling. A key that is already spelt so wins."""
    plain = {squeezed(local_name(key)): value for key, value in attributes.items() if not key.startswith("xmlns")}
    return plain | {key: attributes[key] for key in plain.keys() & attributes.keys()}


class XmlReader:
    """The base of each XML reader. A subclass defines `ROOTS`, `start` and `end`, and its `start` calls `enter`."""

    # None if any root will do.
    ROOTS: tuple[str, ...] | None

    def __init__(self, source: Source) -> None:
        self.source = source
        # The open elements.
        self.tags: list[str] = []
        self._root = ""
        self._lines_before = 0
        self._text: list[str] = []
        self._text_length = 0
        self._begin_document()

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        raise NotImplementedError

    def end(self, tag: str) -> None:
        raise NotImplementedError

    def comment(self, text: str) -> None:
        """Ignore a comment. A format that gives totals in comments overrides this."""

    @property
    def line(self) -> int:
        return self._expat.CurrentLineNumber + self._lines_before

    @property
    def bytes_parsed(self) -> int:
        """How far into its document the parser is."""
        return self._expat.CurrentByteIndex

    def error(self, message: str) -> InputError:
        return self.source.error(self.line, message)

    def enter(self, tag: str) -> str:
        """Record that an element has opened. Return its tag in lower case and without its prefix."""
        name = local_name(tag)
        if not self.tags:
            if self.ROOTS is not None and name not in self.ROOTS:
                raise self.error(unsupported.about_xml(tag, after_another=bool(self._root)))
            self._root = tag
        if len(self.tags) >= MOST_DEPTH:
            raise self.error(f"nested deeper than the limit of {MOST_DEPTH} levels. Flatten the suites.")
        self.tags.append(name)
        return name

    def send_text_to(self, take: Callable[[str], None] | None) -> None:
        self._expat.CharacterDataHandler = take

    def keep_text(self) -> None:
        """Keep the text from here until `kept_text` is called. Most text is output that no reader needs."""
        self._text, self._text_length = [], 0
        self._expat.CharacterDataHandler = self._add_text

    def kept_text(self) -> str:
        self._expat.CharacterDataHandler = None
        text, self._text = "".join(self._text), []
        return text

    def _add_text(self, text: str) -> None:
        self._text_length += len(text)
        if self._text_length > _MOST_TEXT:
            # The start and the end say the most.
            joined = "".join(self._text)
            self._text, self._text_length = [joined[: _MOST_TEXT // 4], joined[-_MOST_TEXT // 4 :]], _MOST_TEXT // 2
        self._text.append(text)

    def total(self, attributes: dict[str, str], key: str, line: int) -> int | None:
        """Return a count from a header, or None if it gives none. Mocha's may be negative."""
        text = attributes.get(key, "").strip()
        try:
            count = numbers.count(text.removeprefix("-")) if text else None
        except ValueError as error:
            raise self.source.error(line, f"the header's {key}: {error}") from None
        return -count if count and text.startswith("-") else count

    def parse(self) -> None:
        for _ in self.parse_in_blocks():
            pass

    def parse_in_blocks(self) -> Iterator[None]:
        """Parse the whole file, and pause after each block of it."""
        tail = b""
        for block in _legal_blocks(self.source.text()):
            self.feed(block)
            tail = (tail + block[-1000:])[-1000:]
            yield
        if not self._fed:
            raise self.source.error(1, "the file is empty. Have the tool write it again.")
        self._tail = tail
        self._feed(b"", is_last=True)
        # The two refer to each other, which would keep the records while the next file is read.
        del self._expat
        yield

    def feed(self, block: bytes) -> None:
        """Stop at the limit on a tag's length, so that it holds to the byte wherever a block ends."""
        while block:
            room = MOST_TAG - len(self._unused)
            self._feed(block[:room], is_last=False)
            block = block[room:]
            if len(self._unused) >= MOST_TAG:
                raise self.error(
                    f"one XML tag or comment is longer than the limit of {MOST_TAG >> 20} MiB. "
                    "Have the tool write shorter names and messages."
                )

    def has_used_all(self) -> bool:
        """Whether the parser has dealt with all that it was fed."""
        return not self._unused.strip()

    def _begin_document(self) -> None:
        self._expat = parser = expat.ParserCreate("utf-8")
        # From version 2.6, Expat would put off parsing a long tag, which would then seem longer than it is.
        if hasattr(parser, "SetReparseDeferralEnabled"):
            parser.SetReparseDeferralEnabled(False)
        parser.StartElementHandler = self.start
        parser.EndElementHandler = self.end
        parser.CommentHandler = self.comment
        refuse: Callable[..., None] = self._refuse_entity
        parser.EntityDeclHandler = parser.SkippedEntityHandler = parser.AttlistDeclHandler = refuse
        # How much this parser has been given, and the part of it that it has yet to use.
        self._fed, self._unused, self._tail = 0, b"", b""

    def _refuse_entity(self, *_: object) -> None:
        raise self.error("XML entities and attribute defaults are not accepted. Remove the DOCTYPE.")

    def _feed(self, block: bytes, *, is_last: bool) -> None:
        while True:
            if not self._fed:
                # XML allows nothing before its declaration, but scripts leave blank lines there.
                self._lines_before += block.removesuffix(block.lstrip()).count(b"\n")
                block = block.lstrip()
            self._fed, self._unused = self._fed + len(block), self._unused + block
            try:
                self._expat.Parse(block, is_last)
                break
            except expat.ExpatError as error:
                block = self._from(self._expat.ErrorByteIndex)
                if error.code != _AFTER_THE_ROOT or not block.startswith(b"<"):
                    raise self._malformed(error) from None
                self._lines_before += error.lineno - 1
                self._begin_document()
        self._unused = self._from(self._expat.CurrentByteIndex)

    def _from(self, index: int) -> bytes:
        return self._unused[max(len(self._unused) - (self._fed - index), 0) :]

    def _malformed(self, error: expat.ExpatError) -> InputError:
        has_its_end = self._tail.rstrip().endswith(f"</{self._root}>".encode())
        if error.code == _ENDS_BETWEEN_TAGS or (error.code in _ENDS_WITHIN_A_TOKEN and not has_its_end):
            cause = "the XML is cut off. Run the tests to the end, or copy the file again."
        elif self._root and not self.tags:
            cause = "other text follows the XML. Have the tool write its report to a file of its own."
        elif not self._root and not self.source.opening().startswith("<"):
            cause = "the file does not start as XML. Have the tool write its report to a file of its own."
        else:
            cause = f"the XML is malformed ({expat.ErrorString(error.code)}). {unsupported.UNESCAPED_TEXT}"
        return self.source.error(f"{error.lineno + self._lines_before}:{error.offset + 1}", cause)


def _legal_blocks(texts: Iterator[str]) -> Iterator[bytes]:
    """Yield the text without the characters that XML forbids, which tools copy from a test's output."""
    held = b""
    for text in texts:
        block = held + text.encode("utf-8", "replace")
        unfinished = _UNFINISHED.search(block, max(len(block) - 40, 0))
        end = unfinished.start() if unfinished else len(block)
        held = block[end:]
        yield _legal(block[:end])
    yield _legal(held)


def _legal(block: bytes) -> bytes:
    has_references = b"&" in block and b"&#" in block
    if has_references or b"\x1b" in block:
        block = _COLOUR_CODE.sub(b"", block)
    if has_references:
        block = _REFERENCE.sub(_legal_reference, block)
    if b"\xef" in block:
        block = _NO_CHARACTER.sub(b"", block)
    return block.translate(_CONTROLS_AS_SPACES)


def _legal_reference(reference: re.Match[bytes]) -> bytes:
    code = int(reference[1]) if reference[1] else int(reference[2], 16)
    is_legal = code in (9, 10, 13) or 0x20 <= code < 0xD800 or 0xE000 <= code < 0xFFFE or 0x10000 <= code < 0x110000
    return reference[0] if is_legal else b" "
