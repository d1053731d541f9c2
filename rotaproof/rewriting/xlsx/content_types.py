"""Matches a workbook's content type to the suffix of its name. Excel will not open a workbook if they differ."""

import re
from pathlib import PureWindowsPath

from rotaproof.errors import InputError
from rotaproof.rewriting.xlsx.xml_parts import CONTENT_TYPES, unzipped, zipped

_TYPES = {
    ".xlsx": b"application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml",
    ".xltx": b"application/vnd.openxmlformats-officedocument.spreadsheetml.template.main+xml",
    ".xlsm": b"application/vnd.ms-excel.sheet.macroEnabled.main+xml",
    ".xltm": b"application/vnd.ms-excel.template.macroEnabled.main+xml",
}
_ANY_TYPE = re.compile(b"|".join(map(re.escape, _TYPES.values())), re.IGNORECASE)
_MACROS = re.compile(rb"vbaProject|macrosheet", re.IGNORECASE)
_WITH_MACROS = (".xlsm", ".xltm")
SUFFIXES = tuple(_TYPES)


def suffix_for_copy(data: bytes, name: str) -> str:
    """Return the suffix to offer for a copy of this workbook. The copy of a template is an ordinary workbook."""
    has_macros = _MACROS.search(unzipped(data).get(CONTENT_TYPES, b""))
    if has_macros or PureWindowsPath(name).suffix.lower() in _WITH_MACROS:
        return ".xlsm"
    return ".xlsx"


def saved_as(data: bytes, suffix: str) -> bytes:
    """Return the workbook with the content type for a file whose name has this suffix."""
    parts = unzipped(data)
    types = parts.get(CONTENT_TYPES, b"")
    if _MACROS.search(types) and suffix not in _WITH_MACROS:
        raise InputError("the rota has macros, so name its copy .xlsm")
    if suffix not in _TYPES:
        raise InputError("the copy is the same kind of file as the rota, so name it .xlsx")
    retyped = _ANY_TYPE.sub(_TYPES[suffix], types)
    if retyped == types:
        return data
    return zipped(parts | {CONTENT_TYPES: retyped}, data)
