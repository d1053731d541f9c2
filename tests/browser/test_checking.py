"""Is my rota legal?"""

import io

import pytest
from openpyxl import Workbook
from playwright.sync_api import expect

from tests.browser.scans import assert_usable
from tests.browser.steps import (
    EXAMPLES,
    drop,
    follow,
    leaving,
    pick,
    press,
    saved,
    unfold,
    verdict,
    verdict_of_the_command,
)
from tests.report.html.parsing import MARKUP

WORKBOOK, WARD = EXAMPLES / "spreadsheets/department.xlsx", EXAMPLES / "department.csv"
CALENDAR = b"""BEGIN:VCALENDAR
BEGIN:VEVENT
UID:1
SUMMARY:Night
DTSTART;TZID=Europe/London:20261019T200000
DTEND;TZID=Europe/London:20261020T083000
RRULE:FREQ=DAILY;COUNT=9
END:VEVENT
END:VCALENDAR
"""


def workbook():
    book, saved = Workbook(), io.BytesIO()
    book.active.append(["Date", MARKUP, "Doctor B"])
    for day in range(2, 9):
        book.active.append([f"2026-02-0{day}", "LD" if day < 5 else "Off", "09:00-17:00" if day < 7 else "Off"])
    book.save(saved)
    return saved.getvalue()


@pytest.mark.thorough
def test_from_a_spreadsheet_with_an_unknown_code_to_a_saved_report(site):
    assert_usable(site)
    drop(site, "ward <b>7.xlsx", workbook())
    expect(site.locator("h1")).to_have_text("ward <b>7.xlsx")
    expect(site.get_by_text("Say what this code means: LD")).to_be_visible()

    code = site.get_by_role("group", name="Code LD", include_hidden=True)
    code.get_by_label("Start").fill("08:00")
    code.get_by_label("End").fill("teatime")
    press(site, "Use these codes")
    expect(code.get_by_role("alert")).to_contain_text("'teatime'")
    code.get_by_label("End").fill("21:30")
    leaving(site, lambda: code.get_by_label("End").press("Enter"))
    expect(site.get_by_text("2 people")).to_be_visible()
    assert_usable(site)

    press(site, "Check the rota")
    assert verdict(site) == "1 of 2 rotas does not comply with England's contract."
    expect(site.get_by_text("a shift of 13h30").first).to_be_hidden()
    site.get_by_role("link", name=MARKUP).click()
    expect(site.get_by_role("listitem").filter(has_text="a shift of 13h30").first).to_contain_text("B2")
    assert_usable(site)
    assert "1 of 2 rotas does not comply" in saved(site, "Save this report").read_text("utf-8")
    follow(site, "Change and run again")
    expect(code.get_by_label("End")).to_have_value("21:30")


@pytest.mark.thorough
def test_one_doctor_sees_a_verdict_and_pay_and_writes_to_the_guardian(site, tmp_path):
    drop(site, WORKBOOK.name, WORKBOOK.read_bytes())
    pick(site, "Doctor A")
    unfold(site, "I work part time")
    site.get_by_label("Share of full time Such as").fill("80%")
    press(site, "Check the rota")
    (people := tmp_path / "people.csv").write_text("person,fraction\nDoctor A,80%\n")
    own = (WORKBOOK, "--person", "Doctor A", "--people", people)
    assert verdict(site) == verdict_of_the_command(tmp_path, "check", *own, "--rules", "england")
    expect(site.get_by_text("hours paid a week")).to_be_visible()

    follow(site, "Hours and pay")
    site.get_by_label("Full-time basic pay a year Such as").fill("£54,499")
    press(site, "Work out hours and pay")
    assert verdict(site) == verdict_of_the_command(tmp_path, "hours", *own, "--rules", "england-pay:salary=54499")
    assert_usable(site)

    follow(site, "Write to the guardian")
    site.get_by_label("Anything that you would like to add").fill(MARKUP)
    press(site, "Make my report")
    expect(site.get_by_role("region", name="Covering note")).to_contain_text(MARKUP)
    assert_usable(site)
    report = saved(site, "Save this report").read_text("utf-8")
    assert "To the guardian of safe working" in report
    assert "Doctor B" not in report


@pytest.mark.thorough
def test_a_swap_is_found_and_an_extra_shift_is_tried(site, tmp_path):
    drop(site, WARD.name, WARD.read_bytes())
    pick(site, "Doctor A")
    press(site, "Check the rota")
    assert "Doctor A" in verdict(site)
    follow(site, "Swap or extra shift")
    assert_usable(site)
    day = site.get_by_label("The duty").input_value()
    press(site, "Find swaps")
    asked = (WARD, "--rules", "england")
    assert verdict(site) == verdict_of_the_command(tmp_path, "swaps", *asked, "--person", "Doctor A", "--on", day)
    assert_usable(site)

    follow(site, "Change and run again")
    row = site.get_by_role("group", name="Change 1")
    row.get_by_label("Date").fill(day)
    row.get_by_label("Duty").fill("07:00-23:00")
    press(site, "Try the change")
    change = f"Doctor A: {day} 07:00-23:00"
    assert verdict(site) == verdict_of_the_command(tmp_path, "check", *asked, "--change", change)
    assert f"{day} 07:00" in saved(site, "Save your file with these changes").read_text("utf-8")


