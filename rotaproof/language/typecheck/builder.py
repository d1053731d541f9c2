"""Definitions to a RuleSet: every reading of every rule is type-checked, under every reading of its terms."""

from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING, TypedDict

from rotaproof.errors import InputError
from rotaproof.language import vocabulary
from rotaproof.language.changes import change_to, credited, retitled, rules_added_or_dropped
from rotaproof.language.parsing.definitions import BODIES, Definition, DefinitionPath, Definitions
from rotaproof.language.parsing.error_messages import needs_a_clause
from rotaproof.language.parsing.syntax import Syntax, quoted, subtrees, tokens
from rotaproof.language.ruleset import (
    GRADES,
    Citation,
    FigureRemark,
    Limit,
    Reading,
    Remark,
    Rule,
    RuleSet,
    Term,
    UserChange,
    Variant,
)
from rotaproof.language.typecheck.checker import Checker, is_value
from rotaproof.language.typecheck.expressions import STREAM_WORDS
from rotaproof.language.typecheck.visible_names import Lookups, ReadingChoice, VisibleNames
from rotaproof.phrases import the_rules

if TYPE_CHECKING:
    from rotaproof.language.typecheck.figure_builder import FigureBuilder

MAX_VARIANTS = 256
MAX_CHECKED = 500_000  # characters, counting a definition again for each choice of readings that uses it
_MEASURE_WORDS = {"count", *(phrase.pattern for phrase in vocabulary.MEASURES)}
_RESERVED = {"limit": _MEASURE_WORDS, "figure": _MEASURE_WORDS, "term": set(STREAM_WORDS)}


class _Description(TypedDict):
    name: str
    title: str
    reading: str
    readings: tuple[Reading, ...]
    sources: tuple[Citation, ...]
    note: str
    changes: tuple[UserChange, ...]


class Builder:
    def __init__(self, definitions: Definitions) -> None:
        self.definitions = definitions
        self.names = {key: name for name, key in definitions.names().items()}
        self.checked = 0
        self._lookups = Lookups(definitions)

    def choices(
        self, key: DefinitionPath, use: Callable[[ReadingChoice], object]
    ) -> Iterator[tuple[ReadingChoice, object]]:
        """`use` under each choice of readings that it can tell apart, beginning with the one in force."""
        pending: list[dict[DefinitionPath, str]] = [{}]
        for picks in pending:
            choice = ReadingChoice(self._lookups, picks)
            yield choice, use(choice)
            settled = dict(picks)
            for consulted, reading in choice.consulted.items():
                if reading and consulted not in picks:
                    others = [each for each in self.definitions.by_key[consulted].readings if each != reading]
                    pending += [{**settled, consulted: other} for other in others]
                    settled[consulted] = reading
            self.checked += choice.characters
            if len(pending) > MAX_VARIANTS:
                raise self.error(key, f"with its terms, this can be read in more than {MAX_VARIANTS} ways")
            if self.checked > MAX_CHECKED:
                raise self.error(key, f"written out in all their readings, the rules pass {MAX_CHECKED:,} characters")

    def error(self, key: DefinitionPath, cause: str) -> InputError:
        definition = self.definitions.by_key[key]
        return definition.source.error(tokens(definition.syntax, "NAME")[0], cause)

    def picked(self, choice: ReadingChoice) -> tuple[tuple[str, str], ...]:
        several = [each for each in choice.consulted if len(self.definitions.by_key[each].readings) > 1]
        return tuple((self.names[each], choice.consulted[each]) for each in several)

    def rule(self, key: DefinitionPath) -> tuple[Rule, set[DefinitionPath]]:
        """The rule, and the definitions that it uses."""
        variants: list[Variant] = []

        def add(choice: ReadingChoice) -> None:
            checker = choice.checker(key)
            clauses = tuple(clause for each in subtrees(choice.body(key)) for clause in checker.clauses(each))
            if choice.counts:
                variants.append(Variant(self.picked(choice), clauses))

        consulted = [choice.consulted for choice, _ in self.choices(key, add)]
        advice = bool(tokens(self.definitions.by_key[key].syntax, "ADVICE"))
        return Rule(**self.describe(key, consulted[0]), advice=advice, variants=tuple(variants)), set().union(
            *consulted
        )

    def term(self, key: DefinitionPath, figures: "FigureBuilder | None") -> Term:
        """A mistake is reported even in a term that no rule uses."""

        def check(choice: ReadingChoice) -> None:
            if choice.is_class(key):
                choice.term(key)
            else:
                with choice.formula(key) as (checker, phrase):
                    try:
                        checker.formula(phrase)
                    except InputError:
                        if not (figures and is_value(phrase)):
                            raise
                        figures.checker(choice, key).anything(phrase)  # figures can say more than rules

        consulted = [choice.consulted for choice, _ in self.choices(key, check)]
        return Term(**self.describe(key, consulted[0]))

    def remark(self, definition: Definition) -> Remark:
        checker = self._checker(definition)
        text = checker.names.fill(quoted(definition.syntax), definition.syntax)
        return Remark(text, tuple(checker.clauses(subtrees(definition.syntax)[0])))

    def figure_remark(self, definition: Definition, figures: "FigureBuilder | None") -> FigureRemark:
        if figures is None:
            raise needs_a_clause(definition.source, subtrees(definition.syntax)[0])
        return figures.remark(self._checker(definition), definition.syntax)

    def _checker(self, definition: Definition) -> Checker:
        return Checker(definition.source, VisibleNames(ReadingChoice(self._lookups, {}), definition))

    def require_sense(self, key: DefinitionPath) -> None:
        """Of a limit's value."""
        limit = self.definitions.by_key[key]
        for condition in subtrees(limit.syntax):
            if not self._checker(limit).is_true(condition):
                needed = " ".join(limit.source.excerpt(condition).split())
                raise InputError(f"{self.names[key]} cannot be {limit.written}", detail=f"It must meet: {needed}.")

    def change(self, key: DefinitionPath, before: Definition | None) -> UserChange | None:
        now = self.definitions.by_key[key]
        reading = now.readings[now.chosen] if before and now.chosen != before.chosen else None
        title = self._checker(now).names.fill(quoted(reading), reading) if reading and reading is not now.syntax else ""
        return change_to(now, before, self.names[key], title)

    def changes(self, keys: Iterable[DefinitionPath]) -> list[UserChange]:
        return [change for key in keys if (change := self.change(key, self.definitions.by_key[key].original))]

    def limit(self, key: DefinitionPath) -> Limit:
        definition = self.definitions.by_key[key]
        assert definition.value is not None
        value, unit = definition.value.value.constant, definition.value.unit
        return Limit(
            self.names[key],
            value,
            unit,
            definition.written,
            quoted(definition.syntax),
            self.change(key, definition.original),
        )

    def describe(self, key: DefinitionPath, uses: Iterable[DefinitionPath]) -> _Description:
        definition = self.definitions.by_key[key]
        names = VisibleNames(ReadingChoice(self._lookups, {}), definition)

        def text(syntax: Syntax) -> str:
            return names.fill(quoted(syntax), syntax)

        about = subtrees(definition.syntax, "about")[0]
        sources = []
        for citation in subtrees(about, "source"):
            grade = "".join(tokens(citation, "NAME")).upper()
            if grade and grade not in GRADES:
                raise definition.source.error(tokens(citation, "NAME")[0], "a grade is A, B, C or D")
            sources.append(Citation(quoted(citation), grade))
        readings = tuple(
            Reading(
                name,
                "" if syntax is definition.syntax else text(syntax),
                definition.source.excerpt(subtrees(syntax, *BODIES)[0]),
                names.fill(definition.reason_set_aside(name), syntax),
            )
            for name, syntax in definition.readings.items()
        )
        changes, original = self.changes(uses), definition.original or definition
        rewritten = definition.text != original.text and bool(tokens(definition.syntax, "REPLACE"))
        return _Description(
            name=self.names[key],
            title=text(definition.syntax) or key[-1].replace("-", " "),
            reading=definition.chosen,
            readings=readings,
            sources=credited(sources, changes, own=rewritten),
            changes=tuple(changes),
            note=" ".join(text(note) for note in subtrees(about, "note")),
        )


