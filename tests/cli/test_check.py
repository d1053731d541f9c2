from pathlib import Path
from threading import Event

import pytest

from rotaproof import read_file
from tests.support.rotas import rota, shift, shifts


def test_a_rota_that_complies_shows_each_figure_and_the_sum_behind_its_average(rotaproof):
    done = rotaproof("check st-lottovnites.csv --rules new-deal")
    assert (done.status, done.err) == (0, "")
    assert done.out.startswith("Doctor A's rota complies with the New Deal.\n")
    assert "A stretch of 298h with no 48h break (at most 312h)" in done.text
    assert "130h of duty ÷ 4 weeks without leave = 32h30" in done.text
    assert "Not checked: breaks within shifts; pay." in done.text


def test_a_breach_gives_its_dates_its_amount_and_the_users_own_line(rotaproof, saved):
    saved(rota(shift(0, "08:00", "8h"), shift(2, "08:00", "14h01")))
    done = rotaproof("check rota.csv --rules new-deal")
    assert done.status == 1
    assert (
        "Wed 4 Feb 2026 08:00 to 22:01: 14h01 on duty without a break, 1m over the limit of 14h [line 4]" in done.text
    )
    assert "08:00-16:00 - 08:00-22:01* -" in done.text


def test_json_has_what_scripts_rely_on(rotaproof, saved):
    saved(rota(shift(2, "08:00", "14h01")))
    document = rotaproof("check rota.csv --rules new-deal --json").json
    assert (document["format"], document["verdict"]) == (1, "breach")
    (person,) = document["people"]
    assert (person["person"], person["verdict"], person["average_minutes"]) == ("A", "breach", 841 / 4)
    assert person["period"] == ["2026-02-02 00:00", "2026-03-02 00:00"]
    rules = {each["rule"]: each for each in person["rules"]}
    assert (rules["consecutive-days"]["reading"], rules["consecutive-days"]["verdict"]) == ("formal", "pass")
    (breach,) = rules["shift-length"]["breaches"]
    assert [breach[key] for key in ("start", "end", "found", "limit", "cells")] == [
        *("2026-02-04 08:00", "2026-02-04 22:01", 841, 840),
        ["line 3"],
    ]
    assert document["input"]["sha256"] == read_file("rota.csv").sha256


def test_a_department_gets_a_summary_and_then_only_what_needs_attention(rotaproof):
    done = rotaproof("check department.csv --rules england")
    assert done.out.startswith("2 of 8 rotas do not comply with England's contract.\n")
    assert "No shift longer than 13h Breach (1 person) Doctor E: a shift of 13h30" in done.text
    assert "Doctor C: Breaks 1 rule Breach: 46h off after any run of nights" in done.text
    assert "in a row (weekends=no-two-running). This applies to Doctor F." in done.text
    assert "Doctor B: Complies" not in done.text
    assert "Doctor B: Complies" in rotaproof("check department.csv --rules england --all").text


def test_every_reading_fails_a_rota_that_turns_on_one(rotaproof):
    words = "check department.csv --rules england --json --person"
    lenient, strict = rotaproof(words, "Doctor F"), rotaproof(words, "Doctor F", "--every-reading")
    assert (lenient.status, strict.status) == (0, 1)
    assert lenient.json["people"][0]["depends_on_reading"]
    assert lenient.json["people"][0]["alternatives"][0]["readings"] == {"weekends": "no-two-running"}
    assert rotaproof(words, "Doctor A", "--every-reading").status == 0


def test_advice_is_shown_and_changes_nothing(rotaproof, saved):
    close = [shift(0, "08:00", "8h"), shift(0, "20:00", "4h")]
    saved(rota(close), rota(close, person="B"))
    done = rotaproof("check rota.csv --rules acgme")
    assert done.status == 0
    assert done.text.count("That is not a breach. This applies to everybody.") == 1


def test_a_long_list_of_breaches_says_that_it_is_cut_short(rotaproof, saved):
    saved(rota(shifts(range(0, 16, 2), "08:00", "15h")))
    assert "and 2 more (--all lists them)" in rotaproof("check rota.csv --rules new-deal").text
    assert rotaproof("check rota.csv --rules new-deal --all").text.count("[line ") == 8


def test_several_sets_apply_together_and_a_note_goes_beside_its_breach(rotaproof, saved):
    saved(rota(shift(0, "08:00", "14h")))
    assert rotaproof("check rota.csv --rules new-deal").status == 0
    done = rotaproof("check rota.csv --rules new-deal --rules wtr")
    assert done.status == 1
    assert "averaged over 26w" in done.text
    assert "A hospital may give compensatory rest" in done.text


def test_a_period_that_was_assumed_is_owned_up_to(rotaproof):
    Path("bare.csv").write_text("start,end\n2026-02-03 08:00,2026-02-03 16:00\n")
    assert "Average hours depend on these dates" in rotaproof("check bare.csv --rules new-deal").text
    document = rotaproof("check bare.csv --rules new-deal --from 2026-02-02 --to 2026-02-15 --repeats --json").json
    assert document["people"][0]["period"] == ["2026-02-02 00:00", "2026-02-16 00:00"]
    assert document["people"][0]["repeats"]


@pytest.mark.parametrize("words", ["read", "check --rules wtr", "prove --rules wtr", "repair --rules wtr"])
def test_a_file_that_is_slow_to_read_does_not_hold_up_the_deadline(rotaproof, monkeypatch, words):
    released = Event()
    monkeypatch.setattr("rotaproof.cli.options.load", lambda *_: released.wait(30))
    monkeypatch.setattr("rotaproof.cli.console._WORK_GRACE", 0)
    done = rotaproof(f"{words} department.csv --timeout 0.001")
    released.set()
    assert done.status == 3
    assert "department.csv was still being read" in (done.err if words == "read" else done.text)


