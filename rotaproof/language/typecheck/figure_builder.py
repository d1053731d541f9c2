"""A set's named figures, each checked after those that it uses. This is loaded only for a set that has some."""

from collections.abc import Iterator
from contextlib import suppress
from typing import TYPE_CHECKING

from lark import Token

from rotaproof.language.formulas import Complies, FigureUnit, Formula, Measured, Reference, is_count, texts_of
from rotaproof.language.parsing.definitions import DefinitionPath
from rotaproof.language.parsing.error_messages import needs_a_clause
from rotaproof.language.parsing.syntax import Syntax, quoted, subtrees, tokens
from rotaproof.language.quantity import MistakeError
from rotaproof.language.ruleset import FigureRemark, FigureVariant, NamedFigure
from rotaproof.language.typecheck.checker import Checker
from rotaproof.language.typecheck.formula_checker import FormulaChecker, kind_of
from rotaproof.language.typecheck.visible_names import ReadingChoice

if TYPE_CHECKING:
    from rotaproof.language.typecheck.builder import Builder

MAX_FIGURE_DEPTH = 50


class FigureBuilder:
    def __init__(self, builder: "Builder", keys: list[DefinitionPath]) -> None:
        self._builder, self._definitions = builder, builder.definitions
        self._references: dict[DefinitionPath, Reference] = {}
        self._reached: set[DefinitionPath] = set()
        self.figures: list[NamedFigure] = []
        self.uses: set[DefinitionPath] = set()
        for key in keys:
            self._reach(key, ())

    def checker(self, choice: ReadingChoice, key: DefinitionPath) -> FormulaChecker:
        return FormulaChecker(choice.checker(key), self._references)

    def remark(self, checker: Checker, syntax: Syntax) -> FigureRemark:
        """Check a remark whose condition is on figures."""
        condition = subtrees(syntax)[0]
        unless = FormulaChecker(checker, self._references).criterion(condition)
        if isinstance(unless, bool) or any(isinstance(part, Measured | Complies) for part in unless.walk()):
            raise needs_a_clause(checker.source, condition)
        return FigureRemark(checker.names.fill(quoted(syntax), syntax), unless)

    def _reach(self, key: DefinitionPath, path: tuple[DefinitionPath, ...]) -> None:
        is_figure = self._definitions.by_key[key].kind == "figure"
        if key in path and is_figure:
            raise self._builder.error(key, f"'{key[-1]}' is defined in terms of itself")
        if key in self._reached or key in path:  # a term that uses itself is refused when it is checked
            return
        if len(path) > MAX_FIGURE_DEPTH:
            raise self._builder.error(key, f"figures are nested too deeply; the limit is {MAX_FIGURE_DEPTH} levels")
        for other in self._named_in(key):
            self._reach(other, (*path, key))
        self._reached.add(key)
        if is_figure:
            self._build(key)

    def _named_in(self, key: DefinitionPath) -> Iterator[DefinitionPath]:
        definition = self._definitions.by_key[key]
        alone = (each.children[0] for each in definition.syntax.find_data("phrase") if len(each.children) == 1)
        for name in dict.fromkeys(word for word in alone if isinstance(word, Token) and word.type == "NAME"):
            with suppress(MistakeError):  # the checker says where
                found = self._definitions.find(name, ("limit", "term", "figure"), definition.home)
                if found and self._definitions.by_key[found].kind != "limit":
                    yield found

    def _build(self, key: DefinitionPath) -> None:
        builder = self._builder
        formulas: list[Formula] = []
        variants: list[FigureVariant] = []

        def add(choice: ReadingChoice) -> None:
            formula = self.checker(choice, key).table(choice.body(key))
            formulas.append(formula)
            if choice.counts:
                variants.append(FigureVariant(builder.picked(choice), formula))

        consulted = [choice.consulted for choice, _ in builder.choices(key, add)]
        if len(kinds := list(dict.fromkeys(kind_of(each.unit) for each in formulas))) > 1:
            raise builder.error(key, f"this is {kinds[0]} by one reading, and {kinds[1]} by another")
        unit = FigureUnit.PERCENT if any(each.unit is FigureUnit.PERCENT for each in formulas) else formulas[0].unit
        is_step = tokens(self._definitions.by_key[key].syntax, "FIGURE")[0].lower() == "step"
        figure = NamedFigure(**builder.describe(key, consulted[0]), unit=unit, is_step=is_step, variants=(*variants,))
        # Other limits can bring back a line that these rule out, so its text is no mistake.
        written = (self._definitions.by_key[each].syntax.find_data("text") for each in consulted[0])
        texts = frozenset(quoted(text) for each in written for text in each).union(*map(texts_of, formulas))
        self._references[key] = Reference(unit, figure.name, figure.title, all(map(is_count, formulas)), texts)
        self.figures.append(figure)
        self.uses.update(*consulted)
