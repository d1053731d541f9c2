"""A mistake in a rule file is underlined and explained, and no text gives anything but such an error."""

import random
import re
from pathlib import Path

import pytest

from rotaproof.errors import InputError
from rotaproof.language import parse_rules
from rotaproof.queries.check import check
from tests.support.rotas import leave, on_call, rota, shifts
from tests.support.rules import random_rule_text


def error_in(text):
    with pytest.raises(InputError) as caught:
        parse_rules(text)
    return caught.value


def test_the_whole_message():
    assert str(error_in("# Ours\nrule short\n\tevery shift: lenght <= 13h\n")) == (
        "rules, line 3, column 15: unknown measure or limit 'lenght'\n"
        "   every shift: lenght <= 13h\n"
        "                ^^^^^^\n"
        "Did you mean 'length'?"
    )


# The part to be underlined is in [brackets].
IN_A_CLAUSE = [
    ("every shift length [<=] 13h", "Expected ':' or 'where'"),
    ("[evry] shift: length <= 13h", "Did you mean 'every'?"),
    ("[each] shift: length <= 13h", "Did you mean 'every'?"),
    ("every shift: length <= 13h\n[evry] duty: length <= 1h", "Did you mean 'every'?"),
    ("every [shfit]: length <= 13h", "Did you mean 'shift'?"),
    ("every [run off shift]: count <= 4", "Did you mean 'run of CLASS'?"),
    ("every [window of 7 days]: work <= 72h", "without a space"),
    ("every shift: length <= [13 hours]", "without a space"),
    ("every shift: length <= [8h 30m]", "without a space"),
    ("every shift: start time >= [7am]", "such as 07:00"),
    ("every shift: length <= [13]", "a duration cannot be compared with a number"),
    ("every shift: length <= [13:00]", "a duration cannot be compared with a time of day"),
    ("every shift: length <= [max-shift]", "let max-shift = "),
    ("every shift: length [=] 13h", "write ==, <= or >="),
    ("every shift: 8h <= length [<=] 13h", "Join comparisons with 'and'"),
    ("every shift: length <= 12[,]5h", "a decimal with a point"),
    ("every shift: length <= 13h[;]", "no mark at its end"),
    ("every shift: length <= 13h /[/] why", "A comment begins with #"),
    ("every shift: length <= (1h + [13h]", "the file ends before this is complete"),
    ("every shift: [length]", "this is a figure, not a condition"),
    ("every shift: length + [(length <= 1h)] <= 2h", "this is a condition, where a figure is needed"),
    ("every shift: [count] <= 4", "say what to count"),
    ("every shift: [free days] >= 1", "has no meaning for the shift"),
    ("every on-call: is [shift]", "can only be used for a single shift"),
    ("every shift: length <= 13h as [']a {}'", "double quotes"),
    ('every shift: length <= 13h as ["]a {}', "Close the quotes"),
    ('every shift: length <= 13h as ["too long"]', "has no {}"),
    ('every shift: length <= 13h as ["{} of {most}"]', "unknown limit 'most'"),
    ('every shift: length <= 13h\nsource ["Clause 1"]', "go straight after the first line"),
    ("every shift: length <= 13h\n[reading] b every shift: length <= 1h", "all its conditions go under them"),
    ("whole rota: [work/weeks] <= 48h", "put spaces around"),
    ("whole rota: [work / 0] <= 48h", "this divides by 0"),
    ("whole rota: [work + weeks] <= 48h", "a number cannot be added to"),
    ("whole rota: [work * weeks] <= 48h", "two measures cannot be multiplied"),
    ("whole rota: [work / weeks / days] <= 48h", "only one division"),
    ("whole rota: [work / weeks <= duty]", "can only be compared with a limit"),
    ("whole rota: [longest rest + work >= 1h]", "can only be compared with a limit"),
    ("whole rota: max[(work, days)] <= 1h", "figures of one kind"),
    ("every [block of 36h]: work <= 1h", "not a whole number of days"),
    ("every window of [0h]: work <= 1h", "above zero"),
    ("every [gap between on-call]: length >= 1h", "gaps lie between shifts or between duty"),
    ("[every shift or whole rota if shorter]: length <= 1h", "only a window or a block"),
    ("every window of 1w: [work <= 1h or duty <= 1h]", "cannot be checked exactly with 'or'"),
    ("every window of 1w where [work > 0h]: duty <= 1h", "cannot be checked exactly with 'where'"),
    ("every window of 1w: [max(work, leave) <= 1h]", "cannot be checked exactly with hours"),
    ("every shift: length <= [99999999999999999999h]", "up to 20 years"),
    ("every shift: length <= [0.001h]", "whole minutes"),
    ("every shift: length <= [1h * 1000000 * 1000000]", "grow past the limit"),
]
IN_A_FILE = [
    ("format [4]\nsomething ~ new", "this release reads formats 1 to 3, not 4"),
    ("[include englnd]", "Did you mean 'england'?"),
    ('[include "ours.rules"]', "only built-in sets can be included here"),
    ("include wtr\n[include wtr]", "included already"),
    ("let max-shift = 1h\n[include england]", "Put includes first"),
    ("include england\nrule [rest] every shift: length <= 1h", "write 'replace rule rest'"),
    ("include england\nlet [max-shift] = 1h", "write 'set max-shift = ...'"),
    ("include england\n[set max-shift = 12]", "is a duration, not '12'"),
    ("include england\n[use peak-week = calender]", "Did you mean 'calendar'?"),
    ("include england\n[drop night]", "Did you mean 'nights'?"),
    ("include england\ninclude wtr\n[set max-average = 40h]", "Say which: england/max-average, wtr/max-average"),
    ("let most = 3 [h]", "without a space"),
    ("let [length] = 3h", "a word of the rule language"),
    ("let [only] = 3h", "cannot be used as a name"),
    ("rule r[è]gle", "the letters a to z"),
    ('rule r source "S" grade [E] every shift: length <= 1h', "a grade is A, B, C or D"),
    ("rule r reading a every shift: length <= 1h\nreading [A] every duty: length <= 1h", "already a reading"),
    ("term a: b\nterm b: [a]\nrule r every a: length <= 1h", "defined in terms of itself"),
    ("term unused: shift where [lenght] > 1h\nrule r every shift: length <= 1h", "Did you mean 'length'?"),
    ("rule r reading a every shift: length <= 1h\nreading b every [dutty]: length <= 1h", "Did you mean 'duty'?"),
    ("[{]\\rtf1\\ansi rule r}", "Save the file as plain text"),
]


