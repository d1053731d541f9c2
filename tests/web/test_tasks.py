"""The fields of each task reach its query, and each mistake is shown beside its field."""

import html
import io
import pickle
import re

import pytest

from rotaproof.errors import InputError
from rotaproof.messages import Message, Setting, for_page
from rotaproof.web.examples import suggested
from rotaproof.web.jobs import run_work
from tests.web.forms import CODED, LONG_SHIFT, errors, finished, job, key, upload

WARD = b"Date,Doctor A,Doctor B\n" + b"".join(
    b"0%d/02/2026,%s\n" % (day, b"08:00-20:30,Off" if day < 5 else b"Off,08:00-20:30") for day in range(2, 9)
)
RULES = {"rules": "england"}
SIDES = {"a": "england", "b": "england", "a.england.only": "shift-length", "b.england.only": "shift-length"}


def file(data, name="file.csv"):
    return io.BytesIO(data), name


def text_of(response):
    return html.unescape(response.text)


def test_a_part_timers_own_limit_is_used_and_their_pay_is_beside_the_verdict(client, memory):
    form = RULES | {"action": "check", "person": "Doctor A", "rules.england:max-part-time": "30h"}
    full_time = finished(client, memory, client.post(upload(client, WARD), data=form)).text
    assert 'class="verdict good"' in full_time
    assert "An estimate for Doctor A" in full_time
    part_time = client.post(upload(client, WARD), data=form | {"own.fraction": "60%"})
    assert 'class="verdict bad"' in finished(client, memory, part_time).text


@pytest.mark.parametrize("colleague", [True, False])
def test_the_letter_to_the_guardian_quotes_only_the_writers_cells(client, memory, colleague):
    rows = [["Date", "Doctor A", "Doctor B"], *([f"0{day}/02/2026", "9-5", "Off (scan)"] for day in range(2, 9))]
    grid = "\n".join(",".join(row if colleague else row[:2]) for row in rows)
    rota = upload(client, f"{grid}\n\nDoctor C is away for an operation".encode())
    letter = finished(client, memory, client.post(rota, data=RULES | {"action": "note", "person": "Doctor A"})).text
    assert "To the guardian" in letter
    assert not re.search(r"\bscan\b|operation|Doctor B", letter)


def test_a_people_file_fills_the_table_and_keeps_its_other_columns(client, memory):
    rota = upload(client, WARD)
    people = file(b"person,group,max-average\nDoctor B,Seniors,56h\n")
    page = client.post(rota, data=RULES | {"people": people}, follow_redirects=True).text
    fields = {}
    for name, value in re.findall(r'name="(people\.[^"]*)" value="([^"]*)"', page):
        fields.setdefault(name, []).append(value)
    assert (fields["people.person"], fields["people.max-average"]) == (["Doctor B", "Doctor A"], ["56h", ""])
    assert (
        'class="verdict good"'
        in finished(client, memory, client.post(rota, data=RULES | fields | {"action": "check"})).text
    )


def test_pay_follows_the_limits_of_the_rules_and_outlasts_another_task(client, memory):
    rota, form = upload(client, WARD), RULES | {"person": "Doctor A", "rules.england:leave-allowance": "0"}
    paid = client.post(f"{rota}?task=pay", data=form | {"action": "pay", "pay.salary": "£40,000"})
    report = finished(client, memory, paid).text
    assert "england-pay:leave-allowance=0" in report
    assert "£40,000 \N{MULTIPLICATION SIGN}" in report
    assert "pay a year £" in finished(client, memory, client.post(rota, data=form | {"action": "check"})).text


def test_the_map_can_be_corrected_saved_and_given_up(client):
    rota = upload(client, WARD)
    page = text_of(client.get(rota))
    proposed = {"map.proposed": re.search(r'name="map.proposed" value="(\w+)"', page)[1]}
    text = re.search(r'<textarea id="map".*?>\n(.*?)</textarea>', page, re.DOTALL)[1]
    assert (
        "Your map"
        not in client.post(rota, data=proposed | {"map": text.replace("\n", "\r\n")}, follow_redirects=True).text
    )
    corrected = proposed | {"map": text.replace("columns B on", "column B")}
    assert "1 person" in client.post(rota, data=corrected, follow_redirects=True).text
    assert client.post(rota, data=corrected | {"action": "save-map"}).text == corrected["map"]
    assert "2 people" in client.post(rota, data=corrected | {"action": "forget-map"}, follow_redirects=True).text


def test_a_typed_rota_can_be_typed_again(client):
    rota = client.post("/", data={"text": "09:00-17:00 - - - - - -"}).location
    assert "2 weeks" in client.post(rota, data={"text": "09:00-17:00 - - - - - -\n" * 2}, follow_redirects=True).text


