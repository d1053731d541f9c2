"""Whatever is made for one person holds no text from a colleague's cells."""

import random

import pytest

from rotaproof import check, check_change, read_bytes, swaps
from rotaproof.readers import ReadOptions
from rotaproof.report.html import render
from tests.readers import planting
from tests.readers.books import MONDAY, unzipped

in_every_layout = pytest.mark.parametrize("layout", planting.LAYOUTS)
RULES = "england:only=shift-length"
SAVING = "--out out --out-format ics --out-format xlsx"
COMMANDS = (
    f"read rota {SAVING}",
    f"check rota --rules {RULES} --all",
    f"check rota other --rules {RULES}",
    f"check rota --rules {RULES} --change 2026-02-07:09:00-17:00",
    f"prove rota --rules {RULES}",
    "hours rota --rules england-pay:salary=54499",
)


def planted(layout, seed):
    department = planting.Department(random.Random(seed))
    return department, layout(department)


def words_in(text, words):
    return [word for word in words if word in text.lower()]


def whole_account(source):
    return "\n".join([*source.summary, *source.details, *source.warnings])


def surname(department, name):
    return department.words[name][0]


@in_every_layout
def test_the_account_for_one_person_has_their_own_words_and_nobody_elses(layout):
    for seed in range(6):
        department, data = planted(layout, seed)
        everybody = read_bytes(data, "rota", ReadOptions(start=MONDAY))
        assert len(everybody.rotas) == len(department.names), seed
        for name in department.names:
            chosen = read_bytes(data, "rota", ReadOptions(start=MONDAY, person=surname(department, name)))
            own, others = department.words[name], department.words_of_others(name)
            assert words_in(whole_account(everybody), others), seed
            for source in (chosen, everybody.about([chosen.rotas[0].person])):
                assert not words_in(whole_account(source), others), (seed, whole_account(source))
                assert words_in(whole_account(source), own), seed


@in_every_layout
def test_no_command_shows_or_saves_a_colleagues_words(layout, rotaproof, folder):
    department, data = planted(layout, 6)
    first, second, _ = department.names
    (folder / "rota").write_bytes(data)
    (folder / "other").write_text(f"Date,{second}\n2026-02-02,{department.plant(second)}\n2026-02-03,Off\n")
    stranger = department.plant(None)
    (folder / "people").write_text(f"person,fraction\n{first},1\nDoctor {stranger},1\n")
    options = f"--person {surname(department, first)} --people people --from {MONDAY} --html report.html"
    for command in COMMANDS:
        done = rotaproof(f"{command} {options} {department.rng.choice(('', '--json'))}")
        shown = done.out + done.err + (folder / "report.html").read_text("utf-8")
        (folder / "report.html").unlink()
        assert surname(department, first) in shown.lower()
        assert not words_in(shown, department.words_of_others(first)), command
    saved = list((folder / "out").iterdir())
    assert {path.suffix for path in saved} == {".csv", ".ics", ".xlsx"}
    for path in saved:
        parts = unzipped(path.read_bytes()).values() if path.suffix == ".xlsx" else [path.read_bytes()]
        assert not words_in(b"".join(parts).decode().replace("\r\n ", ""), department.words_of_others(first))


@in_every_layout
def test_the_report_of_a_change_is_about_only_the_people_whom_it_touches(layout):
    department, data = planted(layout, 7)
    first = department.names[0]
    result = check_change(read_bytes(data, "rota", ReadOptions(start=MONDAY)), RULES, [(first, MONDAY, "Off")])
    assert not words_in(render(result), department.words_of_others(first))


def test_the_report_of_swaps_names_colleagues_but_does_not_quote_their_notes():
    source = read_bytes(b"Date,Doctor A,Doctor B\n2026-02-02,9-5,Off (dentist)\n2026-02-03,Off,9-5 (dentist)\n", "rota")
    report = render(swaps(source.rotas, RULES, "Doctor A", MONDAY), source=source)
    assert "dentist" in whole_account(source)
    assert ("Doctor B" in report, "dentist" in report) == (True, False)


def test_codes_are_counted_in_that_persons_cells_alone():
    data = b"Date,Doctor A,Doctor B\n2026-02-02,9-5,9-5\n2026-02-03,9-5,9-5\n2026-02-04,Off,9-5\n"
    everybody = read_bytes(data, "rota")
    assert "'9-5' means the shift 09:00-17:00 (8h). It is used 5 times." in everybody.details
    assert "'9-5' means the shift 09:00-17:00 (8h). It is used 3 times." in everybody.about(["Doctor B"]).details


def test_a_warning_that_is_given_once_is_not_used_up_by_a_colleague():
    data = b"Name,Date,Shift,Start,End\nDoctor A,2026-02-02,On call,2,6\nDoctor B,2026-02-02,On call,2,6\n"
    assert sum("line 2" in line.lower() for line in read_bytes(data, "rota").warnings) == 2
    assert not any("line 3" in line.lower() for line in read_bytes(data, "rota").warnings)
    assert (
        sum("line 3" in line.lower() for line in read_bytes(data, "rota", ReadOptions(person="Doctor B")).warnings) == 2
    )


def test_a_likely_misspelling_is_pointed_out_without_the_other_name():
    data = b"Date,9-5,20:00-08:00\n02/02/2026,Alder,Birch\n03/02/2026,Alder,Cedarwood\n04/02/2026,Birch,Cedarwod\n"
    everybody = read_bytes(data, "rota")
    assert "Are 'Cedarwood' (C3) and 'Cedarwod' the same person?" in whole_account(everybody)
    source = everybody.about(["Cedarwood"])
    report = render(check(source.rotas, "wtr"), source=source)
    assert "Another name in the file is very like" in report
    assert "Cedarwod" not in report
    assert "Cedarwod" not in " ".join(source.without_colleagues(everybody.warnings))


def test_swaps_does_not_print_a_colleagues_notes(rotaproof, folder):
    (folder / "rota").write_text("Date,Doctor A,Doctor B\n2026-02-02,9-5,Off\n2026-02-03,Off,09:00-17:00 (sick scan)\n")
    assert "scan" in rotaproof(f"check rota --rules {RULES}").err
    done = rotaproof(f"swaps rota --rules {RULES} --on 2026-02-02 --json --person", "Doctor A")
    assert done.json["takers"] and "scan" not in done.out + done.err
