"""Reads a key that is in a file of its own. Unlike in a rota's file, a row that cannot be understood is an error."""

from pathlib import Path

from rotaproof.errors import InputError
from rotaproof.phrases import quoted
from rotaproof.readers.cells.sheet import Sheet
from rotaproof.readers.cells.source import load, naming_file_in_errors
from rotaproof.readers.keys.rows import Cells, definitions_in, headings_in
from rotaproof.readers.text.key import Key
from rotaproof.readers.user_tables.headed import HeadedTable, headed_table, table_on


def key_in_file(path: Path | str, code_page: str | None) -> Key:
    """Load a key from a file, naming the file in any error."""
    with naming_file_in_errors(str(path)):
        return key_in_bytes(load(path), Path(path).name, code_page)


def key_in_bytes(data: bytes, name: str = "", code_page: str | None = None) -> Key:
    """Parse a key from a file's bytes. `name` is put before the place of each definition."""
    return _key_in(headed_table(data, code_page, _is_heading), name)


def key_in_sheet(sheet: Sheet, name: str = "") -> Key:
    """Parse a key from a sheet that has already been loaded."""
    return _key_in(table_on(sheet, _is_heading), name)


def _is_heading(cells: Cells) -> bool:
    return bool(headings_in(cells))


def _key_in(table: HeadedTable, name: str) -> Key:
    sheet, heading, rows = table
    key = Key()
    headings = {} if heading is None else headings_in({c: text for c, text in enumerate(sheet.rows[heading]) if text})
    for row, cells in rows.items():
        place = sheet.row_address(row)
        if found := headings_in(cells):
            headings = found
            continue
        definitions = definitions_in(cells, headings, place, strict=True)
        if not definitions and (headings or row != min(rows) or len(cells) > 1):
            _refuse_unless_unfilled(cells, headings, place)
        for definition in definitions:
            key.add(definition._replace(place=f"{name} {place}".strip()))
    if not (key.definitions or headings):
        raise InputError("this is not a key; it needs the columns code, start and end")
    for code in key.definitions:
        for weekday in range(7):
            key.lookup(code, weekday)
    return key


def _refuse_unless_unfilled(cells: Cells, headings: dict[int, str], place: str) -> None:
    """Refuse a row that defines nothing, unless it is a row of a starter key that was not filled in.

    Such a row leaves its code unknown, to be listed again if it is used.
    """
    if not headings or any(headings.get(column) in ("start", "end", "times", "kind") for column in cells):
        raise InputError(
            f"the key's row {quoted(','.join(cells.values()))} needs a code with its start and end, "
            "or a kind of leave, off or ignore",
            place=place,
        )
