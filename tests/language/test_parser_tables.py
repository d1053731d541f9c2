"""The parser's saved tables, and the built-in sets' saved syntax, only ever save time."""

from importlib.resources import files

from rotaproof.language.parsing.parser import _parser
from rotaproof.language.parsing.syntax import RuleFile, extent
from rotaproof.language.parsing.syntax_cache import parse_built_in

ENGLAND = (files("rotaproof") / "rulesets" / "england.rules").read_text("utf-8")


def parsed(tables):
    return _parser.__wrapped__(tables).parse(ENGLAND)


def test_saved_damaged_and_unwritable_tables_parse_alike(tmp_path, capsys):
    tables = tmp_path / "tables"
    fresh, saved = parsed(tables), tables.read_bytes()
    assert parsed(tables) == fresh
    tables.write_bytes(saved[: len(saved) // 2])
    assert parsed(tables) == fresh
    assert parsed(tmp_path / "missing" / "tables") == fresh
    assert parsed(tables / "inside-a-file") == fresh
    assert capsys.readouterr() == ("", "")


def test_saved_damaged_and_outdated_syntax_is_the_same_as_fresh(tmp_path):
    def places(text, folder=tmp_path):
        syntax = parse_built_in.__wrapped__(RuleFile("set.rules", text), folder)
        words = syntax.scan_values(lambda each: each is not None)
        return syntax, [vars(part.meta) for part in syntax.iter_subtrees_topdown()], list(map(extent, words))

    fresh, file = places(ENGLAND), tmp_path / "set.rules.syntax"
    saved = file.read_bytes()
    assert places(ENGLAND) == fresh
    file.write_bytes(saved[:-9])
    assert places(ENGLAND) == places(ENGLAND, tmp_path / "missing") == fresh
    assert places(ENGLAND.replace("72h", "60h")) != fresh
