"""Above all, that no sentence claims more than its result does."""

from dataclasses import replace
from fractions import Fraction
from itertools import product
from pathlib import Path

import pytest

from rotaproof import check, load_rules
from rotaproof.language import built_in_names, parse_rules
from rotaproof.language.tree import Unit
from rotaproof.phrases import capitalised
from rotaproof.queries.prove import prove
from rotaproof.queries.repair import repair
from rotaproof.readers.user_tables.people import parse_people
from rotaproof.report.content.parts import said_once
from rotaproof.report.content.rotas.check import check_blocks, proof_blocks
from rotaproof.report.content.rules.comparison import comparison_blocks
from rotaproof.report.content.rules.lint import lint_blocks
from rotaproof.report.content.rules.ranking import ranking_blocks, tipping_blocks
from rotaproof.report.content.rules.worst import worst_blocks
from rotaproof.report.text.renderer import as_text
from rotaproof.report.wording import comparisons, rankings, repairs, slips, verdicts
from rotaproof.results.comparing import Comparison, Ranking, TippingPoint
from rotaproof.results.extremes import Worst
from rotaproof.results.faults import Lint, LintFinding
from rotaproof.rota.written import with_facts
from tests.support import claims
from tests.support.claims import ANY, BOUNDS
from tests.support.rotas import rota, shift

A, B = load_rules("england"), load_rules("wtr")
WEEKS = "2 readings of “At most 72h of work in a week”"
STATUSES = ("proved", "bounded", "refuted", "undecided")


def direction(status, **more):
    return claims.direction(status, "average", ("average",), **more)


def written(blocks_of, result):
    return " ".join(as_text(blocks_of(result), {"all"}).split())


@pytest.mark.parametrize(("forward", "backward"), list(product(STATUSES, STATUSES)))
def test_a_comparison_says_proved_only_of_a_proof_and_always_gives_its_scope(forward, backward):
    result = Comparison(A, B, direction(forward), direction(backward), ())
    text, answer = written(comparison_blocks, result), comparisons.answer(result)
    assert text.lower().count("proved") == [forward, backward].count("proved")
    assert {
        "stricter": "England's contract is stricter than the Working Time Regulations",
        "looser": "The Working Time Regulations are stricter than England's contract",
        "equivalent": "England's contract and the Working Time Regulations are equivalent",
        "incomparable": "England's contract and the Working Time Regulations differ, and neither is stricter",
        "undecided": "undecided",
    }[result.relation] in answer.text
    is_bounded = "bounded" in (forward, backward) and result.relation != "undecided"
    assert ("only as far as was searched" in answer.headline) == (BOUNDS.text in answer.text) == is_bounded
    assert "no leave" in text


@pytest.mark.parametrize(
    ("a", "b", "named", "introduced"),
    [
        ("england", "wtr", "England's contract and the Working Time Regulations", ""),
        ("wtr:min-daily-rest=9h", "wtr", "the proposal and the current rules", "In the proposal, “unbroken rest in"),
        ("england", "wtr:min-daily-rest=9h", "England's contract and the proposal", "based on the Working Time"),
        ("england", "england:peak-week=calendar", "the default reading and the alternative reading", "7 calendar days"),
        ("england:max-week=60h", "england:max-week=66h", "the first proposal and the second proposal", "66h instead"),
        (
            "wtr:only=average",
            "wtr:only=average,max-average=40h",
            "the current rules and the proposal",
            "In both, the same rules are left out",
        ),
        (
            "wtr:only=average",
            "wtr:only=average,average=fixed",
            "the default reading and the alternative reading",
            "In both, only",
        ),
        (
            "wtr:max-average=60h",
            "wtr:max-average=60h,min-daily-rest=9h",
            "the first proposal and the second proposal",
            "In both",
        ),
        ("new-deal", "new-deal-on-call", "the New Deal and the on-call New Deal", "the New Deal means"),
        (
            "ours.rules",
            "theirs.rules:most=8h",
            "the rules in ours.rules and the rules in theirs.rules:most=8h",
            "8h instead",
        ),
        (
            "local.rules:only=rest",
            "local.rules:only=rest,min-rest=11h",
            "the current rules and the proposal",
            "12h instead of 11h",
        ),
        ("england", "england:max-week=72h", "the first set of rules and the second set of rules", ""),
        ("old/ours.rules", "new/theirs.rules", "the rules in ours.rules and the rules in theirs.rules", ""),
        ("old/ours.rules", "new/ours.rules", "the first set of rules and the second set of rules", ""),
    ],
)
def test_the_two_sides_have_names_that_differ_and_are_explained(tmp_path, a, b, named, introduced):
    def load(spec):
        if ".rules" not in spec:
            return load_rules(spec)
        path = tmp_path / spec.partition(":")[0]
        path.parent.mkdir(exist_ok=True)
        text = "let most = 9h rule short every shift: length <= most"
        if path.stem == "local":
            text = "include england set min-rest = 12h"
        path.write_text(f'title "Local rules"\n{text}')
        return load_rules(f"{tmp_path}/{spec}")

    answer = comparisons.answer(Comparison(load(a), load(b), direction("refuted"), direction("refuted"), ()))
    assert answer.headline == capitalised(f"{named} differ, and neither is stricter.")
    assert introduced in answer.text
    assert ("versions of" in answer.text) == (a.partition(":")[0] == b.partition(":")[0])


