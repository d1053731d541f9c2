"""A table in a form. Each column is a list of fields of one name, such as `key.code`."""

import csv
import io
from collections.abc import Iterable, Sequence

from rotaproof.web.jobs import Form
from rotaproof.writers.canonical import guarded

Row = tuple[str, ...]


def rows_in(form: Form, table: str, columns: Iterable[str]) -> list[Row]:
    cells = [[text.strip() for text in form.getlist(f"{table}.{name}")] for name in columns]
    return list(zip(*cells, strict=False))


def put_rows(form: Form, table: str, columns: Iterable[str], rows: Sequence[Row]) -> None:
    for place, name in enumerate(columns):
        form.setlist(f"{table}.{name}", [row[place] for row in rows])


def as_csv(headings: Iterable[str], rows: Iterable[Iterable[str]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(map(guarded, row) for row in (headings, *rows))
    return text.getvalue() if text.getvalue().isascii() else f"\ufeff{text.getvalue()}"  # for Excel, if it is saved
