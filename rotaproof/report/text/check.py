"""The verdicts of `check`: every rule for one person; for many, a summary and then what needs attention."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from rotaproof.phrases import capitalised, counted, listed
from rotaproof.report import wording
from rotaproof.report.text.calendar import draw_calendar
from rotaproof.report.text.page import Page, Style, Styled
from rotaproof.results.checking import CheckResult, PersonResult, RuleResult

VERDICT_STYLES: dict[str, Style] = {"compliant": "good", "breach": "bad", "undecided": "caution"}
_LABELS = {  # the gravest first
    "breach": Styled("BREACH", "bad"),
    "undecided": Styled("undecided", "caution"),
    "advice": Styled("advice", "caution"),
    "pass": Styled("pass"),
}
_Row = tuple[Styled, str, str]  # a verdict, a title and a figure
_MOST_BREACHES = 5
_MOST_NAMES = 30
_MOST_MARKED = 40


def write_check(page: Page, result: CheckResult, *, everything: bool = False) -> None:
    """With `everything`, each person is given in full, and no list is cut short."""
    page.say(wording.check(result), VERDICT_STYLES[result.verdict])
    if len(result.people) == 1:
        _in_full(page, result, result.people[0], everything)
    else:
        for person in result.people:
            if everything or person.verdict == "breach":
                page.gap()
                page.say(wording.person(person), VERDICT_STYLES[person.verdict])
                (_in_full if everything else _in_brief)(page, result, person, everything)
        if not everything:
            _undecided(page, result)
            _close_calls(page, result)
        _summary(page, result)
        page.say("" if everything else "For every figure, add --person NAME or --all.", "dim")
    page.gap()
    _notes(page, result)
    page.say(wording.unchecked(result.rules), "dim")


def _in_full(page: Page, result: CheckResult, person: PersonResult, everything: bool) -> None:
    for sentence in wording.sensitivity(person, result.rules):
        page.say(sentence, "caution" if person.alternatives else "", hang=2)
    for sentence in wording.remarks(person, result.rules):
        page.say(sentence, "caution", hang=2)
    for each in person.rules:
        if each.breaches:
            page.gap()
            _breaches(page, each, everything, indent=0)
    marked = {
        entry
        for each in person.rules
        if each.verdict == "breach"
        for breach in each.breaches
        if breach.end - breach.start != person.rota.length  # an average is no one shift's fault
        for entry in breach.entries
    }
    if 0 < len(marked) <= _MOST_MARKED:
        page.gap()
        draw_calendar(page, person.rota, marked, meaning="part of a breach", only_marked=True)
    page.gap()
    _rule_by_rule(page, _figure_rows(person.rules), sum(each.verdict == "not-applicable" for each in person.rules))


def _in_brief(page: Page, result: CheckResult, person: PersonResult, everything: bool) -> None:
    for each in person.rules:
        if each.verdict == "breach":
            _breaches(page, each, everything, indent=2)
    for sentence in (*wording.sensitivity(person, result.rules), *wording.remarks(person, result.rules)):
        page.say(sentence, indent=2, hang=2)


def _figure_rows(rules: Sequence[RuleResult]) -> Iterator[_Row]:
    for each in rules:
        if each.verdict != "not-applicable":
            working = each.figure.working if each.figure and not each.breaches else ""
            yield _LABELS[each.verdict], each.rule.heading, wording.figure(each) + (f": {working}" if working else "")


def _rule_by_rule(page: Page, rows: Iterable[_Row], idle: int) -> None:
    lines: list[tuple[Styled | str, Styled | str]] = []
    for label, title, figure in rows:
        lines += [(label, capitalised(title)), ("", Styled(figure, "dim"))]
    page.table(lines)
    if idle:
        page.say(f"Nothing here falls under {counted(idle, 'other rule')}.", "dim", indent=2, hang=2)


def _breaches(page: Page, result: RuleResult, everything: bool, indent: int) -> None:
    rule = result.rule
    kind = " (advice, not a breach)" if result.verdict == "advice" else ""
    page.say(f"{capitalised(rule.heading)}{kind} [{rule.name}]", "bold", indent=indent, hang=4)
    shown = result.breaches if everything else result.breaches[:_MOST_BREACHES]
    for breach in shown:
        cells = wording.cells(breach)
        page.say(breach.message + (f" [{cells}]" if cells else ""), indent=indent + 2, hang=2)
        page.say(breach.figure.working if breach.figure else "", "dim", indent=indent + 4)
    if hidden := len(result.breaches) - len(shown):
        page.say(f"and {hidden:,} more; --all lists them", indent=indent + 2)


def _summary(page: Page, result: CheckResult) -> None:
    rows: list[_Row] = []
    idle = 0
    for rule, *column in zip(result.rules.rules, *(person.rules for person in result.people), strict=True):
        failing = sum(bool(each.breaches) for each in column)
        verdicts = {each.verdict for each in column}
        label = next((label for verdict, label in _LABELS.items() if verdict in verdicts), None)
        if label is None:
            idle += 1
            continue
        at = min((at for at, each in enumerate(column) if each.verdict in _LABELS), key=lambda at: _room(column[at]))
        whose = f"{result.people[at].label}: " if column[at].figure or column[at].breaches else ""
        tally = Styled(f"{label.text} ({failing:,})", label.style) if failing else label
        rows.append((tally, rule.heading, whose + wording.figure(column[at])))
    page.gap()
    page.say("The worst figure for each rule:", "bold")
    _rule_by_rule(page, rows, idle)


def _room(result: RuleResult) -> tuple[bool, float]:
    """Least for the person who is furthest past a limit, or nearest to it."""
    figure = result.figure
    if figure is None or (found := figure.found) is None:
        return not result.breaches, float("-inf" if result.breaches else "inf")
    found_value, limit = float(found), float(figure.limit)
    return not result.breaches, (limit - found_value if figure.at_most else found_value - limit) / max(1, abs(limit))


def _undecided(page: Page, result: CheckResult) -> None:
    if names := [person.label for person in result.people if person.verdict == "undecided"]:
        page.gap()
        page.say(f"Undecided in the time given: {listed(names, _MOST_NAMES)}.", "caution", hang=2)


def _close_calls(page: Page, result: CheckResult) -> None:
    """Those who comply but have something to know, with each thing said once."""
    groups: defaultdict[str, list[str]] = defaultdict(list)
    complying = [person for person in result.people if person.verdict == "compliant"]
    for person in complying:
        for sentence in (*wording.alternatives(person), *wording.remarks(person, result.rules)):
            groups[sentence].append(person.label)
    for person in result.people:
        for each in person.rules:
            if each.verdict == "advice":
                groups[f"Advice missed, which is no breach: {each.rule.heading}."].append(person.label)
    for sentence, names in groups.items():
        page.gap()
        page.say(f"{listed(names, _MOST_NAMES)}:", "caution")
        page.say(sentence, indent=2, hang=2)
    page.gap()
    if result.rules.choices and (safe := [person.label for person in complying if not person.alternatives]):
        who = counted(len(safe), "rota complies", "rotas comply")
        page.say(f"{who} under every reading of the rules: {listed(safe, _MOST_NAMES)}.", hang=2)


def _notes(page: Page, result: CheckResult) -> None:
    notes: dict[str, None] = {}
    for person in result.people:
        for each in person.rules:
            if each.breaches and each.rule.note:
                notes[each.rule.note] = None
    for note in notes:
        page.say(f"Note: {note}", hang=2)
