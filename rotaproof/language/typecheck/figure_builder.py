"""Builds a set's named figures, each after those that it uses. This is imported only for a set that has figures."""

from collections.abc import Iterator
from contextlib import suppress

from lark import Token

from rotaproof.language.formulas import Complies, FigureUnit, Formula, Measured, Reference, is_count, texts_of
from rotaproof.language.parsing.definitions import Definition, DefinitionPath
from rotaproof.language.parsing.error_messages import needs_a_clause
from rotaproof.language.parsing.syntax import quoted, subtrees, tokens
from rotaproof.language.quantity import MistakeError
from rotaproof.language.ruleset import FigureRemark, FigureVariant, NamedFigure
from rotaproof.language.typecheck.definition_checker import DefinitionChecker
from rotaproof.language.typecheck.formula_checker import FormulaChecker, kind_of
from rotaproof.language.typecheck.visible_names import ReadingChoice

MAX_FIGURE_DEPTH = 50


class FigureBuilder:
    """Checks the figures at `keys`, and lists them in `figures` so that each follows those that it uses."""

    def __init__(self, checker: DefinitionChecker, keys: list[DefinitionPath]) -> None:
        self._checker, self._definitions = checker, checker.definitions
        self._references: dict[DefinitionPath, Reference] = {}
        self._visited: set[DefinitionPath] = set()
        self.figures: list[NamedFigure] = []
        self.uses: set[DefinitionPath] = set()  # every definition that any figure uses
        for key in keys:
            self._visit(key, ())

    def formula_checker(self, choice: ReadingChoice, key: DefinitionPath) -> FormulaChecker:
        """Return a checker for a definition's text that knows the figures built so far."""
        return FormulaChecker(choice.checker(key), self._references)

    def remark(self, definition: Definition) -> FigureRemark:
        """Check a remark whose condition is on figures."""
        checker, syntax = self._checker.checker_for(definition), definition.syntax
        condition = subtrees(syntax)[0]
        unless = FormulaChecker(checker, self._references).criterion(condition)
        if isinstance(unless, bool) or any(isinstance(part, Measured | Complies) for part in unless.walk()):
            raise needs_a_clause(checker.source, condition)
        return FigureRemark(checker.names.fill(quoted(syntax), syntax), unless)

    def _visit(self, key: DefinitionPath, path: tuple[DefinitionPath, ...]) -> None:
        """Build the figures that a definition uses, depth first, and then the definition if it is a figure."""
        is_figure = self._definitions.by_key[key].kind == "figure"
        if key in path and is_figure:
            raise self._checker.error(key, f"'{key[-1]}' is defined in terms of itself")
        if key in self._visited or key in path:  # a term that uses itself is refused when it is checked
            return
        if len(path) > MAX_FIGURE_DEPTH:
            raise self._checker.error(key, f"figures are nested too deeply; the limit is {MAX_FIGURE_DEPTH} levels")
        for other in self._named_in(key):
            self._visit(other, (*path, key))
        self._visited.add(key)
        if is_figure:
            self._build(key)

    def _named_in(self, key: DefinitionPath) -> Iterator[DefinitionPath]:
        """Yield the terms and figures that a definition names."""
        definition = self._definitions.by_key[key]
        alone = (each.children[0] for each in definition.syntax.find_data("phrase") if len(each.children) == 1)
        for name in dict.fromkeys(word for word in alone if isinstance(word, Token) and word.type == "NAME"):
            with suppress(MistakeError):  # the checker says where
                found = self._definitions.find(name, ("limit", "term", "figure"), definition.home)
                if found and self._definitions.by_key[found].kind != "limit":
                    yield found

    def _build(self, key: DefinitionPath) -> None:
        checker = self._checker
        formulas: list[Formula] = []
        variants, consulted = [], []
        for choice in checker.reading_choices(key):
            consulted.append(choice.consulted)
            formula = self.formula_checker(choice, key).table(choice.body(key))
            formulas.append(formula)
            if choice.counts:
                variants.append(FigureVariant(checker.readings_chosen(choice), formula))
        kinds = list(dict.fromkeys(kind_of(each.unit) for each in formulas))
        if len(kinds) > 1:
            raise checker.error(key, f"this is {kinds[0]} by one reading, and {kinds[1]} by another")
        unit = FigureUnit.PERCENT if any(each.unit is FigureUnit.PERCENT for each in formulas) else formulas[0].unit
        is_step = tokens(self._definitions.by_key[key].syntax, "FIGURE")[0].lower() == "step"
        figure = NamedFigure(**checker.describe(key, consulted[0]), unit=unit, is_step=is_step, variants=(*variants,))
        # Other limits can bring back a line that these rule out, so its text is no mistake.
        written = (self._definitions.by_key[each].syntax.find_data("text") for each in consulted[0])
        texts = frozenset(quoted(text) for each in written for text in each).union(*map(texts_of, formulas))
        self._references[key] = Reference(unit, figure.name, figure.title, all(map(is_count, formulas)), texts)
        self.figures.append(figure)
        self.uses.update(*consulted)
