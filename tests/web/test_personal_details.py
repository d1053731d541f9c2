"""What was entered about one person never decides the verdict or the pay of the next."""

import csv
import io
import re

import pytest

from rotaproof.web.forms.personal_details import IN_FORCE, field_name
from tests.web.forms import Tab, errors, finished, upload

A, B = "Doctor A", "Doctor B"
AVERAGE = "england:max-average"


def rota_of(*names, duty="09:00-18:00"):
    """The same week for everybody: 45 hours, unless another duty is given."""
    days = [[f"0{day}/02/2026", *[duty if day < 7 else "Off"] * len(names)] for day in range(2, 9)]
    text = io.StringIO()
    csv.writer(text).writerows([["Date", *names], *days])
    return text.getvalue()


def about(person, details):
    return {field_name(person, item): text for item, text in details.items()}


def row(person, **cells):
    blank = dict.fromkeys(("group", "days", "fraction", "days-a-week"), "")
    return {f"people.{column}": text for column, text in ({"person": person} | blank | cells).items()}


def longer_friday(person):
    return {"change.person": person, "change.date": "2026-02-06", "change.text": "09:00-18:15"}


@pytest.fixture
def twins(client):
    return upload(client, rota_of(A, B).encode())


@pytest.fixture
def tab(client, twins):
    """The form for two people, with Doctor A picked."""
    tab = Tab(client, twins)
    tab.pick(A)
    return tab


@pytest.fixture
def report(client, memory):
    return lambda response: finished(client, memory, response).text


@pytest.fixture
def breaks(report):
    def breaks(response):
        text = report(response)
        assert "was ignored" not in text
        return re.search(r'class="verdict (good|bad)"', text)[1] == "bad"

    return breaks


def typed(client, text):
    return Tab(client, client.post("/", data={"text": text}).location)


@pytest.mark.parametrize("details", [{"fraction": "60"}, {AVERAGE: "40"}])
def test_details_stay_with_their_owner_as_names_are_picked(tab, breaks, details):
    tab.fill(about(A, details))
    assert breaks(tab.press("check"))
    tab.open(tab.address)
    tab.fill({"person": B})
    assert not breaks(tab.press("check"))
    tab.pick(B)
    assert "About Doctor B" in tab.text
    assert "details entered for Doctor A are in force" in tab.text
    assert not about(A, details).keys() & tab.shown
    assert not breaks(tab.press("check"))
    tab.pick(A)
    assert breaks(tab.press("check"))


def test_a_name_added_to_a_rota_of_one_gets_none_of_the_first_persons_details(client, breaks):
    tab = typed(client, rota_of(A, duty="08:00-18:00"))
    tab.fill(about(A, {AVERAGE: "56h"}))
    assert not breaks(tab.press("check"))
    tab.fill({"text": rota_of(A, B, duty="08:00-18:00")})
    tab.press()
    tab.pick(B)
    assert breaks(tab.press("check"))
    tab.pick(A)
    assert not breaks(tab.press("check"))


def test_an_older_tab_shows_a_limit_that_was_entered_in_another(client, twins, breaks):
    older, newer = Tab(client, twins), Tab(client, twins)
    newer.pick(A)
    newer.fill(about(A, {AVERAGE: "40h"}))
    newer.press()
    older.pick(A)
    assert older.fields[field_name(A, AVERAGE)] == ["40h"]
    assert breaks(older.press("check"))


def test_an_older_tab_makes_no_report_with_details_that_it_has_not_shown(client, twins, tab, breaks):
    tab.pick("")
    newer = Tab(client, twins)
    newer.pick(A)
    newer.fill(about(A, {AVERAGE: "40h"}))
    newer.press()
    assert "Doctor A have changed" in errors(tab.press("check"))["about"]
    assert breaks(tab.press("check"))


@pytest.mark.parametrize(("newer_limit", "is_broken"), [("40h", True), ("", False)])
def test_a_value_that_an_older_tab_had_hidden_gives_way_to_a_newer_one(
    client, twins, tab, breaks, newer_limit, is_broken
):
    tab.fill(about(A, {AVERAGE: "41h" if not is_broken else "56h"}))
    tab.pick("")
    newer = Tab(client, twins)
    newer.pick(A)
    newer.fill(about(A, {AVERAGE: newer_limit}))
    newer.press()
    assert "Doctor A have changed" in errors(tab.press("check"))["about"]
    assert breaks(tab.press("check")) == is_broken


