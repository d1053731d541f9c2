"""Filling in the page's forms without a browser."""

import html
import io
import re
from html.parser import HTMLParser

LONG_SHIFT = b"person,start,end\nDoctor A,2026-02-02 08:00,2026-02-02 22:30\n"
CODED = b"Date,Doctor A,Doctor B\n02/02/2026,LD,N\n03/02/2026,LD,N\n04/02/2026,Off,Off\n"


def upload(client, data=LONG_SHIFT, name="rota.csv"):
    """The address of the rota's page."""
    return client.post("/", data={"file": (io.BytesIO(data), name)}).location


def finished(client, memory, response):
    """The page that a submitted form leads to, once its work is done."""
    assert response.status_code == 303, errors(response)
    assert job(memory, response).finished.wait(60)
    return client.get(response.location)


def job(memory, response):
    return memory.job(response.location.rpartition("/")[2])


def key(*rows):
    """The fields for some rows of (code, start, end, kind, days, work)."""
    full = [(*row, *("", "", "", "shift", "", "")[len(row) :]) for row in rows]
    names = ("code", "start", "end", "kind", "days", "work")
    return {f"key.{name}": [row[column] for row in full] for column, name in enumerate(names)}


def errors(response):
    """The text of each error, by the field that it is shown beside."""
    found = re.findall(r'<div class="error" id="([^"]*)\.error".*?>(.*?)</div>', response.text, re.DOTALL)
    return {field: html.unescape(re.sub(r"<.*?>", "", text)) for field, text in found}


class Tab(HTMLParser):
    """A browser's tab with no JavaScript. It sends the fields of the page that it last loaded, and no others."""

    def __init__(self, client, address):
        super().__init__()
        self.client = client
        self.open(address)

    def open(self, address):
        self.address = address
        self._load(self.client.get(address))

    def fill(self, values):
        """Change fields that the user can see."""
        assert values.keys() <= self.shown
        self.fields |= values

    def press(self, action="read", name="action"):
        """Send the form, and load it again unless that led to a report."""
        response = self.client.post(self.address, data=self.fields | {name: action})
        if response.status_code != 303:
            self._load(response)
        elif response.location.startswith("/rota/"):
            self._load(self.client.get(response.location))
        return response

    def pick(self, person):
        self.fill({"person": person})
        self.press("pick")

    def _load(self, response):
        self.text, self.fields, self.shown, self._within = html.unescape(response.text), {}, set(), None
        self.feed(response.text)

    def handle_starttag(self, tag, attrs):
        given = dict(attrs)
        name, kind = given.get("name"), given.get("type")
        if tag in ("input", "select", "textarea") and kind != "hidden":
            self.shown.add(name)
        if tag == "input" and kind != "file" and (kind not in ("checkbox", "radio") or "checked" in given):
            self.fields.setdefault(name, []).append(given.get("value", "on"))
        elif tag in ("select", "textarea"):
            self._within = self.fields.setdefault(name, [])
            self._within.append(None)
        elif tag == "option" and (self._within[-1] is None or "selected" in given):
            self._within[-1] = given["value"]

    def handle_data(self, data):
        if self.lasttag == "textarea" and self._within and self._within[-1] is None:
            self._within[-1] = data.removeprefix("\n")