def build(
    definitions: Definitions, name: str, only: set[DefinitionPath] | None, adjusted: Callable[[str], RuleSet]
) -> RuleSet:
    builder = Builder(definitions)
    keys: dict[str, list[DefinitionPath]] = {"limit": [], "term": [], "rule": [], "figure": []}
    for key, definition in definitions.by_key.items():
        if key[-1] in _RESERVED.get(definition.kind, ()):
            own = tokens(definition.syntax, "NAME")[0]
            raise definition.source.error(own, f"'{own}' is a word of the rule language", "Choose another name.")
        keys[definition.kind].append(key)
    if not keys["rule"] and not keys["figure"]:
        raise InputError("there are no rules here", file=name)
    for key in keys["limit"]:
        builder.require_sense(key)
    figures = None
    if keys["figure"]:
        from rotaproof.language.typecheck.figure_builder import FigureBuilder

        figures = FigureBuilder(builder, keys["figure"])
    terms = {key: builder.term(key, figures) for key in keys["term"]}
    rules = [builder.rule(key) for key in keys["rule"] if only is None or key in only]
    used = {key for _, uses in rules for key in uses}.union(figures.uses if figures else ())
    kept = {
        key: each for key, each in definitions.by_key.items() if key in used or only is None or each.kind == "limit"
    }
    selection = list(rules_added_or_dropped(kept, definitions.titled))
    if len(selection) > 1 and all(key in definitions.titled for key in kept):
        selection = [UserChange("only", f"just {the_rules([rule.name for rule, _ in rules])}")]
    since_titled = [change for key in kept if (change := builder.change(key, definitions.titled.get(key)))]
    dropped = [UserChange(each, f"the rule {each} is left out") for each in definitions.dropped]
    remarks = [builder.remark(each) for each in definitions.remarks if subtrees(each.syntax, "clause")]
    figure_remarks = [
        builder.figure_remark(each, figures) for each in definitions.remarks if not subtrees(each.syntax, "clause")
    ]
    return RuleSet(
        name=name,
        title=retitled(definitions.title or definitions.name, [*since_titled, *selection]),
        original_title=definitions.title or definitions.name,
        short_title=definitions.short_title or definitions.title or definitions.name,
        changes=(*builder.changes(kept), *dropped, *selection),
        remarks=tuple(dict.fromkeys(remarks)),
        adjustable=tuple(definitions.adjustable()),
        zone=definitions.zone,
        built_in=definitions.built_in,
        rules=tuple(rule for rule, _ in rules),
        terms=tuple(term for key, term in terms.items() if key in used),
        limits=tuple(builder.limit(key) for key in keys["limit"] if only is None or key in used),
        unchecked=tuple(definitions.unchecked),
        adjusted=adjusted,
        figures=tuple(figures.figures if figures else ()),
        figure_remarks=tuple(dict.fromkeys(figure_remarks)),
    )
