"""A workbook's XML. minidom keeps prefixes as they are, which Excel needs and ElementTree does not do."""

from xml.dom.minidom import Document, Element, parseString
from xml.parsers.expat import ExpatError

from rotaproof.errors import InputError


def parsed(xml: bytes) -> Document:
    try:
        return parseString(xml)
    except ExpatError:
        raise InputError("this workbook is damaged; open it in a spreadsheet program and save a copy") from None


def children(parent: Element, name: str) -> list[Element]:
    return [each for each in parent.childNodes if isinstance(each, Element) and each.localName == name]


def add_child(parent: Element, name: str, before: Element | None = None, **attributes: str) -> Element:
    """With its parent's prefix."""
    assert parent.ownerDocument is not None
    child = parent.ownerDocument.createElementNS(
        parent.namespaceURI, f"{parent.prefix}:{name}" if parent.prefix else name
    )
    for attribute, value in attributes.items():
        child.setAttribute(attribute, value)
    parent.insertBefore(child, before)
    return child
