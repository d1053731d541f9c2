"""The three commands as a user meets them: exit statuses, words, JSON and saved files."""

import json
from pathlib import Path

import pytest
import z3

from rotaproof import to_csv
from rotaproof.cli import main
from tests.support.rotas import rota, shift, shifts

FOUR_NIGHTS, FIVE_NIGHTS = (rota(shifts(range(nights), "20:00", "12h30")) for nights in (4, 5))
NIGHTS_WANTED = "shift,start,end,Mon,Tue,Wed,Thu,Fri,Sat,Sun\nNight,20:00,08:30,1,1,1,1,1,1,1\n"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Runs a command, after saving any rotas as rota.csv. Gives the status and the output, unwrapped or parsed."""
    monkeypatch.chdir(tmp_path)
    Path("demand.csv").write_text(NIGHTS_WANTED)

    def run(command, *rotas):
        if rotas:
            Path("rota.csv").write_text(to_csv(rotas))
        status = main([*command.split(), "--rules", "england"])
        out, errors = capsys.readouterr()
        return status, json.loads(out) if "--json" in command else " ".join((out or errors).split())

    return run


def test_prove_gives_the_json_of_check(run):
    status, proved = run("prove rota.csv --json", FIVE_NIGHTS)
    checked = run("check rota.csv --json")[1]
    assert (status, proved["verdict"], proved["people"]) == (1, "breach", checked["people"])
    assert "Breach: At most 4 nights in a row" in run("prove rota.csv")[1]


def test_prove_with_slips(run):
    status, text = run("prove rota.csv --overrun 30m", FOUR_NIGHTS)
    assert (status, text.split(".")[0]) == (
        0,
        "Proved: A's rota complies with England's contract, even if shifts finish up to 30m late",
    )
    status, text = run("prove rota.csv --overrun 1h --max-slips 1 --safe-overrun")
    assert status == 1
    assert "No shift longer than 13h This rule can be broken when shifts finish up to 31m late." in text
    assert "The largest overrun that is always safe is 30m" in text


def test_a_slipped_rota_is_saved_and_breaks_the_rule(run):
    person = run("prove rota.csv --early 1h --out found --json", FOUR_NIGHTS)[1]["people"][0]
    for breach in person["slip_breaches"]:
        rules = run(f"check {breach['file']} --json")[1]["people"][0]["rules"]
        assert next(each["verdict"] for each in rules if each["rule"] == breach["rule"]) == "breach"
    assert [(each["rule"], each["minutes"]) for each in person["slip_breaches"]] == [("shift-length", 31), ("rest", 31)]


def test_a_breach_that_needs_no_slip_is_told_apart(run):
    text = run("prove rota.csv --overrun 5m", FIVE_NIGHTS, rota(person="B"))[1]
    assert "1 of 2 rotas can break" in text
    assert "Breach: At most 4 nights in a row" in text and "Can be broken" not in text


def test_repair_saves_a_rota_that_complies_and_spares_its_input(run):
    Path("repaired.csv").write_text(to_csv([FIVE_NIGHTS]))
    status, result = run("repair repaired.csv --pin 2026-02-02..2026-02-04 --out . --json")
    assert (status, result["status"], result["file"]) == (0, "optimal", "repaired-2.csv")
    assert [change["before"]["start"] for change in result["changes"]] == ["2026-02-06 20:00"]
    assert (run("check repaired-2.csv")[0], Path("repaired.csv").read_text()) == (0, to_csv([FIVE_NIGHTS]))


def test_repair_lists_before_and_after(run):
    text = run("repair rota.csv", rota(shift(0, "08:00", "14h"), shift(1, "08:00", "8h")))[1]
    assert "1 change makes A's rota comply with England's contract. It is proved that no fewer" in text
    assert "Mon 2 Feb 2026 08:00-22:00 Mon 2 Feb 2026 08:00-21:00 1h shorter line 3" in text
    assert "20:00-08:30 A B line" in run("repair rota.csv", FIVE_NIGHTS, rota(person="B"))[1]
    status, text = run("repair rota.csv", rota(shift(0, "08:00", "14h")), rota(person="B"))
    assert (status, "add --person NAME" in text) == (1, True)


def test_a_fair_repair_shows_the_hours_and_saves_a_copy(run):
    other = rota(shift(9, "08:00", "12h"), person="B")
    status, result = run("repair rota.csv --fair --save-copy copy.csv --json", FIVE_NIGHTS, other)
    assert (status, result["fair"], result["copy"]["file"], run("check copy.csv")[0]) == (0, True, "copy.csv", 0)
    assert result["hours"][0] == {"person": "A", "gained": 720, "lost": 750, "net": -30}
    text = run("repair rota.csv --fair")[1]
    assert "Nobody's hours move by more than 30m." in text
    assert "A 12h 12h30 30m less B 12h30 12h 30m more" in text


def test_generate_saves_a_cycle_that_check_reads(run):
    status, result = run("generate demand.csv --weeks 4 --out new --json")
    assert (status, result["status"], len(result["grid"])) == (0, "optimal", 4)
    status, checked = run(f"check {result['file']} --json")
    assert (status, checked["people"][0]["repeats"], checked["people"][0]["period"]) == (0, True, result["period"])
    text = run("generate demand.csv --fewest")[1]
    assert "It is proved that there is none for fewer doctors." in text and "Week Mon Tue" in text


def test_generate_saves_a_dated_rota_for_each_person(run):
    Path("people.csv").write_text("person,max-nights,grade\nSlot A,3,\nSlot B,,ST3\nSlot C,,\nSlot D,,")
    command = "generate demand.csv --from 2026-10-07 --to 2026-11-03 --people people.csv --first"
    status, result = run(f"{command} --out new --json")
    assert (status, [each["person"] for each in result["people"]]) == (0, [f"Slot {each}" for each in "ABCD"])
    assert {(each["minutes"], each["nights"], each["weekends"]) for each in result["people"]} == {(7 * 750, 7, 1)}
    for file in (result["file"], result["file"].replace(".csv", ".xlsx")):
        status, checked = run(f"check {file} --people people.csv --json")
        assert (status, checked["people"][3]["period"]) == (0, ["2026-10-07 00:00", "2026-11-04 00:00"])
    text = run(command)[1]
    assert "Doctor First week Hours A week Nights Weekends Slot A 1 87h30 21h52 7 1" in text
    assert "Slot A: Checked with this person's own limits" in text
    assert "if the hour gained or lost when the clocks change is counted" in text


def test_generate_names_the_clash(run):
    status, result = run("generate demand.csv --weeks 1 --out new --json")
    assert (status, result["status"], result["file"], result["clash"]["minimal"]) == (1, "impossible", None, True)
    assert "The rule “At most 48h of work a week on average”" in run("generate demand.csv --weeks 1")[1]


@pytest.mark.parametrize("command", ["prove rota.csv", "repair rota.csv", "generate demand.csv --weeks 4"])
def test_no_time_is_undecided(run, command):
    status, text = run(f"{command} --timeout 0.000001", FIVE_NIGHTS)
    assert (status, text.startswith("Undecided")) == (3, True)


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("prove rota.csv --overrun 30", "'30' is not a duration"),
        ("repair rota.csv --pin Monday", "'Monday' is not a date"),
        ("repair rota.csv --pin 2026-02-08..2026-02-02", "must run forwards"),
        ("generate rota.csv --weeks 4", "this rota has no usual cover"),
        ("generate demand.csv", "--weeks N"),
        ("generate demand.csv --weeks 4 --to 2026-12-01", "--to needs --from"),
        ("generate demand.csv --people rota.csv", "--people needs --from and --to"),
    ],
)
def test_bad_input(run, command, words):
    status, text = run(command, FIVE_NIGHTS)
    assert (status, words in text) == (2, True)


@pytest.mark.parametrize("command", ["prove rota.csv --overrun 1h", "repair rota.csv", "generate demand.csv --fewest"])
def test_saved_queries_have_the_answers_that_they_state(run, command):
    run(f"{command} --smtlib asked", rota(FIVE_NIGHTS.entries, shift(20, "08:00", "14h")))
    files = list(Path("asked").iterdir())
    assert files
    for file in files:
        solver = z3.Solver()
        solver.from_file(str(file))
        assert f"(set-info :status {solver.check()})" in file.read_text()