def test_details_typed_while_a_name_is_corrected_are_not_dropped_in_silence(client):
    tab = typed(client, rota_of("Dr Smiht"))
    tab.fill(about("Dr Smiht", {"fraction": "60"}) | {"text": rota_of("Dr Smith")})
    assert "are for Dr Smiht, and not for Dr Smith" in errors(tab.press("check"))["about"]


def test_details_typed_while_another_name_is_chosen_are_pointed_out(tab, breaks):
    tab.fill(about(A, {"fraction": "60"}) | {"person": B})
    assert "are for Doctor A, and not for Doctor B" in errors(tab.press("check"))["about"]
    assert not breaks(tab.press("check"))


def test_an_empty_field_that_was_not_touched_erases_nothing(client, twins, tab, breaks):
    newer = Tab(client, twins)
    newer.fill(about(A, {"fraction": "60"}))
    newer.press()
    tab.pick("")
    assert breaks(tab.press("check"))


def test_a_limit_does_not_pass_to_another_set_that_the_users_own_rules_include(tab):
    field = field_name(A, "acgme:max-average")
    tab.fill({"rules": "acgme"})
    tab.press()
    tab.fill({field: "88", "rules": "own text", "rules.text": "include wtr"})
    assert "entered for other rules" in errors(tab.press("check"))[field]
    assert field_name(A, "wtr:max-average") in tab.shown


def test_a_limit_that_is_only_for_pay_is_not_shown_beside_the_rules(client, twins, tab):
    client.post(twins, data={"rules": "england", "person": A} | about(A, {"england-pay:max-average": "40"}))
    assert field_name(A, "england-pay:max-average") not in Tab(client, twins).shown


@pytest.mark.parametrize(
    ("item", "text"), [("days-a-week", "3.5"), ("england:study-leave", "50%"), ("england:normal-day", "7,30 hours")]
)
def test_a_value_that_the_rules_cannot_take_is_refused_beside_its_field(tab, item, text):
    tab.fill(about(A, {item: text}))
    assert list(errors(tab.press("check"))) == [field_name(A, item)]


@pytest.mark.parametrize("text", ["40 hours a week", "40 hrs/week"])
def test_a_weekly_limit_can_say_that_it_is_weekly(tab, breaks, text):
    tab.fill(about(A, {AVERAGE: text}))
    assert breaks(tab.press("check"))


def test_a_programs_share_of_full_time_replaces_the_tables(client, twins, breaks):
    form = {"rules": "england", "action": "check", "person": A}
    assert breaks(client.post(twins, data=form | row(A, fraction="100%") | {"own.fraction": "60"}))
    assert not breaks(client.post(twins, data=form | row(A, fraction="60%") | {"own.fraction": "100"}))


def test_a_limit_typed_under_one_name_is_not_everybodys_if_the_name_is_then_changed(client, report):
    tab = Tab(client, upload(client, rota_of(A, B, duty="08:00-18:00").encode()))
    tab.pick(A)
    tab.fill(about(A, {AVERAGE: "56h"}) | {"person": ""})
    assert "1 of 2 rotas does not comply" in report(tab.press("check"))


def test_renaming_the_only_person_leaves_their_details_to_nobody(client, breaks):
    tab = typed(client, rota_of(A, duty="08:00-18:00"))
    tab.fill(about(A, {AVERAGE: "56h"}))
    tab.press()
    tab.fill({"text": rota_of(B, duty="08:00-18:00")})
    assert list(errors(tab.press("check"))) == ["about"]
    assert "details entered for Doctor A apply to nobody" in tab.text
    assert breaks(tab.press("check"))


def test_everybodys_pay_uses_each_persons_details(twins, tab, report):
    tab.open(f"{twins}?task=pay")
    tab.fill(about(A, {"salary": "40k", "england:study-leave": "0", "england:leave-allowance": "0"}))
    tab.pick(B)
    tab.fill(about(B, {"salary": "60k"}))
    tab.pick("")
    assert not [name for name in tab.shown if name.startswith("about.")]
    paid = report(tab.press("pay"))
    assert "£40,000 \N{MULTIPLICATION SIGN} (45h - 40h)" in paid
    assert "£60,000 \N{MULTIPLICATION SIGN} (46h - 40h)" in paid


