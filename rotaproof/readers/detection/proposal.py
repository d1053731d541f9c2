"""Defines what every finder returns: a table's place on its sheet, which becomes a map once the key is known."""

from abc import ABC, abstractmethod
from collections.abc import Collection

from rotaproof.readers.cells.sheet import Sheet
from rotaproof.readers.entries.collector import Collector
from rotaproof.readers.ledger import CellClaim, CellRole
from rotaproof.readers.maps.model import TableMap

DaysByName = dict[str, set[tuple[int, int]]]  # for each name so far, folded, the days and months that it has cells for


class Proposal(ABC):
    """A table that was found on a sheet. `area` is its cells, so that the key can be looked for outside them."""

    def __init__(self, sheet: Sheet, rows: Collection[int], columns: Collection[int], *, dated: bool) -> None:
        self.sheet = sheet  # which may be the user's with rows for columns
        self.dated = dated
        if sheet.flipped:
            rows, columns = columns, rows
        self.area = CellClaim(CellRole.DUTY, rows, columns)

    def is_about_something_else(self, collector: Collector) -> bool:
        """Return whether the table should be taken for a list of dates with no duty, if another sheet has a rota."""
        return False

    @abstractmethod
    def to_map(self, collector: Collector, seen: DaysByName) -> TableMap:
        """Return the table's map. `seen` holds the people of the tables before it, and gains those of this one."""


class FixedProposal(Proposal):
    """A proposal whose map does not depend on the key."""

    def __init__(
        self, sheet: Sheet, rows: Collection[int], columns: Collection[int], table_map: TableMap, *, dated: bool
    ) -> None:
        super().__init__(sheet, rows, columns, dated=dated)
        self.table_map = table_map

    def to_map(self, collector: Collector, seen: DaysByName) -> TableMap:
        """Return the map that was made when the table was found."""
        return self.table_map
