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
    shown["rules.england:fraction"] = "60"
    assert value(client.post(f"{rota}?task=pay", data=NEXT | shown | {"action": "pay"}), field) == "100%"


def choose(client, rota, previous, person, details=()):
    """Pick a name as the page's script does, and return the form that comes back."""
    form = {"rules": "england", "details-for": previous, "person": person, **dict(details)}
    return client.post(rota, data=form, follow_redirects=True)


def test_a_persons_details_come_back_with_their_name(client):
    rota = upload(client, TWINS)
    client.post(f"{rota}?task=pay", data=FIRST | {"action": "read", "pay.salary": "54k"})
    for_b = choose(client, rota, "Doctor A", "Doctor B", {"own.fraction": "60"})
    assert (value(for_b, "own.fraction"), "about Doctor A have been put aside" in for_b.text) == ("", True)
    assert value(choose(client, rota, "Doctor B", "Doctor A"), "own.fraction") == "60"
    assert value(client.get(f"{rota}?task=pay"), "pay.salary") == "54k"


def test_a_limit_for_everybody_outlasts_the_names_that_are_picked(client):
    rota, field = upload(client, TWINS), "rules.england:max-average"
    assert value(choose(client, rota, "", "Doctor A", {field: "40h"}), field) == "40h"
    assert value(choose(client, rota, "Doctor A", "Doctor B", {field: "56h"}), field) == "40h"
    assert value(choose(client, rota, "Doctor B", "", {field: "40h"}), field) == "40h"
    assert value(choose(client, rota, "", "Doctor A", {field: "40h"}), field) == "56h"


def test_details_typed_before_a_name_is_picked_are_the_first_persons(client):
    rota = upload(client, TWINS)
    assert value(choose(client, rota, "", "Doctor A", {"own.fraction": "60"}), "own.fraction") == "60"


def test_the_first_page_sent_again_does_not_give_its_details_to_another_name(client):
    rota, details = upload(client, TWINS), {"rules.england:max-average": "56h"}
    client.post(rota, data=FIRST | details | {"action": "read"})
    assert list(errors(client.post(rota, data=FIRST | details | {"person": "Doctor B"}))) == ["person"]


def test_one_persons_limit_is_not_written_into_the_text_of_the_rules(client):
    rota, field = upload(client, TWINS), "rules.england:max-average"
    form = {"rules": "england", "person": "Doctor A", "details-for": "Doctor A", "edit": "rules.england"}
    assert list(errors(client.post(rota, data=form | {field: "56h"}))) == [field]
    edited = client.post(rota, data=form | {"rules.england:max-shift": "12h"}, follow_redirects=True)
    assert "set max-shift = 12h" in edited.text


def test_the_next_persons_share_reaches_their_pay(client):
    rota, share = upload(client, TWINS), {"rules.england:fraction": "0.6"}
    client.post(rota, data=FIRST | share | {"action": "read"})
    pay = {"action": "read", "details-for": "Doctor A", "pay": "england-pay", "pay.england-pay:fraction": "0.6"}
    client.post(f"{rota}?task=pay", data=FIRST | share | pay)
    choose(client, rota, "Doctor A", "Doctor B", share)
    client.post(rota, data=NEXT | share | {"action": "read", "details-for": "Doctor B"})
    assert value(client.get(f"{rota}?task=pay"), "pay.england-pay:fraction") == "0.6"


@pytest.mark.parametrize(
    "details", [{"own.fraction": "60"}, {"rules.england:fraction": "1", "details-for": "Doctor A"}]
)
def test_a_form_that_holds_nothing_left_over_is_not_sent_back(client, details):
    rota, form = upload(client, TWINS), {"rules": "england", "action": "read"} | details
    client.post(rota, data=form | {"person": "Doctor A"})
    assert client.post(rota, data=form | {"person": "Doctor B"}).status_code == 303