@pytest.mark.parametrize(("marked", "says"), [*((f"rule r\n{text}", says) for text, says in IN_A_CLAUSE), *IN_A_FILE])
def test_the_place_is_underlined_and_the_cause_given(marked, says):
    before, wrong, after = re.split(r"[\[\]]", marked)
    error = error_in(before + wrong + after)
    line, underline = error.detail.splitlines()[:2]
    assert line[underline.index("^") : len(underline)] == wrong
    assert error.place.startswith(f"line {before.count(chr(10)) + 1},")
    assert says in str(error)


def rule(condition, name="r", scope="shift"):
    return f"rule {name}\n every {scope}: {condition}\n"


def terms(count, definition):
    return "term t0: shift where length > 1h\n" + "".join(
        f"term t{n + 1}: {definition.format(n)}\n" for n in range(count)
    )


TWO_WAYS = "".join(f"term t{n} reading a: shift reading b: duty\n" for n in range(9))
COUNTS = [f"count of t{n}" for n in range(9)]
DEEP = "(length <= 1h or not " * 22 + "next is t{0}" + ")" * 22
PAST_A_LIMIT = {
    "200 levels in all": terms(9, "shift where " + DEEP) + rule("length <= 1h"),
    "there are no rules here": "# nothing\n",
    "at most 200,000 characters": "#" * 200_001,
    "nested too deeply; the limit is 100 levels": rule("length <= " + "(" * 2000 + "1h" + ")" * 2000),
    "this is nested too deeply": rule("not " * 2000 + "length <= 1h"),
    "the limit is 500 parts in a row": rule("length <= " + "1h + " * 500 + "1h"),
    "at most 1,000 limits, terms and rules": "".join(f"let l{n} = 1\n" for n in range(1001)),
    "terms are nested too deeply": terms(12, "t{0}") + rule("length <= 1h"),
    "more than 5,000 parts": terms(9, "t{0} where is t{0} or is t{0} or is t{0}") + rule("length <= 1h"),
    "in more than 256 ways": TWO_WAYS + rule(" + ".join(COUNTS) + " <= 1"),
    "pass 500,000 characters": TWO_WAYS + rule(" + ".join(COUNTS[:4]) + " " * 40_000 + "<= 1"),
}


@pytest.mark.parametrize("says", PAST_A_LIMIT)
def test_stated_limits(says):
    error = error_in(PAST_A_LIMIT[says])
    assert says in error.cause
    assert len(str(error)) < 1000


def test_the_deepest_nesting_allowed_can_be_checked():
    rules = parse_rules(terms(1, "shift where " + DEEP) + rule(DEEP.format(1)))
    assert check(rota(shifts(range(3), "08:00", "8h"), repeats=True), rules).verdict == "compliant"


def mangled(rng, text, words):
    pieces = re.findall(r"\w+|\s+|.", text)
    for _ in range(rng.choice((1, 1, 2, 4))):
        at = rng.randrange(len(pieces))
        odd = rng.choice(
            ("0", "0h", "1m", "1000w", "1000000", "48:00", "(", ")", '"', "{", "\0", "\ufeff", "٣", "İ", "²")
        )
        pieces[at : at + rng.choice((0, 1, 1, 3))] = [
            rng.choice(("", odd, rng.choice(pieces), f" {rng.choice(words)} "))
        ]
        pieces = pieces or [""]
    return "".join(pieces)


def test_mangled_text_is_refused_or_can_be_used(seeds=range(400)):
    words = (Path(__file__).with_name("format-1") / "sample.rules").read_text("utf-8").split()
    entries = shifts(range(3), "20:00", "12h"), on_call(4, "09:00", "24h", "2h"), leave(6)
    rotas, used = [rota(*entries, days=7), rota(*entries, days=7, repeats=True)], 0
    for rng in map(random.Random, seeds):
        try:
            checked = check(rotas, parse_rules(mangled(rng, random_rule_text(rng), words)))
        except InputError as error:
            assert error.cause
            continue
        used += 1
        for result in (each for person in checked.people for each in person.rules):
            assert all(breach.message for breach in result.breaches)
            assert result.figure is None or result.figure.sentence + result.figure.working
    assert 0 < used < len(seeds)
