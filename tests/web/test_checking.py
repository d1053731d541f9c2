import hashlib
import io

import pytest

from rotaproof.queries.check import check
from rotaproof.readers import read_bytes
from rotaproof.report.html import render
from rotaproof.web.examples import examples
from rotaproof.web.jobs import Job
from tests.web.forms import CODED, LONG_SHIFT, errors, finished, key, upload

CHECK = {"rules": "england", "action": "check"}
KEY = key(("LD", "08:00", "21:30"), ("N", "20:00", "08:30"))


def test_the_saved_report_is_the_commands_own(client, memory):
    response = client.post(upload(client), data=CHECK)
    assert hashlib.sha256(LONG_SHIFT).hexdigest() in finished(client, memory, response).text
    source = read_bytes(LONG_SHIFT, "rota.csv")
    assert client.get(f"{response.location}?download").text == render(check(source.rotas, "england"), source=source)


def test_limits_and_readings_reach_the_check(client, memory):
    form = CHECK | {"rules.england:max-shift": "15h", "rules.england:peak-week": "calendar"}
    report = finished(client, memory, client.post(upload(client), data=form)).text
    assert 'class="verdict good"' in report
    assert "england:peak-week=calendar,max-shift=15h" in report


def test_several_sets_are_joined(client, memory):
    report = finished(client, memory, client.post(upload(client), data=CHECK | {"rules": ["england", "wtr"]})).text
    assert "wtr/average" in report


def test_unknown_codes_get_a_row_each_and_no_report(client):
    page = client.post(upload(client, CODED), data=CHECK, follow_redirects=True).text
    assert 'name="key.code" value="LD"' in page
    assert 'name="key.code" value="N"' in page
    assert "Found in B2, B3" in page
    assert 'class="verdict' not in page


def test_a_code_given_for_some_days_only_is_asked_for_again(client):
    form = CHECK | key(("LD", "08:00", "20:30", "shift", "Mon"), ("N", "20:00", "08:30"))
    page = client.post(upload(client, CODED), data=form, follow_redirects=True).text
    assert "but not for a Tuesday" in page
    assert page.count('name="key.code" value="LD"') == 2


def test_codes_filled_in_are_used(client, memory):
    assert "a shift of 13h30" in finished(client, memory, client.post(upload(client, CODED), data=CHECK | KEY)).text


def test_a_saved_key_loads_again(client, memory):
    saved = client.post(upload(client, CODED), data=KEY | {"action": "save-key"}).data
    response = client.post(upload(client, CODED), data=CHECK | {"key": (io.BytesIO(saved), "key.csv")})
    assert "a shift of 13h30" in finished(client, memory, response).text


def test_a_hospitals_own_key_loads_as_it_does_for_the_command(client, memory):
    own = b"Shift;Times\nLD;08:00-21:30\nN;20:00-08:30\n"
    response = client.post(upload(client, CODED), data=CHECK | {"key": (io.BytesIO(own), "key.csv")})
    assert "a shift of 13h30" in finished(client, memory, response).text


def test_a_saved_key_holds_no_formula(client):
    saved = client.post(upload(client), data=key(("=1+1", "08:00", "17:00")) | {"action": "save-key"}).text
    assert saved.splitlines()[1].startswith("'=1+1,")


@pytest.mark.parametrize(
    ("form", "field", "quoted"),
    [
        ({"rules": []}, "rules", "hoose a set"),
        ({"rules.england:max-shift": "long"}, "rules.england:max-shift", "'long'"),
        ({"rules.england:max-shift": "13h,only=rest"}, "rules.england:max-shift", "'13h,only=rest'"),
        ({"rules.england:peak-week": "lunar"}, "rules.england:peak-week", "'lunar'"),
        ({"rules": ["england", "own text"]}, "rules", "include"),
        ({"rules": "own text", "rules.text": 'rule a "A"\n  every shift: lenght <= 9h'}, "rules.text", "'length'"),
        ({"timezone": "Europe/Lundon"}, "timezone", "Europe/London"),
        ({"join-gaps": "lunch"}, "join-gaps", "'lunch'"),
        ({"on-call-work": "some"}, "on-call-work", "'some'"),
        ({"range": "the top"}, "range", "'the top'"),
        ({"from": "soon"}, "from", "'soon'"),
        ({"from": "2026-02-09", "to": "2026-02-02"}, "to", "2026-02-02"),
        ({"person": "Doctor Z"}, "person", "'Doctor Z'"),
        ({"layout": "spiral"}, "layout", "'spiral'"),
        (key(("LD", "08:00", "20:00"), ("N", "late", "08:00")), "key.1", "'late'"),
        (key(("", "08:00", "20:00")), "key.0", "ive the code"),
        ({"key": (io.BytesIO(b"%PDF"), "key.pdf")}, "key", "PDF"),
    ],
)
def test_an_error_is_shown_beside_its_field(client, form, field, quoted):
    response = client.post(upload(client), data=CHECK | form)
    assert response.status_code == 400
    assert list(errors(response)) == [field]
    assert quoted in errors(response)[field]


@pytest.mark.parametrize(("data", "cause"), [(b"%PDF-1.7", "PDF"), (b"", "empty")])
def test_a_file_that_is_no_rota_is_explained(client, data, cause):
    assert cause in errors(client.get(upload(client, data)))["file"]


def test_options_are_unfolded_when_an_error_offers_one(client):
    response = client.get(upload(client, b"Shopping\napples,3\npears,4\n"))
    assert "“Layout”" in errors(response)["file"]
    assert '<details class="group" open>\n<summary>Dates, times' in response.text


def test_a_warning_names_a_field_and_not_a_flag(client):
    page = client.get(upload(client, b"start,end,kind\n2026-02-02 17:00,2026-02-03 08:00,on-call\n")).text
    assert "in the key, or with “Work expected on call”." in page


def test_a_form_with_no_file_asks_for_one(client):
    assert "hoose a file" in errors(client.post("/"))["file"]


@pytest.mark.parametrize("name", examples("check"))
def test_an_example_is_one_click(client, memory, name):
    response = client.post("/", data={"example": name})
    if name == "codes":
        assert "Say what these codes mean: LD, N" in client.get(response.location).text
    else:
        assert 'class="verdict' in finished(client, memory, response).text


def test_a_fault_of_ours_is_owned_and_gives_no_verdict(client, memory):
    job = Job("Dividing", lambda progress: 1 / 0, {})
    token = memory.start(job)
    assert job.finished.wait(30)
    page = client.get(f"/report/{token}").text
    assert "went wrong in Rotaproof itself" in page
    assert 'class="verdict' not in page
