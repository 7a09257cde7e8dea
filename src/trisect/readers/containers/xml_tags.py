"""The opening tags of an XML document that comes from outside."""

from collections.abc import Iterable, Iterator
from typing import TypeAlias
from xml.etree.ElementTree import ParseError

from defusedxml.ElementTree import DefusedXMLParser

Tag: TypeAlias = tuple[str, dict[str, str]]
"""A name and its attributes, all without namespaces."""

UNREADABLE = (ParseError, LookupError, ValueError)
"""What damage, an unknown encoding and a declared entity raise."""


class _Tags(list[Tag]):
    def start(self, name: str, attributes: dict[str, str]) -> None:
        local = {key.rpartition("}")[2]: value for key, value in attributes.items()}
        self.append((name.rpartition("}")[2], local))


def tags_in(pieces: Iterable[bytes]) -> Iterator[Tag]:
    """The opening tags in order, up to any damage. No tree is built, so memory stays small."""
    tags = _Tags()
    parser = DefusedXMLParser(target=tags)
    for piece in pieces:
        try:
            parser.feed(piece)
        except UNREADABLE:
            yield from tags
            raise
        yield from tags
        tags.clear()