def test_a_remark_names_everybody_whom_it_is_about_and_nobody_else():
    names = [f"Doctor {number}" for number in range(40)]
    (item,) = said_once([(name, "Part time.") for name in names[:35]], names).items
    assert item.note.endswith("Doctor 33, Doctor 34.")
    (item,) = said_once([("Doctor A", "Part time.")] * 2, ["Doctor A", "Doctor B"]).items
    assert item.note == "This applies to Doctor A."


@pytest.mark.parametrize(("length", "said"), [("14h", "even if every shift keeps"), ("13h", "can break")])
def test_a_proof_says_whether_a_breach_needs_an_overrun(length, said):
    proof = prove(rota(shift(0, "08:00", length), days=7), "england:only=shift-length", overrun=10)
    assert said in slips.answer(proof).headline


def test_a_proof_for_several_people_says_where_its_rotas_were_saved():
    people = [rota(shift(0, "08:00", "12h"), days=7, person=name) for name in "AB"]
    proof = prove(people, "england:only=shift-length", safe_overrun=True)
    saved = {each.safe_overrun.beyond.rota: Path("out", f"{each.person}.csv") for each in proof.margins}
    assert "Saved 2 rotas in out" in as_text(proof_blocks(proof, saved))


def test_a_headline_fits_two_lines_whichever_sets_are_compared():
    by_length = sorted(map(load_rules, built_in_names()), key=lambda rules: len(rules.short_title))
    for forward, backward in product((*STATUSES, "dated"), repeat=2):
        found = [claims.direction(status, "average") for status in (forward, backward)]
        assert len(comparisons.answer(Comparison(*by_length[-2:], *found, ())).headline) <= 130


def test_a_changed_limit_is_marked_in_the_headline_and_given_once():
    text = written(check_blocks, check(rota(shift(0, "08:00", "14h")), "england:max-shift=12h"))
    assert text.startswith("A's rota does not comply with England's contract (modified)")
    assert (text.count("instead of 13h"), text.count("modified"), text.count("user")) == (1, 1, 0)


def test_rules_that_allow_no_duty_are_never_called_stricter():
    result = Comparison(A, B, direction("undecided", no_duty=("rest", "average")), direction("refuted"), ())
    text = written(comparison_blocks, result)
    assert "these rules allow no duty at all: “At least 11h of rest between shifts” and “At most 48h" in text
    assert not {"proved", "proved:", "stricter"} & set(text.lower().split())


@pytest.mark.parametrize(
    ("forward", "backward", "sentence"),
    [
        ("proved", "refuted", f"Of the {WEEKS}, reading 1 is the strictest. Reading 1 is “a week is any 168 hours”."),
        (
            "refuted",
            "bounded",
            f"2 is the strictest, but only as far as was searched. The search covered {BOUNDS.text}",
        ),
        ("dated", "refuted", "reading 1 is the strictest, but only for rotas that do not repeat"),
        ("proved", "proved", f"The {WEEKS} are equivalent."),
        ("refuted", "refuted", f"None of the {WEEKS} is stricter than all the others."),
        ("undecided", "refuted", "Undecided: time ran out before the strictest"),
        ("proved", "undecided", "reading 1 is at least as strict as every other."),
    ],
)
def test_a_ranking(forward, backward, sentence):
    implies = {("rolling", "calendar"): direction(forward), ("calendar", "rolling"): direction(backward)}
    assert sentence in written(ranking_blocks, Ranking(A, "peak-week", ("rolling", "calendar"), implies))


