import html
import re
from dataclasses import replace
from pathlib import Path

import pytest

from rotaproof import ReadOptions, compare, parse_rules, read_file
from rotaproof.report.content.rules.anonymity import KnownNames
from rotaproof.report.html import render_briefing
from rotaproof.results.claims import Claim
from tests.report.html.briefings import NOW, PROPOSAL, compared, department, tried_on
from tests.report.html.parsing import MARKUP

EXAMPLES = Path(__file__).parents[3] / "examples"
BANDS = "new-deal-bands:only=consecutive-days"


def text(result):
    body = re.sub(r"(?s)<style>.*?</style>", "", render_briefing(result))
    return " ".join(html.unescape(re.sub(r"<.*?>", " ", body)).split())


def headline(result):
    return html.unescape(re.search("<h1>(.*?)</h1>", render_briefing(result))[1])


def renal(*hours):
    return department("2026/Renal.csv", **dict(zip(("Jo_Smith", "Li_Ng", "Zoë_Okafor"), hours, strict=False)))


@pytest.mark.parametrize(
    ("hours", "news"),
    [
        ((12, 12, 8), "2 of 3 rotas would fail under the proposal."),
        ((14, 12, 8), "2 of 3 rotas would fail under the proposal, against 1 under the current rules."),
        ((14, 8, 8), "1 of 3 rotas would fail under the proposal, just as under the current rules."),
        ((8, 8, 8), "None of the 3 rotas would fail under the proposal."),
    ],
)
@pytest.mark.parametrize("order", [(NOW, PROPOSAL), (PROPOSAL, NOW)])
def test_the_news_comes_first_whichever_side_is_the_proposal(hours, news, order):
    result = tried_on(renal(*hours), result=compared(*order))
    assert headline(result) == news
    assert f"Renal 3 {sum(each > 13 for each in hours)} {sum(each > 10 for each in hours)}" in text(result)
    assert "This rota meets the current rules, but breaks" in text(result)


def test_what_could_not_be_checked_is_not_counted_and_not_named():
    result = tried_on(renal(12, 12, 8), unread=(("patel.csv", "patel.csv: 'Patel' is odd"),), warnings=("Jo Smith!",))
    (file,) = result.impact.outcomes
    rotas = (file.rotas[0]._replace(verdicts=("compliant", "undecided")), *file.rotas[1:])
    result = replace(result, impact=replace(result.impact, outcomes=(file._replace(rotas=rotas),)))
    assert headline(result) == "1 of 2 rotas that could be checked would fail under the proposal."
    assert "1 other rota is undecided. 1 file could not be read" in text(result)
    assert "has 1 warning" in text(result)
    assert not re.search("(?i)patel|smith", render_briefing(result))


@pytest.mark.parametrize(
    "name", ["jsmith", "Smith_team", "NgL", "JS", "zoe", "Dr Patel", "Patel's rota", "OKAFOR2026", "ling_rota"]
)
def test_a_file_that_may_be_named_after_a_doctor_is_not_named(name):
    said = text(tried_on(renal(8, 8, 8), department(f"{name}.csv", Ash=12, Birch=8)))
    assert "Department in file 2 2 0 1" in said
    assert name not in said


def test_files_of_one_rota_share_a_line_and_no_name_is_anywhere():
    result = tried_on(department("patel.csv", A=12), department("quinn.csv", Quinn=8), renal(12, 8, 8))
    assert "2 files with a single rota 2 0 1" in text(result)
    assert not re.search("(?i)patel|quinn|smith|okafor|2026/", render_briefing(result))


def test_a_rolling_rota_is_a_department_with_a_line_of_its_own():
    said = text(tried_on(renal(8, 8), read_file(EXAMPLES / "spreadsheets/template.csv")))
    assert "Department in file 2 1 0 1" in said and "template" not in said


def test_the_picture_says_that_its_rota_repeats():
    assert "made-up rota, which repeats every 4 weeks" in text(compare(NOW, PROPOSAL, polish_all=False))


def test_the_users_own_rules_stay_text_and_name_nobody(tmp_path):
    path = tmp_path / "patel.rules"
    path.write_text(f'rule own "Jo Smith, Dr Quinn {MARKUP}"\n  every shift: length <= 9h', "utf-8")
    result = tried_on(renal(12, 8), result=compare(NOW, str(path), smallest=True))
    assert not re.search("(?i)patel|quinn|smith", render_briefing(result))
    assert "“[name], [name] <" in text(result)
    assert "<script" not in render_briefing(result)


