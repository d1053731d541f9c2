"""An explanation names both rules, gives the step between them with its numbers, and says nothing that is false."""

import re

import pytest

from rotaproof import compare, lint, parse_rules, worst
from rotaproof.report.wording.explanations import why_at_fault, why_it_follows, why_no_further
from rotaproof.report.wording.titles import sides
from rotaproof.results.scope import Among
from rotaproof.rota.times import DAY, parse_duration

TIMES = "\N{MULTIPLICATION SIGN}"
NUMBER = r"\d+(?:h\d*|m)?"


def own(title, *clauses):
    rules = "".join(f'rule rule-{n} "{title} {n}" every {clause}\n' for n, clause in enumerate(clauses, 1))
    return parse_rules(f'title "{title}"\nterm call: shift where length >= 24h\n{rules}')


def value(text):
    return int(text) if text.isdigit() else parse_duration(text)


def assert_the_arithmetic_holds(text):
    for one, relation, other in re.findall(rf"({NUMBER}) is (less|more) than (?:the )?({NUMBER})", text):
        assert value(one) < value(other) if relation == "less" else value(one) > value(other)
    for terms, total in re.findall(rf"at (?:most|least) ([\dhm +{TIMES}]+) = ({NUMBER})", text):
        factors = [term.rpartition(f" {TIMES} ") for term in terms.split(" + ")]
        assert sum(int(number or 1) * value(each) for number, _, each in factors) == value(total)


@pytest.mark.parametrize(
    ("given", "asked", "steps"),
    [
        ("england:only=peak-week,max-week=60h", "england:only=peak-week", ["60h is less than 72h."]),
        ("england:only=rest,min-rest=12h", "england:only=rest", ["12h is more than 11h."]),
        (
            "england:only=long-shifts,max-long=3",
            "england:only=long-shifts",
            ["3 is less than 4.", "applies only from 4, but no run of long shifts can go beyond 3."],
        ),
        (
            "england:only=long-shifts,long-shift=from-10h",
            "england:only=long-shifts",
            ["(length over 10h) is one of the long shifts", "(length at least 10h)", "the same rest comes after it"],
        ),
        ("england:only=weekends,weekends=no-two-running", "england:only=weekends", ["at most 1 of every 2 weekends"]),
        ("new-deal:only=average,average=riddell", "new-deal:only=average", ["at most 54h", "54h is less than 56h."]),
        ("wtr:only=daily-rest", "new-deal:only=shift-length", ["lies inside one stretch", "13h is less than 14h."]),
        ("new-deal:only=breaks,max-cycle=600h", "new-deal:only=breaks", ["contains a whole span of 600h"]),
        (
            own("Ours", "window of 7d from midnight: duty <= 72h"),
            own("Theirs", "window of 28d: duty <= 360h"),
            [f"4 {TIMES} 72h + 12h = 300h.", "300h is less than the 360h allowed"],
        ),
        (
            own("Ours", "window of 14d or whole rota if shorter: count of shifts <= 10"),
            own("Theirs", "block of 28d: count of shifts <= 21"),
            ["In rotas of under 2 weeks, the whole rota holds at most 10", f"2 {TIMES} 10 = 20."],
        ),
        (
            own("Ours", "block of 7d from Monday: free days >= 2"),
            own("Theirs", "window of 28d from midnight: free days >= 5"),
            [f"3 {TIMES} 2 = 6.", "6 is more than the 5 required"],
        ),
        (
            own("Ours", "shift: length <= 13h"),
            own("Theirs", "call: rest after >= 14h"),
            ["there can be no call (length at least 24h)"],
        ),
        (
            own("Ours", "shift: length <= 13h", "gap between shifts: length >= 11h"),
            own("Theirs", "stretch between rests of 11h: length <= 13h"),
            ["The computer tried every way of placing up to", "is over 13h"],
        ),
    ],
)
def test_a_comparison_is_told_as_an_argument(given, asked, steps):
    result = compare(given, asked, smallest=True, timeout=20)
    a, b = sides(result.a, result.b)
    (finding,) = result.a_implies_b.findings
    sentences = why_it_follows(finding, a, b)
    text, title = " ".join(sentences), b.rules.binding[0].title
    assert sentences[-1] == f"So every rota that meets {a.name} also meets “{title}” in {b.name}."
    assert sentences[0].startswith(f"In {b.name}, the rule “{title}”")
    assert all(f"In {a.name}, the rule “{rule.title}”" in text for rule in a.rules.rules if rule.name in finding.needs)
    assert [step for step in steps if step not in text] == []
    assert_the_arithmetic_holds(text)


