"""What was entered about one person never decides the verdict or the pay of the next."""

import re

import pytest

from tests.web.forms import errors, finished, upload

TWINS = b"Date,Doctor A,Doctor B\n" + b"".join(
    b"0%d/02/2026,%s\n" % (day, b"09:00-18:00,09:00-18:00" if day < 7 else b"Off,Off") for day in range(2, 9)
)
FIRST = {"rules": "england", "action": "check", "person": "Doctor A", "details-for": ""}
NEXT = FIRST | {"person": "Doctor B", "details-for": "Doctor A"}


def value(response, field):
    return re.search(rf'name="{re.escape(field)}"[^>]* value="([^"]*)"', response.text)[1]


@pytest.mark.parametrize(
    ("field", "typed", "usual"),
    [("own.fraction", "60", ""), ("rules.england:fraction", "60", "100%"), ("rules.england:max-average", "30", "48h")],
)
def test_details_left_on_the_form_are_cleared_before_the_next_verdict(client, memory, field, typed, usual):
    rota, details = upload(client, TWINS), {field: typed, "rules.england:max-shift": "12h"}
    assert 'class="verdict bad"' in finished(client, memory, client.post(rota, data=FIRST | details)).text
    asked = client.post(rota, data=NEXT | details)
    assert "details about Doctor A" in errors(asked)["person"]
    shown = {name: value(asked, name) for name in (*details, "details-for")}
    assert shown == {field: usual, "rules.england:max-shift": "12h", "details-for": "Doctor B"}
    assert 'class="verdict good"' in finished(client, memory, client.post(rota, data=NEXT | shown)).text


def test_details_changed_along_with_the_name_are_the_new_persons(client, memory):
    rota = upload(client, TWINS)
    client.post(rota, data=FIRST | {"action": "read", "own.fraction": "90"})
    assert 'class="verdict bad"' in finished(client, memory, client.post(rota, data=NEXT | {"own.fraction": "60"})).text


def test_details_on_an_older_page_are_cleared_too(client):
    rota = upload(client, TWINS)
    client.post(rota, data=NEXT | {"action": "read"})
    assert list(errors(client.post(rota, data=NEXT | {"own.fraction": "60"}))) == ["person"]


def test_a_salary_and_a_note_on_other_tabs_do_not_follow_the_next_name(client, memory):
    rota, read = upload(client, TWINS), FIRST | {"action": "read"}
    client.post(f"{rota}?task=pay", data=read | {"pay.salary": "54k"})
    client.post(f"{rota}?task=note", data=read | {"note.words": "I am exhausted"})
    assert value(client.get(f"{rota}?task=pay"), "pay.salary") == "54k"
    assert "£54" not in finished(client, memory, client.post(rota, data=NEXT)).text
    assert value(client.get(f"{rota}?task=pay"), "pay.salary") == ""
    assert "exhausted" not in client.get(f"{rota}?task=note").text


def test_a_share_that_the_pay_scheme_took_from_the_rules_is_cleared(client):
    rota, field = upload(client, TWINS), "pay.england-pay:fraction"
    client.post(rota, data=FIRST | {"action": "read", "rules.england:fraction": "60"})
    shown = {"pay": "england-pay", field: value(client.get(f"{rota}?task=pay"), field)}
    assert shown[field] == "60%"
    assert value(client.post(f"{rota}?task=pay", data=NEXT | shown | {"action": "pay"}), field) == "100%"
