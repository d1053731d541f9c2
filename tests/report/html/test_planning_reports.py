import re
from dataclasses import replace
from datetime import date

import pytest

from rotaproof.queries.generate import generate
from rotaproof.queries.prove import prove
from rotaproof.queries.repair import repair
from rotaproof.report.html import render
from rotaproof.report.wording import duties, new_rotas, repairs
from rotaproof.rota.people import Facts
from tests.report.html.parsing import MARKUP, Page, demand
from tests.support.rotas import rota, shift

LENGTH, REST = "england:only=shift-length", "england:only=rest"
TIGHT = rota(shift(2, "08:00", "12h30"), days=7, person="Doctor T")
SHORT_REST = rota(shift(0, "14:00", "8h"), shift(1, "06:00", "8h"), days=7, person=MARKUP)


def test_a_slip_is_drawn_on_the_rota_that_it_makes_and_not_on_the_one_written():
    page = Page(render(prove(TIGHT, LENGTH, overrun=60)))
    assert (
        "can be broken when shifts finish up to 31m late. Within the limits that you gave, smaller changes cannot"
        in page.text
    )
    assert page.texts("text", "times") + page.texts("span", "shift") == [
        "08:00\N{EN DASH}21:01",
        "08:00\N{EN DASH}20:30",
    ]
    assert len(page.find("rect", "band")) == 1
    assert "Breach" not in page.text


def test_advice_that_only_a_slip_misses_is_not_marked_on_the_rota_as_written():
    split = rota(shift(0, "08:00", "12h"), shift(1, "04:00", "8h"), days=7)
    page = Page(render(prove(split, "acgme:only=rest", overrun=30)))
    assert "Advice missed" in page.text
    assert not page.find("rect", "band")


def test_a_proof_states_its_family_and_claims_nothing_of_other_readings():
    page = Page(render(prove(TIGHT, "england:only=shift-length+peak-week", overrun=30, safe_overrun=True)))
    assert page.verdict.startswith("Proved: Doctor T's rota complies")
    assert "even if shifts finish up to 30m late" in page.verdict
    assert "always safe is 30m" in page.text
    assert "under every reading" not in page.text


def test_a_department_tells_a_real_breach_from_one_that_needs_a_slip():
    over = rota(shift(2, "08:00", "14h"), days=7, person="Doctor O")
    statuses = [text[2:] for text in Page(render(prove([TIGHT, over], LENGTH, overrun=60))).texts("span", "status")]
    assert statuses[:2] == ["Breach if shifts overrun", "Breach"]


def test_a_proof_that_ran_out_of_time_shows_nothing_as_met():
    page = Page(render(prove(TIGHT, LENGTH, timeout=1e-6)))
    assert page.verdict.startswith("Undecided")
    assert "\N{CHECK MARK}" not in page.text


def test_a_repair_shows_the_change_and_the_figure_before_and_after():
    result = repair(SHORT_REST, REST)
    page = Page(render(result))
    assert page.verdict == repairs.answer(result).headline
    (change,) = result.changes
    assert duties.dated_duty(change.before) in page.texts("th")
    assert page.texts("td")[0] == duties.dated_duty(change.after)
    assert re.search("Before: [^.]*: 8h of rest between shifts[^.]*. After: 11h of rest", page.text)
    assert page.find("td", "change")


def test_a_swap_draws_both_people_and_no_one_else():
    page = Page(render(repair([SHORT_REST, rota(days=7, person="Doctor F"), rota(days=7, person="Doctor G")], REST)))
    assert len(page.find("section", "card")) == 2
    assert page.texts("h3")[0] == MARKUP
    assert "8h less" in page.texts("td") and "8h more" in page.texts("td")
    assert not page.find("img") + page.find("script") + page.find("a")


@pytest.mark.parametrize(("status", "tone"), [("impossible", "bad"), ("undecided", "undecided")])
def test_with_no_repair_the_breaches_are_shown(status, tone):
    page = Page(render(replace(repair(SHORT_REST, REST), status=status, after=None, changes=())))
    assert page.find("div", "verdict")[0]["class"] == f"verdict {tone}"
    assert "8h of rest between shifts" in page.text


def test_a_new_rota_is_a_grid_with_its_cover_against_the_demand(tmp_path):
    table = demand(tmp_path)
    page = Page(render(generate(table, REST, weeks=2), source=table))
    assert page.texts("td", "strong") == [MARKUP] * 5
    assert [text for text in page.texts("td") if "exactly" in text] == ["1 exactly 1"] * 5 + ["0 exactly 0"] * 2
    assert table.sha256 in page.text


def test_a_dated_rota_has_a_column_and_a_share_for_each_doctor(tmp_path):
    dates = {"start": date(2026, 8, 5), "end": date(2026, 8, 18)}
    page = Page(render(generate(demand(tmp_path), REST, weeks=2, people={MARKUP: Facts()}, **dates)))
    assert (page.texts("th").count(MARKUP), page.texts("th").count("Doctor 2")) == (2, 2)
    assert (len(page.texts("td", "strong")), "Tue 18 Aug" in page.texts("th")) == (10 + 5, True)
    assert not page.find("img") + page.find("script")


def test_an_impossible_demand_shows_what_clashes(tmp_path):
    result = generate(demand(tmp_path), "england:only=shift-length,max-shift=8h", weeks=2)
    page = Page(render(result))
    assert page.texts("li") == new_rotas.clash_lines(result, result.clash) != []
    assert not page.find("svg")


def test_a_departments_safe_overruns_come_before_any_detail():
    people = [rota(shift(0, "08:00", length), days=7, person=f"Doctor {length}") for length in ("12h", "11h")]
    opening, _ = render(prove(people, "england:only=shift-length", safe_overrun=True)).split("People by rules", 1)
    assert "always safe is 1h:" in opening
    assert "always safe is 2h:" in opening