def test_a_rule_that_both_sides_have_needs_no_argument():
    result = compare("england:only=rest", "england:only=rest", smallest=True)
    assert why_it_follows(result.a_implies_b.findings[0], *sides(result.a, result.b)) == []


def test_a_proof_for_one_kind_of_rota_claims_no_more():
    ours, theirs = own("Ours", "window of 168h: duty >= 10h"), own("Theirs", "window of 14d: duty >= 20h")
    result = compare(ours, theirs, among=Among(repeats=True), smallest=True, timeout=20)
    sentences = why_it_follows(result.a_implies_b.findings[0], *sides(result.a, result.b))
    assert sentences[-1].startswith("So every repeating rota")


def test_a_worst_case_says_how_close_a_rota_comes():
    sentences = why_no_further(worst("duty", own("Ours", "block of 7d from Monday: duty <= 48h"), within=28 * DAY))
    assert f"5 {TIMES} 48h = 240h." in " ".join(sentences)
    assert sentences[-1] == "The rota that was found reaches exactly 240h."


def test_a_needless_rule_and_a_contradiction_are_explained():
    needless = lint(own("Ours", "shift: length <= 12h", "shift: length <= 13h"))
    assert why_at_fault(needless.findings[1], needless.rules)[-2:] == [
        "12h is less than 13h.",
        "So every rota that meets “Ours 1” also meets “Ours 2”.",
    ]
    clash = lint(own("Ours", "shift: length <= 8h", "shift: length >= 9h"))
    text = " ".join(why_at_fault(clash.findings[0], clash.rules))
    assert "at most 8h" in text and "at least 9h" in text
    assert text.endswith("So no rota with any duty meets these rules.")


def plain(*clauses):
    return parse_rules(
        "term long: shift where length > 10h\n" + "".join(f"rule r{n} {each}\n" for n, each in enumerate(clauses))
    )


@pytest.mark.parametrize(
    ("given", "asked", "among", "said", "unsaid"),
    [
        (
            ["every run of shift: count < 4 or rest after >= 48h"],
            "every run of shift: count <= 4 or rest after >= 46h",
            Among(),
            "48h is more than 46h",
            "works out as",
        ),
        (
            [
                "every window of 14d from midnight: weekends worked <= 1",
                "whole rota where weekends < 10: weekends worked <= 0",
            ],
            "whole rota: weekends worked <= weekends * 3 / 4",
            Among(),
            "The computer tried",
            "as a whole one. That is no more than is allowed",
        ),
        (
            ["every window of 7d from midnight: work <= 40h"],
            "whole rota: work <= 40h * weeks + 200h",
            Among(),
            "over any shift that runs past its end",
            "longest shift allowed",
        ),
        (
            ["every window of 7d as worked: duty <= 40h"],
            "every window of 7d as worked: duty <= 41h",
            Among(on_call=True),
            "168 hours, taking each on-call period as a shift of its expected work",
            "168 hours.",
        ),
        (
            ["every window of 7d as worked: duty <= 40h"],
            "every window of 14d: work <= 80h",
            Among(on_call=True),
            "80h is exactly the limit",
            "The computer tried",
        ),
        (
            ["every stretch between rests of 11h without leave: length <= 20h"],
            "every stretch between rests of 11h: length <= 20h",
            Among(leave=True),
            "inside one stretch of duty between rests of 11h with no leave in them",
            "inside one stretch of duty between rests of 11h,",
        ),
        (
            ["every shift: length >= 8h", "every shift: length <= 10h"],
            "every window of 7d from midnight: count of long + count of shift <= 30",
            Among(),
            "The computer tried",
            "the count of them is always 0",
        ),
    ],
)
def test_no_step_says_more_than_the_rules_do(given, asked, among, said, unsaid):
    result = compare(plain(*given), plain(asked), among=among, smallest=True, polish_all=False)
    text = " ".join(why_it_follows(result.a_implies_b.findings[0], *sides(result.a, result.b)))
    assert said in text and unsaid not in text


def test_an_average_between_whole_minutes_is_not_called_impossible():
    cap, average = (
        plain(f"every window of 21d from midnight: {each}") for each in ("work <= 100h1m", "work / weeks <= 48h")
    )
    text = " ".join(why_no_further(worst("r0", cap, of=average, timeout=5)))
    assert "33h2" in text and "is possible" not in text
