"""Headless Chromium. Without it these tests are skipped, unless ROTAPROOF_REQUIRE_BROWSER is set, as it is in CI."""

import os
import shutil
import threading
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright

from rotaproof.web.app import listening

NAMES = ("chromium", "chromium-browser", "google-chrome")
OFFLINE = ("--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic")


@pytest.fixture(scope="session")
def browser():
    path = os.environ.get("ROTAPROOF_BROWSER") or next(filter(None, map(shutil.which, NAMES)), None)
    if not path:
        reason = "no Chromium on PATH: run tests/browser/install.sh, or set ROTAPROOF_BROWSER to its path"
        (pytest.fail if os.environ.get("ROTAPROOF_REQUIRE_BROWSER") else pytest.skip)(reason)
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=path, args=[*OFFLINE, "--disable-gpu"])
        yield chromium
        chromium.close()


@pytest.fixture
def page(browser):
    """A page that fails its test if a script throws, a dialog opens, or the page's own policy has to block anything."""
    page, faults = browser.new_page(viewport={"width": 1100, "height": 800}), []
    page.set_default_timeout(60_000)
    page.on("pageerror", lambda error: faults.append(error.message))
    page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
    page.on("console", lambda line: "Content Security Policy" in line.text and faults.append(line.text))
    yield page
    page.close()
    assert not faults


@pytest.fixture(params=["served", "one file"])
def site(request, page):
    """The page, open at its start. The file is opened from disk with the network off, and must ask for nothing."""
    if request.param == "served":
        page.goto(request.getfixturevalue("address"))
        yield page
        return
    if not (built := os.environ.get("ROTAPROOF_PAGE")):
        pytest.skip("run make test-page, or set ROTAPROOF_PAGE to a built page")
    file, asked = Path(built).resolve().as_uri(), []
    page.context.set_offline(True)
    page.context.on("request", lambda request: asked.append(request.url))
    page.goto(file)
    yield page
    assert [url for url in asked if not url.startswith(("data:", "blob:"))] == [file]


@pytest.fixture
def address():
    with listening(0) as server:
        thread = threading.Thread(target=server.serve_forever, kwargs={"poll_interval": 0.02})
        thread.start()
        yield f"http://127.0.0.1:{server.port}"
        server.shutdown()
        thread.join()
