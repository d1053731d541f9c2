"""Builds rotaproof.html: the page, with Python and Z3 inside it."""
