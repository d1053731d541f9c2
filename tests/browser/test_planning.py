"""Fix or design a rota."""

import pytest
from openpyxl import load_workbook
from playwright.sync_api import expect

from rotaproof import check, read_file
from tests.browser.scans import assert_usable
from tests.browser.steps import EXAMPLES, drop, follow, pick, press, saved, unfold, verdict, verdict_of_the_command

pytestmark = pytest.mark.thorough
WORKBOOK = EXAMPLES / "spreadsheets/department.xlsx"


def test_a_workbook_is_repaired_and_comes_back_and_is_tried_with_overruns(site, tmp_path):
    follow(site, "Fix or design a rota")
    drop(site, WORKBOOK.name, WORKBOOK.read_bytes())
    assert_usable(site)
    press(site, "Repair the rota")
    assert verdict(site) == verdict_of_the_command(tmp_path, "repair", WORKBOOK, "--rules", "england", "--fair")
    assert_usable(site)
    repaired = saved(site, "Save your file with these changes")
    assert load_workbook(repaired).sheetnames == load_workbook(WORKBOOK).sheetnames
    assert check(read_file(repaired).rotas, "england").verdict == "compliant"

    follow(site, "Allow for overruns")
    pick(site, "Doctor B")
    site.get_by_label("Shifts may end late by").fill("45m")
    press(site, "Allow for overruns")
    asked = (WORKBOOK, "--rules", "england", "--person", "Doctor B", "--overrun", "45m")
    assert verdict(site) == verdict_of_the_command(tmp_path, "prove", *asked)


def test_a_rota_is_designed_from_a_typed_table(site):
    follow(site, "Fix or design a rota")
    follow(site, "Design a new rota")
    site.get_by_role("group", name="The shift Day", exact=True).get_by_label("Mon").fill("lots")
    press(site, "Design the rota")
    expect(site.get_by_role("alert")).to_contain_text("'lots'")
    assert_usable(site)
    site.get_by_role("group", name="The shift Day", exact=True).get_by_label("Mon").fill("3+")
    unfold(site, "their own dated rota")
    site.get_by_label("First day").fill("2026-08-05")
    site.get_by_label("Last day").fill("2026-10-13")
    names = [f"Doctor {letter}" for letter in "ABCDEFGHIJ"]
    site.get_by_label("Their names").fill("\n".join(names))
    press(site, "Design the rota")
    assert "England" in verdict(site)
    assert_usable(site)
    rotas = read_file(saved(site, "Save the workbook")).rotas
    assert [rota.person for rota in rotas] == names
    assert check(rotas, "england").verdict == "compliant"


def test_a_long_search_shows_progress_and_is_cancelled_without_losing_the_rota(site):
    rows = (f"Slot {n},2026-02-{day:02} 08:00,2026-02-{day:02} 20:30" for n in range(99) for day in range(2, 23, 3))
    follow(site, "Fix or design a rota")
    drop(site, "large.csv", "\n".join(["person,start,end", *rows]).encode())
    follow(site, "Allow for overruns")
    press(site, "Allow for overruns")
    expect(site.get_by_role("status")).not_to_have_text("Starting")
    press(site, "Cancel")
    expect(site.locator("h1")).to_have_text("Cancelled")
    follow(site, "Change and run again")
    pick(site, "Slot 7")
    press(site, "Allow for overruns")
    assert "Slot 7" in verdict(site)
