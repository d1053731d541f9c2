"""Comparisons of two sets, rankings of readings and tipping points."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import replace
from itertools import combinations, takewhile, zip_longest

from rotaproof.language import RuleSet
from rotaproof.phrases import counted, in_quotes
from rotaproof.report import wording
from rotaproof.report.json.parts import Files
from rotaproof.report.text.calendar import draw_calendar
from rotaproof.report.text.impact import write_impact
from rotaproof.report.text.page import Page, Style, Styled
from rotaproof.report.wording.impact import figures_aside
from rotaproof.results.claims import Claim
from rotaproof.results.comparing import Comparison, Direction, Ranking, TippingPoint, Witness
from rotaproof.rota.times import WEEK

_SCREEN = 48  # lines
_LONG_ROTA = 6 * WEEK
_STYLES: dict[str, Style] = {"proved": "good", "bounded": "caution", "refuted": "bad", "undecided": "caution"}
_ANSWERS = {"proved": "yes", "bounded": "bounded", "refuted": "no", "undecided": "undecided"}
_KEY = {
    "proved": "yes: proved",
    "bounded": "bounded: it holds of some rotas, as the scope says",
    "refuted": "no: a rota shows it",
    "undecided": "undecided: no answer in the time given",
}


def write_comparison(
    page: Page,
    result: Comparison,
    files: Files,
    wider_command: str = "",
    *,
    explain: bool = False,
    everything: bool = False,
) -> None:
    """Unless `everything` is asked for, as much of it as fits a screen."""

    def fits(drawn: Collection[Witness] | None) -> bool:
        _comparison(trial := Page(page.width), replace(result, impact=None), files, wider_command, drawn, explain)
        return str(trial).count("\n") <= _SCREEN

    drawn: list[Witness] | None = None
    if not (everything or explain or fits(None)):
        forward, backward = result.a_implies_b, result.b_implies_a
        in_turn = zip_longest(*((*each.witnesses, *each.more_witnesses) for each in (forward, backward)))
        witnesses = [each for pair in in_turn for each in pair if each]
        drawn = witnesses[: sum(1 for _ in takewhile(fits, (witnesses[:n] for n in range(1, len(witnesses) + 1))))]
    _comparison(page, result, files, wider_command, drawn, explain)


def _comparison(
    page: Page, result: Comparison, files: Files, wider_command: str, drawn: Collection[Witness] | None, explain: bool
) -> None:
    """With some witnesses named as `drawn`, the account is brief, and has no others."""
    forward, backward = result.a_implies_b, result.b_implies_a
    page.say(wording.relation(result), "bold")
    page.say(wording.doctors(result.staffing), "bold")
    page.say(figures_aside(result.a, result.b))
    if rows := wording.differences(result):
        page.gap()
        cells = ((row.side, Styled(row.answer, _STYLES[row.status]), row.title) for row in rows)
        page.table(cells, headings=wording.DIFFERENCES)
    if result.impact:
        write_impact(page, result.impact)
    if result.staffing and not result.staffing.weeks:
        return
    _direction(page, forward, "A", "B", result.a, result.b, files, explain, drawn)
    _direction(page, backward, "B", "A", result.b, result.a, files, explain, drawn)
    page.gap()
    if not (forward.holds or backward.holds):
        scope = forward.scope
        page.say(wording.scope(scope) if scope.doctors else wording.searched(scope.among), "dim", hang=2)
    if drawn is None and any(each.no_workable for each in (*forward.all_witnesses, *backward.all_witnesses)):
        page.say(wording.WORKABLE, "dim", hang=2)
    if drawn is not None:
        shown = f"{len(drawn)} of {counted(len(forward.all_witnesses + backward.all_witnesses), 'rota')} shown"
        page.say(f"{shown}. Add --all for every rota in full, and what each other rule follows from.", hang=2)
        for folder in {path.parent for path in files.values()}:
            page.verbatim(f"Saved {counted(len(files), 'rota')} in {folder}")
    if result.could_matter:
        page.say(wording.wider(result) + (" To widen it, run:" if wider_command else ""), "caution")
        page.verbatim(wider_command, indent=2)


def write_tipping(page: Page, result: TippingPoint, files: Files, *, explain: bool = False) -> None:
    page.say(wording.tipping(result), "bold")
    for direction, value in ((result.holds, result.value), (result.fails, result.beyond)):
        if direction:
            _direction(page, direction, wording.with_limit(result, value), "B", result.a, result.b, files, explain)


def write_ranking(page: Page, result: Ranking, files: Files, *, explain: bool = False) -> None:
    page.say(wording.ranking(result), "bold")
    page.gap()
    for name, title in wording.reading_titles(result).items():
        page.say(f"{name}: {title}", indent=2, hang=2)
    page.gap()
    page.say("Does every rota that meets the row's reading also meet the column's?")
    page.gap()
    page.table(
        ([row, *(_answer(result, row, column) for column in result.readings)] for row in result.readings),
        headings=("", *result.readings),
    )
    page.gap()
    statuses = {direction.status for direction in result.implies.values()}
    page.say("; ".join(text for status, text in _KEY.items() if status in statuses) + ".", "dim", indent=2)
    page.gap()
    pairs = list(combinations(result.readings, 2))
    related = [pair for pair in pairs if result.relation(*pair) != "incomparable"]
    for one, other in related:
        page.say(wording.between(one, other, result.implies[one, other], result.implies[other, one]), hang=2)
    if len(related) < len(pairs):
        page.say(f"In every {'other ' if related else ''}pair, each reading allows a rota that the other forbids.")
    for (one, other), direction in result.implies.items() if explain else ():
        for each in direction.findings:
            write_explanation(page, f"Why {each.rule} holds under {other}, given {one}:", each.claim)
    page.gap()
    directions = list(result.implies.values())
    scopes = dict.fromkeys(wording.scope(each.scope) for each in directions if each.holds)
    for line in scopes or [wording.searched(each.scope.among) for each in directions[:1]]:
        page.say(line, "dim", hang=2)
    for path in files.values():
        page.verbatim(f"Saved {path}")


def write_explanation(page: Page, heading: str, claim: Claim | None) -> None:
    if sentences := wording.explanation(claim):
        page.gap()
        page.say(heading, "bold", indent=2, hang=2)
        for sentence in sentences:
            page.say(sentence, indent=4, hang=2)
        page.gap()


def _answer(result: Ranking, row: str, column: str) -> Styled:
    if row == column:
        return Styled("-", "dim")
    status = result.implies[row, column].status
    return Styled(_ANSWERS[status], _STYLES[status])


def _direction(
    page: Page,
    direction: Direction,
    premises: str,
    conclusion: str,
    given: RuleSet,
    asked: RuleSet,
    files: Files,
    explain: bool,
    drawn: Collection[Witness] | None = None,
) -> None:
    page.gap()
    page.say(wording.direction(direction, premises, conclusion, given), _STYLES[direction.status], hang=2)
    if direction.no_duty:
        return
    for witness in direction.all_witnesses:
        if drawn is None or any(witness is each for each in drawn):
            _witness(page, witness, premises, conclusion, files, brief=drawn is not None)
    if drawn is None and not direction.understaffed:
        _other_rules(page, direction, premises, given, asked)
    for each in direction.findings if explain else ():
        write_explanation(page, f"Why {wording.titled(asked, [each.rule])} holds in {conclusion}:", each.claim)
    if direction.holds:
        page.say(wording.scope(direction.scope), "dim", indent=2, hang=2)


def _witness(page: Page, witness: Witness, allows: str, forbids: str, files: Files, *, brief: bool) -> None:
    rota, rule = witness.rota, witness.rule
    page.gap()
    page.say(f"This one breaks {in_quotes(rule.heading)} ({rule.name}):", "bold", indent=2, hang=2)
    cut = brief and rota.length > _LONG_ROTA and 0 < len(witness.breach.entries) < len(rota.duty)
    draw_calendar(page, rota, witness.breach.entries, meaning="part of the breach", only_marked=cut)
    page.say("Only the weeks of the breach are shown." * cut, "dim", indent=2)
    page.gap()
    figures = (witness.counterpart.figure if witness.counterpart else None, witness.breach.figure)
    sentences = (wording.allowed(witness, allows), wording.forbidden(witness, forbids))
    for sentence, figure in zip(sentences, figures, strict=True):
        page.say(sentence, indent=2, hang=2)
        page.say(figure.working if figure else "", "dim", indent=4)
    page.say(wording.also_broken(witness), indent=2, hang=2)
    page.say(wording.grade(witness), "caution" if witness.grade == "contrived" else "", indent=2, hang=2)
    if rota in files and not brief:
        page.verbatim(f"Saved as {files[rota]}", indent=2)


def _other_rules(page: Page, direction: Direction, premises: str, given: RuleSet, asked: RuleSet) -> None:
    """What became of each rule that has no witness, so that none seems to have been passed over."""
    shown = {witness.breaks for witness in direction.witnesses}
    rest = [each for each in direction.findings if each.rule not in shown]
    groups: defaultdict[str, list[str]] = defaultdict(list)
    for each in rest:
        if not each.shared:
            groups[wording.finding(each, premises, given)].append(each.rule)
    if groups and shown:
        page.gap()
    for outcome, names in groups.items():
        page.say(f"{'Each of ' * (len(names) > 1)}{wording.titled(asked, names)} {outcome}.", indent=2, hang=2)
    if (shared := sum(each.shared for each in rest)) and (groups or not shown):
        page.say(f"{counted(shared, 'rule is', 'rules are')} the same on both sides.", indent=2)
