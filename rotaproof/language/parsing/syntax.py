"""The text of a rule file, and the parts that the parser finds in it."""

from dataclasses import dataclass

from lark import Token, Tree

from rotaproof.errors import InputError

Syntax = Tree[Token]


@dataclass(frozen=True)
class RuleFile:
    """The text of one rule file."""

    file: str
    text: str

    def error(self, at: Syntax | Token, cause: str, hint: str = "") -> InputError:
        """Return an error that shows the line, with one part of the syntax underlined."""
        return self.error_between(*extent(at), cause, hint)

    def error_between(self, start: int, end: int, cause: str, hint: str = "") -> InputError:
        """Return an error that shows the line, with characters `start` to `end` of the text underlined."""
        opening = self.text.rfind("\n", 0, start) + 1
        line = self.text[opening:].partition("\n")[0].replace("\t", " ")
        number, column = self.text.count("\n", 0, start) + 1, start - opening
        skipped = max(0, column - 100)
        line = line[skipped : skipped + 200].rstrip()
        underline = " " * (column - skipped) + "^" * max(1, min(end - start, len(line) - column + skipped))
        detail = "\n".join(part for part in (f"  {line}", f"  {underline}", hint) if part)
        return InputError(cause, file=self.file, place=f"line {number}, column {column + 1}", detail=detail)

    def excerpt(self, syntax: Syntax) -> str:
        """Return the text of part of the file, without the indentation of its first line."""
        start, end = extent(syntax)
        line = self.text[self.text.rfind("\n", 0, start) + 1 : start]
        indent = line[: len(line) - len(line.lstrip())]
        return "\n".join(part.removeprefix(indent) for part in self.text[start:end].split("\n"))


def extent(at: Syntax | Token) -> tuple[int, int]:
    """Return the positions in the text at which a part starts and ends."""
    place = at if isinstance(at, Token) else at.meta
    return place.start_pos or 0, place.end_pos or 0


def subtrees(syntax: Syntax, *kinds: str) -> list[Syntax]:
    """Return the direct children that are not tokens. If any `kinds` are given, return only those."""
    return [child for child in syntax.children if isinstance(child, Tree) and (not kinds or child.data in kinds)]


def depth(syntax: Syntax) -> int:
    """Count the levels in a syntax tree."""
    return 1 + max(map(depth, subtrees(syntax)), default=0)


def tokens(syntax: Syntax, *kinds: str) -> list[Token]:
    """Return the direct children that are tokens of these kinds."""
    return [child for child in syntax.children if isinstance(child, Token) and child.type in kinds]


def quoted(syntax: Syntax) -> str:
    """Return the first text in quotes that belongs directly to this part, or nothing if it has none."""
    return next((token[1:-1] for token in tokens(syntax, "STRING")), "")
