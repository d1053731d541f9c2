"""The part of a form that gives facts about people: a table like a people file, which each person's details join."""

from collections.abc import Sequence
from functools import cache, partial

from rotaproof.errors import InputError
from rotaproof.language import RuleSet
from rotaproof.language.quantity import MistakeError, literal
from rotaproof.phrases import capitalised, quoted
from rotaproof.readers.text.weekdays import parse_weekdays
from rotaproof.readers.text.words import fold, without_part_time
from rotaproof.readers.user_tables.people import parse_people
from rotaproof.rota import Rota
from rotaproof.rota.people import NO_FACTS
from rotaproof.rota.times import WEEKDAYS
from rotaproof.web.forms.fields import Errors, Form, beside
from rotaproof.web.forms.pay_form import require_salary
from rotaproof.web.forms.personal_details import FACTS, IN_FORCE
from rotaproof.web.forms.personal_limits import limit_to_set
from rotaproof.web.forms.rule_form import built_in_sets, is_rule_value, limits_named, parse_limit, with_limit
from rotaproof.web.forms.tables import Row, as_csv, put_rows, row_errors, rows_in
from rotaproof.web.forms.values import (
    check_weekdays,
    parse_days_a_week,
    parse_money,
    parse_share_of_full_time,
    refuse_doubtful_decimal,
)

Cells = dict[str, str]  # one person's row, by column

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


def add_details(
    row: Cells, details: dict[str, str], form: Form, rules: RuleSet | None, *, for_pay: bool = False
) -> Errors:
    """Add a person's details to their row, and return the mistakes by item.

    On the page, to contradict the row is a mistake. In a program's post a fact replaces the row's, and a salary gives
    way to it.
    """
    mistakes: Errors = {}
    added: dict[str, str] = {}  # the item that each column came from
    for item, text in details.items():
        with beside(item, mistakes):
            column = _column_for(item, form, rules, for_pay=for_pay)
            if column is None:
                continue
            value = parse_money(text) if item == "salary" else _standard_cell(rules, column, text)
            given_under = _filled_column(row, column, rules)
            is_from_a_program = IN_FORCE not in form
            if given_under and is_from_a_program and item == "salary":
                continue
            if given_under is None or (is_from_a_program and item in FACTS):
                row[column], added[column] = value, item
            elif _meaning(column, row[given_under]) != _meaning(column, value):
                other = "another of these fields" if given_under in added else "the table of people"
                cause = f"{quoted(text)} was entered here, but {other} says {quoted(row[given_under])}"
                raise InputError(cause, detail="Make the two agree, or empty one of them.")
    if rules and added and not mistakes:
        refused = _refused_limits(rules, _limits_in(row, rules))
        mistakes = {added[column]: mistake for column, mistake in refused.items() if column in added}
    return mistakes


def _column_for(item: str, form: Form, rules: RuleSet | None, *, for_pay: bool) -> str | None:
    """Return the column that one of a person's details belongs in, or None if it has no bearing on these rules."""
    if item in FACTS:
        return item
    if item == "words" or (item == "salary" and not for_pay):
        return None
    if item == "salary":
        if rules:
            require_salary(rules)
        return item
    if rules is None:
        return None  # their own mistake stops the report
    limit = limit_to_set(item, form, rules, for_pay=for_pay)
    return limit.name if limit else None


def _filled_column(row: Cells, column: str, rules: RuleSet | None) -> str | None:
    """Find where a row has a value for a column already. Its heading may leave out the name of the limit's set."""
    full_names = [limit.name for limit in rules.limits] if rules else []
    for heading, text in row.items():
        is_short_name = heading not in full_names and column.endswith(f"/{heading}")
        if text and (heading == column or is_short_name):
            return heading
    return None


def _meaning(column: str, text: str) -> object:
    """Return a cell's value in a form that can be compared, so that 0.6 and 60% are the same."""
    if column == "days":
        return parse_weekdays(text)
    try:
        return literal(text).value.constant
    except MistakeError:
        return text


def row_for(person: str, rows: list[Cells], everybody: Sequence[str]) -> Cells:
    """Return the row that the reader of people files will take as this person's, adding one if there is none."""
    colleagues = {fold(name) for name in everybody if name != person}
    for row in rows:
        is_alike = fold(without_part_time(row["person"])) == fold(without_part_time(person))
        if row["person"] == person or (is_alike and fold(row["person"]) not in colleagues):
            return row
    rows.append({"person": person})
    return rows[-1]


def as_people_file(rows: list[Cells]) -> str | None:
    """Return the rows that say something as a people file, or None if there are none."""
    rows = [row for row in rows if len(row) > 1]
    if not rows:
        return None
    headings = list(dict.fromkeys([*_TITLES, *(heading for row in rows for heading in row)]))
    return as_csv(headings, ([row.get(name, "") for name in headings] for row in rows))


def check_rows_were_used(rows: list[Cells], rotas: Sequence[Rota]) -> None:
    """Raise an `InputError` if the reader passed over somebody's row, as it does one that looks like a footnote."""
    with_facts = {row["person"] for row in rows if len(row) > 1}
    for rota in rotas:
        if rota.person in with_facts and rota.facts is NO_FACTS:
            raise InputError(
                f"the details for {quoted(rota.person)} cannot be used, because that name looks like a note or a total",
                detail="Change the name in the rota.",
            )


def checked_rows(form: Form, rules: RuleSet | None, errors: Errors) -> list[Cells]:
    """Return the table's rows as a people file would have them, and add their mistakes to `errors`."""
    refused_limits = cache(partial(_refused_limits, rules)) if rules else None  # many people have the same limits
    rows: list[Cells] = []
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
            limits = _limits_in(row, rules)
            if refused_limits and limits and not mistakes:
                mistakes.update(refused_limits(limits))
        rows.append(row)
    return rows


def _limits_in(row: Cells, rules: RuleSet | None) -> tuple[tuple[str, str], ...]:
    filled = ((column, text) for column, text in row.items() if text and column not in ("person", "group", "days"))
    return tuple((column, text) for column, text in filled if rules and limits_named(rules, column))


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
    if not limits:
        return mistakes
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
