"""The part of a form that gives facts about people: a people file as a table, and the chosen person's own fields."""

from collections.abc import Sequence

from rotaproof.errors import InputError
from rotaproof.readers.user_tables.people import parse_people
from rotaproof.rota.people import NO_FACTS
from rotaproof.rota.times import WEEKDAYS
from rotaproof.web.jobs import Form
from rotaproof.web.tables import Row, as_csv, put_rows, rows_in

MOST_PEOPLE, _MOST_COLUMNS = 200, 12
TITLES = {
    "person": "Name",
    "group": "Group",
    "days": "Days",
    "fraction": "Share of full time",
    "days-a-week": "Days a week",
}
_OWN = ("fraction", "days-a-week", "days")  # each is also a field, `own.NAME`


def columns(form: Form) -> list[str]:
    """A people file may bring more, for other limits."""
    given = (name.removeprefix("people.") for name in form if name.startswith("people."))
    return list(dict.fromkeys([*TITLES, *given]))


def people_rows(form: Form, everybody: Sequence[str] = ()) -> list[Row]:
    """Those that say something, and an empty one for anybody else."""
    headings = columns(form)
    filled = [row for row in rows_in(form, "people", headings) if any(row[1:])]
    named = {row[0] for row in filled}
    empty = [(name, *[""] * (len(headings) - 1)) for name in everybody if name not in named]
    return filled + empty if len(filled + empty) <= MOST_PEOPLE else filled


def own_facts(form: Form) -> dict[str, str]:
    return {name: text for name in _OWN if (text := " ".join(form.getlist(f"own.{name}")).strip())}


def people_text(form: Form, person: str | None) -> str | None:
    """The `person` is the one whom the user's own fields are about."""
    headings = columns(form)
    rows = [dict(zip(headings, row, strict=True)) for row in people_rows(form)]
    if own := own_facts(form):
        if person is None:
            raise InputError("pick your name first, so that Rotaproof knows who works part time")
        row = next((row for row in rows if row["person"] == person), {"person": person})
        rows = [*(other for other in rows if other is not row), row | own]
    return as_csv(headings, ([row.get(name, "") for name in headings] for row in rows)) if rows else None


def load_people(form: Form, data: bytes, name: str) -> None:
    """Put a people file's rows in the form, in place of those that were there."""
    rows = [
        {"person": person, "group": facts.group, "days": _days(facts.days), **{s.name: s.value for s in facts.settings}}
        for person, facts in parse_people(data, name).items()
    ]
    headings = list(dict.fromkeys([*columns(form), *(heading for row in rows for heading in row)]))
    if len(rows) > MOST_PEOPLE or len(headings) > _MOST_COLUMNS:
        raise InputError(f"the page takes a people file of at most {MOST_PEOPLE} rows and {_MOST_COLUMNS} columns")
    put_rows(form, "people", headings, [tuple(row.get(name, "") for name in headings) for row in rows])


def _days(days: frozenset[int]) -> str:
    return "" if days == NO_FACTS.days else " ".join(WEEKDAYS[day][:3] for day in sorted(days))
