"""Saves a question that was put to Z3 as an SMT-LIB script, which any other solver can answer again."""

import re
from collections.abc import Iterable, Sequence
from typing import Literal

from rotaproof.results.scope import SmtQuery
from rotaproof.solver.expressions import Bool
from rotaproof.solver.smtlib import script


def saved_query(
    heading: str, sections: Iterable[tuple[str, Sequence[Bool]]], answer: Literal["sat", "unsat"]
) -> SmtQuery:
    """Write titled groups of formulas as an SMT-LIB script, with a file name made from the heading."""
    name = re.sub("[^a-z0-9]+", "-", heading.lower()).strip("-")[:90]
    return SmtQuery(name, script(sections, heading, answer), answer)
