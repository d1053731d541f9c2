import io
from pathlib import Path

from rotaproof import load_rules
from rotaproof.language import built_in_names


def test_read_prints_only_the_csv_on_standard_output(rotaproof):
    done = rotaproof("read on-call.csv")
    assert (done.status, done.out) == (0, Path("on-call.csv").read_text())
    assert "Read on-call.csv as a list of duties (canonical CSV)" in done.err
    assert "People: Slot 1." in done.err


def test_read_as_json(rotaproof):
    (person,) = rotaproof("read on-call.csv --json").json["people"]
    assert person["entries"][1] == {
        "start": "2026-04-06 17:00",
        "end": "2026-04-07 09:00",
        "kind": "on-call",
        "work": 120,
    }


def test_rules_lists_every_built_in_set(rotaproof):
    assert set(built_in_names()) <= {line.split()[0] for line in rotaproof("rules").out.splitlines() if line}
    assert [each["spec"] for each in rotaproof("rules --json").json["sets"]] == list(built_in_names())


def test_a_set_is_shown_with_every_reading_limit_source_and_clause(rotaproof):
    rules, text = load_rules("england"), rotaproof("rules england").text
    for term in (*rules.rules, *rules.terms):
        assert all(" ".join(reading.text.split()) in text for reading in term.readings)
        assert all(f"Source (grade {source.grade}): {source.text}" in text for source in term.sources)
    assert all(f"{limit.name} {limit.text} {limit.title}" in text for limit in rules.limits)
    assert "(weekends-aim) This is advice, so missing it is not a breach." in text


def test_a_reading_that_is_set_aside_is_shown_with_its_reason_unless_the_set_restores_it(rotaproof):
    words = "a week is 7 calendar days This reading is set aside: any 168 hours replaced it in May 2018."
    assert words in rotaproof("rules england").text
    assert words not in rotaproof("rules england-2016").text


def test_a_spec_shows_what_it_puts_in_force(rotaproof):
    words = "rules new-deal:consecutive-days=customary,max-shift=13h"
    assert "The reading in force (customary)" in rotaproof(words).text
    assert "No duty period longer than 13h" in rotaproof(words).text
    assert {each["limit"]: each["value"] for each in rotaproof(words, "--json").json["limits"]}["max-shift"] == 780


def test_a_map_is_saved_used_and_never_replaced(rotaproof):
    first = rotaproof("read spreadsheets/department.xlsx --save-map ward.map")
    assert rotaproof("read spreadsheets/department.xlsx --map ward.map").out == first.out
    corrected = Path("ward.map").read_text().replace("columns D on", "columns D-H")
    Path("ward.map").write_text(corrected, "utf-16")
    assert "were not read: Rota!I5" in rotaproof("check spreadsheets/department.xlsx --rules wtr --map ward.map").err
    again = rotaproof("read spreadsheets/department.xlsx --save-map ward.map")
    assert (again.status, Path("ward.map").read_text("utf-16")) == (2, corrected)


def test_the_page_marks_each_cell_and_keeps_text_as_text(rotaproof):
    Path("rota.csv").write_text("Date,<i>Ash\n2026-02-02,09:00-17:00\n2026-02-03,,,20:00-08:00\n")
    assert rotaproof("read rota.csv --html page.html").status == 0
    page = Path("page.html").read_text("utf-8").rpartition("</style>")[2].replace("<!-- findings -->", "")
    assert '<td class="name" title="Name">&lt;i&gt;Ash</td>' in page
    assert '<td class="unread" title="Looks like duty, not read">20:00-08:00</td>' in page
    assert "--" not in page


def test_a_refused_file_still_gets_its_page_and_map(rotaproof):
    done = rotaproof("read spreadsheets/people-down.csv --from 2026-05-04 --html page.html --save-map ward.map")
    assert (done.status, "unknown shift codes" in done.err) == (2, True)
    assert "This file could not be read." in Path("page.html").read_text("utf-8")
    assert "dates: row 1" in Path("ward.map").read_text()


def test_a_dash_is_standard_input(rotaproof, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(b"N N N N N N N\n")))
    done = rotaproof("check - --key spreadsheets/key.csv --rules england --json")
    assert (done.status, done.json["input"]["name"]) == (1, "standard input")
