"""Reads any file but a clean canonical CSV, with the user's key and map."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from rotaproof.errors import InputError
from rotaproof.messages import LAYOUT_TITLES, ByMedium, Message, Setting
from rotaproof.phrases import in_quotes, listed, quoted
from rotaproof.readers.apply_map import read_by_map, sheet_called
from rotaproof.readers.cells.delimited import decode_text, read_delimited
from rotaproof.readers.cells.sheet import Sheet
from rotaproof.readers.cells.source import load, naming_file_in_errors, sheets_of
from rotaproof.readers.detection.sheets import propose_map
from rotaproof.readers.entries.cell_index import CellIndex
from rotaproof.readers.entries.collector import Collector
from rotaproof.readers.entries.contents import FileContents
from rotaproof.readers.ledger import Ledger
from rotaproof.readers.maps.model import FileMap
from rotaproof.readers.maps.places import parse_range
from rotaproof.readers.options import ReadOptions
from rotaproof.readers.pasted_text import sheet_of_text
from rotaproof.readers.text import words
from rotaproof.readers.text.dates import parse_date
from rotaproof.readers.text.key import Key
from rotaproof.readers.user_tables.key import key_in_file, key_in_sheet

_CALENDAR = re.compile(r"\s*BEGIN:VCALENDAR", re.IGNORECASE)
_WHAT_A_ROTA_NEEDS = Message(
    "A rota needs dates down a column or along a row, weekdays over numbered weeks, or a header such as\n"
    "person,start,end. If this file has one of those, name its layout with ",
    Setting.LAYOUT,
    ", give its cells with ",
    Setting.RANGE,
    ",\nor say where things are in a map",
    ByMedium(terminal=" (read --save-map FILE starts one)", page=Message(", under ", Setting.MAP)),
    ".",
)


@dataclass
class Workings:
    """The intermediate results of understanding a file: the role of each cell, the sheets chosen, and the map."""

    ledgers: dict[Sheet, Ledger] = field(default_factory=dict)
    chosen: Sequence[Sheet] = ()
    file_map: FileMap | None = None
    index: CellIndex | None = None  # filled in only if there is one


def find_contents(content: bytes | str, options: ReadOptions, workings: Workings | None) -> FileContents:
    """Find the people and entries in a file. `content` is the bytes of a workbook, or the text of any other file."""
    collector = Collector(options, FileContents(), _given_key(options), workings.index if workings else None)
    if isinstance(content, str) and _CALENDAR.match(content):
        from rotaproof.readers.calendars.feed import read_calendar

        if options.sheet or options.layout or options.cells or options.has_map:
            cause = Message(
                "this is a calendar, so leave out ",
                Setting.SHEET,
                " and ",
                Setting.LAYOUT,
                ", and any ",
                Setting.RANGE,
                " or ",
                Setting.MAP,
            )
            raise InputError(cause)
        collector.found.keys[""] = collector.key
        read_calendar(content, collector)
    else:
        file_map = _given_map(options)
        sheets = [sheet_of_text(content)] if isinstance(content, str) else sheets_of(content)
        _read_sheets(sheets, file_map, collector, workings or Workings())
    collector.finish()
    collector.found.report_skipped()
    return collector.found


def _read_sheets(sheets: list[Sheet], file_map: FileMap | None, collector: Collector, workings: Workings) -> None:
    """Read sheets by the user's map, or else by one that is proposed for them."""
    options = collector.options
    workings.ledgers = {sheet: Ledger(sheet) for sheet in sheets}
    chosen = workings.chosen = _chosen(sheets, options)
    workings.file_map = file_map or FileMap()
    workings.file_map = file_map or propose_map(sheets, chosen, options, collector.key)
    if not workings.file_map.tables:
        raise _no_rota(sheets, chosen, options)
    if options.cells:
        collector.found.assume(f"Only the cells {quoted(options.cells)} were read as the rota.")
    if options.map:
        collector.found.assume(f"The layout was taken from the map {Path(options.map).name}.")
    read_by_map(workings.file_map, chosen, workings.ledgers, collector)


def _chosen(sheets: Sequence[Sheet], options: ReadOptions) -> list[Sheet]:
    """Return the sheets to read: the one that the options name, or else all that are visible."""
    of_range = parse_range(options.cells).sheet if options.cells else None
    if of_range and options.sheet and words.fold(of_range) != words.fold(options.sheet):
        raise InputError(
            Message(
                Setting.RANGE,
                f" is on the sheet {quoted(of_range)}, but ",
                Setting.SHEET,
                f" is {quoted(options.sheet)}",
            )
        )
    name = of_range or options.sheet
    if name is None:
        return [sheet for sheet in sheets if not sheet.hidden]
    if not any(sheet.name for sheet in sheets):
        advice = Message("leave the sheet out of ", Setting.RANGE) if of_range else Message("leave out ", Setting.SHEET)
        raise InputError("this is not a workbook, so it has no sheets; " + advice)
    sheet = sheet_called(name, sheets)
    if sheet.fault:
        raise sheet.fault
    return [sheet]


def _no_rota(sheets: Sequence[Sheet], chosen: Sequence[Sheet], options: ReadOptions) -> InputError:
    """Return the error for a file in which no rota was found, with the likeliest reason and what to try."""
    if not any(any(sheet.rows) for sheet in sheets):
        return InputError("the file is empty")
    hidden = [quoted(sheet.name) for sheet in sheets if sheet.hidden and sheet not in chosen]
    if options.cells:
        chosen = [parse_range(options.cells).cut_from(sheet) for sheet in chosen]
    first = next((" | ".join(filter(None, cells)) for sheet in chosen for cells in sheet.rows if cells), "")
    where = Message()
    if options.layout:
        title = in_quotes(LAYOUT_TITLES[options.layout])
        where = Message(" in the layout ", ByMedium(terminal=options.layout, page=title))
    elif options.cells:
        where = Message(f" in {options.cells}")
    if not first:
        cause = "there is nothing there"
    elif any(parse_date(text) for sheet in chosen for text in sheet.texts):
        cause = "it has dates, but no names or duty in line with them"
    elif (typed := _codes_in_a_line(chosen)) not in (0, 7):
        cause = f"a line for each week needs seven codes, and the longest has {typed}"
    else:
        cause = "no cell holds a date that can be read, and no row names the weekdays in order"
    lines = []
    if first:
        lines.append(f"The first row is {quoted(first)}.")
    lines.append(_WHAT_A_ROTA_NEEDS)
    if hidden:
        lines.append(Message("Hidden sheets are read only with ", Setting.SHEET, f": {listed(hidden)}."))
    return InputError("no rota was found" + where + f": {cause}", detail=Message.joined("\n", lines))


def _codes_in_a_line(sheets: Sequence[Sheet]) -> int:
    """Return the length of the longest row if it is more than three cells that look like codes, and otherwise 0."""
    longest = max((cells for sheet in sheets for cells in sheet.rows), key=len)
    if len(longest) > 3 and all(map(words.is_code, filter(None, longest))):
        return len(longest)
    return 0


def _given_key(options: ReadOptions) -> Key:
    key = Key()
    if options.key:
        key.override(key_in_file(options.key, options.encoding))
    if options.key_text:
        with naming_file_in_errors("the key"):
            key.override(key_in_sheet(read_delimited(options.key_text)))
    return key


def _given_map(options: ReadOptions) -> FileMap | None:
    if not options.has_map:
        return None
    from rotaproof.readers.maps.notation import parse_map

    with naming_file_in_errors(str(options.map or "the map")):
        if options.map:
            return parse_map(decode_text(load(options.map), None).text)
        return parse_map(options.map_text or "")
