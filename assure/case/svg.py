"""An author's SVG, rebuilt from the parts that only draw, so that it can run nothing and fetch nothing."""

import base64
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache
from typing import Any
from urllib.parse import unquote
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

import tinycss2

from assure.case.pictures import Picture, Unusable, raster
from assure.common.errors import InputError
from assure.common.text import decode, quoted

MOST_SHAPES = 50_000
# PDF/A allows 28 levels, and the page takes the rest.
MOST_DEPTH = 15
_MOST_DEPTH_IN_FILE = 60
SVG, XLINK = "http://www.w3.org/2000/svg", "http://www.w3.org/1999/xlink"

_DRAWING = re.compile(
    "svg|g|a|defs|symbol|use|switch|style|title|desc|path|rect|circle|ellipse|line|polyline|polygon|image"
    r"|text|tspan|textPath|clipPath|mask|pattern|marker|linearGradient|radialGradient|stop|filter|fe[A-Z]\w+"
)
# Illustrator names its namespaces this way. Any other entity could expand without end, or name a file.
_OTHER_ENTITY = re.compile(r'<!ENTITY(?!\s+[\w.-]+\s+"[^"&<%]{0,100}"\s*>)')
_EMBEDDED = re.compile(r"data:[^,]*;base64,(.*)", re.DOTALL)
_FRAGMENT = re.compile(r"""url\(\s*["']?#([^"')\s]+)""")
# Event handlers, an editor's own data, and conditions.
_LEFT_OUT = re.compile(r"(?i)on.*|\{.*|data-.*|content|required.*|systemLanguage")
_AS_PNG = "Export it as PNG."


def drawing(content: bytes) -> Picture:
    try:
        root = _rebuilt(_parse(content), 0)
    except RecursionError:
        raise _too_deep() from None
    # A style sheet may select by these groups.
    if not any(style.text for style in root.iter("style")):
        _unwrap_bare_groups(root)
    _check_size(root)
    root.attrib = {"xmlns": SVG, "xmlns:xlink": XLINK} | root.attrib
    return Picture("image/svg+xml", ElementTree.tostring(root))


def _parse(content: bytes) -> Element:
    with suppress(InputError, ElementTree.ParseError, ValueError):
        text = "".join(decode([content], "")).lstrip()
        if _OTHER_ENTITY.search(text):
            raise Unusable("it declares XML entities", "Export it as plain SVG, or as PNG.")
        root = ElementTree.fromstring(text)
        if _name(root) == "svg":
            return root
    raise Unusable("its content is not a whole PNG, JPEG or SVG picture", "Save it again as one of these.")


def _name(element: Element) -> str:
    """Return an element's SVG name. One of another vocabulary keeps its namespace, and so matches no name here."""
    return element.tag.removeprefix(f"{{{SVG}}}")


def _rebuilt(element: Element, depth: int) -> Element:
    if depth > _MOST_DEPTH_IN_FILE:
        raise _too_deep()
    name = _name(element)
    copy = Element("g" if name == "switch" else name, dict(_attributes(element)))
    copy.tail = element.tail
    if name == "style":
        copy.text = _style_sheet("".join(element.itertext()))
        return copy
    copy.text = element.text
    for child in _chosen(element) if name == "switch" else element:
        if _name(child).rpartition("}")[2] == "script":
            raise Unusable("it holds a script", "Export it without one, or as PNG.")
        if _name(child) == "foreignObject" and "".join(child.itertext()).strip():
            raise Unusable("it holds HTML text, which a PDF cannot show", "Export it with plain SVG text, or as PNG.")
        if _DRAWING.fullmatch(_name(child)):
            copy.append(_rebuilt(child, depth + 1))
    return copy


def _too_deep() -> Unusable:
    return Unusable(f"its parts nest or refer to each other past the limit of {MOST_DEPTH} levels", _AS_PNG)


def _unwrap_bare_groups(element: Element) -> None:
    children: list[Element] = []
    for child in element:
        _unwrap_bare_groups(child)
        children += list(child) if child.tag == "g" and not child.attrib else [child]
    element[:] = children


