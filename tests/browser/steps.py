"""What a user does on the page. In one file there is no navigation, so each step waits for the page to change."""

import html
import re
from pathlib import Path

from playwright.sync_api import expect

from rotaproof.cli import main

expect.set_options(timeout=90_000)
EXAMPLES = Path(__file__).parents[2] / "examples"
_DROP = """([name, bytes]) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
}"""


def leaving(page, step):
    page.evaluate("document.querySelector('main').dataset.left = ''")
    step()
    page.locator("main:not([data-left])").wait_for(timeout=90_000)
    page.wait_for_load_state()


def drop(page, name, data):
    leaving(page, lambda: page.evaluate(_DROP, [name, list(data)]))


def press(page, name):
    leaving(page, page.get_by_role("button", name=name).first.click)


def follow(page, name):
    leaving(page, page.get_by_role("link", name=name, exact=True).click)


def pick(page, name):
    leaving(page, lambda: page.get_by_label("Whose rota").select_option(name))


def unfold(within, text):
    within.locator("summary:visible", has_text=text).first.click()


def verdict(page):
    expect(page.locator(".verdict h1")).to_be_visible()
    return page.locator(".verdict h1").inner_text()


def saved(page, name):
    """A copy of the download, under its own name."""
    with page.expect_download() as download:
        page.get_by_role("link", name=name).first.click()
    folder = Path(download.value.path()).with_suffix(".saved")
    download.value.save_as(path := folder / download.value.suggested_filename)
    return path


def verdict_of_the_command(folder, *arguments):
    main([*map(str, arguments), "--html", str(report := folder / "by-the-command.html")])
    heading = re.search(r"<h1>(.*?)</h1>", report.read_text("utf-8"), re.DOTALL)[1]
    return " ".join(html.unescape(heading).split())
