"""The rules that a search takes as given, and the rotas that it ranges over."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from rotaproof.encoding.proofs.argument import RotaKinds
from rotaproof.evaluation import Evaluator
from rotaproof.language import Rule, analysis, tree
from rotaproof.language.simplify import simplified
from rotaproof.language.tree import ALWAYS, Clause, Condition, Linear, Stream
from rotaproof.results.scope import Among
from rotaproof.rota import Kind, ShiftType
from rotaproof.rota.times import DAY

GIVEN = ""  # in place of a rule's name, for what the question itself lays down
_CHEAPEST_FIRST = (tree.Each, tree.Gap, tree.Whole, tree.Run, tree.Stretch, tree.Block, tree.Window, tree.Rolling)


class Premise(NamedTuple):
    """One clause that a search takes as given, with the rule that it comes from."""

    rule: str
    clause: Clause
    says: str = ""  # the rule, in words
    rule_title: str = ""

    @property
    def title(self) -> str:
        """The heading over this premise's formulas in a saved SMT-LIB query."""
        return f"Premise: {self.rule or 'the shifts that the question names'}"

    @property
    def label(self) -> str:
        """The short name of this premise's formulas in a saved SMT-LIB query."""
        return f"rule {self.rule}" if self.rule else "shifts given"


@dataclass(frozen=True)
class Premises:
    """The clauses that a search takes as given, simplified for one kind of rota.

    They are for cycles if `among.repeats`, and otherwise only for rotas that do not repeat.

    >>> from rotaproof import load_rules
    >>> premises = Premises.of(load_rules("new-deal").binding, Among())
    >>> {premise.rule for premise in premises.only(["shift-length"]).all}
    {'shift-length'}
    """

    among: Among
    all: tuple[Premise, ...]

    @staticmethod
    def of(rules: Iterable[Rule], among: Among) -> "Premises":
        """Gather the clauses of some rules, and of any list of shifts in `among`, with the cheapest to solve first."""
        found = [
            Premise(rule.name, clause, rule_in_words(rule), rule.title)
            for rule in rules
            for clause in simple_clauses(rule.clauses, among)
        ]
        found += [Premise(GIVEN, clause) for clause in simple_clauses(_menu_clauses(among), among)]
        return Premises(among, tuple(sorted(found, key=lambda premise: _expense(premise.clause))))

    @staticmethod
    def of_each_kind(rules: Collection[Rule], among: Among) -> list["Premises"]:
        """Return the premises for each kind of rota that is asked about, in the order of `each_kind`."""
        return [Premises.of(rules, each) for each in each_kind(among)]

    @property
    def kinds(self) -> RotaKinds:
        """Whether these rotas may hold leave, may hold on-call, and repeat."""
        return kinds_of(self.among)

    @property
    def clauses(self) -> list[Clause]:
        """The clause of each premise, in order."""
        return [premise.clause for premise in self.all]

    def only(self, rules: Collection[str]) -> "Premises":
        """Return the premises that come from the named rules, or from the question itself."""
        return Premises(self.among, tuple(each for each in self.all if each.rule in (*rules, GIVEN)))

    def and_also(self, *clauses: Clause) -> "Premises":
        """Return these premises with some more clauses, which belong to no rule."""
        return Premises(self.among, (*self.all, *(Premise(GIVEN, c) for c in simple_clauses(clauses, self.among))))

    def broken_by(self, evaluator: Evaluator) -> Iterator[Clause]:
        """Yield each of these clauses that the evaluator's rota breaks."""
        return (clause for clause in self.clauses if not evaluator.meets([clause]))


def rule_in_words(rule: Rule) -> str:
    """Return what a rule says: its title or, if the title only repeats its name, the text of its clauses."""
    name_as_words = rule.name.rpartition("/")[2].replace("-", " ")
    if rule.title.lower() not in ("", name_as_words):
        return rule.title
    texts = (" ".join(each.text.split()) for each in rule.readings if each.name == rule.reading)
    return next(texts, "")


def each_kind(among: Among) -> list[Among]:
    """List the kinds of rota that a question covers: those that do not repeat (if included), and then cycles."""
    return list(dict.fromkeys((among, replace(among, repeats=True))))


def kinds_of(among: Among) -> RotaKinds:
    """Return whether these rotas may hold leave, may hold on-call, and repeat."""
    return RotaKinds(among.leave, among.on_call, among.repeats)


def simple_clauses(clauses: Iterable[Clause], among: Among) -> list[Clause]:
    """Simplify clauses for these rotas, and leave out any clause that none of them can break."""
    found = []
    for clause in clauses:
        if simple := simplified(clause, *kinds_of(among)):
            found.append(replace(simple, written=clause.written or clause))
    return list(dict.fromkeys(found))


def changes_meaning(clauses: Collection[Clause], among: Among, wider: Among) -> bool:
    """Check whether the clauses say anything about what the `wider` rotas can hold and the others cannot."""
    before, after = ([simple_clauses(clauses, kind) for kind in each_kind(each)] for each in (among, wider))
    return before != after


def _expense(clause: Clause) -> tuple[bool, int]:
    """Return a sort key that puts the clauses that are cheap to solve first."""
    kind = type(clause.scope)
    rank = _CHEAPEST_FIRST.index(kind) if kind in _CHEAPEST_FIRST else len(_CHEAPEST_FIRST)
    return analysis.scope_length(clause.scope) > 35 * DAY, rank


def _menu_clauses(among: Among) -> Iterator[Clause]:
    """Yield clauses that are true of every rota whose shifts come from a list, at most one a day."""
    menu = among.shifts
    if among.on_call_beside_shifts:  # otherwise every world has room for only one shift a day
        shifts_that_day = Linear.of(tree.Count(tree.all_items(Stream.SHIFT)))
        yield Clause(tree.Window(1), ALWAYS, tree.not_negative(Linear.number(1) - shifts_that_day))
    for kind, stream in ((Kind.SHIFT, Stream.SHIFT), (Kind.ON_CALL, Stream.ON_CALL)):
        if shifts := [shift for shift in menu if shift.kind is kind]:
            options = (_is_like(shift, shifts if kind is Kind.SHIFT else ()) for shift in shifts)
            yield Clause(tree.Each(tree.all_items(stream)), ALWAYS, tree.any_of(options))
        elif menu and kind is Kind.SHIFT:
            yield Clause(tree.Each(tree.all_items(stream)), ALWAYS, tree.NEVER)


def _is_like(shift: ShiftType, joinable: Iterable[ShiftType]) -> Condition:
    """Return the condition that an entry is this shift, either alone or joined to a next-day shift that it touches."""
    length, end = Linear.of(tree.Length()), shift.start + shift.length
    joined = [shift.length + other.length for other in joinable if end >= DAY and other.start == end % DAY]
    longer = [tree.not_negative(length - Linear.number(min(joined)))] if joined else []
    alone = _equals(length, shift.length)
    if shift.kind is Kind.ON_CALL:
        alone = tree.all_of((alone, _equals(Linear.of(tree.Amount(Stream.WORK)), shift.work)))
    return tree.all_of((_equals(Linear.of(tree.ClockTime(False)), shift.start), tree.any_of((alone, *longer))))


def _equals(value: Linear, number: int) -> Condition:
    difference = value - Linear.number(number)
    return tree.all_of((tree.not_negative(difference), tree.not_negative(difference * -1)))
