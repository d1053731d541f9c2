"""Fields take what people type, and ask when it could mean two things."""

from datetime import date
from fractions import Fraction
from functools import partial

import pytest

from rotaproof.errors import InputError
from rotaproof.language import load_rules, parse_rules
from rotaproof.web.examples import suggested
from rotaproof.web.forms import demand_form, key_form, people_form, values
from rotaproof.web.forms.fields import Form
from rotaproof.web.forms.rule_form import chosen_rules

in_minutes = partial(values.parse_length, usual_unit="m")
doctors = demand_form.parse_doctors


@pytest.mark.parametrize(
    ("parse", "texts", "wanted"),
    [
        (values.parse_length, ["2 hours", "2 hrs", "2h", " 2 H ", "2", "2.00", "120 mins", "2:00", "2hrs."], 120),
        (values.parse_length, ["1 hour 30", "1hr30", "1 hour and 30 minutes", "1h 30m", "1.30", "1.5 hours"], 90),
        (values.parse_length, ["7.30", "7.5", "7:30", "0730", "7.30 hours", "7.5h", "7.50h"], 450),
        (values.parse_length, ["7.45", "7.75"], 465),
        (values.parse_length, ["28 days", "4 weeks", "4 wks", "3 weeks, 7 days", "672"], 28 * 24 * 60),
        (in_minutes, ["30", "0.5", ".5", "0:30", "30 min"], 30),
        (values.parse_on_call_work, ["25%", "25 %", "25 per cent"], Fraction(1, 4)),
        (values.parse_on_call_work, ["4", "4 hours"], 240),
        (values.parse_share_of_full_time, ["80", "80%", "80 %", "80.0", "80 percent"], "80%"),
        (values.parse_share_of_full_time, ["0.8", ".8", "0,8", "0.8 FTE"], "0.8"),
        (values.parse_share_of_full_time, ["100", "100%"], "100%"),
        (values.parse_money, ["£54,000", "54000", "£ 54 000", "54k", "£54K", "£54,000 a year"], "£54000"),
        (values.parse_clock, ["7.30", "7:30", "0730", "7.30am"], 450),
        (values.parse_clock, ["7.30pm", "7:30 PM", "1930"], 1170),
        (values.parse_day, ["2026-08-05", "20260805", "5/8/2026", "05-08-26", "5th Aug 2026"], date(2026, 8, 5)),
        (doctors, ["12", "12 doctors", "12 People"], 12),
        (values.parse_days_a_week, ["4", "4 days", "4 days a week"], "4"),
    ],
)
def test_each_way_to_write_a_value_means_the_same(parse, texts, wanted):
    assert {text: parse(text) for text in texts} == dict.fromkeys(texts, wanted)


@pytest.mark.parametrize(
    ("parse", "text", "first", "second"),
    [
        (values.parse_length, "7.50", "7h50", "7h30"),
        (values.parse_length, "7.25 hours", "7h25", "7h15"),
        (values.parse_length, "7.3", "7h30", "7h18"),
        (values.parse_length, "12.30h", "12h30", "12h18"),
        (values.parse_share, "1.5", "1.5%", "150%"),
        (in_minutes, "2", "2h", "2m"),
        (values.parse_period, "28", "28 days", "28 hours"),
        (values.parse_on_call_work, "25", "25 mins", "25%"),
        (values.parse_on_call_work, "0.25", "0.25h", "25%"),
        (values.parse_share_of_full_time, "8", "8%", "80%"),
    ],
)
def test_text_with_two_meanings_is_refused_with_both_ways_to_write_it(parse, text, first, second):
    with pytest.raises(InputError, match="could mean") as refusal:
        parse(text)
    assert refusal.value.detail == f"Write {first} or {second}."
    assert parse(first) != parse(second)


@pytest.mark.parametrize(
    ("parse", "texts"),
    [
        (values.parse_length, ["-2", "1 30", "2 months", "7:75", "hours", "7.333", "1h75", "."]),
        (values.parse_share_of_full_time, ["0", "120", "-80", "most", "80,only=rest"]),
        (values.parse_money, ["54.499", "54,49", "$54000", "k"]),
        (values.parse_day, ["5/8", "8/25/2026", "31/2/2026", "Mon 5 Aug 2026", "50826"]),
        (doctors, ["0", "2.5", "12 hours", "201"]),
        (values.parse_days_a_week, ["0", "9"]),
    ],
)
def test_anything_else_is_refused(parse, texts):
    for text in texts:
        with pytest.raises(InputError):
            parse(text)


