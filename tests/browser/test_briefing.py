"""The briefing, as it is printed and as it is saved from the page."""

import re
from dataclasses import replace

import pytest
from playwright.sync_api import expect

from rotaproof import compare, load_rules, parse_rules, read_file
from rotaproof.report.html import render_briefing
from tests.browser.scans import assert_usable
from tests.browser.steps import EXAMPLES, follow, press, saved, unfold
from tests.report.html.briefings import compared, department, tried_on
from tests.support.rotas import rota, shifts

BANDS = "new-deal-bands:only=shift-length"


def with_long_titles(longest, words):
    limits = "".join(f'let limit-{n} = {longest}h "{words * 9}"\n' for n in range(12))
    rules = "".join(f'rule rule-{n} "{words * 30}"\n  every shift: length <= limit-{n}\n' for n in range(12))
    text = f'title "{longest} {words * 30}"\n{limits}{rules}figure pay "{words * 9}": {longest} * work\n'
    return load_rules(parse_rules(text)).adjusted(",".join(f"limit-{n}={longest - 1}h" for n in range(12)))


def at_its_worst(result, name, breach_days, starts):
    """A comparison with 40 departments, every caveat, and the tallest picture of one kind."""
    files = [department(f"{name * 9}{n}.csv", Ash=14, Birch=12, Cedar=8) for n in range(40)]
    result = tried_on(*files, department("a.csv", A=8), result=result, unread=(("b.csv", ""),), warnings=("", ""))
    first, *others = result.impact.outcomes
    unsure = (
        first.rotas[0]._replace(verdicts=("undecided", "undecided")),
        first.rotas[1]._replace(depends_on_reading=True),
        first.rotas[2]._replace(verdicts=("breach", "compliant")),
    )
    long = rota(*(each for start in starts for each in shifts(range(182), start, "2h")), days=182)
    witness = result.a_implies_b.witnesses[0]
    breach = replace(witness.breach, start=long.start, end=long.start + breach_days * 24 * 60)
    witness = replace(witness, rota=long, breach=breach)
    staffing = compare(BANDS, BANDS, demand=read_file(EXAMPLES / "department.csv"), timeout=0.01).staffing
    return replace(
        result,
        impact=replace(result.impact, outcomes=(first._replace(rotas=unsure), *others)),
        a_implies_b=replace(result.a_implies_b, witnesses=(witness,)),
        could_matter=("leave", "on-call"),
        staffing=replace(staffing, weeks=8),
    )


def assert_one_page_of_a4(page, result, path):
    path.write_text(render_briefing(result), "utf-8")
    page.goto(path.as_uri())
    pdf = page.pdf(prefer_css_page_size=True)
    sizes = re.findall(rb"/MediaBox \[0 0 ([\d.]+) ([\d.]+)\]", pdf)
    assert [(round(float(width)), round(float(height))) for width, height in sizes] == [(595, 842)]


@pytest.mark.parametrize(
    ("words", "breach_days", "starts"),
    [
        ("A long title ", 9, ["09:00"]),
        ("WWWWWWWWWW", 182, ["09:00"]),
        ("ABCDGHNOQU ", 182, ["06:00", "12:00", "18:00"]),
    ],
)
def test_the_worst_case_is_one_page(page, tmp_path, words, breach_days, starts):
    result = compare(with_long_titles(14, words), with_long_titles(11, words), smallest=True)
    assert_one_page_of_a4(page, at_its_worst(result, words, breach_days, starts), tmp_path / "worst.html")
    expect(page.locator("main")).to_contain_text("files together")


def test_a_table_that_fills_the_page_is_one_page_and_is_usable(page, tmp_path):
    files = [department(f"Unit {n}.csv", Ash=12, Birch=8) for n in range(40)]
    assert_one_page_of_a4(page, tried_on(*files, result=compared()), tmp_path / "full.html")
    assert_usable(page)


@pytest.mark.thorough
def test_one_upload_gives_the_cover_and_a_briefing(site):
    follow(site, "Compare rules")
    for side in ("First set of rules", "Second set of rules"):
        site.get_by_role("group", name=side).get_by_role("radio", name="as Todd formalised it").check()
    unfold(site, "your own rotas")
    site.get_by_label("Rota files").set_input_files(EXAMPLES / "spreadsheets/template.csv")
    unfold(site, "your own cover")
    site.get_by_label("Search only the rolling rotas").check()
    press(site, "Use the usual cover")
    expect(site.locator("main")).to_contain_text("This is the usual cover in template.csv")
    assert_usable(site)
    press(site, "Compare")
    expect(site.locator("main")).to_contain_text("The cover, worked out from your rota")
    assert "Doctors needed" in saved(site, "Save a one-page briefing").read_text("utf-8")
