"""The report of `check` and of `prove`: one person in full, or a department with what needs attention first."""

from collections.abc import Iterator, Sequence
from itertools import chain

from rotaproof.language import RuleSet
from rotaproof.phrases import capitalised, counted, grouped, listed, short_names
from rotaproof.report.blocks import Block, Fold, Hint, OnlyIn, Paragraph, Phrase, Section, Table, on_page
from rotaproof.report.content.parts import (
    OUTCOME_STYLES,
    RULE_VERDICTS,
    SavedRotas,
    headline,
    rules_that_do_not_apply,
    said_once,
    saved_in_folders,
)
from rotaproof.report.content.rotas.person import PersonReport
from rotaproof.report.wording import slips, verdicts
from rotaproof.report.wording.titles import changes_made
from rotaproof.results.checking import CheckResult, RuleResult
from rotaproof.results.planning import Proof

MOST_PEOPLE_ON_PAGE = 150  # who are given in detail; any more would make the page too heavy to open
_ALLOWS_FOR_SLIPS = "A rule marked “Met” holds even with the changed times. Its figure is for the times as written."


def check_blocks(result: CheckResult) -> Iterator[Block]:
    """Yield the report on a check.

    >>> from rotaproof import check, read_bytes
    >>> rota = read_bytes(b"person,start,end\\nAsh,2026-02-02 08:00,2026-02-02 22:00", "rota.csv").rotas
    >>> next(check_blocks(check(rota, "england"))).text
    "Ash's rota does not comply with England's contract: it breaks 1 rule."
    """
    people = person_reports(result)
    yield headline(verdicts.answer(result), OUTCOME_STYLES[result.verdict], *_lede(people, result.rules))
    if len(result.inputs) + len(result.unread) > 1:
        yield _table_of_files(result)
    yield from findings(people, result.rules)


def proof_blocks(proof: Proof, saved: SavedRotas | None = None) -> Iterator[Block]:
    """Yield the report on a proof, which is that of a check with what overruns can do."""
    rules = proof.check.rules
    people = [
        PersonReport(person, rules, margin, proof.slips.any, saved or {})
        for person, margin in zip(proof.check.people, proof.margins, strict=True)
    ]
    overruns = [
        (person.label, slips.safe_overrun(margin.safe_overrun))
        for person, margin in zip(proof.check.people, proof.margins, strict=True)
        if margin.safe_overrun
    ]
    lede: list[Block] = []
    if len(people) == 1:
        lede += [Paragraph(sentence, "strong") for _, sentence in overruns]
    if proof.slips.any:
        lede.append(Paragraph(_ALLOWS_FOR_SLIPS))
    yield headline(slips.answer(proof), OUTCOME_STYLES[proof.verdict], *lede, *_lede(people, rules))
    if len(people) > 1:
        yield Section("How late shifts can finish", [Table("Safe overruns", ("Person", "Overrun"), overruns)])
    yield from findings(people, rules)
    yield Paragraph(slips.scope(proof), "soft")
    if len(people) > 1:
        yield from saved_in_folders(saved or {})


def person_reports(result: CheckResult) -> list[PersonReport]:
    """Prepare each person's part of a report."""
    return [PersonReport(person, result.rules) for person in result.people]


def _lede(people: Sequence[PersonReport], rules: RuleSet) -> Iterator[Block]:
    yield Paragraph(changes_made(rules))
    if len(people) == 1:
        yield from people[0].caveats()
    elif in_doubt := sum(bool(each.doubts) for each in people):
        who = counted(in_doubt, "person", "people")
        yield Paragraph(f"For {who}, the verdict depends on how the rules or the rota are interpreted, as shown below.")
    elif all(each.is_certain for each in people):
        yield Paragraph(f"Each verdict is {verdicts.SAME_UNDER_EVERY_READING}.")


