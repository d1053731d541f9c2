import pytest

BANDS = "hours banding.csv --rules new-deal-bands"


def test_json_has_the_value_and_the_reading_that_changes_it(rotaproof):
    done = rotaproof(f"{BANDS} --json")
    first, second = ({each["figure"]: each for each in person["figures"]} for person in done.json["people"])
    assert (done.status, first["band"]["value"], first["band"]["alternatives"]) == (0, "1B", [])
    assert [second["supplement"][key] for key in ("value", "unit", "range")] == [100, "percent", [40, 100]]
    assert second["band"]["alternatives"][0]["readings"] == {"consecutive-days": "customary"}
    assert second["band"]["working"].startswith("3, because the rota breaks “No more than 13 days")
    assert ("2B", ">", 2880) in [(each["value"], each["relation"], each["at"]) for each in first["band"]["thresholds"]]


def test_a_department_gets_a_table_and_one_person_the_sums(rotaproof):
    everybody, one = rotaproof(BANDS).text, rotaproof(f"{BANDS} --person A").text
    assert "Here is an estimate" in everybody
    assert "band would be 1B, supplement would be 40% and pay a year would be 140% for Doctor B." in everybody
    assert ("The sums" in everybody, "The sums" in one) == (False, True)
    assert "Band would be 1A if “weekends worked” rose to 3. It is now 2." in one
    assert rotaproof(f"{BANDS} --all").text.count("The sums") == 2


def test_salary_and_fraction_come_from_the_people_file(rotaproof, folder):
    (folder / "own.csv").write_text('person,salary,fractoin\nDoctor A,"£50,000",1\n', "utf-8")
    done = rotaproof(f"{BANDS} --people own.csv --json")
    pay = [person["figures"][-1] for person in done.json["people"]]
    assert [(each["value"], each["unit"]) for each in pay] == [(70000, "pounds"), (200, "percent")]
    assert "Did you mean 'fraction'?" in done.err
    assert "fractoin" in done.json["input"]["warnings"][0]
    assert "to see it in pounds. This applies to Doctor B." in rotaproof(f"{BANDS} --people own.csv").text


@pytest.mark.parametrize("whom", ["", "--person A"])
def test_a_report_keeps_the_users_text_as_text(rotaproof, folder, whom):
    (folder / "ours.rules").write_text('figure x "<i>Grade" source "<i>" grade D: "<i>" where work > 1h, "b"', "utf-8")
    assert rotaproof(f"hours banding.csv --rules ours.rules --html report.html {whom}").status == 0
    report = (folder / "report.html").read_text("utf-8")
    assert "&lt;i&gt;, because work (384h) is over 1h" in report
    assert "<i>" not in report
    assert "Figures, which" in rotaproof("rules ours.rules").out


def test_a_set_with_no_figures_names_those_that_have_some(rotaproof):
    done = rotaproof("hours banding.csv --rules england")
    assert (done.status, "england-pay, new-deal-bands or new-deal-on-call-bands" in done.err) == (2, True)
