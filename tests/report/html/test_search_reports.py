import re
from dataclasses import replace
from fractions import Fraction
from itertools import permutations

import pytest

from rotaproof import compare
from rotaproof.language import load_rules
from rotaproof.language.tree import Unit
from rotaproof.report.html import render
from rotaproof.report.wording import extremes, rankings
from rotaproof.report.wording.explanations import why_it_follows
from rotaproof.report.wording.titles import sides
from rotaproof.results.comparing import Comparison, Ranking, TippingPoint
from rotaproof.results.extremes import Worst
from tests.report.html.parsing import CUSTOMARY, FORMAL, Page, fourteen_days
from tests.support.claims import ANY, BOUNDS, direction

A, B = load_rules(FORMAL), load_rules(CUSTOMARY)
RULE, WITNESS = "consecutive-days", fourteen_days()
REFUTED, PROVED = direction("refuted", RULE, witnesses=(WITNESS,)), direction("proved", RULE, (RULE,))
NO_PROOFS = {
    **{status: direction(status, RULE) for status in ("bounded", "dated", "undecided")},
    "no duty": replace(PROVED, no_duty=("average",)),
}


def tipping(status, holds, fails):
    value, beyond = Fraction(17_281) if holds else None, Fraction(17_282) if fails else None
    return TippingPoint(A, B, "max-stretch", Unit.DURATION, status, (60, 18_720), value, holds, beyond, fails)


def ranking(found):
    readings = ("formal", "customary")
    return Ranking(A, RULE, readings, dict(zip(permutations(readings), (REFUTED, found), strict=True)))


def test_a_witness_is_drawn_as_each_side_counts_it():
    page = Page(render(Comparison(A, B, REFUTED, PROVED, ())))
    assert page.texts("g", "beside") == ["\N{CHECK MARK} 312h at most 312h", "\N{BALLOT X} 14 at most 13"]
    sides = [text[2:].partition(":")[0] for text in page.texts("span", "status") if " by the " in text]
    assert sides == ["Allowed by the default reading", "Forbidden by the alternative reading"]
    assert len(page.find("rect", "shift")) == 2 * 14


def test_a_comparison_opens_with_what_differs_and_grades_its_witness():
    page = Page(render(Comparison(A, B, REFUTED, PROVED, ())))
    assert page.texts("h2")[0] == "Allowed by the default reading, forbidden by the alternative reading"
    assert "1 over the limit of 13 (a contrived example)" in page.texts("li")[0]
    assert "A workable one has not been ruled out." in page.texts("section", "card")[0]
    assert len(page.find("td", "breach")) == 14


def test_the_sides_keep_their_names_whichever_is_given_first():
    page = Page(render(Comparison(B, A, PROVED, REFUTED, ())))
    assert page.verdict == "The alternative reading is stricter than the default reading."
    assert page.texts("h2")[0] == "Allowed by the default reading, forbidden by the alternative reading"


def test_the_rules_that_differ_stand_side_by_side_with_their_limits():
    pair = Page(render(Comparison(A, B, REFUTED, PROVED, ()))).texts("div", "pair")[-1]
    assert re.search(r"every stretch.*max-stretch = 312h.*every run of duty.*max-days = 13", pair)


def test_a_rule_that_differs_only_through_a_term_shows_that_term():
    a, b = load_rules("england"), load_rules("england:long-night=does-not-count")
    open_question = replace(NO_PROOFS["undecided"], findings=())
    pairs = Page(render(Comparison(a, b, open_question, open_question, ()))).texts("div", "pair")
    assert [re.findall(r"long-(?:shifts|evenings|night):", pair) for pair in pairs] == [
        ["long-shifts:", "long-night:"] * 2,
        ["long-evenings:", "long-night:"] * 2,
    ]


def test_a_proof_states_its_scope_and_what_the_search_left_out():
    page = Page(render(Comparison(A, B, REFUTED, PROVED, ("leave",), could_matter=("leave",))))
    assert f"Each proof here covers {ANY.text}" in page.text
    assert "Rotas with leave were not searched" in page.texts("div", "verdict")[0]


def test_a_proof_is_explained_in_a_fold():
    result = compare("new-deal:only=shift-length,max-shift=13h", "new-deal:only=shift-length")
    (fold,) = [text for text in Page(render(result)).texts("details") if text.startswith("The proofs")]
    assert all(
        sentence in fold for sentence in why_it_follows(result.a_implies_b.findings[0], *sides(result.a, result.b))
    )
    assert "13h" in fold


@pytest.mark.parametrize("name", NO_PROOFS)
@pytest.mark.parametrize(
    "result",
    [lambda found: Comparison(A, B, REFUTED, found, ()), ranking, lambda found: tipping("undecided", found, REFUTED)],
    ids=["comparison", "ranking", "tipping"],
)
def test_what_is_no_proof_is_never_called_one(result, name):
    assert "Proved" in Page(render(result(PROVED))).text
    text = Page(render(result(NO_PROOFS[name]))).text
    assert "proved" not in text.lower()
    assert name != "bounded" or BOUNDS.text in text


@pytest.mark.parametrize(
    ("status", "holds", "fails"),
    [("found", PROVED, REFUTED), ("always", PROVED, None), ("never", None, REFUTED), ("undecided", None, None)],
)
def test_a_tipping_point_shows_each_side_that_is_known(status, holds, fails):
    page = Page(render(tipping(status, holds, fails)))
    assert page.verdict == rankings.tipping_answer(tipping(status, holds, fails)).headline
    assert ("With “from one 48h break to the next” at 288h01" in page.texts("h2")) == bool(holds)
    assert bool(page.find("svg", "rota")) == bool(fails)


@pytest.mark.parametrize(
    ("status", "value", "drawn"),
    [("optimal", 18_720, True), ("best-found", 18_720, True), ("best-found", None, False), ("impossible", None, False)],
)
def test_a_worst_case_marks_where_the_value_is_reached(status, value, drawn):
    example, figure = (WITNESS.rota, WITNESS.counterpart.figure) if drawn else (None, None)
    result = Worst(A, "stretch", Unit.DURATION, True, status, value, value, ANY, example, figure, (RULE,))
    page = Page(render(result))
    assert page.verdict == extremes.answer(result).headline
    assert [text[-4:] for text in page.texts("g", "beside")] == (["312h"] if drawn else [])
    assert ("Proved" in page.text) == (status == "optimal")
