"""Saves the syntax of the built-in sets between runs, since parsing one takes a sixth of the time of a small check.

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
    """Return the syntax of a built-in set. It is parsed afresh if what is saved is missing, damaged or old."""
    path = folder / f"{source.file}.syntax"
    origin = "\0".join((lark.__version__, GRAMMAR.read_text("utf-8"), source.text)).encode()
    with suppress(OSError):
        checksum, _, saved = path.read_bytes().partition(b"\n")
        if checksum == _checksum(origin, saved):
            known: Syntax = pickle.loads(saved)
            return known
    syntax = parse(source)
    saved = _pickled(syntax)
    with suppress(OSError):
        draft = path.with_suffix(f".{os.getpid()}")
        draft.write_bytes(_checksum(origin, saved) + b"\n" + saved)
        draft.replace(path)
    return syntax


def _checksum(origin: bytes, saved: bytes) -> bytes:
    return hashlib.sha256(origin + saved).hexdigest().encode()


def _pickled(syntax: Syntax) -> bytes:
    def reduce_token(token: lark.Token) -> tuple[type, tuple[object, ...]]:
        """Tell pickle how to rebuild a token. Lark's own way leaves out where the token ends."""
        ends = token.end_line, token.end_column, token.end_pos
        return lark.Token, (token.type, token.value, token.start_pos, token.line, token.column, *ends)

    pickler = pickle.Pickler(file := io.BytesIO())
    pickler.dispatch_table = {lark.Token: reduce_token}
    pickler.dump(syntax)
    return file.getvalue()
