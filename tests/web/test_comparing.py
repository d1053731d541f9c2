import html
import re

import pytest

from rotaproof.language import load_rules, parse_rules
from rotaproof.web.examples import examples
from rotaproof.web.forms import rule_form
from rotaproof.web.forms.rule_form import built_in_sets
from tests.web.forms import errors, finished, job

SHORTER = {"a": "new-deal", "b": "new-deal", "a.new-deal:max-shift": "13h"}


def box(response, side):
    return html.unescape(re.search(rf'<textarea id="{side}.text".*?>\n(.*?)</textarea>', response.text, re.DOTALL)[1])


def test_a_reading_that_is_set_aside_is_offered_with_its_reason(client):
    page = client.get("/compare").text
    assert "A week is 7 calendar days (set aside)</option>" in page
    assert "The reading that a week is 7 calendar days is set aside: any 168 hours replaced it" in page


def test_two_limits_are_compared_and_the_form_is_there_to_come_back_to(client, memory):
    report = finished(client, memory, client.post("/compare", data=SHORTER | {"repeats": "on"})).text
    assert "The proposal is stricter than the current rules" in report
    assert "repeating rotas" in report
    again = client.get(re.search(r'href="(/compare\?[^"]*)"', report)[1]).text
    assert 'name="a.new-deal:max-shift" type="text" value="13h"' in again


@pytest.mark.parametrize("name", built_in_sets())
def test_a_set_opened_for_editing_means_what_was_chosen(client, name):
    rules = load_rules(name)
    limit, (choice, term) = rules.limits[0], next(iter(rules.choices.items()))
    changes = {limit.name: "47h", choice: term.readings[-1].name}
    form = {f"a.{name}:{item}": value for item, value in changes.items()} | {"a": name, "edit": f"a.{name}"}
    edited = parse_rules(box(client.post("/compare", data=form), "a"))
    chosen = rules.adjusted(",".join(f"{item}={value}" for item, value in changes.items()))
    assert [rule.clauses for rule in edited.rules] == [rule.clauses for rule in chosen.rules]
    assert edited.title == f"Edited from: {rules.title}"


@pytest.mark.parametrize(("name", "rule"), [("england", "rest"), ("scotland", "wtr/average")])
def test_one_rule_can_be_kept_for_editing(client, name, rule):
    response = client.post("/compare", data={"a": name, f"a.{name}.only": rule, "edit": f"a.{name}"})
    (kept,) = parse_rules(box(response, "a")).rules
    assert kept.clauses == load_rules(f"{name}:only={rule}").rules[0].clauses


def test_the_mistakes_of_both_sides_are_shown_at_once_and_the_text_is_kept(client):
    text = 'rule a "</textarea>"\n  every shift: lenght <= 9h'
    response = client.post("/compare", data={"a": rule_form.OWN, "a.text": text, "timeout": "forever"})
    assert list(errors(response)) == ["a.text", "b", "timeout"]
    assert "ine 2" in errors(response)["a.text"]
    assert box(response, "a") == text


def test_the_smallest_rota_is_refused_beside_a_departments_cover(client):
    response = client.post("/compare", data=SHORTER | {"staffed": "on", "smallest": "on"})
    assert "all of its cover" in errors(response)["smallest"]


@pytest.mark.parametrize("name", examples("compare"))
def test_an_example_starts_a_search_that_can_be_cancelled(client, memory, name):
    response = client.post("/compare", data={"example": name})
    assert response.status_code == 303
    client.post(response.location)
    search = job(memory, response)
    assert search.finished.wait(30)
    assert not search.failure


def test_an_unknown_example_or_report_is_not_found(client):
    assert client.post("/compare", data={"example": "../secrets"}).status_code == 404
    assert "forgets them all when it stops" in client.get("/report/unknown").text
