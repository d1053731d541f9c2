"""The report of `repair`: the changes, what they mend, and whose hours move."""

from collections.abc import Iterator
from pathlib import Path

from rotaproof.phrases import capitalised
from rotaproof.report.blocks import Block, Bullets, Columns, Fold, Hint, Paragraph, Phrase, Section, Table, on_page
from rotaproof.report.content import pictures
from rotaproof.report.content.parts import OUTCOME_STYLES, headline, rule_table, said_once, saved_as
from rotaproof.report.content.rotas.check import findings, people_by_rules, person_reports
from rotaproof.report.wording import duties, repairs, verdicts
from rotaproof.report.wording.titles import changes_made
from rotaproof.results.checking import CheckResult, PersonResult
from rotaproof.results.planning import Repair
from rotaproof.rota.times import format_duration


def repair_blocks(result: Repair, saved: Path | None = None) -> Iterator[Block]:
    """Yield the report on a repair or, if there is none, on what is wrong."""
    before, rules = result.before, result.before.rules
    lede: list[Block] = [Paragraph(changes_made(rules))]
    if result.changes and not result.swaps:
        lede.append(Paragraph("Cover was not considered: someone else may have to work the hours that change."))
    if not result.changes and len(before.people) == 1:
        lede += person_reports(before)[0].caveats()
    yield headline(repairs.answer(result), OUTCOME_STYLES[result.status], *lede)
    if result.changes and result.after:
        yield from _changes(result, result.after)
    else:
        yield from findings(person_reports(before), rules)
    if before.verdict != "compliant":
        yield Paragraph(repairs.scope(result), "soft")
        yield from _hints(result)
    if result.changes and not saved:
        yield Hint("To save the repaired rota, add --out DIR, or --save-copy FILE for a copy of your own file.")
    yield from saved_as(saved)


def _changes(result: Repair, after: CheckResult) -> Iterator[Block]:
    yield Section("The changes", [_table_of_changes(result)])
    yield Section("Hours gained and lost", [_hours_moved(result)])
    names = [person.person for person in after.people]
    yield Section("Worth knowing about the repaired rota", [said_once(repairs.person_remarks(result), names)])
    pairs = zip(result.before.people, after.people, strict=True)
    yield Section("What this mends", (_before_and_after(*pair) for pair in pairs))
    if len(after.people) == 1:
        verdicts_after = rule_table(after.people[0].rules)
    else:
        verdicts_after = people_by_rules(person_reports(after), after.rules)
    yield on_page(Fold("Every rule, after the changes", verdicts_after, printed=True))


def _table_of_changes(result: Repair) -> Table:
    rows = []
    for change in result.changes:
        was = Phrase(duties.dated_duty(change.before), note=change.before.cell)
        if change.to is not None:
            rows.append((was, change.person, change.to))
        else:
            becomes = duties.dated_duty(change.after) if change.after else "Off"
            rows.append((was, becomes, capitalised(duties.change_amount(change))))
    headings = ("Shift", "From", "To") if result.swaps else ("Before", "After", "Change")
    return Table("The changes", headings, rows, "figures")


def _hours_moved(result: Repair) -> Block:
    if not result.swaps:
        net_change = sum(moved.net for moved in result.hours)
        if not net_change:
            return Paragraph("The total hours stay the same.")
        return Paragraph(f"In all, the rota has {_more_or_less(net_change)} duty.")
    rows = []
    for moved in result.hours:
        net = _more_or_less(moved.net) if moved.net else "The same"
        gained, lost = (format_duration(minutes) if minutes else "-" for minutes in (moved.gained, moved.lost))
        rows.append((moved.person, gained, lost, net))
    return Table("Hours gained and lost", ("Person", "Gains", "Loses", "In all"), rows, "figures")


def _more_or_less(minutes: int) -> str:
    return f"{format_duration(abs(minutes))} {'more' if minutes > 0 else 'less'}"


def _before_and_after(before: PersonResult, after: PersonResult) -> Section:
    """Make one person's card. It is empty, and so is left out, if their rota does not change."""
    old, new = set(before.rota.entries), set(after.rota.entries)
    mended: list[str | Phrase] = []
    for was, now in zip(before.rules, after.rules, strict=True):
        if was.verdict == "breach":
            note = f"Before: {was.worst_breach.message}. After: {verdicts.figure(now)}."
            mended.append(Phrase(capitalised(was.rule.title), note=note))
    if before.verdict == "breach" and not mended:
        mended += verdicts.doubts(before)
    blocks: list[Block] = [Bullets(mended)]
    if old != new:
        left: list[Block] = [
            Paragraph("Before", "strong"),
            pictures.whole_rota(before.rota, before.rules, sorted(old - new)),
        ]
        right: list[Block] = [
            Paragraph("After", "strong"),
            pictures.whole_rota(after.rota, after.rules, sorted(new - old)),
        ]
        blocks.append(on_page(Columns([left, right])))
    return Section(before.person or "The rota", blocks, card=True)


def _hints(result: Repair) -> Iterator[Block]:
    if result.fair and not result.changes:
        yield Hint("To let people's hours move further, leave out --fair.")
    if result.swaps and result.changes and not result.fair:
        if result.status == "found":
            yield Hint("A longer --timeout gives the search for a smaller repair more time.")
        yield Hint("For exchanges, which keep everybody's hours nearly the same, add --fair.")
    if result.swaps and result.status == "impossible":
        yield Hint("To move, shorten or drop one person's shifts instead, add --person NAME.")
