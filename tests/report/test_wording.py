"""Above all, that no sentence claims more than its result does."""

from dataclasses import replace
from fractions import Fraction
from itertools import product

import pytest
from rotaproof.report.text.compare import write_comparison, write_ranking, write_tipping
from rotaproof.report.text.lint import write_lint
from rotaproof.report.text.page import Page
from rotaproof.report.text.worst import write_worst

from rotaproof import check, load_rules
from rotaproof.language.tree import Unit
from rotaproof.report import wording
from rotaproof.results.comparing import Comparison, Ranking, TippingPoint
from rotaproof.results.extremes import Worst
from rotaproof.results.faults import Lint, LintFinding
from tests.support import claims
from tests.support.claims import ANY, BOUNDS
from tests.support.rotas import rota, shift

A, B = load_rules("england"), load_rules("wtr")
WEEKS = "2 readings of “At most 72h of work in a week” in England's 2016 contract as amended"
STATUSES = ("proved", "bounded", "refuted", "undecided")


def direction(status, **more):
    return claims.direction(status, "average", ("average",), **more)


def written(write, result):
    page = Page()
    write(page, result, {})
    return " ".join(str(page).split())


@pytest.mark.parametrize(("forward", "backward"), list(product(STATUSES, STATUSES)))
def test_a_comparison_says_proved_only_of_a_proof_and_always_gives_its_scope(forward, backward):
    result = Comparison(A, B, direction(forward), direction(backward), ())
    text, headline = written(write_comparison, result), wording.relation(result)
    assert text.lower().count("proved") == [forward, backward].count("proved")
    assert result.relation in headline.lower()
    assert (BOUNDS.text in headline) == ("bounded" in (forward, backward) and result.relation != "undecided")
    assert "shifts alone" in text


@pytest.mark.parametrize(
    ("a", "b", "named"),
    [
        ("england", "wtr", "A (England's 2016 contract as amended) and B (the Working Time Regulations 1998)"),
        (
            "wtr:min-daily-rest=9h",
            "wtr",
            "Under the Working Time Regulations 1998, A (the user's change: unbroken rest in each 24 hours: 9h "
            "instead of 11h) and B (unchanged)",
        ),
        ("old/ours.rules", "new/theirs.rules", "Under Local rules, A (from ours.rules) and B (from theirs.rules)"),
        ("old/ours.rules", "new/ours.rules", "Under Local rules, A (the first given) and B (the second given)"),
    ],
)
def test_the_two_sides_go_by_titles_that_differ(tmp_path, a, b, named):
    def load(spec):
        if spec.endswith(".rules"):
            (path := tmp_path / spec).parent.mkdir()
            path.write_text('title "Local rules"\nrule short every shift: length <= 9h')
        return load_rules(str(path) if spec.endswith(".rules") else spec)

    result = Comparison(load(a), load(b), direction("refuted"), direction("refuted"), ())
    assert wording.relation(result).startswith(f"{named} are incomparable")


def test_rules_that_allow_no_duty_are_never_called_stricter():
    result = Comparison(A, B, direction("undecided", no_duty=("rest", "average")), direction("refuted"), ())
    text = written(write_comparison, result)
    assert "these rules allow no duty at all: “At least 11h of rest between shifts” and “At most 48h" in text
    assert not {"proved", "proved:", "stricter"} & set(text.lower().split())


@pytest.mark.parametrize(
    ("forward", "backward", "sentence"),
    [
        ("proved", "refuted", f"Of the {WEEKS}, “a week is any 168 hours” is the strictest."),
        ("refuted", "bounded", "calendar days” is the strictest, but only as far as was searched: rotas of 28 days"),
        ("dated", "refuted", "168 hours” is the strictest, but only for rotas that do not repeat"),
        ("proved", "proved", f"The {WEEKS} are equivalent."),
        ("refuted", "refuted", f"None of the {WEEKS} is stricter than all the others."),
        ("undecided", "refuted", "Undecided in the time given: which"),
        ("proved", "undecided", "168 hours” is at least as strict as every other."),
    ],
)
def test_a_ranking(forward, backward, sentence):
    implies = {("rolling", "calendar"): direction(forward), ("calendar", "rolling"): direction(backward)}
    assert sentence in written(write_ranking, Ranking(A, "peak-week", ("rolling", "calendar"), implies))


def test_a_tipping_point_is_only_as_strong_as_its_direction():
    searched, value = (Fraction(1), Fraction(780)), Fraction(600)
    found = TippingPoint(
        A, B, "max-shift", Unit.DURATION, "found", searched, value, direction("proved"), value + 1, direction("refuted")
    )
    assert (
        wording.tipping(replace(found, one_way=True))
        == "With “length of a shift” at 10h, A (England's 2016 contract as amended) implies "
        "B (the Working Time Regulations 1998). At 10h01, it does not."
    )
    bounded = written(write_tipping, replace(found, holds=direction("bounded")))
    assert "as far as was searched" in bounded and BOUNDS.text in bounded and "proved" not in bounded.lower()
    assert wording.tipping(replace(found, status="undecided")).startswith("Undecided")


@pytest.mark.parametrize(
    ("status", "value", "bound", "words"),
    [
        ("optimal", 600, 600, "as amended: 10h (duty within 24h)"),
        ("best-found", 600, 660, "A rota reaches 10h, and none has more than 11h."),
        ("best-found", None, None, "No rota was found, and no bound is known."),
        ("unbounded", None, None, "there is no limit"),
        ("impossible", None, None, "No rota that meets England's"),
    ],
)
def test_only_an_optimal_worst_is_called_proved(status, value, bound, words):
    result = Worst(A, "duty within 24h", Unit.DURATION, True, status, value, bound, ANY, None, None, ())
    text = written(write_worst, result)
    assert words in text and ANY.text in text
    assert ("Proved" in text) == (status == "optimal")


def test_lint_gives_the_bounds_of_a_finding_and_owns_up_to_what_is_open():
    findings = (LintFinding("follows", "nights", ("rest",), BOUNDS), LintFinding("undecided", "average"))
    text = written(write_lint, Lint(A, findings))
    assert "“At most 4 nights in a row” (nights) follows from “At least 11h of rest between shifts”, as" in text
    assert f"as far as was searched ({BOUNDS.text})." in text
    assert "Undecided in the time given: 1 rule." in text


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
    assert wording.cells(replace(breach, entries=tuple(entry._replace(cell=place) for place in places))) == text
