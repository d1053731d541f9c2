"""A workbook's XML. minidom keeps prefixes as they are, which Excel needs and ElementTree does not do."""

import io
from xml.dom.minidom import Document, Element, parseString
from xml.parsers.expat import ExpatError
from zipfile import ZIP_DEFLATED, ZipFile

from rotaproof.errors import InputError

BOOK, CONTENT_TYPES = "xl/workbook.xml", "[Content_Types].xml"


def unzipped(data: bytes) -> dict[str, bytes]:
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
    return InputError("this workbook is damaged; open it in a spreadsheet program and save a copy")


def parsed(xml: bytes) -> Document:
    try:
        return parseString(xml)
    except ExpatError:
        raise damaged() from None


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