def test_people_who_are_undecided_are_named_together(rotaproof):
    done = rotaproof("prove department.csv --rules england --timeout 0.001")
    assert done.status == 3
    assert "before these rotas were decided: Doctor A, Doctor B" in done.text


@pytest.mark.parametrize(("command", "key"), [("check", "verdict"), ("prove", "verdict"), ("repair", "status")])
def test_running_out_of_time_is_never_a_pass(rotaproof, saved, monkeypatch, command, key):
    monkeypatch.setattr("rotaproof.cli.console.SEARCH_GRACE", 0)
    saved(*(rota(shift(0, "08:00", "8h"), person=f"Doctor {number}") for number in range(150)))
    done = rotaproof(f"{command} rota.csv --rules new-deal --timeout 0.000001 --json")
    assert (done.status, done.json[key]) == (3, "undecided")
    assert "Checked 100 of 150 people" in done.json["message"]


@pytest.mark.parametrize(
    ("name", "rules", "status"),
    [
        ("st-lottovnites", "new-deal", 0),
        ("werkermard-general", "new-deal", 0),
        ("longbreak-infirmary", "new-deal", 1),
        ("england-rolling", "england", 0),
        ("england-rolling", "local-agreement.rules", 1),
        ("on-call", "england", 0),
        ("on-call", "new-deal-on-call", 0),
    ],
)
def test_the_examples(rotaproof, name, rules, status):
    done = rotaproof(f"check {name}.csv --rules {rules}")
    assert (done.status, done.err) == (status, "")


def test_a_doubt_about_the_file_comes_with_the_option_that_settles_it(rotaproof, saved, folder):
    saved(rota(shift(0, "08:00", "4h"), shift(0, "12:30", "4h")))
    done = rotaproof("check rota.csv --rules england --html report.html")
    assert "two shifts counts as a paid break in one longer shift (--join-gaps 30m)" in done.text
    assert "--join-gaps" not in (folder / "report.html").read_text("utf-8")
    (alternative,) = rotaproof("check rota.csv --rules england --json").json["people"][0]["alternatives"]
    assert alternative["options"] == {"join-gaps": "30m"}
    assert rotaproof("check rota.csv --rules england --join-gaps 30m").status == 0


def test_a_part_timer_is_judged_by_the_people_file_or_said_to_be_judged_as_full_time(rotaproof, saved, folder):
    saved(rota(shifts(range(5), "08:00", "9h"), days=7, person="Doctor P (LTFT)"))
    done = rotaproof("check rota.csv --rules england --json")
    assert done.status == 0
    assert "Treated as full time" in done.err
    assert "Treated as full time" in done.json["input"]["warnings"][0]
    (folder / "people.csv").write_text("person,fraction\nDoctor P,80%\n")
    done = rotaproof("check rota.csv --rules england --people people.csv")
    assert (done.status, done.err) == (1, "")
    assert "Checked at 80% of full time." in done.text


def test_many_files_lead_with_a_line_each_and_share_one_warning(rotaproof, folder):
    for name, end, people in (("a", "21:00", 2), ("b", "22:00", 2), ("c", "21:00", 1)):
        rows = "".join(f"{name}{number},2026-03-28 08:00,2026-03-28 {end}\n" for number in range(people))
        on_call = f"{name}0,2026-03-24 09:00,2026-03-25 09:00,on-call\n"
        (folder / f"{name}.csv").write_text(f"person,start,end,kind\n{rows}{on_call}")
    done = rotaproof("check a.csv b.csv c.csv --rules england:only=shift-length --html report.html")
    assert [line.split(maxsplit=3) for line in done.out.split("\n\n")[1].splitlines()] == [
        ["File", "People", "In", "breach  Rules broken"],
        ["a.csv", "2", "0"],
        ["b.csv", "2", "2", "No shift longer than 13h"],
        ["c.csv", "1", "0"],
    ]
    for text in (done.err, (folder / "report.html").read_text("utf-8")):
        assert text.count("no expected work for some on-call") == 1
        assert "(line 4 in a.csv; line 4 in b.csv; line 3 in c.csv)" in text
    assert done.text.count("All 3 files: The period") == done.text.count("Average hours depend") == 1
    inputs = rotaproof("check a.csv b.csv c.csv --rules england --json").json["inputs"]
    assert all(any("no expected work" in warning for warning in each["warnings"]) for each in inputs)


def test_a_key_file_is_not_advised_if_it_would_override_another_files_key(rotaproof, folder):
    grid = "Date,Doctor A\n2026-02-02,LD\n2026-02-03,LD\n"
    (folder / "keyed.csv").write_text(f"{grid}\nKey\nLD,08:00-20:30\n")
    for name in ("bare.csv", "also-bare.csv"):
        (folder / name).write_text(grid)
    assert "--key key.csv" in rotaproof("check bare.csv also-bare.csv --rules wtr").err
    done = rotaproof("check keyed.csv bare.csv --rules wtr")
    assert done.status == 2
    assert "--key" not in done.err
    assert "'LD' in B2, B3" in done.err
    assert "defined in keyed.csv" in done.err
    (folder / "bare.csv").write_text(f"{grid}\nLD = 08:00-20:30\n")
    assert rotaproof("check keyed.csv bare.csv --rules wtr").status != 2
