"""Error messages for text that cannot be parsed or that names nothing, with a guess at what was meant."""

import re
from collections.abc import Sequence

from lark import Token, UnexpectedCharacters, UnexpectedToken

from rotaproof.errors import InputError, nearest
from rotaproof.language.parsing.syntax import RuleFile, Syntax
from rotaproof.language.vocabulary import MEASURES, PhrasePattern

_LINE_OPENERS = (
    *("format", "title", "unchecked", "include", "let", "set", "use", "drop", "replace"),
    *("term", "rule", "advice", "figure", "step", "reading", "source", "note", "every", "whole"),
)
_EXPECTED = {
    "NAME": "a name",
    "STRING": 'text in "quotes"',
    "NUMBER": "a number",
    "DURATION": "a duration such as 14h",
    "TIME": "a time such as 23:00",
    "RELATION": "a comparison such as <=",
    "COLON": "':'",
    "EQUAL": "'='",
    "RPAR": "')'",
    **{word.upper(): f"'{word}'" for word in (*_LINE_OPENERS, "where", "rota", "if", "shorter", "unless", "aside")},
}
_QUOTED = r'["“”„].*["“”]'
_DURATION_HINT = "Write a duration without a space, such as 14h, 8h30m or 28d."
# By what stands at the place of the mistake.
_STRAY = (
    (r'["“”„]', "Close the quotes on the same line."),
    (r"['\N{LEFT SINGLE QUOTATION MARK}\N{RIGHT SINGLE QUOTATION MARK}]", 'Text goes in "double quotes".'),
    (r"=", "To compare, write ==, <= or >=."),
    (r"[<>≤≥]", "Join comparisons with 'and' or 'or', or give each its own line beginning 'every'."),
    (r",[0-9]", "Write a decimal with a point, such as 12.5h."),
    (r"[.;]", "A line needs no mark at its end."),
    (r"(?<=/)/|//", "A comment begins with #."),
    (r"\{\\rtf", "Save the file as plain text."),
    (r"(?![a-zA-Z])[^\W\d_]", "A name is made of the letters a to z, digits and hyphens."),
    (r"(?<=\d )(?:[wdhm]|hours?|hrs?|days?|weeks?|mins?|minutes?)\b", _DURATION_HINT),
    (r"(?i:reading)\b", "If a rule has readings, all its conditions go under them."),
)


def unexpected_character(source: RuleFile, error: UnexpectedCharacters) -> InputError:
    """Return the error for a character that the grammar does not allow where it is."""
    at = error.pos_in_stream or 0
    return source.error_between(at, at + 1, f"{error.char!r} is not expected here", _stray_hint(source, at))


def unexpected_token(source: RuleFile, error: UnexpectedToken) -> InputError:
    """Return the error for a word or sign that the grammar does not allow where it is, or for an early end."""
    token, accepted = error.token, error.accepts or error.expected
    if token.type == "$END":
        return source.error(token, "the file ends before this is complete", _expected(accepted))
    at = token.start_pos or 0
    if mistake := _misspelt_opener(source, at):
        return mistake
    if _opening_word(source, at)[1] in ("source", "note") and "RULE" in accepted:
        hint = "Sources and notes go straight after the first line of their rule or term."
    elif token.type == "RELATION" and "RULE" not in accepted:
        hint = _expected(accepted)
    else:
        hint = _stray_hint(source, at) or _expected(accepted)
    return source.error(token, f"'{token[:60]}' is not expected here", hint)


def _stray_hint(source: RuleFile, at: int) -> str:
    """Return advice for a common mistake at this position, or nothing if there is none to give."""
    if re.compile(_QUOTED).match(source.text, at):
        return ""
    return next((hint for pattern, hint in _STRAY if re.compile(pattern).match(source.text, at)), "")


