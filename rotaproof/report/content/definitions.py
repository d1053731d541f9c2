"""The rules as they were used: their readings, sources and formal text, for a reader who wants to audit a report."""

import hashlib
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from rotaproof.language import Rule, RuleSet
from rotaproof.language.ruleset import GRADES, Limit, Reading, Term
from rotaproof.phrases import capitalised
from rotaproof.report.blocks import Block, Code, Columns, Fold, Paragraph, Phrase, Section, Table
from rotaproof.report.wording.titles import Side, rule_titles


class Dependencies(NamedTuple):
    """The terms and limits that some rules name, directly or through other terms."""

    terms: list[Term]
    limits: list[Limit]


def dependencies(rules: RuleSet, used: Iterable[Term]) -> Dependencies:
    """Find the terms and limits that the readings in force of these rules or figures depend on."""
    words: set[str] = set()
    found: set[str] = set()
    pending = list(used)
    while pending:
        words |= _words(pending.pop())
        named = [term for term in rules.terms if _own_name(term) in words and term.name not in found]
        found.update(term.name for term in named)
        pending += named
    terms = [term for term in rules.terms if term.name in found]
    return Dependencies(terms, [limit for limit in rules.limits if _own_name(limit) in words])


def _in_force(term: Term) -> Reading:
    return next(reading for reading in term.readings if reading.name == term.reading)


def _own_name(named: Term | Limit) -> str:
    return named.name.rpartition("/")[2]


def _words(term: Term) -> set[str]:
    without_strings_or_comments = re.sub(r'"[^"\n]*"|#.*', "", _in_force(term).text.lower())
    return set(re.findall(r"[\w-]+", without_strings_or_comments))


def _reading_used(term: Term) -> str:
    if len(term.readings) == 1:
        return ""
    reading = _in_force(term)
    sentence = f"The reading used: {reading.title or reading.name}."
    if reading.set_aside:
        sentence += f" That reading is set aside: {reading.set_aside}."
    return sentence


def _listing(terms: Iterable[Term], limits: Iterable[Limit]) -> Code:
    lines = [f"{term.name}: {_in_force(term).text}" for term in terms]
    lines += [f"{limit.name} = {limit.text}" for limit in limits]
    return Code("\n".join(lines))


def formal_text(rules: RuleSet, rule: Rule, whose: str = "") -> Section:
    """Give one rule's formal text, with the terms and limits that it names. `whose` is a side of a comparison."""
    terms, limits = dependencies(rules, [rule])
    title = f"In {whose}: {rule.title}" if whose else capitalised(rule.title)
    return Section(title, [Paragraph(_reading_used(rule)), _listing([rule, *terms], limits)])


def side_by_side(a: Side, b: Side) -> Fold:
    """Set the formal text of the rules that differ between two sides next to each other."""
    return Fold("The formal text of the rules that differ", _pairs(a, b))


def _pairs(a: Side, b: Side) -> Iterator[Block]:
    of_a, of_b = ({rule.name: rule for rule in side.rules.rules} for side in (a, b))
    same = []
    for name in of_a | of_b:
        one, other = of_a.get(name), of_b.get(name)
        if one and other and (one.clauses, one.advice) == (other.clauses, other.advice):
            same.append(name)
        else:
            yield Columns([_own_rule(a, one), _own_rule(b, other)])
    if same:
        yield Paragraph(f"These are the same on both sides: {rule_titles(a.rules, same)}.", "soft")


def _own_rule(side: Side, rule: Rule | None) -> list[Block]:
    if rule is None:
        return [Paragraph(f"There is no rule of this name in {side.name}.", "soft")]
    return [formal_text(side.rules, rule, side.name)]


def rules_and_sources(rules: RuleSet, used: Sequence[Term], given_already: Sequence[Term] = ()) -> Iterator[Block]:
    """Yield the readings, sources and formal text of the `used` rules and figures, and of their terms."""
    if not rules.built_in:
        yield Paragraph("These rules come from a local file, and so do any sources that it adds.")
    terms, limits = dependencies(rules, used)
    worth_citing = [*used, *(term for term in terms if term.sources or len(term.readings) > 1)]
    rows = [_citation(term) for term in worth_citing if term not in given_already]
    yield Table("Rules and sources", ("Rule or term", "Reading and sources"), rows)
    if len(rows) < len(worth_citing):
        yield Paragraph("The rest are as above.")
    if grades := sorted({source.grade for term in worth_citing for source in term.sources if source.grade}):
        yield Paragraph(f"Sources are graded: {'; '.join(f'{grade}, {GRADES[grade]}' for grade in grades)}.", "soft")
    yield Fold("Formal text", [_listing([*used, *terms], limits)])


def _citation(term: Term) -> tuple[Phrase, Phrase]:
    kind = "advice" if isinstance(term, Rule) and term.advice else ""
    sources = [f"{source.text} (grade {source.grade})" if source.grade else source.text for source in term.sources]
    cited = f"Source: {' · '.join(sources)}" if sources else "No source is given."
    return Phrase(capitalised(term.title), note=kind), Phrase(f"{_reading_used(term)} {term.note}".strip(), note=cited)


def fingerprint(rules: RuleSet) -> str:
    """Return a SHA-256 of the formal text, the readings and the limits, which tells an edited set from its original."""
    parts = [
        *((term.name, term.reading, [each.text for each in term.readings]) for term in (*rules.terms, *rules.rules)),
        *((limit.name, str(limit.value)) for limit in rules.limits),
        [rule.advice for rule in rules.rules],
        *((each.name, each.reading, [reading.text for reading in each.readings]) for each in rules.figures),
        *((name, each.name) for name, term in rules.choices.items() for each in term.readings if each.set_aside),
    ]
    return hashlib.sha256(repr(parts).encode()).hexdigest()
