"""compare --on."""

import shutil

from rotaproof import compare, read_file

FORMAL = "new-deal-bands:only=consecutive-days"
COMPARE = f"compare {FORMAL} {FORMAL},max-stretch=500h"


def test_whose_verdict_and_whose_figures_differ(rotaproof, folder):
    done = rotaproof(f"{COMPARE} --on banding.csv --on england-rolling.csv --json --html report.html")
    impact = done.json["impact"]
    assert (impact["people"], impact["only_a"]) == (3, [])
    assert impact["only_b"] == [{"file": "banding.csv", "person": "Doctor B", "rules": ["consecutive-days"]}]
    (changed,) = impact["figures"]
    sides = {each["figure"]: (each["a"]["value"], each["b"]["value"]) for each in changed["figures"]}
    assert (changed["person"], sides) == ("Doctor B", {"band": ("3", "1B"), "supplement": (100, 40), "pay": (200, 140)})
    assert "Doctor B (banding.csv): band 3 to 1B" in (folder / "report.html").read_text("utf-8")


def test_a_folder_with_a_people_file_and_a_file_that_cannot_be_read(rotaproof, folder):
    (ours := folder / "ours").mkdir()
    for name in ("banding.csv", "england-rolling.csv", "README.md"):
        shutil.copy(name, ours)
    (ours / "own.csv").write_text("person,salary\nDoctor B,50000\n", "utf-8")
    (ours / "empty.csv").write_text("", "utf-8")
    done = rotaproof(f"{COMPARE} --on ours --on ours/banding.csv --people ours/own.csv")
    assert (done.status, done.err.count("error:"), "empty.csv" in done.err) == (2, 1, True)
    assert "Of your 3 rotas, the verdict differs for 1 and the figures differ for 1. 1 file could not" in done.text
    assert "pay a year £100,000 to £70,000" in done.text


def test_sets_that_allow_the_same_rotas_can_pay_differently():
    found = compare(FORMAL, f"{FORMAL},leave-weeks=0", on=read_file("banding.csv"))
    assert (found.relation, found.impact.only_a, found.impact.only_b) == ("equivalent", (), ())
    assert [[a.figure.name for a, _ in each.figures] for each in found.impact.figures] == [["weekly-hours"]] * 2


def test_the_rotas_are_read_with_the_options_of_check(rotaproof):
    done = rotaproof("compare wtr wtr --on department.csv --person A --from 2026-04-13 --json")
    assert done.json["impact"]["people"] == 1
    assert "Mon 13 Apr" in done.json["impact"]["summary"][0]


def test_options_that_do_not_go_together(rotaproof):
    assert "--people goes with --on" in rotaproof(f"{COMPARE} --people people.csv").err
    assert "cannot be used together" in rotaproof("compare new-deal --rank breaks --on banding.csv").err
