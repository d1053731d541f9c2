"""Compare rules."""

import pytest
from playwright.sync_api import expect

from tests.browser.scans import assert_usable
from tests.browser.steps import EXAMPLES, follow, press, saved, unfold, verdict, verdict_of_the_command
from tests.report.html.parsing import MARKUP

pytestmark = pytest.mark.thorough
SIDES = ("new-deal", "new-deal:consecutive-days=customary")


def with_the_new_deal(site):
    follow(site, "Compare rules")
    sides = [site.get_by_role("group", name=side) for side in ("First set of rules", "Second set of rules")]
    for side in sides:
        side.get_by_role("radio", name="as Todd formalised it").check()
    return sides


def test_two_readings_are_compared_on_real_rotas_and_for_a_department(site, tmp_path):
    _, side_b = with_the_new_deal(site)
    unfold(side_b, "Readings")
    side_b.get_by_role("combobox", name="days on duty in a row").select_option("customary")
    unfold(site, "your own rotas")
    site.get_by_label("Rota files").set_input_files(EXAMPLES / "banding.csv")
    press(site, "Compare")
    assert verdict(site) == verdict_of_the_command(tmp_path, "compare", *SIDES)
    expect(site.locator("main")).to_contain_text("Doctor B")
    assert_usable(site)
    unfold(site, "Save a picture")
    assert saved(site, "Save picture 1").read_text("utf-8").count("<svg")

    follow(site, "Change and run again")
    expect(site.get_by_text("banding.csv")).to_be_visible()
    unfold(site, "your own cover")
    site.get_by_label("Search only the rolling rotas").check()
    site.get_by_label("Number of doctors").fill("10")
    assert_usable(site)
    press(site, "Compare")
    staffed = ("--demand", EXAMPLES / "demand.csv", "--weeks", 10)
    assert verdict(site) == verdict_of_the_command(tmp_path, "compare", *SIDES, *staffed)


def test_editing_a_rule_with_a_mistake_on_the_way(site):
    side_a, _ = with_the_new_deal(site)
    unfold(side_a, "Limits")
    press(site, "Edit the text")
    box = side_a.get_by_label("the rule text")
    text = box.input_value() + f'\nrule short "{MARKUP}"\n  every shift: lenght <= 12h\n'
    box.fill(text)
    press(site, "Compare")
    expect(side_a.get_by_role("alert")).to_contain_text("Did you mean 'length'?")
    assert box.evaluate("box => box.value.slice(box.selectionStart)").startswith("lenght")

    box.fill(text.replace("lenght", "length"))
    press(site, "Compare")
    assert verdict(site) == "The edited rules are stricter than the New Deal."
    expect(site.get_by_role("heading", name=MARKUP)).to_be_visible()
    assert_usable(site)


def test_the_worst_that_rules_allow(site, tmp_path):
    follow(site, "Compare rules")
    follow(site, "The worst that rules allow")
    assert_usable(site)
    press(site, "The heaviest week")
    assert verdict(site) == verdict_of_the_command(tmp_path, "worst", "work", "--rules", "new-deal")
    assert_usable(site)


def test_the_verdict_is_on_the_page_while_the_example_rotas_are_still_being_found(site):
    follow(site, "Compare rules")
    for side, rules in (
        ("First set of rules", "2016 contract as amended"),
        ("Second set of rules", "Scotland's limits"),
    ):
        site.get_by_role("group", name=side).get_by_role("radio", name=rules).check()
    press(site, "Compare")
    expect(site.locator("[data-draft]")).to_contain_text("neither is stricter", timeout=60_000)
    expect(site.locator("[data-draft]")).to_contain_text("can be broken", timeout=60_000)
    press(site, "Cancel")
    expect(site.locator("main")).to_contain_text("neither is stricter")
