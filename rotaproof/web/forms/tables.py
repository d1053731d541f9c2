"""A table in a form. Each column is a list of fields of one name, such as `key.code`."""

import csv
import io
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

from rotaproof.errors import InputError
from rotaproof.web.forms.fields import Errors, Form
from rotaproof.writers.canonical import formula_escaped

Row = tuple[str, ...]


class RowError(InputError):
    """The mistakes in one row of a table. They are shown together under the row, and each marks its own cell."""

    def __init__(self, cells: Errors) -> None:
        first = next(iter(cells.values()))
        super().__init__(first.cause, detail=first.detail)
        self.cells = cells  # by column


@contextmanager
def row_errors(table: str, number: int, errors: Errors) -> Iterator[Errors]:
    """Give a place to record a row's mistakes by column, and afterwards add any to `errors` as one `RowError`."""
    cells: Errors = {}
    yield cells
    if cells:
        errors[f"{table}.{number}"] = RowError(cells)


def rows_in(form: Form, table: str, columns: Iterable[str]) -> list[Row]:
    """Return the rows of a table, without the spaces around each cell."""
    cells = [[text.strip() for text in form.getlist(f"{table}.{name}")] for name in columns]
    return list(zip(*cells, strict=False))


def put_rows(form: Form, table: str, columns: Iterable[str], rows: Sequence[Row]) -> None:
    """Replace the rows of a table in the form."""
    for place, name in enumerate(columns):
        form.setlist(f"{table}.{name}", [row[place] for row in rows])


def as_csv(headings: Iterable[str], rows: Iterable[Iterable[str]]) -> str:
    """Return a table as CSV text, which the readers can parse and a spreadsheet can safely open."""
    buffer = io.StringIO()
    csv.writer(buffer, lineterminator="\n").writerows(map(formula_escaped, row) for row in (headings, *rows))
    text = buffer.getvalue()
    if text.isascii():
        return text
    return f"\ufeff{text}"  # Excel needs the byte order mark to know that a saved file is UTF-8
