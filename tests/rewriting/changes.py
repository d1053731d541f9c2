"""Changes written as 'Ash 0 LD': a person, the days after Monday 2 February 2026, and a cell's text."""

from datetime import timedelta

from rotaproof import check_change, parse_rules, rewrite
from rotaproof.readers.cells.source import sheets_of
from tests.readers.books import KEY, MONDAY, read

_RULES = parse_rules('format 2\nrule length "Length"\n  every shift: length <= 13h')


def copy_of(data, *changes, key=KEY, **options):
    source = read(data, key, **options)
    parts = [(name, MONDAY + timedelta(int(day)), text) for name, day, text in (own.split(" ", 2) for own in changes)]
    return rewrite(data, source, check_change(source, _RULES, parts).rotas)


def table_of(data):
    return sheets_of(data)[0].rows