def test_a_salary_and_a_note_reach_their_owners_reports_alone(twins, tab, report):
    for task, details in (("pay", {"salary": "54k"}), ("note", {"words": "I am\nexhausted"})):
        tab.open(f"{twins}?task={task}")
        tab.fill(about(A, details))
        tab.press()
    tab.pick(B)
    for action in ("note", "pay", "check"):
        assert not re.search("Doctor A|exhausted|£54|details of", report(tab.press(action)))
    tab.pick(A)
    assert "<p>exhausted</p>" in report(tab.press("note"))
    assert "pay a year £" in report(tab.press("check"))


def test_a_note_gives_personal_details_as_the_writers_own_and_not_as_a_change_to_the_rules(tab, report):
    tab.fill(about(A, {"fraction": "60"}))
    note = report(tab.press("note"))
    assert "In my case, “share of full time” is 60%" in note and "rules were changed" not in note


def test_details_can_be_taken_back(tab, breaks):
    tab.fill(about(A, {"fraction": "60", "days": ["", "Monday"]}))
    tab.press()
    assert tab.fields[field_name(A, "days")] == ["", "Monday"]
    tab.fill(about(A, {"fraction": "", "days": ""}))
    assert not breaks(tab.press("check"))


def test_a_limit_in_the_picker_is_everybodys_unless_they_have_their_own(tab, breaks):
    assert "These limits apply to everybody" in tab.text
    tab.fill({f"rules.{AVERAGE}": "40h"} | about(A, {AVERAGE: "56h"}))
    assert not breaks(tab.press("check"))
    tab.pick(B)
    assert breaks(tab.press("check"))


@pytest.mark.parametrize(
    ("rules", "details"),
    [
        (["england"], {"fraction": "60"}),
        (["england", "wtr"], {"fraction": "60%"}),
        (["england", "wtr"], {AVERAGE: "40"}),
        (["england", "wtr"], {"wtr:max-average": "40"}),
        (["scotland", "wtr"], {"scotland:wtr/max-average": "40"}),
    ],
)
@pytest.mark.parametrize("picked", [A, B, ""])
def test_a_person_meets_the_same_limits_whoever_is_picked(client, twins, breaks, rules, details, picked):
    form = {"rules": rules, "person": picked} | about(A, details)
    assert breaks(client.post(twins, data=form | {"action": "check"})) == (picked != B)
    for person in (A, B):
        assert breaks(client.post(twins, data=form | {"action": "change"} | longer_friday(person))) == (person == A)


@pytest.mark.parametrize("action", ["repair", "overruns", "swaps"])
def test_a_search_uses_personal_limits(client, twins, report, action):
    form = {"rules": "england", "action": action, "person": A, "change.on": "2026-02-02", "overruns.late": "5"}
    assert "details of 1 person" in report(client.post(twins, data=form | about(A, {AVERAGE: "56h"})))


@pytest.mark.parametrize(
    ("table", "item", "text"),
    [
        (row(A, fraction="100%"), "fraction", "60"),
        (row("doctor a", fraction="60%"), "fraction", "100"),
        (row(A, days="Mon-Fri"), "days", "Monday"),
        (row(A, **{"max-average": "40h"}), AVERAGE, "56"),
    ],
)
def test_details_that_contradict_the_table_are_refused(client, twins, table, item, text):
    form = {"rules": "england", "action": "check", IN_FORCE: ""} | table | about(A, {item: text})
    assert "the table of people says" in errors(client.post(twins, data=form | {"person": A}))[field_name(A, item)]
    assert "details for Doctor A" in errors(client.post(twins, data=form))["about"]


def test_details_that_agree_with_the_table_or_add_to_it_are_used(client, twins, breaks):
    form = {"rules": "england", "action": "check"} | row(A, fraction="1", days="Mon-Tue")
    details = {"fraction": "100%", "days": ["Monday", "Tuesday"], AVERAGE: "40"}
    assert breaks(client.post(twins, data=form | about(A, details)))


