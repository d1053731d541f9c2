"""The report of `rules`: the built-in sets, or one set in enough detail to audit it.

This is where users look up what to type in a SPEC, so it gives each name beside its title.
"""

from collections.abc import Iterator, Sequence

from rotaproof.language import Rule, RuleSet
from rotaproof.language.ruleset import GRADES, Term
from rotaproof.phrases import capitalised, counted
from rotaproof.report.blocks import Block, Code, Headline, Hint, Paragraph, Phrase, Section, Table
from rotaproof.report.wording.titles import changes_made, full_title, not_checked


def catalogue_blocks(sets: Sequence[RuleSet]) -> Iterator[Block]:
    """Yield the list of built-in sets."""
    rows = [(Phrase(rules.name, "strong"), str(len(rules.rules)), rules.title) for rules in sets]
    yield Table("The built-in sets of rules", ("Set", "Rules", "What it is"), rows)
    yield Hint("For one set's rules, readings, limits and sources, run: rotaproof rules SET")
    yield Hint("The path of your own .rules file can stand wherever a set's name can.")


def rule_set_blocks(rules: RuleSet) -> Iterator[Block]:
    """Yield a set's rules, figures, terms and limits, each with its readings, formal text and sources."""
    contents = counted(len(rules.binding), "rule")
    if advice := len(rules.rules) - len(rules.binding):
        contents += f" and {counted(advice, 'piece')} of advice"
    title = capitalised(full_title(rules)) + (" (modified)" if rules.is_modified else "")
    lede = [Paragraph(f"It has {contents}."), Paragraph(changes_made(rules)), Paragraph(not_checked(rules))]
    yield Headline(title, "strong", lede)
    yield Section("Rules", map(_definition, rules.rules))
    yield Section("Figures, which rotaproof hours works out", map(_definition, rules.figures))
    yield Section("Terms that the rules use", map(_definition, rules.terms))
    limits = [(limit.name, limit.text, limit.title) for limit in rules.limits]
    yield Section("Limits", [Table("Limits", ("Name", "Value", "What it is"), limits)])
    defined = (*rules.rules, *rules.figures, *rules.terms)
    used = sorted({source.grade for term in defined for source in term.sources if source.grade})
    grades = [(grade, GRADES[grade]) for grade in used]
    yield Section("How well each source is confirmed", [Table("Grades", ("Grade", "The source is"), grades)])
    if example := _example_items(rules):
        yield Hint(f"To change a reading or a limit, put it after the set's name and a colon, as in SET:{example}")


def _definition(term: Term) -> Section:
    blocks: list[Block] = []
    if isinstance(term, Rule) and term.advice:
        blocks.append(Paragraph("This is advice, so missing it is not a breach."))
    for reading in term.readings:
        formal: list[Block] = [Code(reading.text)]
        if reading.set_aside:
            formal.insert(0, Paragraph(f"This reading is set aside: {reading.set_aside}."))
        if len(term.readings) > 1:
            label = "The reading in force" if reading.name == term.reading else "Another reading"
            meaning = f": {reading.title}" if reading.title else ""
            formal.insert(0, Paragraph(f"{label} ({reading.name}){meaning}"))
        blocks += formal
    if term.note:
        blocks.append(Paragraph(f"Note: {term.note}"))
    for source in term.sources:
        grade = f" (grade {source.grade})" if source.grade else ""
        blocks.append(Paragraph(f"Source{grade}: {source.text}"))
    if isinstance(term, Rule) and not term.sources:
        blocks.append(Paragraph("No source is given."))
    title = term.name if term.title == term.name else f"{capitalised(term.title)} ({term.name})"
    return Section(title, blocks)


def _example_items(rules: RuleSet) -> str:
    """Write a reading and a limit of this set as a SPEC would have them."""
    other_readings = [
        f"{name}={reading.name}" for name, term in rules.choices.items() for reading in term.readings_that_count[1:]
    ]
    items = other_readings[-1:]
    if rules.limits:
        items.append(f"{rules.limits[0].name}={rules.limits[0].text}")
    return ",".join(items)
