"""A report is printed piece by piece, while its search is still running."""

from rotaproof.cli import console
from rotaproof.cli.live_report import LiveReport
from rotaproof.report.blocks import Headline, Paragraph
from rotaproof.report.drafts import Drafts
from rotaproof.report.text.renderer import TextRenderer
from rotaproof.search.implication.direction import DirectionSearch

VERDICT, GUESS = Headline("A is stricter."), Headline("They differ.")


def test_a_draft_prints_only_what_it_adds(capsys):
    live = LiveReport(TextRenderer())
    for blocks in ([VERDICT], [VERDICT], [VERDICT, Paragraph("A rule.")]):
        live.show(blocks)
    assert capsys.readouterr().out == "A is stricter.\n\nA rule.\n"


def test_a_provisional_answer_is_printed_only_when_the_search_is_slow(capsys, monkeypatch):
    clock = [0]
    monkeypatch.setattr("rotaproof.report.drafts.monotonic", lambda: clock[0])
    drafts = Drafts(LiveReport(TextRenderer()).show, lambda _: None)
    drafts.offer([GUESS], is_provisional=True)
    for clock[0], printed in ((1, ""), (100, "They differ.\n"), (1000, "")):
        drafts.progress("Searching")
        assert capsys.readouterr().out == printed
    drafts.offer([VERDICT], is_provisional=False)
    assert capsys.readouterr().out == "\nA is stricter.\n"


def test_the_verdict_is_written_before_the_rules_are_settled(rotaproof, monkeypatch):
    written, honest = [], DirectionSearch.settle_rules
    written_first = []

    def settle_rules(*arguments, **options):
        written_first.append("".join(written))
        honest(*arguments, **options)

    monkeypatch.setenv("ROTAPROOF_SOLVER", "in-process")
    monkeypatch.setattr(console, "write", written.append)
    monkeypatch.setattr(DirectionSearch, "settle_rules", settle_rules)
    assert rotaproof("compare england:only=rest+nights new-deal:only=time-off").status == 1
    assert " stricter than " in " ".join(written_first[0].split())
    assert "Examples" not in written_first[0] and "Examples" in "".join(written)