def _chosen(switch: Element) -> list[Element]:
    """The one alternative to show, which browsers and the PDF would otherwise choose differently."""
    plain = [
        child
        for child in switch
        if _DRAWING.fullmatch(_name(child))
        and _name(child) not in ("title", "desc")
        and "requiredExtensions" not in child.attrib
        and "en" in re.split("[-, ]", child.get("systemLanguage", "en"))
    ]
    return (plain or list(switch))[:1]


def _attributes(element: Element) -> Iterator[tuple[str, str]]:
    for key, value in element.attrib.items():
        if key in ("href", f"{{{XLINK}}}href"):
            if _name(element) != "a":
                yield "xlink:href", _target(value.strip(), _name(element))
        elif key == "style":
            yield key, _declarations(value)
        elif key == "{http://www.w3.org/XML/1998/namespace}space":
            yield "xml:space", value
        elif not _LEFT_OUT.fullmatch(key):
            yield key, _value(tinycss2.parse_component_value_list(value)) if "(" in value else value


def _target(address: str, name: str) -> str:
    if address.startswith("#") and name != "image":
        return address
    embedded = _EMBEDDED.fullmatch(address)
    if not embedded or name not in ("image", "feImage"):
        raise _outside(address)
    with suppress(ValueError):
        if picture := raster(base64.b64decode(unquote(embedded[1]))):
            return f"data:{picture.media_type};base64,{base64.b64encode(picture.content).decode()}"
    raise Unusable("it embeds a picture that is neither PNG nor JPEG", _AS_PNG)


def _outside(address: str) -> Unusable:
    return Unusable(f"it would load {quoted(address)}", "Embed that in it, or export it as PNG.")


def _style_sheet(text: str) -> str:
    """Remove at-rules: an embedded font could replace the report's own, and the rest animate or vary by screen."""
    rules = []
    for rule in tinycss2.parse_stylesheet(text, skip_comments=True, skip_whitespace=True):
        if rule.type == "qualified-rule":
            rules.append(f"{tinycss2.serialize(rule.prelude)}{{{_declarations(rule.content)}}}")
    return "".join(rules)


def _declarations(source: Any) -> str:
    parsed = tinycss2.parse_blocks_contents(source, skip_comments=True, skip_whitespace=True)
    return ";".join(
        f"{tinycss2.serialize_identifier(each.name)}:{_value(each.value)}{' !important' if each.important else ''}"
        for each in parsed
        if each.type == "declaration"
    )


def _value(tokens: list[Any]) -> str:
    _check_addresses(tokens)
    return str(tinycss2.serialize(_for_paper(tokens)))


def _for_paper(tokens: Iterable[Any]) -> Iterator[Any]:
    """draw.io gives colours as light-dark(light, dark) and var(name, default), which the PDF would paint black."""
    for token in tokens:
        if token.type != "function" or token.lower_name not in ("light-dark", "var") or "," not in token.arguments:
            yield token
            continue
        comma = token.arguments.index(",")
        chosen = token.arguments[:comma] if token.lower_name == "light-dark" else token.arguments[comma + 1 :]
        yield from _for_paper(each for each in chosen if each.type != "whitespace")


def _check_addresses(tokens: Iterable[Any]) -> None:
    for token in tokens:
        addresses = [token.value] if token.type == "url" else []
        if token.type == "function" and token.lower_name.endswith(("url", "src", "image", "image-set")):
            addresses = [argument.value for argument in token.arguments if argument.type == "string"]
        for address in addresses:
            if not address.startswith("#"):
                raise _outside(address)
        _check_addresses(getattr(token, "arguments", None) or getattr(token, "content", None) or ())


def _check_size(root: Element) -> None:
    """Counts a shape each time that it is used, since a small file can use one without end."""
    by_id = {element.get("id"): element for element in root.iter()}

    @cache
    def size(element: Element, depth: int) -> int:
        if depth > MOST_DEPTH:
            raise _too_deep()
        ids = [element.get("xlink:href", "").removeprefix("#")]
        ids += _FRAGMENT.findall(" ".join(element.attrib.values()))
        parts = [*element, *(by_id[each] for each in ids if each and each in by_id)]
        return 1 + sum(size(part, depth + 1) for part in parts)

    if size(root, 0) > MOST_SHAPES:
        raise Unusable(f"it draws more than the limit of {MOST_SHAPES:,} shapes", _AS_PNG)
