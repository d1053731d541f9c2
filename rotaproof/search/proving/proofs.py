"""A finished proof: its formulas, the premises that it rests on, and an outline of its argument."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace

from rotaproof.encoding.proofs.lemmas import Fact, Lemma, formulas_of
from rotaproof.language.tree import Clause
from rotaproof.results.claims import LemmaUsed, Reasoning, RuleUsed
from rotaproof.search.premises import GIVEN, Premise
from rotaproof.search.proving.strategies import Strategy
from rotaproof.search.proving.sums import Consequence
from rotaproof.solver.factory import FormulaFactory
from rotaproof.solver.smtlib import ScriptSection

Given = Premise | Consequence
_ROUTINE = {Lemma.PERIOD, Lemma.IN_PERIOD, Lemma.NOTHING_OUTSIDE, Lemma.IN_ORDER}


@dataclass(frozen=True)
class ProofCase:
    """One case of a proof: a set of formulas that has no solution."""

    title: str
    factory: FormulaFactory
    facts: Sequence[Fact]
    used: dict[Given, Sequence[Fact]]

    @property
    def all_facts(self) -> list[Fact]:
        """The facts about the breach, followed by those from each premise that was used."""
        return [*self.facts, *(fact for facts in self.used.values() for fact in facts)]

    @property
    def lemmas(self) -> list[Lemma]:
        """The lemmas that any of the facts comes from."""
        stated = {fact.lemma for fact in self.all_facts}
        return [lemma for lemma in Lemma if lemma in stated]

    def keeping(self, lemmas: Collection[Lemma]) -> "ProofCase":
        """Return this case without the facts that come from any lemma but these."""

        def kept(facts: Sequence[Fact]) -> list[Fact]:
            return [fact for fact in facts if not fact.lemma or fact.lemma in lemmas]

        return replace(self, facts=kept(self.facts), used={given: kept(facts) for given, facts in self.used.items()})

    def sections(self) -> Iterator[ScriptSection]:
        """Yield the formulas in titled groups, for a saved SMT-LIB query."""
        yield from _sections(self.facts, "breach", f"A breach, as {self.title}")
        for given, facts in self.used.items():
            if isinstance(given, Premise):
                yield from _sections(facts, given.label, given.title)
            else:
                sources = " ".join(dict.fromkeys(each.label for each in given.premises))
                lemma = given.lemmas[-1].label
                yield from _sections(facts, f"lemma {lemma} {sources}", f"Lemma {lemma}: {' '.join(given.working)}")


def _sections(facts: Sequence[Fact], label: str, title: str) -> Iterator[ScriptSection]:
    """Group facts by lemma. `label` and `title` name the facts of no lemma, and the premise that a lemma draws on."""
    for lemma in dict.fromkeys(fact.lemma for fact in facts):
        formulas = formulas_of(fact for fact in facts if fact.lemma is lemma)
        if not lemma:
            yield ScriptSection(title, formulas, label)
        else:
            source = "" if label == "breach" else f" {label}"
            yield ScriptSection(f"Lemma {lemma.label}: {lemma.reason}", formulas, f"lemma {lemma.label}{source}")


@dataclass(frozen=True)
class ClauseProof:
    """A proof that one clause follows from some premises."""

    premises: tuple[Premise, ...]
    cases: tuple[ProofCase, ...] = ()  # none if a premise says the same as the goal
    strategy: Strategy | None = None  # of its fragments; None for an outline
    assumed: tuple[Lemma, ...] = ()  # those that shape the formulas, and so are none of them

    @staticmethod
    def of(cases: Sequence[ProofCase], strategy: Strategy | None = None) -> "ClauseProof":
        """Build a proof from its cases, gathering the premises and lemmas that they and the strategy rely on."""
        premises: list[Premise] = []
        assumed: list[Lemma] = []
        for case in cases:
            for given in case.used:
                if isinstance(given, Premise):
                    premises.append(given)
                else:
                    premises += given.premises
                    assumed += given.lemmas
        if strategy:
            premises += strategy.rests_on
            assumed += strategy.lemmas
        return ClauseProof(tuple(dict.fromkeys(premises)), tuple(cases), strategy, tuple(dict.fromkeys(assumed)))

    @property
    def needs(self) -> tuple[str, ...]:
        """The names of the rules that the proof rests on."""
        return tuple(dict.fromkeys(premise.rule for premise in self.premises if premise.rule != GIVEN))

    def reasoning(self, goal: Clause) -> Reasoning:
        """Summarise the proof for `--explain`: the rules, the lemmas and the arithmetic that it uses."""
        used = dict.fromkeys(given for case in self.cases for given in case.used)
        sums = [given for given in used if isinstance(given, Consequence)]
        in_formulas = [lemma for case in self.cases for lemma in case.lemmas]
        # The sums put their lemmas better, unless those were also needed for lengths that are not known.
        routine = _ROUTINE | ({lemma for each in sums for lemma in each.lemmas} - set(in_formulas))
        lemmas = dict.fromkeys((*in_formulas, *self.assumed))
        return Reasoning(
            goal,
            tuple(RuleUsed(each.rule_title, each.says, each.clause) for each in self.premises if each.rule != GIVEN),
            tuple(LemmaUsed(lemma.label, lemma.reason, lemma in routine) for lemma in lemmas),
            tuple(dict.fromkeys(sentence for each in sums for sentence in each.working)),
            tuple(each.clause for each in sums),
            self.strategy.searched if self.strategy else "",
        )