def findings(people: Sequence[PersonReport], rules: RuleSet) -> Iterator[Block]:
    """Yield all that follows the headline of a report on these people."""
    if len(people) == 1:
        yield from people[0].in_full()
        return
    failing = [each for each in people if each.person.verdict != "compliant"]
    others = [each for each in people if each.person.verdict == "compliant"]
    yield on_page(Section("People by rules", people_by_rules([*failing, *others], rules, linked=True)))
    undecided = [each.person.label for each in failing if each.person.verdict == "undecided"]
    late = Paragraph(f"Time ran out before these rotas were decided: {listed(undecided, 30)}." if undecided else "")
    yield Section("Who needs attention", chain([late], _folds(failing, first_number=1)))
    yield Section("What the verdicts depend on", _doubts(people))
    yield Section("Also worth knowing", [_remarks(people)])
    yield Section("The worst figure for each rule", _worst_figures(people, rules))
    yield Section("Who complies", _folds(others, first_number=len(failing) + 1))
    if len(people) > MOST_PEOPLE_ON_PAGE:
        first = f"Only the first {MOST_PEOPLE_ON_PAGE} of the {len(people):,} people are given in detail."
        yield on_page(Paragraph(f"{first} For anybody else, make a report on that person alone."))
    yield Hint("For one person's figures, add --person NAME. For everybody's, add --all.", unless="all")


def _table_of_files(result: CheckResult) -> Table:
    """Give a line for each file: how many people it has, how many are in breach, and of which rules."""
    names = short_names([*(file.name for file in result.inputs), *dict(result.unread)])
    people_in = grouped((person, person.file) for person in result.people)
    rows: list[Sequence[str | Phrase]] = []
    for file in result.inputs:
        people = people_in.get(file.name, [])
        failing = [person for person in people if person.verdict == "breach"]
        broken = dict.fromkeys(title for person in failing for title in verdicts.broken_rules(person))
        if any(not verdicts.broken_rules(person) for person in failing):
            broken["a rule under another reading"] = None
        in_breach = Phrase(f"{len(failing):,}", "bad" if failing else "good")
        if people:  # a file may hold none of the people who were chosen
            rows.append((names[file.name], f"{len(people):,}", in_breach, "; ".join(map(capitalised, broken))))
    for name, _ in result.unread:
        rows.append((names[name], "", "", Phrase("This file could not be checked", "bad")))
    return Table("Files", ("File", "People", "In breach", "Rules broken"), rows, "figures")


def people_by_rules(people: Sequence[PersonReport], rules: RuleSet, *, linked: bool = False) -> Iterator[Block]:
    """Yield a table with a row for each person and a column for each rule that applies to anybody."""
    applied = {
        result.rule.name for each in people for result in each.person.rules if result.verdict != "not-applicable"
    }
    # A doubt that several people share is given once, below, so it marks none of their rows.
    sharers = grouped((each, doubt) for each in people for doubt in each.doubts)
    rows = []
    for number, each in enumerate(people, 1):
        person, verdict = each.person, each.verdict
        notes = [person.file_label]
        if person.ruleset and person.ruleset.changes != rules.changes:
            notes.append("own limits")
        link = _anchor(number) if linked and number <= MOST_PEOPLE_ON_PAGE else ""
        if person.verdict == "compliant" and any(len(sharers[doubt]) == 1 for doubt in each.doubts):
            verdict = Phrase("Complies on this reading", "unsure")
        row = [Phrase(person.person, note=", ".join(filter(None, notes)), link=link), verdict]
        for result in person.rules:
            if result.rule.name in applied:
                count = str(len(result.breaches)) if len(result.breaches) > 1 else ""
                row.append(RULE_VERDICTS[result.verdict]._replace(note=count))
        rows.append(row)
    titles = [capitalised(rule.title) for rule in rules.rules if rule.name in applied]
    yield Table("People by rules", ("Person", "Verdict", *titles), rows, "matrix")


def _anchor(number: int) -> str:
    return f"person-{number}"


