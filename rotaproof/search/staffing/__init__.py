"""Comparisons among the rolling rotas that give a department its cover."""
