"""Unpacks, parses and packs a workbook's XML.

It uses minidom, which keeps namespace prefixes as they are. Excel needs that, and ElementTree does not do it.
"""

import io
from xml.dom.minidom import Document, Element, parseString
from xml.parsers.expat import ExpatError
from zipfile import ZIP_DEFLATED, ZipFile

from rotaproof.errors import InputError

BOOK, CONTENT_TYPES = "xl/workbook.xml", "[Content_Types].xml"


def unzipped(data: bytes) -> dict[str, bytes]:
    """Return the contents of each part of a workbook, by its path in the zip."""
    with ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def zipped(parts: dict[str, bytes], original: bytes) -> bytes:
    """Return a workbook of these parts, each with the date that it has in the original."""
    file = io.BytesIO()
    with ZipFile(io.BytesIO(original)) as archive, ZipFile(file, "w") as copy:
        for name, content in parts.items():
            copy.writestr(archive.getinfo(name), content, ZIP_DEFLATED)
    return file.getvalue()


def damaged() -> InputError:
    """Return the error for a workbook whose XML cannot be parsed."""
    return InputError("this workbook is damaged; open it in a spreadsheet program and save a copy")


def parsed(xml: bytes) -> Document:
    """Parse one part of a workbook, and raise InputError if it is not well-formed XML."""
    try:
        return parseString(xml)
    except ExpatError:
        raise damaged() from None


def children(parent: Element, name: str) -> list[Element]:
    """Return an element's children that have this name, whatever their namespace prefix."""
    return [each for each in parent.childNodes if isinstance(each, Element) and each.localName == name]


def add_child(parent: Element, name: str, before: Element | None = None, **attributes: str) -> Element:
    """Add a child with its parent's namespace prefix, `before` another child or else at the end, and return it."""
    assert parent.ownerDocument is not None
    if parent.prefix:
        name = f"{parent.prefix}:{name}"
    child = parent.ownerDocument.createElementNS(parent.namespaceURI, name)
    for attribute, value in attributes.items():
        child.setAttribute(attribute, value)
    parent.insertBefore(child, before)
    return child
