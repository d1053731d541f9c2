"""A draft into an xlsx workbook. Only the sheets that change and the styles are opened; the rest keeps its bytes."""

import io
import re
from collections.abc import Iterable
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile

from rotaproof.errors import InputError
from rotaproof.phrases import counted, listed, printable
from rotaproof.readers import limits
from rotaproof.readers.cells.xlsx import sheet_parts
from rotaproof.readers.ledger import CellRole, Ledger
from rotaproof.rewriting.draft import Draft
from rotaproof.rewriting.xlsx_sheet import SheetXml
from rotaproof.rewriting.xlsx_styles import MarkedStyles

_BOOK, _STYLES, _CHAIN = "xl/workbook.xml", "xl/styles.xml", "xl/calcChain.xml"
_SHEET_BYTES = 10_000_000
_FORMULA = re.compile(rb"<(?:\w+:)?f[\s/>]")
_CHAIN_ENTRY = re.compile(rb"<[^<>]*calcChain\.xml[^<>]*/>")


def require_xlsx(data: bytes) -> None:
    try:
        with ZipFile(io.BytesIO(data)) as archive:
            archive.getinfo(_BOOK)
    except (BadZipFile, KeyError):
        raise InputError("only xlsx and CSV files can be rewritten", detail="Save the rota as xlsx first.") from None


def rewritten(data: bytes, draft: Draft, ledgers: Iterable[Ledger]) -> bytes:
    if not draft.cells:
        return data
    with ZipFile(io.BytesIO(data)) as archive:
        names = {printable(name): part for name, part in sheet_parts(archive).items()}
        parts = {name: archive.read(name) for name in archive.namelist()}
    styles = MarkedStyles(parts.get(_STYLES))
    from_1904 = bool(re.search(rb"""date1904=["'](?:1|true)""", parts[_BOOK]))
    replaced, unmerged, driven = [], [], []
    for ledger in ledgers:
        sheet, part = ledger.sheet, names[ledger.sheet.name]
        cells = draft.cells.get(sheet.name)
        if not (cells or (ledger.has_duty and _FORMULA.search(parts[part]))):
            continue
        if len(parts[part]) > _SHEET_BYTES:
            raise limits.too_large("a sheet's unpacked size, for rewriting,", _SHEET_BYTES)
        xml = SheetXml(parts[part], sheet, from_1904=from_1904)
        if cells:
            unmerged += xml.unmerge(cells)
            replaced += xml.write(cells, styles)
            parts[part] = xml.saved()
        duty = [cell for cell in xml.formulas if ledger.role(*cell) is CellRole.DUTY]
        xml.refuse_dependants(cells or {}, duty)
        driven += [sheet.address(*cell) for cell in duty]
    if _STYLES in parts:
        parts[_STYLES] = styles.saved()
    else:
        draft.note("The workbook has no styles, so the changed cells are not marked.")
    if replaced:
        draft.note(f"A value now stands in place of the formula in {listed(replaced)}.")
        _drop_chain(parts)
    if unmerged:
        draft.note(f"These cells are no longer merged: {listed(unmerged)}.")
    if driven:
        draft.note(
            f"Formulas give the duty in {counted(len(driven), 'cell')} ({listed(driven, 3)}). If any draws on a "
            "changed cell, it will change too: open the copy, save it, and check it again."
        )
    if any(_FORMULA.search(parts.get(part, b"")) for part in names.values()):
        # Excel recalculates a workbook that an older version last calculated.
        parts[_BOOK] = re.sub(rb"""\bcalcId=["']\d+["']""", b'calcId="0"', parts[_BOOK])
        draft.note("Formulas are kept, but hold their old results until the copy is recalculated.")
    if any(name.startswith("_xmlsignatures/") for name in parts):
        draft.note("The workbook's digital signature no longer holds.")
    return _zipped(data, parts)


def _drop_chain(parts: dict[str, bytes]) -> None:
    """Excel calls a workbook damaged if its list of formulas names a cell that has none. It can make a new list."""
    if parts.pop(_CHAIN, None):
        for name in ("[Content_Types].xml", "xl/_rels/workbook.xml.rels"):
            parts[name] = _CHAIN_ENTRY.sub(b"", parts[name])


def _zipped(original: bytes, parts: dict[str, bytes]) -> bytes:
    file = io.BytesIO()
    with ZipFile(io.BytesIO(original)) as archive, ZipFile(file, "w") as copy:
        for name, content in parts.items():
            copy.writestr(archive.getinfo(name), content, ZIP_DEFLATED)
    return file.getvalue()