def test_names_are_found_however_they_are_joined_and_ordinary_words_are_left():
    names = KnownNames(["Amy Lee", "Jo Smith", "Tom Long", "Ann Day"])
    assert not re.search("(?i)smith|lee|patel", names.removed_from("JSmith, AmyLee, amylee, DrSmith, dr Patel, Smiths"))
    assert names.removed_from("Long nights, day after day, for Tom Long") == "Long nights, day after day, for [name]"


def test_the_first_set_comes_before_unless_it_is_a_change_to_the_second():
    result = tried_on(renal(12, 8), result=compared("england:only=shift-length,max-shift=10h", "wtr"))
    assert "“Before” is under the proposal" in text(result)


def test_the_rule_behind_the_new_failures_is_named_and_pictured():
    result = compare("england", str(EXAMPLES / "local-agreement.rules"), polish_all=False)
    said = text(tried_on(read_file(EXAMPLES / "department.csv"), result=result))
    assert "behind most new failures is “At most 3 nights in a row” (6 rotas)" in said
    assert "but breaks “At most 3 nights in a row”" in said


def test_people_who_were_left_out_of_the_counts_or_the_cover_are_mentioned():
    chosen = read_file(EXAMPLES / "banding.csv", ReadOptions(person="Doctor A"))
    said = text(compare(NOW, PROPOSAL, on=chosen, demand=chosen, timeout=0.001))
    assert "1 other rota was left out by choice" in said and "That cover leaves out 1 person" in said
    assert "time ran out before any rota was found" in said


def test_departments_that_do_not_fit_are_added_up():
    files = [department(f"Unit {number}.csv", Ash=12 if number > 37 else 8, Birch=8) for number in range(40)]
    said = text(tried_on(*files))
    shown = len(re.findall(r"Unit \d+", said))
    assert 12 <= shown < 40
    assert "Unit 38 2 0 1 Unit 39 2 0 1" in said
    assert f"The other {40 - shown} files together {2 * (40 - shown)} 0 0" in said


def test_pay_is_an_estimate_in_each_persons_own_unit():
    result = compared(BANDS, f"{BANDS},max-stretch=500h")
    assert "compare again on your rotas" in text(result)
    said = text(tried_on(read_file(EXAMPLES / "banding.csv"), result=result))
    assert "estimate of pay a year falls for 1 rota (by 60 percentage points) and stays the same for 1 rota" in said
    assert "other readings give other estimates" in said
    paid = read_file(EXAMPLES / "banding.csv", ReadOptions(people_text="person,salary\nDoctor B,50000"))
    assert "falls for 1 rota (by £30,000)" in text(tried_on(paid, result=result))
    assert "Pay" not in text(compared())


def test_the_doctors_needed_are_as_sure_as_the_search_was():
    assert "for one department at a time, giving its rota as the cover" in text(compared())
    result = compare(NOW, NOW, demand=read_file(EXAMPLES / "spreadsheets/template.csv"))
    a, b = result.staffing.fewest

    def with_second(**changes):
        return replace(result, staffing=replace(result.staffing, fewest=(a, replace(b, **changes))))

    assert headline(with_second(weeks=9)).startswith("One department would need at least 9 doctors under the second")
    assert "9 doctors" not in headline(with_second(weeks=9, status="found"))
    assert "needs at most 9 doctors" in text(with_second(weeks=9, status="found"))
    assert "are equivalent, among rolling rotas" in headline(result)
    assert "template" not in text(result)


def test_each_relation_claims_no_more_than_was_shown():
    result = compared()
    assert headline(result) == "The proposal is stricter than the current rules."
    assert "What is proved about the rules covers rotas of any length" in text(result)
    assert "It is contrived" in text(result)
    assert "A rota that shows" not in text(compared(NOW, NOW))
    rest = parse_rules('rule rest "Rest"\n  every gap between shifts: length >= 11h')
    assert "neither is stricter" in headline(compare(NOW, rest, smallest=True))

    proved = result.b_implies_a
    undecided = replace(result, b_implies_a=replace(proved, claim=Claim(proved.claim.asked)))
    assert "undecided whether one is stricter" in text(undecided)
    narrow = [replace(each, scope=replace(each.scope, days=28)) for each in proved.claim.proofs]
    bounded = replace(result, b_implies_a=replace(proved, claim=replace(proved.claim, proofs=tuple(narrow))))
    assert headline(bounded).endswith("but only as far as was searched.")
    assert "The search covered only rotas of 28 days" in text(bounded)
    assert "proved" not in text(bounded) + text(undecided)
