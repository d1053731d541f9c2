"""The part of a form that gives facts about people: a table like a people file, and the chosen person's own fields."""

from collections.abc import Sequence
from functools import cache, partial

from rotaproof.errors import InputError
from rotaproof.language import RuleSet
from rotaproof.phrases import capitalised, quoted
from rotaproof.readers.text.words import fold
from rotaproof.readers.user_tables.people import parse_people
from rotaproof.rota.people import NO_FACTS
from rotaproof.rota.times import WEEKDAYS
from rotaproof.web.forms.fields import Errors, Form, beside
from rotaproof.web.forms.rule_form import built_in_sets, is_rule_value, limits_named, parse_limit, with_limit
from rotaproof.web.forms.tables import Row, as_csv, put_rows, row_errors, rows_in
from rotaproof.web.forms.values import (
    check_weekdays,
    parse_days_a_week,
    parse_share_of_full_time,
    refuse_doubtful_decimal,
)

MOST_PEOPLE, _MOST_COLUMNS = 200, 12
_TITLES = {
    "person": "Name",
    "group": "Group",
    "days": "Days available",
    "fraction": "Share of full time",
    "days-a-week": "Days a week",
}


def columns(form: Form) -> list[str]:
    """Return the table's columns: the usual ones, and any for other limits that a people file has brought."""
    given = (name.removeprefix("people.") for name in form if name.startswith("people."))
    return list(dict.fromkeys([*_TITLES, *given]))


def column_title(column: str) -> str:
    """Return a column's heading. A limit that no built-in set has goes by the name that the people file gave it."""
    if column in _TITLES:
        return _TITLES[column]
    for rules in built_in_sets().values():
        for limit in limits_named(rules, column):
            return capitalised(limit.title.partition(";")[0] or column)
    return column


def people_rows(form: Form, everybody: Sequence[str] = ()) -> list[Row]:
    """Return the rows that say something about a person and then, if there is room, an empty row for everybody else."""
    headings = columns(form)
    filled = [(name, *facts) for name, *facts in rows_in(form, "people", headings) if any(facts)]
    named = {name for name, *_ in filled}
    no_facts = ("",) * (len(headings) - 1)
    empty = [(name, *no_facts) for name in everybody if name not in named]
    if len(filled) + len(empty) > MOST_PEOPLE:
        return filled
    return filled + empty


def own_facts(form: Form) -> dict[str, str]:
    """Return what was typed or ticked about the chosen person, by the column of the table that it belongs in."""
    facts = {
        name.removeprefix("own."): " ".join(texts).strip() for name, texts in form.lists() if name.startswith("own.")
    }
    return {name: text for name, text in facts.items() if text}


def people_text(form: Form, person: str | None, rules: RuleSet | None, errors: Errors) -> str | None:
    """Return the table and the chosen person's own fields as a people file, or None if they say nothing.

    Mistakes are added to `errors`. If `rules` are given, each person's own limits are checked against them.
    """
    rows = _checked_rows(form, rules, errors)
    own = own_facts(form)
    headings = list(dict.fromkeys([*columns(form), *own]))
    for column, text in own.items():
        with beside(f"own.{column}", errors):
            own[column] = _standard_cell(rules, column, text)
    if own and person is not None:
        their_row = _row_for(person, rows) or {"person": person}
        rows = [row for row in rows if row is not their_row]
        rows.append(their_row | own)
    if not rows:
        return None
    return as_csv(headings, ([row.get(name, "") for name in headings] for row in rows))


def add_to_row(form: Form, person: str, rules: RuleSet, limits: dict[str, str], facts: dict[str, str]) -> None:
    """Add a person's limits and own facts to their row of the table.

    As in a check of that person alone, a limit gives way to what the row says already, and a fact replaces it.
    """
    rows = [dict(zip(columns(form), cells, strict=True)) for cells in people_rows(form)]
    row = _row_for(person, rows)
    if row is None:
        row = {"person": person}
        rows.append(row)
    in_the_row = {limit.name for column, text in row.items() if text for limit in limits_named(rules, column)}
    row.update({name: text for name, text in limits.items() if name not in in_the_row} | facts)
    headings = list(dict.fromkeys([*columns(form), *row]))
    put_rows(form, "people", headings, [tuple(each.get(heading, "") for heading in headings) for each in rows])


