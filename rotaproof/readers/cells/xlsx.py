"""Reads an xlsx workbook into sheets.

calamine reads the values. It allocates a sheet's whole rectangle, and shows errors and colours as blanks, so each
sheet's XML is surveyed first for its size and for those cells.
"""

import io
import posixpath
import re
from xml.etree import ElementTree
from zipfile import ZipFile

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from rotaproof.errors import InputError
from rotaproof.readers import limits
from rotaproof.readers.cells.sheet import CellTexts, Sheet
from rotaproof.readers.cells.xlsx_styles import CellStyles
from rotaproof.readers.cells.xlsx_survey import SheetSurvey


def read_xlsx(data: bytes, archive: ZipFile) -> list[Sheet]:
    """Return every worksheet of an xlsx workbook. A hidden one that is too large has a `fault` and no cells."""
    _check_shared_strings(archive)
    parts, cell_styles = sheet_parts(archive), CellStyles(archive)
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    listed = (about for about in book.sheets_metadata if about.typ == SheetTypeEnum.WorkSheet)
    sheets = [Sheet(about.name, [], hidden=about.visible != SheetVisibleEnum.Visible) for about in listed]
    surveys, room = dict[Sheet, SheetSurvey](), limits.CELLS
    for sheet in sorted(sheets, key=lambda sheet: sheet.hidden):
        try:
            surveys[sheet] = survey = SheetSurvey(archive, parts[sheet.name], cell_styles, room, sheet.name)
            room -= survey.height * survey.width
        except InputError as error:
            if not sheet.hidden:
                raise
            sheet.fault = error
    if bloated := {survey.part: survey for survey in surveys.values() if survey.is_bloated}:
        book = CalamineWorkbook.from_filelike(_slimmed(archive, bloated))
    texts = CellTexts()
    for sheet, survey in surveys.items():
        if survey.height:
            values = book.get_sheet_by_name(sheet.name)
            sheet.rows = [texts.row(row) for row in values.to_python(skip_empty_area=False)]
            for (row, column), text in survey.faults.items():
                sheet.put(row, column, text)
            sheet.coloured, sheet.struck = survey.coloured, survey.struck
            sheet.merge(values.merged_cell_ranges or ())
    return sheets


def _slimmed(archive: ZipFile, bloated: dict[str, SheetSurvey]) -> io.BytesIO:
    """Return a copy of the workbook without the empty rows and cells that would cost calamine time or memory."""
    file = io.BytesIO()
    with ZipFile(file, "w") as copy:
        for name in archive.namelist():
            if name.lower().endswith((".xml", ".rels")):
                copy.writestr(name, bloated[name].slimmed() if name in bloated else archive.read(name))
    file.seek(0)
    return file


def sheet_parts(archive: ZipFile) -> dict[str, str]:
    """Map the name of each sheet to the path of its XML within the archive."""
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    stored = {name.lower(): name for name in archive.namelist()}
    parts = {}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind("{*}sheets/{*}sheet"):
        link = next(value for name, value in sheet.attrib.items() if name.endswith("}id"))
        path = posixpath.normpath(posixpath.join("/xl", targets.get(link, ""))).lstrip("/")
        parts[sheet.attrib["name"]] = stored.get(path.lower(), path)
    return parts


def _check_shared_strings(archive: ZipFile) -> None:
    """Refuse a workbook that claims to have too many strings, since calamine reserves room for all of them."""
    if "xl/sharedStrings.xml" in archive.namelist():
        with archive.open("xl/sharedStrings.xml") as part:
            claimed = re.search(rb"""uniqueCount=["'](\d+)""", part.read(1 << 20))
        if claimed and int(claimed[1]) > limits.CELLS:
            raise limits.too_many("cells", limits.CELLS)