def test_a_tipping_point_is_only_as_strong_as_its_direction():
    searched, value = (Fraction(1), Fraction(780)), Fraction(600)
    found = TippingPoint(
        A, B, "max-shift", Unit.DURATION, "found", searched, value, direction("proved"), value + 1, direction("refuted")
    )
    assert (
        rankings.tipping_answer(replace(found, one_way=True)).text
        == "The tipping point for “length of a shift” is 10h. With that limit at 10h, every rota that meets England's "
        "contract also meets the Working Time Regulations. At 10h01, a rota can meet England's contract and break "
        "the Working Time Regulations."
    )
    bounded = written(tipping_blocks, replace(found, holds=direction("bounded")))
    assert "as far as was searched" in bounded and BOUNDS.text in bounded and "proved" not in bounded.lower()
    assert rankings.tipping_answer(replace(found, status="undecided")).headline.startswith("Undecided")


@pytest.mark.parametrize(
    ("status", "value", "bound", "words"),
    [
        ("optimal", 600, 600, "England's contract: 10h (duty within 24h)"),
        ("best-found", 600, 660, "contract: 10h (duty within 24h). No rota has more than 11h."),
        ("best-found", None, None, "before any rota was found for duty within 24h under England's contract. It is not"),
        ("unbounded", None, None, "there is no limit"),
        ("impossible", None, None, "No rota that meets England's"),
    ],
)
def test_only_an_optimal_worst_is_called_proved(status, value, bound, words):
    result = Worst(A, "duty within 24h", Unit.DURATION, True, status, value, bound, ANY, None, None, ())
    text = written(worst_blocks, result)
    assert words in text and ANY.text in text
    assert ("Proved" in text) == (status == "optimal")


def test_lint_gives_the_bounds_of_a_finding_and_owns_up_to_what_is_open():
    findings = (LintFinding("follows", "nights", ("rest",), BOUNDS), LintFinding("undecided", "average"))
    text = written(lint_blocks, Lint(A, findings))
    assert "“At most 4 nights in a row” follows from “At least 11h of rest between shifts”, as" in text
    assert f"as far as was searched ({BOUNDS.text})." in text
    assert "Time ran out before 1 rule could be decided." in text


@pytest.mark.parametrize(
    ("places", "text"),
    [
        (["line 3", "line 4", "line 5", "line 9"], "lines 3-5, line 9"),
        (["Feb!C12", "Feb!C13", "Mar!C14"], "Feb!C12:C13, Mar!C14"),
        (["B2", "B2", "C2"], "B2, C2"),
        ([f"{column}2" for column in "BCDEFGHIJK"], "10 places from B2 to K2"),
        (["", ""], ""),
    ],
)
def test_cells_are_given_as_ranges(places, text):
    entry = shift(0, "08:00", "15h")
    (breach,) = check(rota(entry), "england:only=shift-length").people[0].rules[0].breaches
    assert verdicts.cells(replace(breach, entries=tuple(entry._replace(cell=place) for place in places))) == text


def test_a_short_rest_after_a_run_gives_its_own_dates():
    nights = rota(shift(0, "20:00", "12h"), shift(1, "20:00", "12h"), shift(3, "09:00", "8h"))
    text = written(check_blocks, check(nights, "england:only=rest-after-nights"))
    assert "25h off after" in text and "The time off is Wed 4 Feb 08:00 to Thu 5 Feb 2026 09:00." in text


def test_a_file_cannot_be_taken_for_the_current_rules_by_its_title():
    lookalike = parse_rules('title "the Working Time Regulations 1998" rule short every shift: length <= 9h')
    answer = comparisons.answer(Comparison(lookalike, B.adjusted("max-average=56h"), *[direction("refuted")] * 2, ()))
    assert answer.headline.startswith("The Working Time Regulations 1998 (a local file) and the proposal differ")
    assert "means" not in answer.text


def test_no_repair_names_each_persons_limit_because_a_swap_can_move_a_breach():
    people = [rota(shift(0, "08:00", "15h"), days=7, person=name) for name in "AB"]
    own = with_facts(people, parse_people("person,max-shift,group\nA,16h,x\nB,,y"))
    claim = "at least one of “No shift longer than 16h” and “No shift longer than 13h” is broken"
    assert claim in repairs.answer(repair(own, "england:only=shift-length")).text