@pytest.mark.thorough
def test_a_typed_pattern_and_a_calendar_get_the_commands_verdicts(site, tmp_path):
    (typed := tmp_path / "typed.txt").write_text("- - - 20:00-08:00 20:00-08:00 20:00-08:00 20:00-08:00\n" * 2)
    unfold(site, "type a pattern")
    site.get_by_label("Your rota").fill(typed.read_text())
    press(site, "Read this rota")
    press(site, "Check the rota")
    assert verdict(site) == verdict_of_the_command(tmp_path, "check", typed, "--rules", "england")

    (calendar := tmp_path / "nights.ics").write_bytes(CALENDAR)
    follow(site, "Is my rota legal?")
    drop(site, calendar.name, CALENDAR)
    press(site, "Check the rota")
    assert verdict(site) == verdict_of_the_command(tmp_path, "check", calendar, "--rules", "england")
    leaving(site, lambda: site.evaluate("history.back()"))
    expect(site.locator("h1")).to_have_text(calendar.name)


@pytest.mark.thorough
def test_one_doctors_details_leave_the_form_when_another_name_is_picked(site, tmp_path):
    drop(site, WARD.name, WARD.read_bytes())
    share = site.get_by_label("Share of full time Such as")
    tuesday = site.get_by_role("checkbox", name="Tue", exact=True, include_hidden=True)
    expect(share).to_have_count(0)
    expect(site.get_by_role("button", name="Show this person's details")).to_be_hidden()
    pick(site, "Doctor A")
    unfold(site, "I work part time")
    share.fill("60")
    tuesday.check()

    pick(site, "Doctor B")
    expect(site.get_by_role("heading", name="About Doctor B")).to_be_visible()
    expect(share).to_have_value("")
    expect(tuesday).not_to_be_checked()
    expect(site.get_by_text("details entered for Doctor A are in force")).to_be_visible()
    assert_usable(site)
    press(site, "Check the rota")
    full_time = verdict_of_the_command(tmp_path, "check", WARD, "--rules", "england", "--person", "Doctor B")
    assert verdict(site) == full_time
    expect(site.locator("main")).not_to_contain_text("60%")

    follow(site, "Change and run again")
    pick(site, "Doctor A")
    expect(share).to_have_value("60")
    expect(tuesday).to_be_checked()


@pytest.mark.thorough
def test_a_name_is_picked_by_keyboard_without_losing_the_place_or_what_was_typed(site):
    drop(site, WARD.name, WARD.read_bytes())
    name, average = site.get_by_label("Whose rota"), site.locator('[name="rules.england:max-average"]')
    unfold(site, "Limits")
    average.fill("40h")
    name.focus()
    leaving(site, lambda: [site.keyboard.press("ArrowDown") for _ in range(2)])
    expect(site.get_by_role("heading", name="About Doctor B")).to_be_visible()
    expect(name).to_be_focused()
    expect(average).to_have_value("40h")
    site.keyboard.press("Tab")
    expect(site.locator("summary", has_text="I work part time")).to_be_focused()


def test_details_stay_with_their_owner_without_scripts(browser, address):
    with browser.new_context(java_script_enabled=False) as context:
        page = context.new_page()
        page.goto(address)
        page.get_by_label("Drop a rota here").set_input_files(WARD)
        page.get_by_role("button", name="Read the file").click()
        page.get_by_label("Whose rota").select_option("Doctor A")
        page.get_by_role("button", name="Show this person's details").click()
        unfold(page, "I have opted out")
        page.locator('[name="about.Doctor%20A.england:max-average"]').fill("10h")
        page.get_by_label("Whose rota").select_option("Doctor B")
        page.get_by_role("button", name="Show this person's details").click()
        expect(page.get_by_text("details entered for Doctor A are in force")).to_be_visible()
        expect(page.locator('[name="about.Doctor%20B.england:max-average"]')).to_have_value("")


def test_the_served_page_works_without_scripts(browser, address, tmp_path):
    rota = tmp_path / "rota.csv"
    rota.write_text("start,end\n2026-02-02 08:00,2026-02-02 17:00\n")
    with browser.new_context(java_script_enabled=False) as context:
        page = context.new_page()
        page.goto(address)
        page.get_by_label("Drop a rota here").set_input_files(rota)
        page.get_by_role("button", name="Read the file").click()
        page.get_by_role("button", name="Check the rota").click()
        expect(page.locator("h1")).to_contain_text("complies with England's")
