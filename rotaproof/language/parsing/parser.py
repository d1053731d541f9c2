"""Parses the text of a rule file into a syntax tree, and refuses text that is too long or too deeply nested."""

import re
from functools import cache, lru_cache
from importlib.util import cache_from_source
from pathlib import Path

from lark import Lark, Tree, UnexpectedCharacters, UnexpectedToken

from rotaproof.errors import InputError
from rotaproof.language.parsing.error_messages import unexpected_character, unexpected_token
from rotaproof.language.parsing.syntax import RuleFile, Syntax, subtrees

FORMAT = 3
GRAMMAR = Path(__file__).with_name("grammar.lark")
MAX_CHARACTERS = 200_000
MAX_NESTING = 100
MAX_IN_A_ROW = 500


# Building the parser's tables is a quarter of a small check. They are kept with this module's bytecode, which is
# trusted as far as they must be, and not in Lark's default place, a temporary folder that other users can write to.
_TABLES = Path(cache_from_source(__file__)).with_suffix(".tables")


@cache
def _parser(tables: Path = _TABLES) -> Lark:
    """Return the LALR parser.

    Lark rebuilds its tables if they are missing, damaged or old, and saves them if it can.
    """
    return Lark(GRAMMAR.read_text("utf-8"), parser="lalr", propagate_positions=True, cache=str(tables))


@lru_cache(maxsize=64)
def parse(source: RuleFile) -> Syntax:
    """Return the syntax tree of a rule file, or raise an `InputError` that underlines the mistake."""
    if len(source.text) > MAX_CHARACTERS:
        raise too_long(source.file)
    _check_format(source)
    try:
        syntax = _parser().parse(source.text)
    except UnexpectedCharacters as error:
        raise unexpected_character(source, error) from None
    except UnexpectedToken as error:
        raise unexpected_token(source, error) from None
    _check_size(source, syntax)
    return syntax


def too_long(file: str) -> InputError:
    """Return the error for a rule file that has too many characters."""
    return InputError(f"a rule file holds at most {MAX_CHARACTERS:,} characters", file=file)


def _check_format(source: RuleFile) -> None:
    """Refuse a format that this release does not know. This comes first, as a later one may have a new grammar."""
    for stated in re.finditer(r"^[ \t]*format[ \t]+([0-9]+(?:\.[0-9]+)?)\b", source.text, re.IGNORECASE | re.MULTILINE):
        if float(stated[1]) not in range(1, FORMAT + 1):
            cause = f"this release reads formats 1 to {FORMAT}, not {stated[1][:20]}"
            raise source.error_between(*stated.span(1), cause, "Install a later Rotaproof.")


def _check_size(source: RuleFile, syntax: Syntax) -> None:
    pending = [(statement, 1) for statement in subtrees(syntax)]
    while pending:
        part, depth = pending.pop()
        if depth > MAX_NESTING:
            raise source.error(part, f"this is nested too deeply; the limit is {MAX_NESTING} levels")
        if len(part.children) > MAX_IN_A_ROW:
            raise source.error(part, f"this is too long; the limit is {MAX_IN_A_ROW} parts in a row")
        pending.extend((child, depth + 1) for child in part.children if isinstance(child, Tree))
