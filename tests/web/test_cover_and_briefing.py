import html
import io
import re

from rotaproof.web.examples import suggested
from tests.web.forms import errors, finished, key

SIDES = {"a": "new-deal", "b": "new-deal", "b.new-deal:max-shift": "12h"}
CODED = b"Week,Mon,Tue,Wed,Thu,Fri,Sat,Sun\n1,LD,LD,Off,Off,Off,Off,Off\n2,LD,Off,Off,Off,Off,Off,Off\n"
TIMED = CODED.replace(b"LD", b"08:00-20:30")


def file(data, name="ward.csv"):
    return io.BytesIO(data), name


def kept(response):
    """The fields about the cover and the rotas that a browser would send back."""
    fields = {}
    for name, value in re.findall(r'name="(demand\.\w+|folder)" value="([^"]*)"', response.text):
        fields.setdefault(name, []).append(html.unescape(value))
    return fields


def test_a_rota_fills_the_table_and_its_notes_last_until_the_table_is_changed(client, memory):
    shown = client.post("/design", data={"action": "show", "demand": file(TIMED)})
    assert "usual cover in ward.csv" in shown.text
    form = kept(shown) | {"rules": "wtr"}
    assert (form["demand.Mon"][0], form["demand.Tue"][0]) == ("2", "1")
    assert "rolling rota of 2 weeks as 2 doctors" in finished(client, memory, client.post("/design", data=form)).text
    changed = client.post("/design", data=form | {"demand.Tue": ["2", ""]})
    assert "worked out from your rota" not in finished(client, memory, changed).text


def test_a_rota_is_kept_while_its_codes_are_filled_in(client, memory):
    asked = client.post("/design", data=suggested().fields | {"demand": file(CODED)})
    assert "what these codes mean: LD" in errors(asked)["demand"]
    assert 'name="key.code" value="LD"' in asked.text
    form = kept(asked) | {"rules": "wtr"}
    mistaken = client.post("/design", data=form | key(("LD", "soon", "20:30")))
    assert set(errors(mistaken)) == {"demand", "key.0"}
    assert kept(mistaken)["demand.waiting"] == form["demand.waiting"]
    response = client.post("/design", data=form | key(("LD", "08:00", "20:30")))
    assert "This rolling rota for 2 doctors" in finished(client, memory, response).text
    left_out = client.post("/design", data=form | {"demand.leave-out": "on", "action": "show"})
    assert (errors(left_out), kept(left_out)["demand.shift"][0]) == ({}, "Night")


def test_a_faulty_table_keeps_its_own_error(client):
    table = b"shift,start,end,Mon-Fri,Sat-Sun\nDay,09:00,17:00,lots,0"
    assert "'lots' is not a number" in errors(client.post("/design", data={"demand": file(table)}))["demand"]


def test_an_uploaded_rota_gives_the_cover_and_the_report_has_a_briefing(client, memory):
    assert "irst choose a rota" in errors(client.post("/compare", data=SIDES | {"cover-from": ""}))["demand"]
    both = client.post("/compare", data=SIDES | {"cover-from": "", "on": [file(TIMED), file(TIMED, "patel.csv")]})
    assert "choose which" in errors(both)["demand"]
    shown = client.post("/compare", data=SIDES | kept(both) | {"cover-from": "patel.csv"})
    assert (shown.status_code, "usual cover in patel.csv" in shown.text) == (200, True)
    response = client.post("/compare", data=SIDES | kept(shown) | {"staffed": "on"})
    assert "Save a one-page briefing" in finished(client, memory, response).text
    briefing = client.get(f"{response.location}?briefing")
    assert "rotaproof-briefing.html" in briefing.headers["Content-Disposition"]
    assert "2 of 2 rotas would fail under the proposal." in briefing.text
    assert "patel" not in briefing.text
