"""A record as plain values: dicts, lists, text, whole numbers, truth values and None. A decimal stays as its text."""

from typing import Any

Fields = dict[str, Any]
# A record with the line on which it starts.
FoundRecord = tuple[int, Fields]
# The field that holds an XML element's own text, or the whole of a JSON record that is not an object.
OWN_VALUE = "."


class Element(Fields):
    """An XML element that has attributes or children. One with neither is only its text.

    The keys are its attributes as `@name`, its children's names, and `OWN_VALUE` if it has text.
    """

    __slots__ = ()


class Repeated(list[Any]):
    """The children of an XML element that share a name."""

    __slots__ = ()
