"""Writes a draft into an xlsx workbook. Any sheet that does not change keeps its bytes."""

import io
import re
from collections.abc import Collection
from xml.dom.minidom import Element
from zipfile import BadZipFile, ZipFile

from rotaproof.errors import InputError
from rotaproof.phrases import listed, printable
from rotaproof.readers import limits
from rotaproof.readers.cells.sheet import Position
from rotaproof.readers.cells.xlsx import sheet_parts
from rotaproof.readers.cells.xlsx_styles import OUR_CALCULATION, never_calculated
from rotaproof.readers.ledger import Ledger
from rotaproof.rewriting.draft import Draft
from rotaproof.rewriting.xlsx.dependants import check_dependants
from rotaproof.rewriting.xlsx.formulas import WorkbookFormulas
from rotaproof.rewriting.xlsx.sheet import SheetXml
from rotaproof.rewriting.xlsx.styles import MarkedStyles
from rotaproof.rewriting.xlsx.xml_parts import BOOK, CONTENT_TYPES, add_child, children, parsed, unzipped, zipped

_STYLES, _CHAIN = "xl/styles.xml", "xl/calcChain.xml"
_SHEET_BYTES = 10_000_000
_BEFORE_CALCULATION = ("sheets", "functionGroups", "externalReferences", "definedNames")  # in the schema's order
_CHAIN_ENTRY = re.compile(rb"<[^<>]*calcChain\.xml[^<>]*/>")


def require_xlsx(data: bytes) -> None:
    """Raise InputError if a workbook is in another format than xlsx, such as xls or ods."""
    try:
        with ZipFile(io.BytesIO(data)) as archive:
            archive.getinfo(BOOK)
    except (BadZipFile, KeyError):
        raise InputError(
            "only xlsx and CSV files can be copied with changes", detail="Save the rota as xlsx first."
        ) from None


def rewritten(data: bytes, draft: Draft, ledgers: Collection[Ledger]) -> bytes:
    """Return the workbook with the draft's cells changed, and add notes to the draft on whatever could not be kept.

    Raises InputError if a formula would carry a change to other duty.
    """
    if not draft.cells:
        return data
    with ZipFile(io.BytesIO(data)) as archive:
        names = {printable(name): part for name, part in sheet_parts(archive).items()}
    parts = unzipped(data)
    styles = MarkedStyles(parts.get(_STYLES))
    from_1904 = bool(re.search(rb"""date1904=["'](?:1|true)""", parts[BOOK]))
    replaced, unmerged = [], []
    changed: dict[str, Collection[Position]] = {}
    for name, cells in draft.cells.items():
        sheet, part = draft.sheets[name], names[name]
        if len(parts[part]) > _SHEET_BYTES:
            raise limits.too_large("the unpacked size of a sheet that has to change", _SHEET_BYTES)
        xml = SheetXml(parts[part], sheet, from_1904=from_1904)
        unmerged += xml.unmerge(cells)
        new = {at: cell for at, cell in cells.items() if cell.changed or cell.text != sheet.own_text(*at)}
        replaced += xml.write(new, styles)
        parts[part], changed[name] = xml.to_bytes(), new.keys()
    formulas = WorkbookFormulas(parts, names)
    check_dependants(formulas, ledgers, changed, draft)
    if _STYLES in parts:
        parts[_STYLES] = styles.to_bytes()
    else:
        draft.note("The changed cells could not be outlined, because the workbook has no cell formats.")
    if replaced:
        draft.note(f"A plain value has replaced the formula in {listed(replaced)}.")
        _drop_chain(parts)
    if unmerged:
        draft.note(f"These cells are no longer merged: {listed(unmerged)}.")
    parts[BOOK] = _asking_to_recalculate(parts[BOOK])
    if any(map(formulas.has_formulas, names)):
        draft.note("The formulas will show their old results until the copy is opened and recalculated.")
    if any(name.startswith("_xmlsignatures/") for name in parts):
        draft.note("The workbook's digital signature is not valid for the copy.")
    return zipped(parts, data)


def _asking_to_recalculate(book: bytes) -> bytes:
    if never_calculated(book):
        return book  # it already asks
    document = parsed(book)
    root = document.documentElement
    assert root is not None
    if not children(root, "calcPr"):
        elements = [each for each in root.childNodes if isinstance(each, Element)]
        last = max(at for at, each in enumerate(elements) if each.localName in _BEFORE_CALCULATION)
        add_child(root, "calcPr", next(iter(elements[last + 1 :]), None))
    for settings in children(root, "calcPr"):
        settings.setAttribute("calcId", OUR_CALCULATION)
        settings.setAttribute("fullCalcOnLoad", "1")
    return document.toxml("UTF-8", standalone=True)


def _drop_chain(parts: dict[str, bytes]) -> None:
    """Remove the workbook's list of formulas, which Excel can make again.

    Excel calls a workbook damaged if its list of formulas names a cell that has none.
    """
    if parts.pop(_CHAIN, None):
        for name in (CONTENT_TYPES, "xl/_rels/workbook.xml.rels"):
            parts[name] = _CHAIN_ENTRY.sub(b"", parts[name])
