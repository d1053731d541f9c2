"""Changes tables that have a row for each duty, such as the canonical CSV."""

from collections import Counter
from collections.abc import Iterable

from rotaproof.readers import RotaFile
from rotaproof.readers.entries.cell_index import ListRows
from rotaproof.rewriting.draft import Draft, NewCell
from rotaproof.rewriting.row_cells import Cells, ListedEntry, RowCells
from rotaproof.rota import Entry
from rotaproof.rota.times import DAY


class DutyList:
    """One table with a row for each duty. It decides which rows change hands, which are removed and which are added."""

    def __init__(self, table: ListRows, draft: Draft, source: RotaFile) -> None:
        self.rows, self._table, self._draft = table.rows, table, draft
        self._name, self._text = table.sheet.name, table.sheet.text
        held = [(rota.person, entry) for rota in source.rotas for entry in rota.entries if entry.cell in table.rows]
        self._all = sorted(ListedEntry(table.rows[entry.cell], person, entry) for person, entry in held)
        counts = Counter(each.row for each in self._all)
        self._listed = [each for each in self._all if counts[each.row] == 1]
        self._cells = RowCells(table, self._listed, source)
        self._free: set[int] = set()
        restating = {"weekday"}
        if "end" in table.jobs or "times" in table.jobs:
            restating.add("length")
        columns = draft.restating_columns.setdefault(self._name, set())
        columns.update(column for job, column in table.jobs.items() if job in restating)

    def distance(self, person: str, day: int) -> tuple[bool, int]:
        """Return a sort key that is lowest for the table that best suits a new row.

        That is one which already has this person, on the nearest day.
        """
        return min(((e.person != person, abs(e.entry.start // DAY - day)) for e in self._all), default=(True, 0))

    def take_out(self, places: Iterable[str]) -> None:
        """Free the rows at these places. Each is either used again for another entry, or removed by `finish`."""
        self._free.update(self.rows[place] for place in places if place in self.rows)

    def hand_over(self, person: str, entry: Entry) -> bool:
        """Give this person a freed row that has this very entry, and return whether there was one."""
        for listed in self._listed:
            if listed.row in self._free and listed.entry.bare == entry.bare:
                self._overwrite(listed.row, self._cells.of_person(person, self._draft.name(person)))
                return True
        return False

    def put_in(self, person: str, entry: Entry) -> None:
        """Write an entry into a freed row if one suits it, and otherwise into a new row."""
        own = [each for each in self._listed if each.row in self._free and each.person == person]
        for listed in own:
            if listed.entry.start // DAY == entry.start // DAY and listed.entry.kind == entry.kind:
                self._overwrite(listed.row, self._cells.of_entry(person, entry))
                return
        cells = self._cells.of_new_row(person, entry) | self._cells.of_person(person, self._draft.name(person))
        if self._draft.is_workbook and self._free:
            self._overwrite(own[0].row if own else min(self._free), cells)
        else:
            self._draft.add_row(self._name, self._row_before(person, entry), max(self.rows.values()), cells)

    def finish(self) -> None:
        """Remove the freed rows that were not used again, and fill in any blanks whose meaning has changed."""
        for row in self._free:
            self._draft.remove_row(self._name, row, self._table.columns)
        for column in self._table.filled_down:
            self._keep_blanks_true(column)

    def _keep_blanks_true(self, column: int) -> None:
        """Fill in each blank that means "the same as the row above", if the row above is no longer the same."""
        above, added = "", {each.after: each.cells[column].text for each in self._draft.added_rows}
        for row in self.rows.values():
            if row not in self._free:
                own = self._draft.text(self._name, (row, column))
                if not own and above != self._text(row, column):
                    self._draft.put(self._name, (row, column), NewCell(self._text(row, column), changed=False))
                above = own or self._text(row, column)
            above = added.get(row, above)

    def _overwrite(self, row: int, cells: Cells) -> None:
        self._free.remove(row)
        for column, cell in cells.items():
            if cell.text != self._text(row, column):
                if self._draft.text(self._name, (row, column)):  # a filled cell keeps its own format
                    cell = cell._replace(like=None)
                self._draft.put(self._name, (row, column), cell)

    def _row_before(self, person: str, entry: Entry) -> int:
        """Return the row after which a new one keeps the table in order: of time, or of people and then time."""
        starts = [each.entry.start // DAY for each in self._all]
        rows = self._all
        if starts != sorted(starts):
            rows = [each for each in self._all if each.person == person] or self._all
        if not rows:
            return max(self.rows.values())
        earlier = [each.row for each in rows if each.entry.start <= entry.start]
        return max(earlier, default=max(rows[0].row - 1, 0))
