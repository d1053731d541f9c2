"""Looks through a sheet's ledger for duty that was not read."""

from collections import Counter

from rotaproof.messages import ByMedium, Message
from rotaproof.phrases import counted, listed, quoted
from rotaproof.readers.cells.sheet import Position
from rotaproof.readers.entries.collector import Collector
from rotaproof.readers.entries.notes import PUBLIC, UNCLAIMED, OnSheet, Snippet
from rotaproof.readers.keys.in_file import KeyCells
from rotaproof.readers.ledger import CellRole, Ledger
from rotaproof.readers.maps.model import HOW_TO_EDIT_MAP
from rotaproof.readers.text import names, words
from rotaproof.readers.text.dates import is_next_day, parse_date
from rotaproof.readers.text.times import is_clear_time_of_day, range_between
from rotaproof.readers.text.weekdays import weekdays_called
from rotaproof.rota.times import HOUR

_LIKELY_LENGTHS = range(4 * HOUR, 17 * HOUR, 15)
_NEXT_STEP = Message(
    "correct the map ",
    HOW_TO_EDIT_MAP,
    ".",
    ByMedium(terminal=" To see what each cell was taken for, use read --html."),
)
_UNREAD_ELSEWHERE = Snippet(
    "Cells on another sheet look like duty, but were not read. To see which, check everybody in the file.", PUBLIC
)


def report_unread_cells(ledger: Ledger, key_cells: KeyCells, collector: Collector) -> None:
    """Report the cells outside the rota on a sheet that was read, and warn of unread duty and struck-through text."""
    sheet, found = ledger.sheet, collector.found
    _flag_names_in_key(ledger, key_cells, collector)
    spare = {(row, column): text for row, in_row in ledger.unclaimed().items() for column, text in in_row.items()}
    if spare:
        worded = sorted(spare, key=lambda cell: words.is_number(spare[cell]))[:6]
        examples = ", ".join(f"{sheet.address(*cell)} {quoted(spare[cell], 30)}" for cell in worded)
        more = f" and {len(spare) - 6:,} more" if len(spare) > 6 else ""
        skipped = f"Skipped {counted(len(spare), 'cell')} outside the rota"
        found.note(Snippet(f"{skipped}: {examples}{more}.", UNCLAIMED, Snippet(f"{skipped}.", OnSheet(sheet.name))))
    others, remarks = ledger.cells_in(CellRole.OTHER), ledger.cells_in(CellRole.REMARK)
    used = collector.texts_read
    duty = {text: times for text, times in Counter(others.values()).items() if collector.looks_like_duty(text, used)}
    unread = [cell for cell, text in others.items() if text in duty]
    unread = [cell for cell in unread if duty[others[cell]] > 2 or not _heads_tally(cell, others, collector)]
    unread += [cell for cell, text in remarks.items() if _is_duty_in_a_note(text, collector)]
    unread += [cell for cell, text in ledger.cells_in(CellRole.TOTAL).items() if collector.looks_like_duty(text, used)]
    ledger.mark([*unread, *_names_in_runs(others, collector), *_starts_and_ends(others)], CellRole.UNREAD)
    _warn_of_unread(ledger, collector)
    _warn_of_other_table(ledger, others, collector)
    struck = [cell for cell in sorted(sheet.struck) if ledger.role(*cell) in (CellRole.DUTY, CellRole.NAME)]
    if cells := [sheet.address(*cell) for cell in struck if not words.is_off(sheet.own_text(*cell))]:
        fault = f"Text that is struck through was counted like any other: {listed(cells)}."
        found.warn(Snippet(f"{fault} If it no longer applies, delete it.", OnSheet(sheet.name)))


def report_unread_sheet(ledger: Ledger, key_cells: KeyCells, collector: Collector) -> None:
    """Report a sheet that was not read, and warn if it seems to hold a rota.

    A list of the codes, or a heading for each, has each code once. A rota has them again and again.
    """
    sheet = ledger.sheet
    if not key_cells:
        collector.found.skip_sheet(quoted(sheet.name), hidden=sheet.hidden)
    if not sheet.hidden:
        _flag_names_in_key(ledger, key_cells, collector)
        others = ledger.cells_in(CellRole.OTHER)
        duty = {text: times for text, times in Counter(others.values()).items() if collector.looks_like_duty(text, ())}
        if sum(duty.values()) >= max(3, 1.5 * len(duty)):
            ledger.mark((cell for cell, text in others.items() if text in duty), CellRole.UNREAD)
        _warn_of_unread(ledger, collector)