@pytest.mark.parametrize("item", ["fraction", AVERAGE])
def test_a_mistake_in_details_stops_only_the_reports_that_need_them(tab, breaks, item):
    tab.fill(about(A, {item: "lots"}))
    assert list(errors(tab.press("check"))) == [field_name(A, item)]
    tab.pick(B)
    assert not breaks(tab.press("check"))
    tab.pick("")
    assert "details for Doctor A" in errors(tab.press("check"))["about"]


def test_a_personal_limit_outlasts_editing_the_rules_as_text(tab, breaks):
    tab.fill(about(A, {AVERAGE: "40h"}))
    tab.press("rules.england", name="edit")
    (text,) = tab.fields["rules.text"]
    assert "set max-average" not in text
    assert breaks(tab.press("check"))
    tab.pick(B)
    assert not breaks(tab.press("check"))
    tab.fill(about(B, {AVERAGE: "40h"}))
    assert breaks(tab.press("check"))


@pytest.mark.parametrize(
    "rules", [{"rules": "new-deal"}, {"rules": "own text", "rules.text": "rule short every shift: length <= 13h"}]
)
def test_a_personal_limit_that_the_new_rules_lack_is_refused_until_it_is_emptied(tab, rules):
    tab.fill(about(A, {AVERAGE: "40h"}) | rules)
    assert "entered for other rules" in errors(tab.press("check"))[field_name(A, AVERAGE)]
    tab.fill(about(A, {AVERAGE: ""}))
    assert tab.press("check").status_code == 303


def test_details_outlast_a_file_that_cannot_be_read(tab, breaks):
    tab.fill(about(A, {"fraction": "60"}) | {"timezone": "Londn"})
    assert "timezone" in errors(tab.press("check"))
    tab.fill({"timezone": ""})
    assert breaks(tab.press("check"))


def test_the_pay_scheme_follows_the_rules_unless_it_was_changed_itself(twins, tab):
    field = "pay.england-pay:study-leave"
    tab.open(f"{twins}?task=pay")
    tab.press()
    tab.open(twins)
    tab.fill({"rules.england:study-leave": "15"})
    tab.press()
    tab.open(f"{twins}?task=pay")
    assert tab.fields[field] == ["15"]
    tab.fill({field: "20"})
    tab.pick(B)
    assert tab.fields[field] == ["20"]


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("Dr. A", "Dr%2E A"),
        ("A.fraction", "A:england"),
        ('<b>"O\'Neil"</b>', "=Smith, J"),
        ("Дмитрий", "李 医生"),
        ("Dr Ash (LTFT)", "Dr Ashton"),
    ],
)
def test_any_name_can_own_details(client, breaks, first, second):
    tab = Tab(client, upload(client, rota_of(first, second).encode()))
    tab.pick(first)
    tab.fill(about(first, {AVERAGE: "40h"}))
    assert breaks(tab.press("check"))
    tab.pick(second)
    assert '<b>"O' not in client.get(tab.address).text
    assert not breaks(tab.press("check"))


def test_details_that_a_people_file_would_pass_over_are_refused(client):
    rota = upload(client, rota_of("# 1", B).encode())
    form = {"rules": "england", "action": "check"} | about(B, {"days": "Mon-Sun"})
    assert client.post(rota, data=form).status_code == 303
    assert "'# 1' cannot be used" in errors(client.post(rota, data=form | about("# 1", {"fraction": "60"})))["people"]


def test_fields_without_an_owner_describe_the_person_in_the_same_post(client, twins, breaks, report):
    form = {"rules": "england", "action": "check", "person": "doctor a"}
    assert breaks(client.post(twins, data=form | {"own.fraction": "60"}))
    assert Tab(client, twins).fields[field_name(A, "fraction")] == ["60"]
    assert not breaks(client.post(twins, data=form))
    assert breaks(client.post(twins, data=form | {f"rules.{AVERAGE}": "40h"}))
    assert "exhausted" in report(client.post(twins, data=form | {"action": "note", "note.words": "I am exhausted"}))
    assert "exhausted" not in report(client.post(twins, data=form | {"action": "note", "person": B}))


def test_a_salary_posted_with_no_name_is_everybodys(client, twins, report):
    paid = report(client.post(twins, data={"rules": "england", "action": "pay", "pay.salary": "40000"}))
    assert paid.count("£40,000 \N{MULTIPLICATION SIGN} (46h - 40h)") == 2
