import hashlib
import random
import re
from dataclasses import replace

import pytest

from rotaproof.language import built_in_names, load_rules, parse_rules
from rotaproof.queries.check import check
from rotaproof.readers import read_bytes
from rotaproof.report.content.definitions import fingerprint
from rotaproof.report.content.rotas import check as check_content
from rotaproof.report.content.rotas.person import MOST_BREACHES
from rotaproof.report.html import render
from rotaproof.report.wording import verdicts
from rotaproof.version import VERSION
from rotaproof.writers import to_csv
from tests.report.html.parsing import MARKUP, Page
from tests.support.rotas import random_rota, rota, shift, shifts, working_rota

LONG = rota(shift(2, "08:00", "13h01"), person="Doctor L")


def report(rotas, rules="england", name="rota.csv", **options):
    source = read_bytes(to_csv(rotas).encode(), name)
    return Page(render(check(source.rotas, rules, **options), source=source))


def test_it_leads_with_the_verdict_and_puts_the_figure_beside_the_limit():
    page = report([LONG])
    assert page.verdict == "Doctor L's rota does not comply with England's contract: it breaks 1 rule."
    assert page.texts("g", "beside") == ["\N{BALLOT X} 13h01 at most 13h"]
    assert "a shift of 13h01, 1m over the limit of 13h [line 3]" in page.text


def test_a_rota_that_complies_has_no_mark_and_shows_the_sum_of_its_average():
    page = report([working_rota(8)])
    assert page.verdict == "A's rota complies with England's contract."
    assert not page.find("td", "breach")
    assert page.text.count("an average of") + page.text.count("An average of") - page.text.count('as "an average') == 1
    assert re.search(r"of work \N{DIVISION SIGN} .*8 weeks", page.text)


def test_it_ends_with_readings_sources_version_and_hash():
    basis = report([LONG], "england:peak-week=calendar").text.partition("Sources and assumptions")[2]
    assert "At most 72h of work in a weekThe reading used: a week is 7 calendar days" in basis
    assert "on the clarification of May 2018 (grade B)" in basis
    assert "on-call" not in basis.replace("an on-call is disturbed", "").partition("Formal text")[0]
    assert f"Rotaproof {VERSION}" in basis
    assert hashlib.sha256(to_csv([LONG]).encode()).hexdigest() in basis


@pytest.mark.parametrize("name", ["/home/private/rota.csv", "C:\\Users\\private\\rota.csv"])
def test_the_senders_folders_are_left_out(name):
    page = report([LONG], name=name)
    assert "rota.csv" in page.text
    assert "private" not in page.texts("html")[0]


def test_the_rules_hash_follows_their_meaning():
    specs = ["england", "england:max-shift=12h", "england:peak-week=calendar", "england:only=rest"]
    assert len({fingerprint(load_rules(spec)) for spec in specs}) == len(specs)
    assert fingerprint(load_rules("england")) == fingerprint(load_rules("england:max-shift=780m"))


def test_a_verdict_that_turns_on_a_reading_says_so():
    two = rota(shifts((5, 12), "08:00", "10h"), person="Doctor T")
    assert (
        "would break “No more than 1 weekend in 2” if the rule forbids working two weekends in a row"
        in report([two]).texts("div", "verdict")[0]
    )
    assert "For 1 person, the verdict depends on" in report([two, LONG]).texts("div", "verdict")[0]
    assert report([two], every_reading=True).find("div", "bad")


def test_a_doubt_that_people_share_is_given_once_and_marks_none_of_their_rows():
    weekends = [rota(shifts((5, 12), "08:00", "10h"), person=f"Doctor {name}") for name in "TUV"]
    shared, alone = report(weekends), report([weekends[0], LONG])
    (doubts,) = [text for text in shared.texts("section") if text.startswith("What the verdicts depend on")]
    assert doubts.count("two weekends in a row") == 1 and "This applies to everybody." in doubts
    assert "! Complies on this reading" not in shared.texts("td")
    assert "! Complies on this reading" in alone.texts("td")


def test_only_one_box_comes_before_the_content_whatever_the_warnings():
    source = read_bytes(b"start,end\n2026-02-02 08:00,2026-02-02 17:00\n2026-02-02 12:00,2026-02-02 18:00", "rota.csv")
    page = Page(render(check(source.rotas, "england"), source=source))
    assert "Warning: Check that the file was read correctly" in page.texts("h2")[0]
    assert (len(page.find("div", "verdict")), page.find("div", "notice")) == (1, [])


def test_a_department_lists_those_in_breach_first_and_links_to_their_detail():
    page = report([working_rota(4, person="Doctor A"), LONG], "england:only=shift-length+rest")
    assert [(link["text"], link["href"]) for link in page.find("a")] == [
        ("Doctor L", "#person-1"),
        ("Doctor A", "#person-2"),
    ]
    assert "a shift of 13h01" in next(each for each in page.find("div") if each.get("id") == "person-1")["text"]
    assert page.texts("td", "cell") == ["\N{BALLOT X}", *"\N{CHECK MARK}" * 3]


def test_what_a_large_report_leaves_out_is_counted(monkeypatch):
    monkeypatch.setattr(check_content, "MOST_PEOPLE_ON_PAGE", 2)
    many = rota(shifts(range(MOST_BREACHES + 3), "08:00", "13h01"))
    page = report([replace(many, person=name) for name in "XYZ"], "england:only=shift-length")
    assert page.texts("h3")[:3] == ["X", "Y"]
    assert "the first 2 of the 3 people" in page.text
    assert page.texts("summary").count("3 more") == 2
    assert len(page.find("td", "cell")) == 3


def test_markup_stays_text():
    rules = parse_rules(
        f'title "{MARKUP}"\nunchecked "{MARKUP}"\nrule short "{MARKUP}"\n  source "{MARKUP}"\n  note "{MARKUP}"\n'
        f'  every shift: length <= 9h as "{MARKUP} {{}}"',
        MARKUP,
    )
    for people in ([replace(LONG, person=MARKUP)], [replace(LONG, person=MARKUP), LONG]):
        page = report(people, rules, name="<img src=x>.csv")
        assert not page.find("img") + page.find("script")
        assert MARKUP in page.verdict


def test_characters_that_would_turn_the_text_round_or_break_the_file_are_replaced():
    html = render(check(replace(LONG, person="A\u202e\x00\ud800"), "england"))
    assert Page(html).verdict.startswith("A" + "\N{REPLACEMENT CHARACTER}" * 3)


@pytest.mark.parametrize("name", built_in_names())
def test_any_rota_gives_a_sound_file_that_needs_no_other(name):
    rng = random.Random(name)
    people = [replace(random_rota(rng), person=f"Slot {number}") for number in range(4)]
    for result in (check(people, name), check(people[0], name)):
        html = render(result)
        page = Page(html)
        assert page.verdict == verdicts.answer(result).headline
        links = [each[key] for each in page.elements for key in ("href", "src") if key in each]
        assert all(link.startswith(("#", "data:")) for link in links)
        assert not re.search(r"url\(|@import|<script", html)


def test_what_is_no_result_is_refused():
    with pytest.raises(TypeError, match="no HTML report for str"):
        render("compliant")