def _warn_of_unread(ledger: Ledger, collector: Collector) -> None:
    if cells := [ledger.sheet.address(*cell) for cell in ledger.marked(CellRole.UNREAD)]:
        sentence = f"Cells that look like duty were not read: {listed(cells)}. If they are duty, " + _NEXT_STEP
        collector.found.warn(Snippet(sentence, OnSheet(ledger.sheet.name), _UNREAD_ELSEWHERE))


def _warn_of_other_table(ledger: Ledger, others: dict[Position, str], collector: Collector) -> None:
    """Warn of consecutive dates with words beside them, which may be duty in codes or names that nothing else has."""
    dates = {cell: written for cell, text in others.items() if not text.isdecimal() and (written := parse_date(text))}
    filled: list[Position] = []
    for (row, column), written in dates.items():
        for down, across in ((0, 1), (1, 0)):
            following = dates.get((row + down, column + across))
            beside = [others.get((row + across * step, column + down * step), "") for step in (1, 2)]
            if following and is_next_day(written, following) and any(map(_is_wording, beside)):
                heading = others.get((row + across - down, column + down - across), "")
                if not filled and (words.heads_remarks(heading) or words.heads_fact_about_person(heading)):
                    return
                filled.append((row, column))
    if len(filled) > 2 and not ledger.marked(CellRole.UNREAD):
        place = ledger.sheet.address(*filled[0])
        sentence = f"Another table, with dates from {place}, was not read. If it is duty, " + _NEXT_STEP
        collector.found.warn(Snippet(sentence, OnSheet(ledger.sheet.name), _UNREAD_ELSEWHERE))


def _is_wording(text: str) -> bool:
    return bool(text) and not (words.is_number(text) or parse_date(text) or weekdays_called(text))


def _flag_names_in_key(ledger: Ledger, key_cells: KeyCells, collector: Collector) -> None:
    """Mark as unread any 'code' in the key that is really a person's name, since a name beside times is duty."""
    people = {code for code in key_cells.values() if names.is_titled(code) or collector.found.known_person(code)}
    cells = (cell for cell, code in key_cells.items() if code in people and code not in collector.texts_read)
    ledger.mark(cells, CellRole.UNREAD)


def _heads_tally(cell: Position, others: dict[Position, str], collector: Collector) -> bool:
    """Return whether a cell is a code with a count beside it or beneath it, and with no person's name before it."""
    row, column = cell
    before = [others.get(near, "") for near in ((row, column - 1), (row - 1, column))]
    after = [others.get(near, "") for near in ((row, column + 1), (row + 1, column))]
    counted_up = collector.key.defines(others[cell]) and any(map(words.is_number, after))
    return counted_up and not any(map(collector.found.known_person, before))


def _is_duty_in_a_note(text: str, collector: Collector) -> bool:
    """Return whether a note holds duty: times with somebody's name, or the text of a cell of duty.

    'Teaching 13:00-14:00' does not.
    """
    if not collector.looks_like_duty(text, collector.texts_read):
        return False
    folded = f" {words.fold(text)} "
    return text in collector.texts_read or any(
        f" {words.fold(person)} " in folded for person in collector.found.entries
    )


def _starts_and_ends(others: dict[Position, str]) -> list[Position]:
    """Find times in cells of their own that make a likely shift. One such pair may just be two bleep numbers."""
    times = {cell: text for cell, text in others.items() if is_clear_time_of_day(text)}
    pairs = [
        (cell, after)
        for cell in times
        for after in ((cell[0], cell[1] + 1), (cell[0] + 1, cell[1]))
        if after in times and (found := range_between(times[cell], times[after])) and found.length in _LIKELY_LENGTHS
    ]
    likely = len(pairs) > 2 or any(":" in times[cell] for cell, _ in pairs)
    if likely:
        return [cell for pair in pairs for cell in pair]
    return []


def _names_in_runs(others: dict[Position, str], collector: Collector) -> list[Position]:
    """Find names that repeat in neighbouring cells, as in a table of roles. A list of people has each name once."""
    known = {text for text in set(others.values()) if collector.found.known_person(text) and len(text) > 1}
    return [
        (row, column)
        for (row, column), text in others.items()
        if text in known and text in (others.get((row, column + 1)), others.get((row + 1, column)))
    ]