def test_a_swap_that_is_offered_fills_in_the_change(client, memory):
    form = RULES | {
        "rules.england:max-average": "56h",
        "action": "swaps",
        "person": "Doctor B",
        "change.on": "2026-02-08",
    }
    offers = text_of(finished(client, memory, client.post(f"{upload(client, WARD)}?task=change", data=form)))
    filled = client.get(re.search(r'href="([^"]*)">Doctor A takes it', offers)[1]).text
    assert sorted(re.findall(r'name="change.text" value="([^"]+)"', filled)) == ["08:00-20:30", "Off"]


def test_a_file_that_cannot_be_changed_gives_way_to_a_new_workbook(client, memory):
    calendar = (
        b"BEGIN:VCALENDAR\nBEGIN:VEVENT\nDTSTART:20260202T090000\nDTEND:20260202T170000\nEND:VEVENT\nEND:VCALENDAR\n"
    )
    rota = upload(client, calendar, "mine.ics")
    name = re.search(r'name="change.person">\s*<option value="([^"]+)"', client.get(f"{rota}?task=change").text)[1]
    form = RULES | {
        "action": "change",
        "change.person": name,
        "change.date": "2026-02-03",
        "change.text": "09:00-17:00",
    }
    response = client.post(f"{rota}?task=change", data=form)
    assert "Your own file could not be given these changes" in finished(client, memory, response).text
    assert client.get(f"{response.location}/0").data.startswith(b"PK")
    assert client.get(f"{response.location}/1").status_code == 404


@pytest.mark.parametrize(
    ("form", "field"),
    [
        ({"action": "check", "own.fraction": "80%"}, "person"),
        ({"action": "check", "map": "nonsense"}, "map"),
        ({"action": "note"}, "person"),
        ({"action": "pay", "pay.salary": "1,only=rest"}, "pay.salary"),
        ({"action": "pay", "rules": "wtr"}, "pay"),
        ({"action": "swaps", "person": "Doctor A"}, "change.on"),
        ({"action": "change"}, "change.0"),
        ({"action": "change", "change.person": "Doctor A", "change.date": "2026-02-02", "change.text": ""}, "change.0"),
        ({"action": "repair", "repair.until": "soon"}, "repair.until"),
        ({"action": "overruns", "overruns.late": "a bit"}, "overruns.late"),
    ],
)
def test_a_mistake_about_a_rota_is_shown_beside_its_field(client, form, field):
    task = "change" if form["action"] == "swaps" else form["action"]
    assert list(errors(client.post(f"{upload(client, WARD)}?task={task}", data=RULES | form))) == [field]


@pytest.mark.parametrize(
    ("address", "form", "field"),
    [
        ("/design", {"demand.Tue": ["1", "some", "1"]}, "demand.1"),
        ("/design", {"demand.shift": []}, "demand"),
        ("/design", {"weeks": "ten"}, "weeks"),
        ("/design", {"names": "Doctor A"}, "from"),
        ("/design", {"names": "Doctor A\nDoctor A"}, "names"),
        ("/worst", {"measure": "fun"}, "measure"),
        ("/worst", {"within": "a week"}, "within"),
    ],
)
def test_a_mistake_in_a_question_is_shown_beside_its_field(client, address, form, field):
    assert list(errors(client.post(address, data=suggested().fields | form))) == [field]


def test_a_demand_file_fills_the_table(client):
    table = b"shift,start,end,kind,work,Mon-Fri,Sat,Sun\nCall,17:00,09:00,on-call,4h,1,2-3,1+\n"
    page = client.post("/design", data={"action": "show", "demand": file(table)}).text
    row = re.findall(r'name="demand\.\w+" value="([^"]+)"', page)
    assert row == ["Call", "17:00", "09:00", *"11111", "2-3", "1+", "4h"]


def test_own_rotas_are_kept_while_their_codes_are_filled_in(client, memory):
    sides = SIDES | {"b.england:max-shift": "15h"}
    asked = client.post(
        "/compare", data=sides | {"on": [file(CODED), file(b"%PDF", "bad.pdf"), file(LONG_SHIFT, "long.csv")]}
    )
    assert list(errors(asked)) == ["on.0", "on.1"]
    assert 'name="key.code" value="LD"' in asked.text
    kept = {"folder": re.search(r'name="folder" value="([^"]*)"', asked.text)[1], "leave-out": "1"}
    response = client.post("/compare", data=sides | kept | key(("LD", "08:00", "21:30"), ("N", "20:00", "08:30")))
    assert job(memory, response).personal
    report = finished(client, memory, response).text
    assert "file.csv" in report
    assert "long.csv" in report
    assert "“First day”" in report


def test_a_rule_file_is_loaded_and_a_search_can_be_sent_to_another_worker(client, memory):
    own = file(b'title "Short ones"\nrule short "Short"\n  every shift: length <= 9h\n', "own.rules")
    response = client.post("/compare", data=SIDES | {"a.file": own})
    assert "Short ones" in finished(client, memory, response).text
    search = job(memory, response)
    assert pickle.loads(pickle.dumps(search.search))(print).report == search.report


