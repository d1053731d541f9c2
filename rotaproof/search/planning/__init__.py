"""Searches that start from a real rota or a table of cover, for `prove`, `repair` and `generate`."""
