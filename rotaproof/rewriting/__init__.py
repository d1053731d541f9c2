"""A changed rota, written back into a copy of the user's own xlsx or CSV.

`placing` decides which cells change, in `own_cells`, `name_cells` and `list_rows`, and keeps them in a `draft`.
`xlsx` or `delimited` puts those into the file's bytes, and `copying` reads the result back. Formulas are
not calculated, so `xlsx_dependants` refuses a change that one of them would carry to other duty.
"""

from rotaproof.rewriting.make_copy import RotaCopy, rewrite

__all__ = ["RotaCopy", "rewrite"]