@pytest.mark.parametrize(("name", "wanted"), [("page.js", "text/javascript"), ("page.css", "text/css")])
def test_content_types_do_not_come_from_the_machine(client, monkeypatch, name, wanted):
    monkeypatch.setattr("mimetypes.guess_type", lambda *_, **__: ("text/plain", None))
    with client.get(f"/static/{name}") as response:
        assert response.mimetype == wanted


def marked(response):
    """The name and text of each input that is marked as wrong. Each must point to an error that is on the page."""
    found = []
    for tag in re.findall(r"<input[^>]*aria-invalid[^>]*>", response.text):
        attributes = dict(re.findall(r'([\w-]+)="([^"]*)"', tag))
        assert attributes["aria-describedby"].removesuffix(".error") in errors(response)
        found.append((attributes["name"], attributes.get("value")))
    return found


def test_every_mistake_is_marked_at_once_even_if_the_file_cannot_be_read(client):
    people = {"person": "Doctor B", "group": "", "days": "someday", "fraction": "most", "days-a-week": "4"}
    form = RULES | key(("LD", "early", "late")) | {f"people.{column}": text for column, text in people.items()}
    form |= {"action": "change", "person": "Doctor A", "join-gaps": "9h", "own.days-a-week": "9"}
    form |= {"rules.england:max-shift": "7.50", "change.on": "2026-02-03"}
    form |= {"change.person": "Doctor B", "change.date": "soon", "change.text": "Off"}
    response = client.post(f"{upload(client, WARD)}?task=change", data=form)
    assert marked(response) == [
        ("key.start", "early"),
        ("key.end", "late"),
        ("join-gaps", "9h"),
        ("people.days", "someday"),
        ("people.fraction", "most"),
        ("about.Doctor%20A.days-a-week", "9"),
        ("rules.england:max-shift", "7.50"),
        ("change.date", "soon"),
    ]
    assert "<div hidden>" not in response.text
    assert '<option value="Doctor B" selected>' in response.text
    assert 'value="2026-02-03"' in response.text


def test_a_change_is_checked_against_the_rota_beside_its_row(client):
    rows = {"change.person": ["Doctor A"] * 2, "change.date": ["3/2/2027", "3/2/2026"], "change.text": ["Off", "XYZ"]}
    response = client.post(f"{upload(client, WARD)}?task=change", data=RULES | rows | {"action": "change"})
    assert marked(response) == [("change.date", "3/2/2027"), ("change.text", "XYZ")]


def test_a_limit_that_the_rules_refuse_is_marked_with_the_other_mistakes(client):
    form = {"action": "pay", "pay": "england-pay", "pay.england-pay:full-week": "0", "pay.salary": "lots"}
    response = client.post(f"{upload(client, WARD)}?task=pay", data=form)
    assert marked(response) == [("pay.salary", "lots"), ("pay.england-pay:full-week", "0")]
    assert "full-week" not in errors(response)["pay.england-pay:full-week"]


def test_a_persons_own_limit_in_the_table_is_typed_like_any_other(client, memory):
    row = {"person": "Doctor B", "group": "", "days": "", "fraction": "", "days-a-week": "", "max-average": "56"}
    rota, form = upload(client, WARD), RULES | {"action": "check"} | {f"people.{name}": row[name] for name in row}
    assert 'class="verdict good"' in finished(client, memory, client.post(rota, data=form)).text
    assert marked(client.post(rota, data=form | {"people.max-average": "lots"})) == [("people.max-average", "lots")]


def test_every_mistake_in_the_table_of_cover_is_marked_at_once(client):
    mistakes = {"demand.end": ["dawn", "21:00", "17:00"], "demand.Tue": ["some", "1", "lots"], "weeks": "500"}
    response = client.post("/design", data=suggested().fields | mistakes | {"from": "5/8/26", "to": "4/8/26"})
    assert [text for _, text in marked(response)] == ["dawn", "some", "lots", "500", "4/8/26"]


def test_a_failure_keeps_its_settings_on_the_way_from_another_worker():
    def fail(progress):
        raise InputError(Message("give ", Setting.FROM))

    assert for_page(pickle.loads(pickle.dumps(run_work(fail, print))).failure) == "give “First day”"


def test_the_covering_note_says_once_which_limits_were_changed(client, memory):
    form = RULES | {"action": "note", "person": "Doctor A", "rules.england:max-shift": "12", "own.fraction": "80"}
    letter = text_of(finished(client, memory, client.post(upload(client, WARD), data=form)))
    note = re.search(r'aria-label="Covering note">(.*?)</section>', letter, re.DOTALL)[1]
    assert note.count("12h instead of 13h") == note.count("share of full time") == 1
    assert "the user" not in note
