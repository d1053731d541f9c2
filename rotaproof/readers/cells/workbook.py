"""Opens a workbook of any kind, and hands it to the module for that kind."""

import io
import zipfile

from rotaproof.errors import InputError
from rotaproof.phrases import printable
from rotaproof.readers import limits
from rotaproof.readers.cells.sheet import Sheet

_ENCRYPTED = "this workbook is encrypted; open it, take off the password, and save a copy"
_OPEN_DOCUMENT_SHEET = b"application/vnd.oasis.opendocument.spreadsheet"


def read_workbook(data: bytes) -> list[Sheet]:
    """Return every sheet, in order. Hidden sheets are read too, since the key is often kept on one."""
    try:
        sheets = _read_archive(data) if data.startswith(b"PK") else _read_compound(data)
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # parsers fail in many ways on damaged files, and Rust's panics are no Exception
        if "encrypted" in str(error).lower() or "password" in str(error).lower():
            raise InputError(_ENCRYPTED) from error
        raise InputError("this workbook is damaged; open it in a spreadsheet program and save a copy") from error
    for sheet in sheets:
        sheet.name = printable(sheet.name)
        sheet.prefix = f"{sheet.name}!" if len(sheets) > 1 else ""
    return sheets


def _read_archive(data: bytes) -> list[Sheet]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(part.file_size for part in archive.infolist()) > limits.UNPACKED_BYTES:
            raise limits.too_large("the workbook's unpacked size", limits.UNPACKED_BYTES)
        names = archive.namelist()
        if "xl/workbook.xml" in names:
            from rotaproof.readers.cells.xlsx import read_xlsx

            return read_xlsx(data, archive)
        if "mimetype" in names and archive.read("mimetype").startswith(_OPEN_DOCUMENT_SHEET):
            from rotaproof.readers.cells.ods import read_ods

            if "META-INF/manifest.xml" in names and b"encryption-data" in archive.read("META-INF/manifest.xml"):
                raise InputError(_ENCRYPTED)
            return read_ods(archive)
    kind = "a Word document" if "word/document.xml" in names else "a zip file or another kind of document"
    raise InputError(f"this is {kind}, not a workbook", detail="Save the rota as xlsx, xls, ods or csv.")


def _read_compound(data: bytes) -> list[Sheet]:
    from rotaproof.readers.cells.xls import read_xls

    if "EncryptedPackage".encode("utf-16-le") in data:
        raise InputError(_ENCRYPTED)
    if "WordDocument".encode("utf-16-le") in data and "Workbook".encode("utf-16-le") not in data:
        raise InputError("this is a Word document, not a workbook", detail="Save the rota as xlsx, xls, ods or csv.")
    return read_xls(data)
