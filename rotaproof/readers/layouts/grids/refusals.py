"""Refuses a grid whose duty would fall on the wrong days, or to the wrong people, if it were read by its map."""

from rotaproof.errors import InputError
from rotaproof.messages import Message, Setting
from rotaproof.phrases import quoted
from rotaproof.readers.entries.collector import Collector
from rotaproof.readers.layouts.grids.lines import GridLines
from rotaproof.readers.layouts.grids.numbered_days import day_of_month, follows
from rotaproof.readers.layouts.table import MisfitError
from rotaproof.readers.maps.model import HOW_TO_EDIT_MAP
from rotaproof.readers.text import names, words
from rotaproof.readers.text.dates import parse_date


def check_grid(lines: GridLines, collector: Collector) -> None:
    """Raise an `InputError` if the grid's names have moved, or it has duty with no date or under other dates."""
    if collector.options.has_map and not lines.table_map.exact:
        _refuse_moved_names(lines, collector)
    _refuse_undated_rows(lines, collector)
    _refuse_other_dates(lines)


def _refuse_moved_names(lines: GridLines, collector: Collector) -> None:
    """Refuse a map whose row of names now holds duty or grades, as happens when a title is added or removed."""
    headings = [group.name for group in lines.people if group.name]
    of_duty = 2 * sum(collector.is_known(name) for name in headings) > len(headings)
    dated = any(lines.date_in(row) for row in lines.names)
    before = (lines.rows.cells(row) for row in lines.rows.undated if row < min(lines.dates))
    named = sum(map(names.could_be_name, headings))
    if (dated and of_duty) or (headings and any(sum(map(names.could_be_name, cells)) > named for cells in before)):
        raise MisfitError(lines.sheet, "names", lines.table_map.names)


def _refuse_other_dates(lines: GridLines) -> None:
    """Refuse a line of dates that the map does not know of, since the duty under it would get the wrong days."""
    sheet = lines.sheet
    if not sheet.flipped:
        return
    read = {column for group in (*lines.people, *lines.roles) for column in group.columns}
    first_text = sheet.own_text(next(iter(lines.dates)), lines.column)
    parse = parse_date if lines.table_map.dates else day_of_month
    fewest = 1 if lines.table_map.dates else 2  # one bare number is no sign of a date
    for column in set(range(min(read, default=0), max(read, default=0))) - read:
        rows = range(max(lines.top + 1, min(lines.dates) - 2), max(lines.dates) + 1)
        cells = {row: text for row in rows if (text := sheet.own_text(row, column)) and not words.heads_total(text)}
        texts = list(cells.values())
        dates = list(map(parse, texts))
        named = any(names.could_be_name(sheet.own_text(row, column)) for row in lines.names)
        known = [written for written in dates if written]
        run_on = len(known) == len(dates) >= fewest and all(map(follows, known, known[1:]))
        if run_on and texts[0] != first_text and min(cells) <= min(lines.dates) and not named:
            raise InputError(
                f"{quoted(texts[0])} starts a second set of dates, in among the people of the first set",
                place=sheet.address(min(cells), column),
                detail=Message(
                    "Give each block its own [grid] in a map ",
                    HOW_TO_EDIT_MAP,
                    ", or read just one block with ",
                    Setting.RANGE,
                    ".",
                ),
            )


def _refuse_undated_rows(lines: GridLines, collector: Collector) -> None:
    sheet = lines.sheet
    under_names = [row for row in lines.header if lines.top < row < min(lines.dates) and row not in lines.names]
    for row in (*under_names, *lines.rows.undated):
        written = sheet.own_text(row, lines.column)
        heading = row in under_names and written and not words.is_garbled(written)
        among_days = row + 1 in lines.dates and (row - 1 in lines.dates or row - 1 in lines.names)
        of_key = not among_days and collector.is_known(written)
        if not heading and not of_key and _holds_duty(lines, row, collector):
            cause = "a date is missing, and there is duty beside it"
            if written:
                cause = f"{quoted(written)} is not a date, but there is duty beside it"
            advice = Message(
                "Put the date in this cell. If that duty is not part of the rota, give the rota's own cells with ",
                Setting.RANGE,
                ".",
            )
            raise InputError(cause, place=sheet.address(row, lines.column), detail=advice)


def _holds_duty(lines: GridLines, row: int, collector: Collector) -> bool:
    text_at = lines.sheet.own_text
    in_roles = any(text_at(row, column) in group.body for group in lines.roles for column in group.columns)
    texts = (text_at(row, c) for group in lines.people if group.name and group.body for c in group.columns)
    used = {text for group in lines.people for text in group.body}
    return in_roles or any(collector.looks_like_duty(text, used) for text in texts if text)
