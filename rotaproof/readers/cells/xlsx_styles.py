"""Finds which of an xlsx workbook's styles and shared strings are coloured, struck through or blank."""

import re
from functools import cached_property
from xml.etree import ElementTree
from zipfile import ZipFile

_ON = (None, "1", "true")


OUR_CALCULATION = "1"  # the calcId of a copy that Rotaproof made, whose formulas hold real results from the original


def never_calculated(book: bytes) -> bool:
    """Return whether a formula's 0 may stand for no result. Programs that cannot calculate save 0, and ask Excel to."""
    asks = re.search(rb"""fullCalcOnLoad=["'](?:1|true)""", book)
    return bool(asks) and f'calcId="{OUR_CALCULATION}"'.encode() not in book


class CellStyles:
    """The numbers of a workbook's styles and shared strings that are coloured or struck through."""

    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        styles = ElementTree.fromstring(self._part("xl/styles.xml") or b"<none/>")
        fills = {str(index) for index, fill in enumerate(styles.iterfind("{*}fills/{*}fill")) if _is_colour(fill)}
        fonts = {str(index) for index, font in enumerate(styles.iterfind("{*}fonts/{*}font")) if _is_struck(font)}
        formats = list(enumerate(styles.iterfind("{*}cellXfs/{*}xf")))
        self.coloured_styles = {index for index, style in formats if style.get("fillId") in fills}
        self.struck_styles = {index for index, style in formats if style.get("fontId") in fonts}
        self.struck_strings: set[int] = set()
        if b"strike" in self._part("xl/sharedStrings.xml"):
            self.struck_strings = {number for number, string in enumerate(self._strings()) if _is_struck(string)}
        self.never_calculated = never_calculated(self._part("xl/workbook.xml"))

    def is_blank_string(self, number: int) -> bool:
        """Return whether the shared string with this number holds nothing but spaces."""
        return number in self._blank_strings

    @cached_property
    def _blank_strings(self) -> set[int]:
        return {number for number, string in enumerate(self._strings()) if not "".join(string.itertext()).strip()}

    def _strings(self) -> ElementTree.Element:
        return ElementTree.fromstring(self._part("xl/sharedStrings.xml") or b"<none/>")

    def _part(self, name: str) -> bytes:
        if name in self._archive.namelist():
            return self._archive.read(name)
        return b""


def _is_struck(element: ElementTree.Element) -> bool:
    return any(strike.get("val") in _ON for strike in element.iterfind(".//{*}strike"))


def _is_colour(fill: ElementTree.Element) -> bool:
    pattern = fill.find("{*}patternFill")
    if pattern is None:
        return fill.find("{*}gradientFill") is not None
    if pattern.get("patternType") != "solid":
        return pattern.get("patternType", "none") != "none"
    colour = pattern.find("{*}fgColor")
    if colour is None:
        return False
    white = colour.get("rgb", "").upper().endswith("FFFFFF") or colour.get("indexed") in ("1", "9")
    return not (white or (colour.get("theme") == "0" and "tint" not in colour.attrib))