def _expected(accepted: set[str]) -> str:
    """Say what could have come next, given the tokens that the parser would have accepted."""
    wanted = [text for name, text in _EXPECTED.items() if name in accepted]
    if "RELATION" in accepted:  # in the middle of a phrase nearly anything may follow, so name what ends it
        wanted = [_EXPECTED[name] for name in ("COLON", "RPAR", "RELATION") if name in accepted]
    elif "LPAR" in accepted:  # text is a value in figures alone
        wanted = [text for text in wanted if text != _EXPECTED["STRING"]]
    elif "COLON" in accepted and "WHERE" in accepted:
        wanted = [_EXPECTED["COLON"], _EXPECTED["WHERE"]]
    elif "TITLE" in accepted:
        openers = [word for word in _LINE_OPENERS if word.upper() in accepted]
        return f"Expected a new line that begins with one of: {', '.join(openers)}."
    return f"Expected {' or '.join(wanted)}." if wanted else ""


def _opening_word(source: RuleFile, position: int) -> tuple[int, str]:
    """Return the position and the text of the first word on the line that holds this position."""
    opening = source.text.rfind("\n", 0, position) + 1
    line = source.text[opening:].partition("\n")[0]
    return opening + len(line) - len(line.lstrip()), next(iter(line.lower().split()), "")


def _misspelt_opener(source: RuleFile, position: int) -> InputError | None:
    """Return the error for a line that opens with a misspelt keyword, and so seems to continue the last."""
    start, word = _opening_word(source, position)
    if word in ("figure", "step") and not re.compile(r'\w+\s+[\w/-]+\s*["“”„:]').match(source.text, start):
        hint = f'Write: {word} NAME "TITLE"'
        return source.error_between(start, start + len(word), f"a {word} needs a name, then a title", hint)
    if word in _LINE_OPENERS or not word.isalpha():
        return None
    hint = nearest(word, _LINE_OPENERS, cutoff=0.74)
    if word in ("each", "all", "any"):
        hint = "Did you mean 'every'?"
    if not hint:
        return None
    return source.error_between(start, start + len(word), f"unknown word '{word}'", hint)


def needs_a_clause(source: RuleFile, condition: Syntax) -> InputError:
    """Return the error for a remark whose condition has no scope and is not about figures."""
    cause = "a condition by itself can only compare figures, with each other or with limits"
    hint = "For anything else, first say what it applies to: 'whole rota:' or 'every shift:'."
    return source.error(condition, cause, hint)


def unknown_phrase(
    source: RuleFile, phrase: Syntax, phrases: Sequence[PhrasePattern], what: str, names: list[str]
) -> InputError:
    """Return the error for words that fit none of `phrases` and are none of `names`."""
    later = [word for word in phrase.children if isinstance(word, Token) and word.line != phrase.meta.line]
    if later and (mistake := _misspelt_opener(source, later[0].start_pos or 0)):
        return mistake
    text = " ".join(source.excerpt(phrase).split())
    patterns = [each.pattern for each in phrases if each.pattern != "CLASS"]
    if phrases is MEASURES:
        patterns.append("count")
    known = list(dict.fromkeys((*names, *patterns)))
    hint = nearest(text, known)
    if re.fullmatch(r"[0-9.]+ ?[ap]m", text):
        hint = "Write a time of day such as 07:00 or 23:00."
    elif re.search(r"[0-9] ?(hours?|hrs?|days?|weeks?|mins?|minutes?)\b|[0-9] [wdhm]\b|[0-9][wdh] [0-9]", text):
        hint = _DURATION_HINT
    elif text == "count":
        hint = "Outside a run, say what to count: 'count of shifts'."
    elif "/" in text or re.search(r"-[0-9]+[a-z]?$|^length-", text):
        hint = "For arithmetic, put spaces around / and -."
    elif not hint and what.endswith("limit") and re.fullmatch(r"[\w-]+", text):
        hint = f"To make it a limit, add a line such as: let {text[:60]} = 14h"
    return source.error(phrase, f"unknown {what} '{text[:200]}'", hint or f"Choose from: {', '.join(known)}.")