@pytest.mark.parametrize(
    ("name", "typed", "wanted"),
    [
        ("england", {"max-shift": "12.30", "max-nights": "3 nights"}, ":max-shift=12h30,max-nights=3"),
        ("england", {"max-shift": "13 hours"}, ""),
        ("england", {"fraction": "80"}, ":fraction=80%"),
        ("england-pay", {"salary": "54k", "night-rate": "40"}, ":salary=£54000,night-rate=40%"),
        ("wtr", {"reference-period": "17"}, ":reference-period=17w"),
    ],
)
def test_a_limit_is_typed_in_its_own_unit(name, typed, wanted):
    form = Form({"a": name} | {f"a.{name}:{limit}": text for limit, text in typed.items()})
    assert chosen_rules(form, "a", "", {}).name == name + wanted


def test_a_limit_in_days_refuses_weeks():
    errors = {}
    assert not chosen_rules(Form({"a": "england", "a.england:leave-allowance": "7 weeks"}), "a", "", errors)
    assert list(errors) == ["a.england:leave-allowance"]


@pytest.mark.parametrize(
    ("name", "limit", "typed"),
    [("england", "max-shift", "1230"), ("new-york", "handover", "30"), ("england", "max-shift", "12.30h")],
)
def test_a_limit_that_may_mean_something_much_shorter_is_refused(name, limit, typed):
    errors = {}
    assert not chosen_rules(Form({"a": name, f"a.{name}:{limit}": typed}), "a", "", errors)
    assert list(errors) == [f"a.{name}:{limit}"]


def test_tables_ask_about_hours_that_a_file_would_take_as_a_decimal():
    errors, england = {}, load_rules("england")
    key_form.key_text([key_form.KeyRow("OC", "5pm", "0900", "on-call", "", "1.30 hours")], errors)
    cover(errors, work="1.30 hours")
    people_form.checked_rows(person_row(**{"max-average": "45.30 hours"}), england, errors)
    assert {name: "could mean" in error.cause for name, error in errors.items()} == dict.fromkeys(
        ("key.0", "demand.0", "people.0"), True
    )


def test_a_persons_limits_are_tried_together():
    rules = parse_rules("let lo = 4h where lo <= hi let hi = 8h rule r every shift: length >= lo and length <= hi")
    errors = {}
    people_form.checked_rows(person_row(lo="9h", hi="12h"), rules, errors)
    assert not errors
    people_form.checked_rows(person_row(lo="9h"), rules, errors)
    assert list(errors["people.0"].cells) == ["lo"]


def person_row(**cells):
    row = {"person": "Doctor A", "group": "", "days": "", "fraction": "", "days-a-week": ""} | cells
    return Form({f"people.{column}": text for column, text in row.items()})


def cover(errors, **cells):
    row = dict.fromkeys(demand_form.COLUMNS, "1") | {"shift": "Day", "start": "0900", "end": "1700", "work": ""}
    return demand_form.typed_demand(Form({f"demand.{name}": text for name, text in (row | cells).items()}), errors)


def test_the_table_of_cover_takes_informal_times_and_counts():
    demand = cover({}, start="7.30", end="7.30pm", Mon="2 doctors", Tue="at least 3", work="1 hour 30")
    (shift,) = demand.shifts
    assert (shift.start, shift.length, shift.work) == (450, 720, 90)
    assert [(day.least, day.most) for day in demand.cover[0][:2]] == [(2, 2), (3, None)]
    assert len(demand_form.typed_demand(suggested().form(), {}).shifts) == 3


@pytest.mark.parametrize(
    ("cells", "column"),
    [
        ({"end": "5"}, "end"),
        ({"start": "13:00", "end": "9"}, "end"),
        ({"start": "2", "end": "10pm"}, "start"),
        ({"work": "4"}, "work"),
    ],
)
def test_the_table_of_cover_asks_about_a_time_with_two_meanings(cells, column):
    errors = {}
    assert cover(errors, **cells) is None
    assert "could mean" in errors["demand.0"].cells[column].cause


@pytest.mark.parametrize(("typed", "saved"), [("4", "4h"), ("240", "4h"), ("4.30", "4h30"), ("90 mins", "1h30")])
def test_the_work_in_a_shift_code_is_saved_as_the_command_takes_it(typed, saved):
    errors = {}
    text = key_form.key_text([key_form.KeyRow("OC", "5pm", "0900", "on-call", "", typed)], errors)
    assert not errors
    assert text.splitlines()[1].endswith(f",{saved}")
