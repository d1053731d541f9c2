"""The part of a form that says what cover a department needs: a demand table, a row of fields to a kind of shift."""

from dataclasses import replace

from rotaproof.errors import InputError
from rotaproof.readers.user_tables.demand import parse_demand
from rotaproof.rota import Kind
from rotaproof.rota.demand import Cover, Demand
from rotaproof.rota.times import WEEKDAYS, format_clock, format_duration
from rotaproof.web.jobs import Form
from rotaproof.web.pages import Errors, beside
from rotaproof.web.tables import Row, as_csv, put_rows, rows_in

COLUMNS = ("shift", "start", "end", *(day[:3] for day in WEEKDAYS), "work")  # a row with expected work is on call
BLANK: Row = ("",) * len(COLUMNS)


def demand_rows(form: Form) -> list[Row]:
    return [row for row in rows_in(form, "demand", COLUMNS) if any(row)]


def typed_demand(form: Form, errors: Errors) -> Demand | None:
    """The table is read a row further each time, so that a mistake is shown beside its row."""
    rows = demand_rows(form)
    for number in range(len(rows)):
        try:
            _parsed(rows[: number + 1])
        except InputError as error:
            if error.place:
                errors[f"demand.{number}"] = InputError(error.cause, detail=error.detail)
                return None
    with beside("demand", errors):
        return _parsed(rows)
    return None


def _parsed(rows: list[Row]) -> Demand:
    kinds = ((*row, Kind.ON_CALL if row[-1] else Kind.SHIFT) for row in rows)
    return replace(parse_demand(as_csv((*COLUMNS, "kind"), kinds)), name="the table of cover")


def load_demand(form: Form, data: bytes, name: str) -> None:
    demand = parse_demand(data, name)
    rows = [
        (
            *(shift.name, format_clock(shift.start), format_clock(shift.start + shift.length), *map(_cell, week)),
            format_duration(shift.work) if shift.kind is Kind.ON_CALL else "",
        )
        for shift, week in zip(demand.shifts, demand.cover, strict=True)
    ]
    put_rows(form, "demand", COLUMNS, rows)
    for number, (typed, loaded) in enumerate(zip(_parsed(rows).shifts, demand.shifts, strict=True)):
        if typed != loaded:
            raise InputError(f"the page cannot hold row {number + 1}, {loaded.name}, as the file has it", file=name)


def _cell(cover: Cover) -> str:
    return f"{cover.least}" + ("+" if cover.most is None else f"-{cover.most}" * (cover.most > cover.least))
