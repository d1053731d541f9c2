"""Searches for witnesses: rotas that meet the premises and break a clause, made to look as real as they can."""
