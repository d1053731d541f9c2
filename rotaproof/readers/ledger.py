"""Records the role of every filled cell on a sheet, so that no duty goes unread without a warning."""

from collections.abc import Collection, Iterable
from enum import StrEnum
from typing import NamedTuple

from rotaproof.errors import InputError
from rotaproof.readers.cells.sheet import Position, Sheet


class CellRole(StrEnum):
    """What a cell was taken for.

    Where claims cross, as a row of names does a column of totals, the first role here wins.
    """

    UNREAD = "unread"  # looks like duty, and was not read
    DUTY = "duty"
    DATE = "date"
    NAME = "name"
    HEADING = "heading"
    KEY = "key"
    TOTAL = "total"
    LEFT_OUT = "left out"  # vacant, cancelled, or ignored at the user's word
    REMARK = "remark"  # in a line of a table that is given to notes
    UNUSED = "unused"  # in a column of a list that has no job
    OTHER = "other"  # set aside, or claimed by nothing


class CellClaim(NamedTuple):
    """A role for the cells where these rows and columns of the user's sheet cross."""

    role: CellRole
    rows: Collection[int]
    columns: Collection[int]


_RANK = {role: rank for rank, role in enumerate(CellRole)}


class Ledger:
    """The roles of one sheet's cells. Tables claim whole areas, and a mark on a single cell overrides those claims."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self._claims: list[CellClaim] = []
        self._single: dict[Position, CellRole] = {}

    def enter(self, claims: Iterable[CellClaim]) -> None:
        """Add these claims, ignoring any that covers no cells."""
        self._claims += (claim for claim in claims if claim.rows and claim.columns)

    def mark(self, cells: Iterable[Position], role: CellRole) -> None:
        """Give a role to single cells, whatever has claimed them."""
        self._single |= dict.fromkeys(cells, role)

    def role(self, row: int, column: int) -> CellRole:
        """Return a cell's role: its mark if it has one, or else the first in `CellRole` of the roles that claim it."""
        if (row, column) in self._single:
            return self._single[row, column]
        roles = (claim.role for claim in self._claims if row in claim.rows and column in claim.columns)
        return min(roles, key=_RANK.__getitem__, default=CellRole.OTHER)

    @property
    def has_duty(self) -> bool:
        """Whether any cells of the sheet are claimed as duty."""
        return any(claim.role is CellRole.DUTY for claim in self._claims)

    def marked(self, role: CellRole) -> list[Position]:
        """Return the cells that were marked singly with this role, in order."""
        return sorted(cell for cell, mark in self._single.items() if mark is role)

    def cells_in(self, role: CellRole) -> dict[Position, str]:
        """Return the filled cells that have this role by the claims, and have not been marked singly."""
        with_role = [claim for claim in self._claims if claim.role is role]
        if not with_role and role is not CellRole.OTHER:
            return {}
        rest = self._outside(claim for claim in self._claims if _RANK[claim.role] < _RANK[role])
        cells = {(row, column): text for row, texts in rest.items() for column, text in texts.items()}
        if role is CellRole.OTHER:
            return cells
        return {c: text for c, text in cells.items() if self.role(*c) is role}

    def unclaimed(self) -> dict[int, dict[int, str]]:
        """Return the text of each filled cell that has no claim or mark, by row and then by column."""
        return self._outside(self._claims)

    def _outside(self, claims: Iterable[CellClaim]) -> dict[int, dict[int, str]]:
        whole: set[int] = set()  # a list claims all of each of its rows, which may be very many
        parts, spare, height = [], {}, len(self.sheet.rows)
        for claim in claims:
            rows = claim.rows[:height] if isinstance(claim.rows, range) else claim.rows
            if all(column in claim.columns for column in range(self.sheet.width)):
                whole.update(rows)
            else:
                parts.append((rows, claim.columns))
        taken = _by_row(({row for row in rows if row not in whole}, columns) for rows, columns in parts)
        for row, texts in enumerate(self.sheet.rows):
            if texts and row not in whole and (free := set(range(len(texts))).difference(*taken.get(row, ()))):
                cells = {c: texts[c] for c in sorted(free) if texts[c] and (row, c) not in self._single}
                if cells:
                    spare[row] = cells
        return spare

    def refuse_two_roles(self) -> None:
        """Refuse duty that is read twice, or that is also a date or a name, since that is a mistake in the map."""
        claims = [claim for claim in self._claims if claim.role in (CellRole.DUTY, CellRole.DATE, CellRole.NAME)]
        in_column = _by_row((claim.columns, claim.rows) for claim in claims if claim.role is CellRole.DUTY)
        for role, rows, columns in claims:
            crossing = ((column, other) for column in columns for other in in_column.get(column, ()))
            others = ((c, other) for c, other in crossing if not (role is CellRole.DUTY and other is rows))
            shared = ((row, column) for column, other in others for row in rows if row in other)
            if cell := next((cell for cell in shared if self.sheet.own_text(*cell)), None):
                twice = "as duty twice" if role is CellRole.DUTY else f"both as duty and as a {role}"
                raise InputError(
                    f"the map reads this cell {twice}",
                    place=self.sheet.address(*cell),
                    detail="Correct the map, so that it uses each cell for one thing only.",
                )


def _by_row(areas: Iterable[tuple[Collection[int], Collection[int]]]) -> dict[int, list[Collection[int]]]:
    """Return for each row the columns of each area that holds it."""
    taken: dict[int, list[Collection[int]]] = {}
    for rows, columns in areas:
        for row in rows:
            taken.setdefault(row, []).append(columns)
    return taken
