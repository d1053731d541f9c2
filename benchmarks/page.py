"""rotaproof.html in Chromium, from disk: its size, how soon it answers, and its solver against the command's.

Run: make page, then python benchmarks/page.py [FILE]
"""

import shutil
import statistics
import sys
import time
from pathlib import Path

from common import ROOT, machine, met, print_table, rotaproof
from playwright.sync_api import Browser, Page, sync_playwright

RUNS = 3
MOST_BYTES, MOST_SECONDS, MOST_TIMES = 20_000_000, 8, 3
OFFLINE = ("--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic")
# Playwright's own waiting looks only twice a second.
VERDICT = "new Promise((done) => setInterval(() => document.querySelector('.verdict') && done(), 20))"
# The links that lead to each search, its button, and the same question as a command.
SEARCHES = {
    "Thirteen days in a row": (["Compare rules"], "compare new-deal new-deal:consecutive-days=customary"),
    "England, then and now": (["Compare rules"], "compare england england-2016"),
    "The heaviest week": (["Compare rules", "The worst that rules allow"], "worst work --rules new-deal"),
    "Design the rota": (
        ["Fix or design a rota", "Design a new rota"],
        "generate examples/demand.csv --fewest --rules england",
    ),
}


def first_check(browser: Browser, file: Path) -> tuple[float, float]:
    """Seconds from opening to the first paint, and to the verdict on the example workbook."""
    with browser.new_context(offline=True) as context:
        page, began = context.new_page(), time.perf_counter()
        page.goto(file.as_uri())
        page.get_by_label("Drop a rota here").set_input_files(ROOT / "examples/spreadsheets/department.xlsx")
        page.get_by_role("button", name="Check the rota").click()
        page.evaluate(VERDICT)
        seconds = time.perf_counter() - began
        return page.evaluate("performance.getEntriesByName('first-contentful-paint')[0].startTime") / 1000, seconds


def search(page: Page, links: list[str], button: str) -> float:
    for link in links:
        page.get_by_role("link", name=link).click()
    page.wait_for_timeout(5000)  # as a user fills in the form, while the solver loads
    began = time.perf_counter()
    page.get_by_role("button", name=button).click()
    page.evaluate(VERDICT)
    return time.perf_counter() - began


def compared(browser: Browser, file: Path, button: str) -> list[str]:
    """The first search after opening, which is the slowest."""
    links, command = SEARCHES[button]
    with browser.new_context(offline=True) as context:
        page = context.new_page()
        page.goto(file.as_uri())
        seconds = search(page, links, button)
    usual = rotaproof(*command.split(), repeats=RUNS).seconds
    times = (f"{each:.1f} s" for each in (seconds, usual))
    return [f"`{command}`", *times, f"{seconds / usual:.1f}", met(seconds <= MOST_TIMES * usual)]


def main(file: Path) -> None:
    print(f"{machine()}.\n")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=OFFLINE)
        painted, checked = map(statistics.median, zip(*(first_check(browser, file) for _ in range(RUNS)), strict=True))
        size = file.stat().st_size
        print_table(
            ("Measure", "Figure", "Target"),
            [
                ("Size", f"{size / 1e6:.1f} MB", f"{MOST_BYTES / 1e6:g} MB: {met(size <= MOST_BYTES)}"),
                ("First paint", f"{painted:.2f} s", ""),
                (
                    "The example workbook checked",
                    f"{checked:.1f} s",
                    f"{MOST_SECONDS} s: {met(checked <= MOST_SECONDS)}",
                ),
            ],
        )
        print_table(
            ("Search", "Page", "Command", "Times the command's", f"Target: {MOST_TIMES}"),
            (compared(browser, file, button) for button in SEARCHES),
        )


if __name__ == "__main__":
    main(Path(sys.argv[1] if sys.argv[1:] else ROOT / "rotaproof.html").resolve())
