import io
import socket
import tempfile
import threading
import urllib.request

import pytest

from rotaproof.errors import InputError
from rotaproof.web import guard
from rotaproof.web.app import listening
from rotaproof.web.forms.rule_form import OWN
from rotaproof.web.jobs import DraftHtml, Job
from rotaproof.web.memory import RUNNING_AT_ONCE, UPLOADS_KEPT
from tests.web.forms import LONG_SHIFT, errors, finished, upload

OWN_RULE = 'rule short "Short shifts"\n  every shift: length <= 9h\n'


def endless(progress):
    while True:
        progress("Still looking")
        threading.Event().wait(0.01)


def test_the_server_listens_on_loopback_alone():
    with listening(0) as server:
        assert server.socket.getsockname() == ("127.0.0.1", server.port)
        threading.Thread(target=server.handle_request).start()
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with direct.open(f"http://127.0.0.1:{server.port}/", timeout=30) as response:
            assert b"Drop a rota here" in response.read()


def test_a_port_in_use_is_named():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        with pytest.raises(InputError, match=f"cannot listen on port {port}"), listening(port):
            pass


@pytest.mark.parametrize("path", ["/", "/compare", "/static/page.js"])
@pytest.mark.parametrize(
    ("host", "status"),
    [
        ("127.0.0.1:8123", 200),
        ("LocalHost:8123", 200),
        ("other.test:8123", 403),
        ("localhost.other.test:8123", 403),
        ("localhost:9", 403),
        ("localhost", 403),
        ("", 403),
    ],
)
def test_only_our_own_host_is_answered(client, path, host, status):
    environ = {"SERVER_PORT": "8123", "HTTP_HOST": host}
    with client.get(path, environ_overrides=environ) as response:
        assert response.status_code == status


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Origin": "http://localhost", "Sec-Fetch-Site": "same-origin"}, 303),
        ({"Origin": "http://other.test"}, 403),
        ({"Origin": "http://localhost:9"}, 403),
        ({"Origin": "null"}, 403),
        ({"Sec-Fetch-Site": "cross-site"}, 403),
        ({"Sec-Fetch-Site": "same-site"}, 403),
    ],
)
def test_only_our_own_page_can_send_a_form(client, headers, status):
    response = client.post("/", data={"file": (io.BytesIO(LONG_SHIFT), "rota.csv")}, headers=headers)
    assert response.status_code == status


@pytest.mark.parametrize("path", ["/", "/nowhere"])
def test_no_page_is_cached_framed_or_allowed_to_call_out(client, path):
    headers = client.get(path).headers
    assert headers["Cache-Control"] == "no-store"
    assert "default-src 'none'" in headers["Content-Security-Policy"]
    assert "frame-ancestors 'none'" in headers["Content-Security-Policy"]


def test_a_file_past_the_limit_is_refused_beside_its_field(client):
    response = client.post("/", data={"file": (io.BytesIO(bytes(guard.UPLOAD_BYTES + 20_000)), "big.csv")})
    assert response.status_code == 413
    assert "at most 20 MB" in errors(response)["file"]


def test_rule_text_past_the_limit_is_refused(client):
    assert client.post("/compare", data={"a.text": "#" * 5_000_000}).status_code == 413


def test_a_large_upload_never_touches_the_disk(client, monkeypatch):
    body = b'--edge\r\nContent-Disposition: form-data; name="file"; filename="rota.csv"\r\n\r\n%s\r\n--edge--\r\n'
    monkeypatch.setattr(tempfile, "TemporaryFile", None)
    response = client.post("/", data=body % (LONG_SHIFT * 50_000), content_type="multipart/form-data; boundary=edge")
    assert response.status_code == 303


def test_only_the_latest_uploads_are_kept(client):
    oldest, second, *_ = [upload(client) for _ in range(UPLOADS_KEPT + 1)]
    assert (client.get(oldest).status_code, client.get(second).status_code) == (404, 200)


def test_stopping_ends_every_search_and_forgets_every_rota():
    with listening(0) as server:
        client, memory = server.app.test_client(), server.app.extensions["memory"]
        rota, search = upload(client), Job("Searching", endless, {})
        report = f"/report/{memory.start(search)}"
        assert (client.get(rota).status_code, client.get(report).status_code) == (200, 200)
    assert search.finished.is_set()
    assert (client.get(rota).status_code, client.get(report).status_code) == (404, 404)


def test_no_page_gives_away_the_address_of_a_rota(client, memory):
    rota = upload(client).rpartition("/")[2]
    report = memory.start(Job("Checking", endless, {}, rota))
    assert not any(token in client.get(path).text for token in (rota, report) for path in ("/", "/compare"))


def test_searches_at_once_are_limited_until_one_is_cancelled(client, memory):
    tokens = [memory.start(Job("Searching", endless, {})) for _ in range(RUNNING_AT_ONCE)]
    rota, form = upload(client), {"rules": "england", "action": "check"}
    refused = client.post(rota, data=form)
    assert "which is the limit" in errors(refused)["submit"]
    assert all(f"/report/{token}" in refused.text for token in tokens)
    assert "Still looking" in client.get(f"/report/{tokens[0]}?progress").json["text"]
    assert "<h1>Cancelled" in client.post(f"/report/{tokens[0]}", follow_redirects=True).text
    assert "a shift of 14h30" in finished(client, memory, client.post(rota, data=form)).text


def test_a_draft_is_shown_while_a_search_runs_and_after_it_is_cancelled(client, memory):
    def with_a_verdict(progress):
        progress(DraftHtml("<h1>A is stricter.</h1>"))
        endless(progress)

    address = f"/report/{memory.start(Job('Searching', with_a_verdict, {}))}"
    assert client.get(f"{address}?progress").json["draft"] == "<h1>A is stricter.</h1>"
    assert "<h1>A is stricter.</h1>" in client.get(address).text
    cancelled = client.post(address, follow_redirects=True).text
    assert "<h1>A is stricter.</h1>" in cancelled and "before it had an answer" not in cancelled


@pytest.fixture
def rule_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    path = tmp_path / "private.rules"
    path.write_text(OWN_RULE)
    return path


@pytest.mark.parametrize("line", ['include "{path}"', 'include "private.rules"', "include private"])
def test_rule_text_cannot_include_a_file(client, rule_file, line):
    form = {"rules": OWN, "rules.text": line.format(path=rule_file.as_posix()), "action": "check"}
    response = client.post(upload(client), data=form)
    assert list(errors(response)) == ["rules.text"]
    assert "Short shifts" not in response.text


def test_rule_text_can_include_a_built_in_set(client, memory):
    form = {"rules": OWN, "rules.text": f"include england\n{OWN_RULE}", "action": "check"}
    report = finished(client, memory, client.post(upload(client), data=form)).text
    assert "Short shifts" in report
    assert "No shift longer than 13h" in report


@pytest.mark.parametrize("field", ["a", "edit"])
def test_a_set_cannot_be_named_by_a_path(client, rule_file, field):
    value = str(rule_file) if field == "a" else f"a.{rule_file.with_suffix('')}"
    response = client.post("/compare", data={"a": "england", "b": "england", field: value})
    assert "nknown set of rules" in errors(response)["a"]
    assert "Short shifts" not in response.text
