"""Comparisons to make briefings of."""

from dataclasses import replace
from functools import cache

from rotaproof import compare, read_bytes, to_csv
from rotaproof.queries.impact import impact
from tests.support.rotas import rota, shift

NOW = "england:only=shift-length"
PROPOSAL = f"{NOW},max-shift=10h"


def department(name, **hours):
    """A file in which each person works one shift of so many hours."""
    people = [rota(shift(0, "08:00", f"{each}h"), days=7, person=who.replace("_", " ")) for who, each in hours.items()]
    return read_bytes(to_csv(people).encode(), name)


@cache
def compared(a=NOW, b=PROPOSAL):
    return compare(a, b, smallest=True)


def tried_on(*files, result=None, **changes):
    result = result or compared()
    return replace(result, impact=replace(impact(result.a, result.b, files), **changes))