def _row_for(person: str, rows: list[dict[str, str]]) -> dict[str, str] | None:
    return next((row for row in rows if fold(row["person"]) == fold(person)), None)


def _checked_rows(form: Form, rules: RuleSet | None, errors: Errors) -> list[dict[str, str]]:
    """Return the table's rows as a people file would have them, and add their mistakes to `errors`."""
    refused_limits = cache(partial(_refused_limits, rules)) if rules else None  # many people have the same limits
    rows: list[dict[str, str]] = []
    names: set[str] = set()
    for number, cells in enumerate(people_rows(form)):
        row = dict(zip(columns(form), cells, strict=True))
        with row_errors("people", number, errors) as mistakes:
            if not row["person"]:
                mistakes["person"] = InputError("say whom this row is about")
            elif fold(row["person"]) in names:
                mistakes["person"] = InputError(f"{quoted(row['person'])} has two rows")
            names.add(fold(row["person"]))
            for column, text in row.items():
                with beside(column, mistakes):
                    row[column] = _standard_cell(rules, column, text)
            limits = tuple((column, text) for column, text in row.items() if text and _is_limit(rules, column))
            if refused_limits and limits and not mistakes:
                mistakes.update(refused_limits(limits))
        rows.append(row)
    return rows


def _is_limit(rules: RuleSet | None, column: str) -> bool:
    return rules is not None and column not in _TITLES and bool(limits_named(rules, column))


def _standard_cell(rules: RuleSet | None, column: str, text: str) -> str:
    """Return one fact about a person as a people file would have it."""
    if not text or column in ("person", "group"):
        return text
    if column == "fraction":
        return parse_share_of_full_time(text)
    if column == "days-a-week":
        return parse_days_a_week(text)
    if column == "days":
        check_weekdays(text)
        return text
    if not rules or not _is_limit(rules, column):
        return text  # it is a reading, or else a column that the report will say was not used
    limit = limits_named(rules, column)[0]
    # What a people file would accept means the same here.
    (facts,) = parse_people(as_csv(("person", "limit"), [("Doctor A", text)])).values()
    value = next((setting.value for setting in facts.settings), text)
    if not is_rule_value(limit, value):
        return parse_limit(limit, text)
    refuse_doubtful_decimal(text)
    return value


def _refused_limits(rules: RuleSet, limits: tuple[tuple[str, str], ...]) -> Errors:
    """Return the errors for a person's limits, by column. They are tried together, since one can bound another."""
    mistakes: Errors = {}
    names = {column: limits_named(rules, column)[0].name for column, _ in limits}
    try:
        rules.adjusted(",".join(f"{names[column]}={value}" for column, value in limits))
    except InputError:
        for column, value in limits:
            with beside(column, mistakes):
                with_limit(rules, names[column], value)
    return mistakes


def load_people(form: Form, data: bytes, name: str) -> None:
    """Put a people file's rows in the form, in place of those that were there."""
    rows = []
    headings = dict.fromkeys(columns(form))
    for person, facts in parse_people(data, name).items():
        row = {"person": person, "group": facts.group, "days": _format_days(facts.days)}
        row.update((setting.name, setting.value) for setting in facts.settings)
        headings.update(dict.fromkeys(row))
        rows.append(row)
    if len(rows) > MOST_PEOPLE or len(headings) > _MOST_COLUMNS:
        raise InputError(f"the page takes a people file of at most {MOST_PEOPLE} rows and {_MOST_COLUMNS} columns")
    put_rows(form, "people", headings, [tuple(row.get(heading, "") for heading in headings) for row in rows])


def _format_days(days: frozenset[int]) -> str:
    if days == NO_FACTS.days:
        return ""
    return " ".join(WEEKDAYS[day][:3] for day in sorted(days))
