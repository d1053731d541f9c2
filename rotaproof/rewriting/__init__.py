"""Writes a changed rota back into a copy of the user's own xlsx or CSV file.

`place_changes` decides which cells change, with the help of `own_cells`, `name_cells` and `list_rows`, and keeps them
in a `draft`. `xlsx` or `delimited` puts those cells into the file's bytes, and `make_copy` reads the result back.
Formulas are not calculated, so `xlsx.dependants` refuses a change that one of them would carry to other duty.
"""

from rotaproof.rewriting.make_copy import RotaCopy, rewrite

__all__ = ["RotaCopy", "rewrite"]
