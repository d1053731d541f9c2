"""Builds a `RuleSet` from definitions, checking every reading of every rule under every reading of its terms."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from rotaproof.errors import InputError
from rotaproof.language import vocabulary
from rotaproof.language.changes import only_these_rules, retitled, whole_change
from rotaproof.language.parsing.definitions import Definition, DefinitionPath, Definitions
from rotaproof.language.parsing.error_messages import needs_a_clause
from rotaproof.language.parsing.syntax import quoted, subtrees, tokens
from rotaproof.language.ruleset import FigureRemark, Limit, Remark, Rule, RuleSet, Term, UserChange, Variant
from rotaproof.language.typecheck.checker import is_value
from rotaproof.language.typecheck.definition_checker import DefinitionChecker
from rotaproof.language.typecheck.expressions import STREAM_WORDS
from rotaproof.language.typecheck.limits import settle_limits

if TYPE_CHECKING:
    from rotaproof.language.typecheck.figure_builder import FigureBuilder

_MEASURE_WORDS = {"count", *(phrase.pattern for phrase in vocabulary.MEASURES)}
_RESERVED = {"limit": _MEASURE_WORDS, "figure": _MEASURE_WORDS, "term": set(STREAM_WORDS)}


def build(
    definitions: Definitions, name: str, only: set[DefinitionPath] | None, adjusted: Callable[[str], RuleSet]
) -> RuleSet:
    """Type-check the definitions and return their `RuleSet`. If `only` is given, it keeps just those rules."""
    definitions = definitions.copy()  # settling the limits can change their values
    checker = DefinitionChecker(definitions)
    keys = _keys_by_kind(definitions)
    if not keys["rule"] and not keys["figure"]:
        raise InputError("there are no rules here", file=name)
    settle_limits(checker, keys["limit"])

    figures = None
    used: set[DefinitionPath] = set()
    if keys["figure"]:
        # Most sets have no figures, and so are spared the time that this import takes.
        from rotaproof.language.typecheck.figure_builder import FigureBuilder

        figures = FigureBuilder(checker, keys["figure"])
        used |= figures.uses
    terms = {key: _build_term(checker, key, figures) for key in keys["term"]}
    rules = []
    for key in keys["rule"]:
        if only is None or key in only:
            rule, uses = _build_rule(checker, key)
            rules.append(rule)
            used |= uses

    kept = [key for key, each in definitions.by_key.items() if key in used or only is None or each.kind == "limit"]
    selection = _rules_added_or_left_out(checker, kept, rules)
    since_titled = [change for key in kept if (change := checker.change(key, definitions.titled.get(key)))]
    dropped = [
        whole_change(each.name, "rule", checker.title(each.key, each.definition), "left out")
        for each in definitions.dropped
    ]
    remarks = [_build_remark(checker, each) for each in definitions.remarks if subtrees(each.syntax, "clause")]
    figure_remarks = [
        _build_figure_remark(each, figures) for each in definitions.remarks if not subtrees(each.syntax, "clause")
    ]
    title = definitions.title or definitions.name
    return RuleSet(
        name=name,
        title=retitled(title, [*since_titled, *selection]),
        original_title=title,
        short_title=definitions.short_title or title,
        adjustments=tuple(since_titled),
        changes=(*checker.changes(kept), *dropped, *selection),
        remarks=tuple(dict.fromkeys(remarks)),
        adjustable=tuple(definitions.adjustable()),
        zone=definitions.zone,
        built_in=definitions.built_in,
        rules=tuple(rules),
        terms=tuple(term for key, term in terms.items() if key in used),
        limits=tuple(_build_limit(checker, key) for key in keys["limit"] if only is None or key in used),
        unchecked=tuple(definitions.unchecked),
        adjusted=adjusted,
        figures=tuple(figures.figures) if figures else (),
        figure_remarks=tuple(dict.fromkeys(figure_remarks)),
    )


def _keys_by_kind(definitions: Definitions) -> dict[str, list[DefinitionPath]]:
    """Sort the definitions by kind, and refuse any whose name is a word of the language."""
    keys: dict[str, list[DefinitionPath]] = {"limit": [], "term": [], "rule": [], "figure": []}
    for key, definition in definitions.by_key.items():
        if key[-1] in _RESERVED.get(definition.kind, ()):
            name = tokens(definition.syntax, "NAME")[0]
            raise definition.source.error(name, f"'{name}' is a word of the rule language", "Choose another name.")
        keys[definition.kind].append(key)
    return keys


def _build_limit(checker: DefinitionChecker, key: DefinitionPath) -> Limit:
    definition = checker.definitions.by_key[key]
    assert definition.value is not None
    return Limit(
        name=checker.names[key],
        value=definition.value.value.constant,
        unit=definition.value.unit,
        text=definition.written,
        title=quoted(definition.syntax),
        change=checker.change(key, definition.original),
        is_share=definition.is_share,
    )


def _build_term(checker: DefinitionChecker, key: DefinitionPath, figures: "FigureBuilder | None") -> Term:
    """Check and describe a term. This is done even if no rule uses it, so that its mistakes are reported."""
    consulted = []
    for choice in checker.reading_choices(key):
        consulted.append(choice.consulted)
        if choice.is_class(key):
            choice.term(key)
            continue
        with choice.formula(key) as (term_checker, phrase):
            try:
                term_checker.formula(phrase)
            except InputError:
                if not (figures and is_value(phrase)):
                    raise
                figures.formula_checker(choice, key).expression(phrase)  # figures can say more than rules
    return Term(**checker.describe(key, consulted[0]))


def _build_rule(checker: DefinitionChecker, key: DefinitionPath) -> tuple[Rule, set[DefinitionPath]]:
    """Return a rule, and the definitions that it uses under any of its readings."""
    variants, consulted = [], []
    for choice in checker.reading_choices(key):
        consulted.append(choice.consulted)
        rule_checker = choice.checker(key)
        clauses = tuple(clause for each in subtrees(choice.body(key)) for clause in rule_checker.clauses(each))
        if choice.counts:
            variants.append(Variant(checker.readings_chosen(choice), clauses))
    is_advice = bool(tokens(checker.definitions.by_key[key].syntax, "ADVICE"))
    rule = Rule(**checker.describe(key, consulted[0]), advice=is_advice, variants=tuple(variants))
    return rule, set().union(*consulted)


def _build_remark(checker: DefinitionChecker, definition: Definition) -> Remark:
    remark_checker = checker.checker_for(definition)
    text = remark_checker.names.fill(quoted(definition.syntax), definition.syntax)
    return Remark(text, tuple(remark_checker.clauses(subtrees(definition.syntax)[0])))


def _build_figure_remark(definition: Definition, figures: "FigureBuilder | None") -> FigureRemark:
    if figures is None:
        raise needs_a_clause(definition.source, subtrees(definition.syntax)[0])
    return figures.remark(definition)


def _rules_added_or_left_out(
    checker: DefinitionChecker, kept: Sequence[DefinitionPath], rules: Sequence[Rule]
) -> list[UserChange]:
    """Say how the rules that are kept differ from those that the set's title describes.

    If several are left out and nothing is added, it is shorter to say which rules remain.
    """
    titled = checker.definitions.titled
    now = {key: checker.definitions.by_key[key] for key in kept}
    added = [key for key, each in now.items() if each.kind == "rule" and key not in titled]
    left_out = [key for key, each in titled.items() if each.kind == "rule" and key not in now]
    if len(left_out) > 1 and all(key in titled for key in now):
        return [only_these_rules(rules)]
    return [
        *(whole_change(key[-1], "rule", checker.title(key, now[key]), "added") for key in added),
        *(whole_change(key[-1], "rule", checker.title(key, titled[key]), "left out") for key in left_out),
    ]