def test_the_pay_scheme_follows_the_rules_unless_it_was_changed_itself(client):
    rota, field = upload(client, TWINS), "pay.england-pay:fraction"
    form = FIRST | {"action": "read", "details-for": "Doctor A"}
    client.post(f"{rota}?task=pay", data=form | {"pay": "england-pay", field: "100%"})
    part_time = form | {"rules.england:fraction": "60%"}
    client.post(rota, data=part_time)
    assert value(client.get(f"{rota}?task=pay"), field) == "60%"

    client.post(f"{rota}?task=pay", data=part_time | {"pay": "england-pay", field: "100%"})
    choose(client, rota, "Doctor A", "Doctor B", {"rules.england:fraction": "60%"})
    choose(client, rota, "Doctor B", "Doctor A")
    assert value(client.get(f"{rota}?task=pay"), field) == "100%"


@pytest.mark.parametrize("rules", [["england"], ["england", "wtr"]])
def test_one_doctors_opt_out_does_not_cover_a_colleague_in_a_change(client, memory, rules):
    form = FIRST | {"rules": rules, "action": "change", "details-for": "Doctor A"}
    form |= {f"rules.{name}:max-average": "56" for name in rules}
    rota, styles = upload(client, TWINS), []
    for person in ("Doctor A", "Doctor B"):
        change = {"change.person": person, "change.date": "2026-02-07", "change.text": "09:00-14:00"}
        report = finished(client, memory, client.post(f"{rota}?task=change", data=form | change))
        styles.append('class="verdict bad"' in report.text)
    assert styles == [False, True]
    assert value(client.get(rota), "rules.england:max-average") == "56"


AS_A = FIRST | {"details-for": "Doctor A"}
TABLE = {f"people.{column}": "" for column in ("group", "days", "fraction", "days-a-week")} | {
    "people.person": "Doctor A"
}


def longer_friday(person):
    return {"action": "change", "change.person": person, "change.date": "2026-02-06", "change.text": "09:00-18:15"}


def breaks_a_rule(client, memory, address, form):
    report = finished(client, memory, client.post(address, data=form)).text
    assert "was ignored" not in report
    return re.search(r'class="verdict (good|bad)"', report)[1] == "bad"


@pytest.mark.parametrize(
    ("details", "breaks"),
    [
        ({"own.fraction": "60"}, True),
        ({"rules.england:fraction": "60%"}, True),
        ({"rules": ["england", "wtr"], "rules.england:fraction": "60%"}, True),
        ({"rules": ["england", "wtr"], "rules.wtr:max-average": "40"}, True),
        ({"rules": ["scotland", "wtr"], "rules.scotland:wtr/max-average": "40"}, True),
        (TABLE | {"people.max-average": "40h", "rules.england:max-average": "56"}, True),
        (TABLE | {"people.max-average": "56h", "rules.england:max-average": "40"}, False),
        (TABLE | {"people.fraction": "60%", "own.fraction": "100"}, False),
        (TABLE | {"people.fraction": "100%", "own.fraction": "60"}, True),
        (TABLE | {"people.person": "doctor a", "people.fraction": "100%", "own.fraction": "60"}, True),
    ],
)
def test_a_person_meets_the_same_limits_whoever_is_picked(client, memory, details, breaks):
    rota = upload(client, TWINS)
    change = f"{rota}?task=change"
    assert breaks_a_rule(client, memory, rota, AS_A | details) == breaks
    assert breaks_a_rule(client, memory, change, AS_A | details | longer_friday("Doctor A")) == breaks

    impersonal = {name: text for name, text in details.items() if not name.startswith(("own.", "rules."))}
    choose(client, rota, "Doctor A", "Doctor B", details)
    as_b = NEXT | impersonal | {"details-for": "Doctor B"}
    assert "entered for Doctor A still apply" in client.get(change).text
    assert not breaks_a_rule(client, memory, rota, as_b)
    assert breaks_a_rule(client, memory, change, as_b | longer_friday("Doctor A")) == breaks

    choose(client, rota, "Doctor B", "", impersonal)
    assert breaks_a_rule(client, memory, rota, FIRST | impersonal | {"person": ""}) == breaks
    assert "not used in everybody's pay" in client.get(f"{rota}?task=pay").text


