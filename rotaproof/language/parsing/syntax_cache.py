"""The syntax of the built-in sets, saved between runs: parsing one is a sixth of a small check.

It is kept with this module's bytecode, as the parser's tables are. No user's file is ever saved.
"""

import hashlib
import io
import os
import pickle
from contextlib import suppress
from functools import lru_cache
from importlib.util import cache_from_source
from pathlib import Path

import lark

from rotaproof.language.parsing.parser import GRAMMAR, parse
from rotaproof.language.parsing.syntax import RuleFile, Syntax

_FOLDER = Path(cache_from_source(__file__)).parent


@lru_cache(maxsize=64)
def parse_built_in(source: RuleFile, folder: Path = _FOLDER) -> Syntax:
    """Parsed afresh if what is saved is missing, damaged or out of date."""
    path = folder / f"{source.file}.syntax"
    origin = "\0".join((lark.__version__, GRAMMAR.read_text("utf-8"), source.text)).encode()
    with suppress(OSError):
        seal, _, saved = path.read_bytes().partition(b"\n")
        if seal == _seal(origin, saved):
            known: Syntax = pickle.loads(saved)
            return known
    syntax = parse(source)
    saved = _pickled(syntax)
    with suppress(OSError):
        draft = path.with_suffix(f".{os.getpid()}")
        draft.write_bytes(_seal(origin, saved) + b"\n" + saved)
        draft.replace(path)
    return syntax


def _seal(origin: bytes, saved: bytes) -> bytes:
    return hashlib.sha256(origin + saved).hexdigest().encode()


def _pickled(syntax: Syntax) -> bytes:
    def in_full(token: lark.Token) -> tuple[type, tuple[object, ...]]:
        """Lark's own way leaves out where a token ends."""
        ends = token.end_line, token.end_column, token.end_pos
        return lark.Token, (token.type, token.value, token.start_pos, token.line, token.column, *ends)

    pickler = pickle.Pickler(file := io.BytesIO())
    pickler.dispatch_table = {lark.Token: in_full}
    pickler.dump(syntax)
    return file.getvalue()
