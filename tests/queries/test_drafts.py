"""A comparison, or a worst case, gives its answer first and then its rotas."""

import threading
from itertools import pairwise

import pytest

from rotaproof import compare, parse_demand, rank, worst
from rotaproof.report.content.rules.comparison import comparison_blocks
from rotaproof.report.content.rules.ranking import ranking_blocks
from rotaproof.report.content.rules.worst import worst_blocks
from rotaproof.report.text.renderer import as_text
from rotaproof.search.implication.witness_choice import Examples
from rotaproof.solver.interface import Solver

ENGLAND, NEW_DEAL = "england:only=peak-week+rest+nights", "new-deal:only=shift-length+time-off+consecutive-days"
QUESTIONS = [
    (ENGLAND, NEW_DEAL),
    (NEW_DEAL, f"{NEW_DEAL},consecutive-days=customary"),
    (f"{ENGLAND},max-week=60h", ENGLAND),
    (ENGLAND, ENGLAND),
]


def with_drafts(a, b, **options):
    drafts = []
    return compare(a, b, so_far=drafts.append, **options), drafts


def text_of(result):
    return as_text(comparison_blocks(result))


@pytest.mark.parametrize(("a", "b"), QUESTIONS)
def test_each_draft_only_adds_to_the_report(a, b):
    result, drafts = with_drafts(a, b, polish_all=False)
    texts = [text_of(each) for each in (*drafts, result) if not each.is_provisional]
    assert len(texts) > 2
    assert all(later.startswith(earlier) for earlier, later in pairwise(texts))
    assert texts[-1] == text_of(compare(a, b, polish_all=False))


def test_each_draft_of_a_departments_comparison_only_adds_to_the_report():
    demand = parse_demand("shift,start,end,Mon-Sun\nNight,20:00,08:00,1")
    result, (draft,) = with_drafts(ENGLAND, f"{ENGLAND},max-nights=3", demand=demand, weeks=3, polish_all=False)
    assert draft.relation == result.relation == "looser"
    assert text_of(result).startswith(text_of(draft))


def test_the_verdict_is_given_before_any_rota_is_polished(monkeypatch):
    verdict_is_out, seen_first = threading.Event(), []
    monkeypatch.setattr(Examples, "_polish_each", lambda *_, **__: seen_first.append(verdict_is_out.wait(30)))
    compare(*QUESTIONS[1], so_far=lambda draft: draft.is_provisional or verdict_is_out.set())
    assert seen_first and all(seen_first)


def test_drafts_arrive_in_the_callers_thread_and_can_stop_the_search():
    def stop(_):
        raise KeyboardInterrupt(threading.get_ident())

    with pytest.raises(KeyboardInterrupt, match=str(threading.get_ident())):
        compare(ENGLAND, NEW_DEAL, so_far=stop)


def test_half_an_answer_claims_nothing_about_the_other_direction():
    _, (first, *_) = with_drafts(f"{ENGLAND},max-week=60h", ENGLAND)
    assert first.is_provisional and first.relation == "undecided"
    assert text_of(first).startswith("So far, only half of the answer is known")
    assert "stricter" not in text_of(first) and "Time ran out" not in text_of(first)


def test_only_the_rota_that_is_shown_is_polished_unless_all_are_asked_for():
    brief, full = (compare(NEW_DEAL, ENGLAND, polish_all=each).a_implies_b for each in (False, True))
    assert [each.status for each in brief.findings] == [each.status for each in full.findings] == ["refuted"] * 3
    assert {each.breaks for each in brief.witnesses} == {each.breaks for each in full.witnesses}
    assert brief.witnesses[0].grade == "workable" and not any(each.is_polished for each in brief.witnesses[1:])
    assert all(each.is_polished and each.grade == "workable" for each in full.all_witnesses)


def test_a_plain_difference_is_shown_without_the_solver(monkeypatch):
    monkeypatch.setattr(Solver, "check", lambda *_: pytest.fail("the solver was asked"))
    result = compare("england:only=peak-week", "england:only=nights", polish_all=False)
    assert result.relation == "incomparable"
    assert [each.witnesses[0].grade for each in (result.a_implies_b, result.b_implies_a)] == ["workable"] * 2


def test_a_worst_case_gives_its_best_so_far_and_then_its_answer_before_any_workable_rota():
    drafts = []
    result = worst("duty", "new-deal:only=shift-length+time-off", so_far=drafts.append)
    *rising, answer = drafts
    assert rising and all(each.pending == "verdict" and each.value <= result.value <= each.bound for each in rising)
    assert as_text(worst_blocks(rising[0])).startswith("So far, the most found")
    assert (answer.status, answer.workable) == ("optimal", None)
    assert as_text(worst_blocks(result)).startswith(as_text(worst_blocks(answer)))


def test_a_ranking_shows_one_workable_rota_and_polishes_no_other():
    result = rank("new-deal:only=consecutive-days", "consecutive-days", polish_all=False)
    first, *others = (witness for each in result.implies.values() for witness in each.witnesses)
    assert first.grade == "workable" and others and not any(each.is_polished for each in others)
    assert as_text(ranking_blocks(result)).count("A rota that breaks") == 1


def test_a_row_whose_rota_is_unrealistic_says_that_no_better_one_was_sought():
    text = " ".join(text_of(compare("wtr:only=daily-rest", NEW_DEAL, polish_all=False)).split())
    (row,) = [each for each in text.split(" - ") if each.startswith("“At least 8h off between duty periods” can be")]
    assert "(no realistic rota has been looked for)" in row