@pytest.mark.parametrize("field", ["own.fraction", "rules.england:max-average"])
def test_a_mistake_in_details_that_were_put_aside_stops_a_report_that_needs_them(client, field):
    rota = upload(client, TWINS)
    change = f"{rota}?task=change"
    assert list(errors(client.post(change, data=AS_A | {field: "lots"} | longer_friday("Doctor B")))) == [field]
    choose(client, rota, "Doctor A", "Doctor B", {field: "lots"})
    refused = client.post(change, data=NEXT | {"details-for": "Doctor B"} | longer_friday("Doctor B"))
    assert "entered for Doctor A" in errors(refused)["person"]


def test_the_form_for_a_repair_shows_a_name_that_was_picked_earlier(client):
    rota, hidden = upload(client, TWINS), "<div hidden>\n<h2>About you"
    assert hidden in client.get(f"{rota}?task=repair").text
    choose(client, rota, "", "Doctor A")
    assert "<div>\n<h2>About you" in client.get(f"{rota}?task=repair").text


def test_a_mistake_in_everybodys_limit_is_not_shown_beside_one_persons_value(client):
    rota, field = upload(client, TWINS), "rules.england:max-average"
    choose(client, rota, "", "Doctor A", {field: "lots"})
    refused = errors(client.post(f"{rota}?task=change", data=AS_A | {field: "56h"} | longer_friday("Doctor B")))
    assert list(refused) == ["person"]
    assert "entered for “Everybody”" in refused["person"]


@pytest.mark.parametrize("person", ["Doctor A", ""])
def test_the_form_still_says_whose_details_it_holds_when_the_file_cannot_be_read(client, person):
    rota = upload(client, TWINS)
    refused = client.post(rota, data=FIRST | {"person": person, "details-for": person, "timezone": "Londn"})
    assert "timezone" in errors(refused)
    assert value(refused, "details-for") == person


def hidden_names(response):
    return {field: value(response, field) for field in ("person", "details-for")}


def test_a_limit_does_not_pass_to_the_only_name_in_another_part_of_the_file(client):
    rota, field = upload(client, TWINS), "rules.england:max-average"
    only_a = {"range": "A1:B8", field: "56h"}
    shown = client.post(rota, data=NEXT | only_a | {"action": "read", "details-for": "Doctor B"}, follow_redirects=True)
    assert hidden_names(shown) == {"person": "Doctor A", "details-for": "Doctor B"}
    asked = client.post(rota, data=FIRST | only_a | hidden_names(shown))
    assert "details about Doctor B" in errors(asked)["person"]
    assert value(asked, field) == "48h"


def test_the_text_of_the_rules_is_not_edited_at_the_cost_of_a_colleagues_limit(client):
    rota = upload(client, TWINS)
    choose(client, rota, "Doctor A", "", {"rules.england:max-average": "40h"})
    refused = client.post(rota, data={"rules": "england", "details-for": "", "edit": "rules.england"})
    assert "for Doctor A alone" in errors(refused)["rules"]


def test_a_limit_in_a_set_that_is_no_longer_ticked_is_not_said_to_apply(client):
    rota = upload(client, TWINS)
    assert "still apply" in choose(client, rota, "Doctor A", "", {"rules.england:max-average": "40h"}).text
    assert "still apply" not in choose(client, rota, "", "", {"rules": "wtr"}).text


def test_an_older_page_for_everybody_does_not_overwrite_the_last_persons_limit(client):
    rota, field = upload(client, TWINS), "rules.england:max-average"
    client.post(rota, data=AS_A | {"action": "read", field: "40h"})
    assert value(choose(client, rota, "", "Doctor B", {field: "56h"}), field) == "56h"
    assert value(choose(client, rota, "Doctor B", "Doctor A", {field: "56h"}), field) == "40h"


def test_a_name_that_has_left_the_rota_still_owns_its_details_and_blocks_nothing(client):
    rota, details = upload(client, TWINS), {"rules.england:max-average": "56h"}
    shown = choose(client, rota, "Doctor C", "Doctor C", details)
    assert re.search(r"selected>Doctor C \(not on this rota\)<", shown.text)
    choose(client, rota, "Doctor C", "", details)
    assert client.post(rota, data={"rules": "england", "details-for": "", "edit": "rules.england"}).status_code == 303
