"""What must hold of every page."""

import re

from axe_playwright_python.sync_playwright import Axe

PHONE = {"width": 340, "height": 700}


def assert_usable(page):
    """With everything unfolded, it passes axe-core's scan, fits a phone, names no flag, and holds no user's markup."""
    assert page.locator("img, main script").count() == 0
    folded = page.evaluate_handle("[...document.querySelectorAll('details:not([open])')]")
    folded.evaluate("all => all.forEach(each => each.open = true)")
    assert not re.findall(r"(?<!\S)--[a-z].*", page.locator("main").inner_text())
    violations = Axe().run(page).response["violations"]
    assert {each["id"]: each["nodes"][0]["html"] for each in violations} == {}
    size = page.viewport_size
    page.set_viewport_size(PHONE)
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
    page.set_viewport_size(size)
    folded.evaluate("all => all.forEach(each => each.open = false)")