def _folds(people: Sequence[PersonReport], first_number: int) -> Iterator[Block]:
    for number, each in enumerate(people, first_number):
        in_breach = each.person.verdict == "breach"
        fold = Fold(
            each.person.label,
            _what_is_wrong(each) if in_breach else _details(each),
            _summary(each),
            option=None if in_breach else "all",
            printed=in_breach,
            anchor=_anchor(number),
        )
        yield fold if number <= MOST_PEOPLE_ON_PAGE else OnlyIn("terminal", [fold])


def _summary(each: PersonReport) -> Phrase:
    broken = verdicts.broken_rules(each.person)
    summary = each.verdict._replace(note="; ".join(map(capitalised, broken)))
    if broken and not each.allows_slips:
        return summary._replace(text=f"Breaks {counted(len(broken), 'rule')}")
    return summary


def _what_is_wrong(each: PersonReport) -> Iterator[Block]:
    yield from each.cards("breach", alone=False)
    if not verdicts.broken_rules(each.person):
        yield Paragraph("This rota breaks the rules under another reading, as shown below.")
    yield Fold("Every rule, and the whole rota", _details(each))


def _details(each: PersonReport) -> Iterator[Block]:
    yield from each.caveats()
    yield from each.cards("advice", alone=False)
    yield from each.overrun_example()
    yield from each.rule_table()
    yield on_page(each.calendar())


def _doubts(people: Sequence[PersonReport]) -> Iterator[Block]:
    labels = [each.person.label for each in people]
    doubts = [(each.person.label, doubt) for each in people for doubt in each.doubts]
    yield said_once(doubts, labels)
    certain = sum(each.is_certain for each in people)
    if certain and doubts:
        others = counted(certain, "other verdict is", "other verdicts are")
        yield Paragraph(f"{others} {verdicts.SAME_UNDER_EVERY_READING}.")


def _remarks(people: Sequence[PersonReport]) -> Block:
    remarks = []
    for each in people:
        notes = [result.rule.note for result in each.missed if result.rule.note]
        sentences = (*each.remarks, *verdicts.missed_advice(each.person), *dict.fromkeys(notes))
        remarks += [(each.person.label, sentence) for sentence in sentences]
    return said_once(remarks, [each.person.label for each in people])


def _worst_figures(people: Sequence[PersonReport], rules: RuleSet) -> Iterator[Block]:
    rows = []
    for position, rule in enumerate(rules.rules):
        results = [(each.person.label, each.person.rules[position]) for each in people]
        results = [(label, result) for label, result in results if result.verdict != "not-applicable"]
        if not results:
            continue
        found = {result.verdict for _, result in results}
        gravest = next(name for name in RULE_VERDICTS if name in found)
        verdict = RULE_VERDICTS[gravest]
        if missing := sum(bool(result.breaches) for _, result in results):
            verdict = verdict._replace(text=f"{verdict.text} ({counted(missing, 'person', 'people')})")
        label, worst = min(results, key=lambda pair: _room_to_spare(pair[1]))
        figure = verdicts.figure(worst)
        figure = f"{label}: {figure}" if worst.figure or worst.breaches else capitalised(figure)
        rows.append((capitalised(rule.title), verdict, figure))
    yield Table("The worst figure for each rule", ("Rule", "Verdict", "Worst figure"), rows)
    yield rules_that_do_not_apply(len(rules.rules) - len(rows), len(rows), "these rotas")


def _room_to_spare(result: RuleResult) -> tuple[bool, float]:
    """Return a key that is least for the person who is furthest past a limit, or else nearest to it."""
    is_met, figure = not result.breaches, result.figure
    if figure is None or figure.found is None:
        return is_met, float("inf") if is_met else float("-inf")
    found, limit = float(figure.found), float(figure.limit)
    room = limit - found if figure.at_most else found - limit
    return is_met, room / max(1, abs(limit))
