"""Each kind of report, opened as a file."""

import re
from dataclasses import replace

import pytest

from rotaproof.language import parse_rules
from rotaproof.queries.check import check
from rotaproof.queries.compare import compare
from rotaproof.queries.generate import generate
from rotaproof.queries.prove import prove
from rotaproof.queries.rank import rank
from rotaproof.queries.repair import repair
from rotaproof.queries.tipping import tipping_point
from rotaproof.queries.worst import worst
from rotaproof.report.html import render
from tests.browser.scans import assert_usable
from tests.report.html.parsing import MARKUP, demand
from tests.support.rotas import leave, on_call, rota, shift, working_rota

RULES = parse_rules(
    f'let longest = 13h\nrule length "{MARKUP}"\n'
    "  reading up-to: every shift: length <= longest\n  reading under: every shift: length < longest\n"
    'rule rest "Rest"\n  every gap between shifts: length >= 11h\n'
    'advice short "Short shifts"\n  every shift: length <= 10h\n'
)
SHORTER = "england:only=shift-length,max-shift=12h"
BROKEN = rota(shift(0, "08:00", "14h"), on_call(3, "09:00", "24h"), leave(5), days=7, person=MARKUP)
RESULTS = {
    "person": lambda _: check(BROKEN, RULES),
    "department": lambda _: check([BROKEN, working_rota(8, person="Doctor" * 12)], RULES),
    "proof": lambda _: prove(rota(shift(0, "08:00", "12h30"), days=7), RULES, overrun=60),
    "comparison": lambda _: compare(RULES, SHORTER),
    "ranking": lambda _: rank(RULES, "length"),
    "tipping": lambda _: tipping_point(RULES, SHORTER, "longest"),
    "worst": lambda _: worst("duty", RULES, within=48 * 60),
    "repair": lambda _: repair(BROKEN, RULES),
    "generation": lambda folder: generate(demand(folder), RULES, weeks=2),
}


def opened(page, result, folder):
    """The addresses that the page asked for, apart from its own."""
    path, asked = folder / "report.html", []
    path.write_text(render(result), "utf-8")
    page.on("request", lambda request: asked.append(request.url))
    page.goto(path.as_uri())
    return [url for url in asked if url != path.as_uri()]


@pytest.mark.thorough
@pytest.mark.parametrize("kind", RESULTS)
def test_a_report_is_accessible_fits_a_phone_and_asks_for_nothing(page, tmp_path, kind):
    assert opened(page, RESULTS[kind](tmp_path), tmp_path) == []
    assert MARKUP in page.locator("main").text_content()
    assert page.locator("svg.rota, table.calendar").count()
    assert_usable(page)


def test_a_department_prints_on_a4_with_its_breaches_unfolded(page, tmp_path):
    opened(page, check([BROKEN, replace(BROKEN, person="Doctor B", entries=())], RULES), tmp_path)
    breach = page.get_by_role("listitem", include_hidden=True).filter(has_text="over the limit of 13h")
    assert not breach.evaluate("item => item.checkVisibility()")
    page.emulate_media(media="print")
    assert breach.evaluate("item => item.checkVisibility()")
    sizes = set(re.findall(rb"/MediaBox \[0 0 ([\d.]+) ([\d.]+)\]", page.pdf(prefer_css_page_size=True)))
    assert [(round(float(width)), round(float(height))) for width, height in sizes] == [(595, 842)]
