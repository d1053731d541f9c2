from rotaproof.messages import ByMedium, Message, Setting
from rotaproof.report.blocks import Bullets, Fold, Headline, Hint, Paragraph, Phrase, Section, Table, on_page
from rotaproof.report.html.renderer import render_blocks
from rotaproof.report.text.renderer import TextRenderer, as_text
from rotaproof.report.text.terminal import Terminal, harmless


def lines(blocks, terminal=None, **options):
    return "".join(TextRenderer(terminal or Terminal(), **options).render(blocks)).splitlines()


def test_controls_are_spelt_out_and_other_letters_kept():
    assert harmless("Zoë\x1b[0m\n\u202e\udc80") == "Zoë\\x1b[0m\\n\\u202e\\udc80"


def test_no_block_lets_a_control_code_through():
    bad = "\x1b[2J" + "x" * 120
    cell = Phrase(bad, note=bad)
    tables = [Table(bad, (bad, bad), [(cell, cell)], kind) for kind in ("list", "figures", "week")]
    text = as_text([Headline(bad, lede=[Paragraph(bad)]), Section(bad, [Bullets([cell]), *tables], cell), Hint(bad)])
    assert "\\x1b" in text and "\x1b" not in text


def test_a_bullet_wraps_without_splitting_a_name():
    bullet = Bullets(["It meets new-deal:consecutive-days=customary in full"])
    assert lines([bullet], Terminal(30)) == ["- It meets", "  new-deal:consecutive-days=customary", "  in full"]


def test_columns_line_up_whatever_the_width_of_their_letters_and_their_colour():
    table = Table("", ("", ""), [("医師", "a"), (Phrase("e\u0301", "strong"), "b")])
    assert lines([table], Terminal(colour=True))[1:] == ["医師  a", "\x1b[1me\u0301\x1b[0m     b"]


def test_only_a_list_puts_its_last_column_under_a_row_that_is_too_wide():
    rows = [("x" * 60, "the last cell of a long row, which has no room left")]
    assert lines([Table("", ("A", "B"), rows)])[1:] == ["x" * 60, f"  {rows[0][1]}"]
    assert lines([Table("", ("A", "B"), rows, "figures")])[1].startswith("x" * 60 + "  the last")


def test_an_empty_section_is_left_out_and_gaps_never_pile_up():
    empty = Section("Empty", [Paragraph(""), Bullets([]), Table("", ("A",), [])])
    report = [empty, Paragraph("one"), empty, Section("Two", [Paragraph("two")]), empty]
    assert as_text(report) == "one\n\nTwo\n  two\n"
    assert len(list(render_blocks(report))) == 2


def test_a_list_is_cut_short_only_if_the_rest_can_be_asked_for():
    report = [Bullets(["a", "b", "c"], most=1), Hint("Add --all.", unless="all")]
    assert lines(report) == ["- a", "and 2 more (--all lists them)", "Add --all."]
    assert lines(report, options={"all"}) == lines(report, has_all_option=False) == ["- a", "- b", "- c"]


def test_each_medium_has_its_own_words_for_a_setting_and_its_own_blocks():
    advice = Message("Give ", Setting.TO, ByMedium(terminal=" DATE"), ".")
    report = [Paragraph(advice), Bullets([advice]), on_page(Paragraph("Look.")), Hint("Add --all.")]
    assert lines(report) == ["Give --to DATE.", "- Give --to DATE.", "Add --all."]
    html = "".join(render_blocks(report))
    assert (html.count("Give “Last day”."), "Look." in html, "--" in html) == (2, True, False)


def test_each_block_is_shown_before_the_next_is_made_and_a_closed_fold_is_never_made():
    made = []

    def report():
        for text in ("first", "second"):
            made.append(text)
            yield Paragraph(text)

    for renderer in (TextRenderer().render, render_blocks):
        made.clear()
        assert "first" in next(renderer(report()))
        assert made == ["first"]
    made.clear()
    assert (as_text([Fold("Closed", report())]), made) == ("", [])
